//! Proposition 3: each column of FTR is a fusion tree, in which one search finds the lowest level
//! that lacks a word. O(n log_σ n) words, and O(1) time.

use std::ops::Range;

use fusion::{Forest, ForestBuilder};
use rankselect::BitVector;

use super::Search;
use super::levels::{Levels, first_outside, witness};
use super::unary::{UnaryRow, for_each_column, lowest_lacking, ones_at};
use crate::Error;

pub(crate) struct FusionSearch {
    /// A tree for each end, which holds that column of FTR as its keys.
    columns: Forest,
    /// For each level, where PRE is 0. The paper keeps the index of the minimum beside each entry of
    /// FTR, but reads it only where the entry is 0, and there it is the next of these.
    first_occurrences: Vec<BitVector>,
}

impl Search for FusionSearch {
    fn bits_a_position(levels: usize) -> usize {
        let nodes = levels / 6 + 1;
        (64 + 4) * levels + 128 * nodes + 8
    }

    fn build(levels: Levels<'_>) -> Result<Self, Error> {
        let text_len = levels.text_len();
        let (rows, first_occurrences): (Vec<_>, Vec<_>) = levels.map(|level| {
            let firsts = (0..level.previous.len()).filter(|&at| level.previous[at] == 0);
            let firsts = ones_at(firsts, level.previous.len())?;
            Ok((UnaryRow::new(&level.latest_starts()?)?, firsts))
        })?;
        let plant = || {
            let mut columns = ForestBuilder::with_capacity(rows.len(), text_len + 1)?;
            for_each_column(rows.iter(), text_len, |_, keys| columns.push(keys))?;
            Ok(columns.build())
        };
        Ok(Self {
            // The keys are few and increase, which leaves one cause.
            columns: plant().map_err(|_: fusion::Error| Error::OutOfMemory)?,
            first_occurrences,
        })
    }

    fn find(&self, range: Range<usize>) -> Option<Range<usize>> {
        let keys = self.columns.get(range.end)?;
        let before = self.columns.rank(range.end, range.start as u64 + 1)?;
        let length = lowest_lacking(keys.len(), before);
        let first_occurrences = self.first_occurrences.get(length - 1)?;
        let predecessor = keys[..before].last().map_or(0, |&key| key as usize);
        witness(length, predecessor, || {
            first_occurrences.successor1(first_outside(range.end, length))
        })
    }

    fn size_in_bytes(&self) -> usize {
        let levels = self.first_occurrences.iter().map(BitVector::size_in_bytes);
        self.columns.size_in_bytes() + levels.sum::<usize>()
    }
}
