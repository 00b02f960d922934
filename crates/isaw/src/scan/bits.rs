//! A table with one bit for each word of a length.

use std::ops::ControlFlow;

use super::codes::WordSpace;
use crate::{Error, Scan, Strands};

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

    #[inline(always)]
    pub(super) fn insert(&mut self, code: u64) -> bool {
        let (block, bit) = (&mut self.blocks[(code / 64) as usize], 1 << (code % 64));
        let is_new = *block & bit == 0;
        *block |= bit;
        is_new
    }

    /// Fills an empty table from the text, and returns how many words are missing. It stops as soon
    /// as none is.
    pub(super) fn fill(&mut self, scan: &Scan<'_>) -> u64 {
        let (space, text, strands) = (self.space, scan.text, scan.strands);
        let mut missing = space.size;
        for run in scan.runs().filter(|run| run.len() >= space.length) {
            let complete = space.occurrences_in_run(text, run).try_for_each(|word| {
                missing -= u64::from(self.insert(word.code));
                if strands == Strands::Both {
                    missing -= u64::from(self.insert(word.mirror));
                }
                if missing == 0 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            if complete.is_break() {
                break;
            }
        }
        missing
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
