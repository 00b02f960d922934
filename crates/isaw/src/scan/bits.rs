//! A table with one bit for each word of a length.

use super::codes::{Window, WordSpace};
use crate::{Error, Scan, Strands, bits};

/// Which words of one space occur.
#[derive(Clone, Debug)]
pub(super) struct WordBits {
    pub(super) space: WordSpace,
    blocks: Vec<u64>,
}

impl WordBits {
    /// Whether a table costs no more than a list of `words` codes would.
    pub(super) fn suits(space: WordSpace, words: u64) -> bool {
        space.size / 64 <= words.saturating_add(16)
    }

    pub(super) fn new(space: WordSpace) -> Result<Self, Error> {
        Ok(Self {
            space,
            blocks: super::zeros(space.size.div_ceil(64))?,
        })
    }

    pub(super) fn insert(&mut self, code: u64) {
        insert(&mut self.blocks, code);
    }

    /// Fills an empty table from the text, and returns how many words are missing. It stops as soon
    /// as none is.
    pub(super) fn fill(&mut self, scan: &Scan<'_>) -> u64 {
        // Each arm is compiled with its own constants, which shortens the loop for DNA.
        let four = WordSpace {
            letters: 4,
            ..self.space
        };
        match (self.space.letters, scan.strands) {
            (_, Strands::Both) => fill(&mut self.blocks, scan, four, true),
            (4, _) => fill(&mut self.blocks, scan, four, false),
            _ => fill(&mut self.blocks, scan, self.space, false),
        }
    }

    /// The bits of the `count` codes from `first` on, for a `count` from 1 to 64.
    #[inline]
    pub(super) fn slice(&self, first: u64, count: u64) -> u64 {
        let block = |i: u64| u128::from(self.blocks.get(i as usize).copied().unwrap_or(0));
        let pair = block(first / 64) | block(first / 64 + 1) << 64;
        (pair >> (first % 64)) as u64 & u64::MAX >> (64 - count)
    }

    pub(super) fn next_present(&self, from: u64) -> Option<u64> {
        self.next_one(from, 0)
    }

    pub(super) fn next_absent(&self, from: u64) -> Option<u64> {
        self.next_one(from, u64::MAX)
    }

    #[inline]
    fn next_one(&self, from: u64, flip: u64) -> Option<u64> {
        let mut index = (from / 64) as usize;
        let mut block = (self.blocks.get(index)? ^ flip) & u64::MAX << (from % 64);
        while block == 0 {
            index += 1;
            block = self.blocks.get(index)? ^ flip;
        }
        let code = index as u64 * 64 + u64::from(block.trailing_zeros());
        (code < self.space.size).then_some(code)
    }
}

/// Returns 1 if the code is new, and 0 if not.
#[inline(always)]
fn insert(blocks: &mut [u64], code: u64) -> u64 {
    let block = &mut blocks[(code / 64) as usize];
    let is_new = !*block >> (code % 64) & 1;
    *block |= 1 << (code % 64);
    is_new
}

/// Nearly all the time of a scan is spent here, so it takes many letters from each load.
#[inline(always)]
fn fill(blocks: &mut [u64], scan: &Scan<'_>, space: WordSpace, both: bool) -> u64 {
    let (packed, width) = (
        scan.text.packed_letters(),
        bits::width_of(space.letters - 1),
    );
    let letters_a_load = (bits::MAX_WIDTH / width) as usize;
    let mut missing = space.size;
    for run in scan.runs().filter(|run| run.len() >= space.length) {
        let (mut window, mut position) = (Window::new(space), run.start + space.length - 1);
        for letter in scan.text.letters(run.start..position) {
            window.push(letter);
        }
        while position < run.end {
            let mut load = bits::read(packed, position * width as usize);
            for _ in 0..letters_a_load.min(run.end - position) {
                // A damaged file may hold a letter past the alphabet.
                window.push((load & bits::mask(width)).min(space.letters - 1) as u32);
                load >>= width;
                missing -= insert(blocks, window.code);
                if both {
                    missing -= insert(blocks, window.mirror);
                }
            }
            if missing == 0 {
                return 0;
            }
            position += letters_a_load;
        }
    }
    missing
}
