//! A set of positions of a text, at which words start.

use std::ops::Range;

use isaw::{Text, WordSet};
use storage::fallible;

use crate::error::Result;

/// A bit for each position.
pub(super) struct Starts(Vec<u64>);

impl Starts {
    pub(super) fn none(text: &Text) -> Result<Self> {
        Ok(Self(fallible::zeros(text.len() / 64 + 1)?))
    }

    /// Those of all the words of `length` letters.
    pub(super) fn of_length(text: &Text, length: usize) -> Result<Self> {
        let mut starts = Self::none(text)?;
        for run in text.runs(0..text.len()) {
            (run.start..(run.end + 1).saturating_sub(length))
                .for_each(|start| starts.insert(start));
        }
        Ok(starts)
    }

    /// Keeps those of the words of `length` letters of `text` that `set` lacks.
    pub(super) fn keep_absent(&mut self, set: &WordSet, text: &Text, length: usize) -> Result {
        let mut absent = Self::none(text)?;
        (set.absent_in(text, 0..text.len(), length)?).for_each(|start| absent.insert(start));
        (self.0.iter_mut().zip(absent.0)).for_each(|(bits, absent)| *bits &= absent);
        Ok(())
    }

    #[inline]
    pub(super) fn insert(&mut self, start: usize) {
        self.0[start / 64] |= 1 << (start % 64);
    }

    #[inline]
    pub(super) fn remove(&mut self, start: usize) {
        self.0[start / 64] &= !(1 << (start % 64));
    }

    #[inline]
    pub(super) fn contains(&self, start: usize) -> bool {
        self.0[start / 64] >> (start % 64) & 1 == 1
    }

    /// Those in `range`, from left to right.
    #[inline]
    pub(super) fn within(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let mut from = range.start;
        std::iter::from_fn(move || {
            while from < range.end {
                match self.0[from / 64] >> (from % 64) {
                    0 => from = (from / 64 + 1) * 64,
                    ahead => {
                        from += ahead.trailing_zeros() as usize + 1;
                        return Some(from - 1).filter(|&start| start < range.end);
                    }
                }
            }
            None
        })
    }
}
