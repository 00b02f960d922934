//! Finds the matches of up to k letters, from the words of k letters that the stream has had.

use cpu::Cpu;
use rayon::prelude::*;
use storage::{Buffer, fallible};

use super::words::Words;
use crate::{Error, Text, bits};

/// Places that a thread takes at a time.
const PART: usize = 1 << 16;

/// How many places ahead the table is asked for.
const AHEAD: usize = 32;

/// A bit for each code, then a bit for each 64 of those that has any set, and so on.
pub(super) struct Seen {
    words: Words,
    levels: Vec<Buffer<u64>>,
}

impl Seen {
    pub(super) fn new(words: Words, mut level: Buffer<u64>) -> Result<Self, Error> {
        let mut levels = Vec::new();
        while level.len() > 1 {
            let mut next = fallible::buffer::<u64>(level.len().div_ceil(64))?;
            for (word, below) in next.iter_mut().zip(level.chunks(64)) {
                let flags = below.iter().map(|&bits| u64::from(bits != 0));
                *word = flags.rfold(0, |word, flag| word << 1 | flag);
            }
            levels.push(std::mem::replace(&mut level, next));
        }
        levels.push(level);
        Ok(Self { words, levels })
    }

    /// Raises the match of each place to the longest word there that ends one of the stream's.
    pub(super) fn raise_matches(&self, joined: &Text, matches: &mut [u32]) {
        let parts = matches.par_chunks_mut(PART).enumerate();
        parts.for_each(|(part, matches)| {
            Cpu::best().run(
                #[inline(always)]
                |_| self.raise_part(joined, part * PART, matches),
            );
        });
    }

    #[inline(always)]
    fn raise_part(&self, joined: &Text, first: usize, matches: &mut [u32]) {
        let words = self.words;
        // From a word's length earlier, so that the code is whole at the first place.
        let from = first.saturating_sub(words.len as usize);
        for run in joined.runs(from..first + matches.len()) {
            for (place, code) in words.ending_in(joined, run.clone()) {
                let Some(len) = matches.get_mut(place.wrapping_sub(first)) else {
                    continue;
                };
                let later = words.code(joined, place + AHEAD);
                cpu::prefetch(&self.levels[0], later as usize / 64);
                let alike = words.bits().saturating_sub(self.unlike_bits(code));
                let in_run = (place - run.start + 1) as u32;
                *len = (alike / words.letter_width).min(in_run).max(*len);
            }
        }
    }

    /// The fewest low bits that must be dropped for `code` to equal one that was seen.
    #[inline(always)]
    fn unlike_bits(&self, mut code: u32) -> u32 {
        for (dropped, level) in (0..).step_by(6).zip(&self.levels) {
            let (word, bit) = (level[code as usize / 64], code % 64);
            if word != 0 {
                // The nearest set bit on one side or the other shares the most high bits. A side
                // with none gives an index outside the word, which differs in more than any inside.
                let below = bit.wrapping_sub((word << (63 - bit)).leading_zeros());
                let above = bit + (word >> bit).trailing_zeros();
                return dropped + bits::width_of((below ^ bit).min(above ^ bit).into());
            }
            code /= 64;
        }
        u32::MAX
    }
}
