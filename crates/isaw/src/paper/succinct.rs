//! Section 6, first half: Proposition 3 without its table. The fusion trees keep no keys, and compute
//! the few that they read from the unary rows. O(n log_σ log n) words, and O(1) time.

use std::ops::Range;

use fusion::{SuccinctForest, SuccinctForestBuilder};
use rmq::Rmq;
use storage::{Archivable, List};

use super::Search;
use super::calls::{self, Call};
use super::levels::{Level, Levels, first_outside, witness};
use super::unary::{UnaryRow, for_each_column, lowest_lacking};
use crate::Error;

/// A row of FTR, and the index in PRE that each of its entries came from, in O(n) bits.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct ImplicitRow {
    starts: UnaryRow,
    /// Over PRE, which is not kept.
    minima: Rmq,
}

impl ImplicitRow {
    /// Also gives the row in full.
    pub(super) fn new(level: &Level) -> Result<(Self, Vec<u32>), Error> {
        let row = || {
            let full = level.latest_starts()?;
            Ok::<_, Error>((UnaryRow::new(&full)?, full))
        };
        let (row, minima) = rayon::join(row, || Rmq::new(level.previous.iter().copied()));
        let (starts, full) = row?;
        Ok((Self { starts, minima }, full))
    }
}

/// The paper's emulated FTR.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct ImplicitTable {
    #[rkyv(with = List)]
    pub(super) rows: Vec<ImplicitRow>,
}

impl ImplicitTable {
    pub(super) fn unary_rows(&self) -> impl Iterator<Item = &UnaryRow> {
        self.rows.iter().map(|row| &row.starts)
    }

    /// The lowest level that lacks a word in `range`, or the one after the tree's last. The tree is
    /// over the column of the range's end, or over its first levels.
    pub(super) fn lowest_lacking(
        &self,
        (forest, tree): (&SuccinctForest, usize),
        range: &Range<usize>,
    ) -> Option<usize> {
        let keys = forest.key_count(tree)?;
        let key = |index: usize| {
            calls::count(Call::KeyRead);
            let row = self.rows.get(keys - 1 - index);
            row.and_then(|row| row.starts.get(range.end)).unwrap_or(0) as u64
        };
        calls::count(Call::FusionTree);
        let before = forest.rank(tree, range.start as u64 + 1, key)?;
        Some(lowest_lacking(keys, before))
    }

    /// The witness for a range that ends at `end` and lacks a word of `length`, if that is a level.
    pub(super) fn witness(&self, length: usize, end: usize) -> Option<Range<usize>> {
        let ImplicitRow { starts, minima } = self.rows.get(length - 1)?;
        witness(length, starts.get(end)?, || {
            calls::count(Call::RangeMinimum);
            minima.argmin(first_outside(end, length)..minima.len())
        })
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        let size = |row: &ImplicitRow| row.starts.bits.size_in_bytes() + row.minima.size_in_bytes();
        self.rows.iter().map(size).sum()
    }

    pub(super) fn check(&self) -> Result<(), &'static str> {
        self.rows
            .iter()
            .try_for_each(|row| row.starts.bits.check().and(row.minima.check()))
    }
}

pub(crate) struct SuccinctSearch {
    table: ImplicitTable,
    /// A tree for each end.
    columns: SuccinctForest,
}

impl Search for SuccinctSearch {
    fn bits_a_position(levels: usize) -> usize {
        (5 + 8) * levels + 8
    }

    fn build(levels: Levels<'_>) -> Result<Self, Error> {
        let text_len = levels.text_len();
        let rows = levels.map(|level| Ok(ImplicitRow::new(&level)?.0))?;
        let table = ImplicitTable { rows };
        let plant = || {
            let mut columns = SuccinctForestBuilder::with_capacity(table.rows.len(), text_len + 1)?;
            for_each_column(table.unary_rows(), text_len, |_, keys| columns.push(keys))?;
            Ok(columns.build())
        };
        // The keys are few and increase, which leaves one cause.
        let columns = plant().map_err(|_: fusion::Error| Error::OutOfMemory)?;
        Ok(Self { table, columns })
    }

    fn find(&self, range: Range<usize>) -> Option<Range<usize>> {
        let length = self
            .table
            .lowest_lacking((&self.columns, range.end), &range)?;
        self.table.witness(length, range.end)
    }

    fn size_in_bytes(&self) -> usize {
        self.table.size_in_bytes() + self.columns.size_in_bytes()
    }
}
