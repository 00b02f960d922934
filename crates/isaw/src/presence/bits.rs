//! A table with one bit for each word of a length.

use cpu::Cpu;
use rayon::prelude::*;
use storage::Table;

use super::blocks::Blocks;
use super::codes::WordSpace;
use super::stretch;
use crate::Error;

/// The blocks that a thread takes at once in a pass over a table: 256 KiB.
const PART: usize = 1 << 15;

/// The most blocks in a pass that stays on its thread, since waking others would take as long.
const MOST_ALONE: usize = 16 * PART;

/// Which words of one space occur. A word's bit is bit `code % 64` of block `code / 64`.
#[derive(Clone, Debug)]
pub(crate) struct WordBits {
    pub(crate) space: WordSpace,
    blocks: Blocks,
}

impl WordBits {
    /// Whether a table costs no more than a list of `words` codes would.
    pub(crate) fn suits(space: WordSpace, words: u64) -> bool {
        space.size / 64 <= words.saturating_add(16)
    }

    /// A table without a word.
    #[inline]
    pub(crate) fn new(space: WordSpace) -> Result<Self, Error> {
        let blocks = Blocks::zeroed(space.size.div_ceil(64))?;
        Ok(Self { space, blocks })
    }

    /// A table that shares `blocks`, as its clones do.
    pub(crate) fn shared(space: WordSpace, blocks: Table<u64>) -> Self {
        debug_assert_eq!(blocks.len() as u64, space.size.div_ceil(64));
        let blocks = Blocks::Shared(blocks);
        Self { space, blocks }
    }

    pub(crate) fn into_table(self) -> Table<u64> {
        self.blocks.into_table()
    }

    #[inline(always)]
    pub(crate) fn blocks(&self) -> &[u64] {
        &self.blocks
    }

    #[inline(always)]
    pub(crate) fn blocks_mut(&mut self) -> &mut [u64] {
        &mut self.blocks
    }

    #[inline]
    pub(crate) fn insert(&mut self, code: u64) {
        debug_assert!(code < self.space.size);
        stretch::set(&mut self.blocks, code);
    }

    /// Adds the words of another table of the same space.
    pub(crate) fn insert_all(&mut self, other: &Self) {
        debug_assert_eq!(self.space, other.space);
        // The last block of a damaged file may have bits past the last word.
        let size = self.space.size;
        self.update(|first, part| {
            let len = (size - first).min(64 * part.len() as u64);
            stretch::or(part, 0, &other.blocks, first, len);
        });
    }

    /// Calls `change` on each part of the table, with the code of the part's first word. A large
    /// table has several, which are changed on the current thread pool.
    pub(super) fn update(&mut self, change: impl Fn(u64, &mut [u64]) + Sync) {
        if self.blocks.len() <= MOST_ALONE {
            return change(0, &mut self.blocks);
        }
        let parts = self.blocks.par_chunks_mut(PART).enumerate();
        parts.for_each(|(i, part)| change(64 * (i * PART) as u64, part));
    }

    #[inline(always)]
    pub(crate) fn contains(&self, code: u64) -> bool {
        self.blocks[(code / 64) as usize] >> (code % 64) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, code: u64) {
        cpu::prefetch(&self.blocks, (code / 64) as usize);
    }

    /// The bits of the `count` codes from `first` on, for a `count` from 1 to 64.
    #[inline]
    pub(crate) fn slice(&self, first: u64, count: u64) -> u64 {
        stretch::read(&self.blocks, first, count)
    }

    #[inline]
    pub(crate) fn next_present(&self, from: u64) -> Option<u64> {
        stretch::find(&self.blocks, from..self.space.size, 0)
    }

    #[inline]
    pub(crate) fn next_absent(&self, from: u64) -> Option<u64> {
        stretch::find(&self.blocks, from..self.space.size, u64::MAX)
    }

    pub(crate) fn count_absent(&self) -> u64 {
        let ones = |part: &[u64]| {
            Cpu::best().run(
                #[inline(always)]
                |_| part.iter().map(|b| u64::from(b.count_ones())).sum::<u64>(),
            )
        };
        let size = self.space.size;
        let (whole, last) = self.blocks.split_at((size / 64) as usize);
        let in_whole = if whole.len() <= MOST_ALONE {
            ones(whole)
        } else {
            whole.par_chunks(PART).map(ones).sum()
        };
        let last = last.first().map_or(0, |b| b & ((1 << (size % 64)) - 1));
        size - in_whole - u64::from(last.count_ones())
    }
}

impl PartialEq for WordBits {
    fn eq(&self, other: &Self) -> bool {
        self.space == other.space && self.blocks() == other.blocks()
    }
}

impl Eq for WordBits {}
