//! The ranges that one thread answers at a time.

use std::ops::Range;
use std::slice;
use std::sync::Arc;

use formats::{BedBlock, ExtraCells};
use storage::fallible;

use super::place::{Directed, Place};
use super::resolved::Selection;
use crate::error::Result;

/// A thread's share of the ranges. It keeps its buffers from one share to the next.
#[derive(Default)]
pub(crate) struct Batch {
    pub(super) kind: Kind,
    pub(super) parts: Vec<Part>,
    pub(super) lines: BedBlock,
    /// How many rows of the file come before these, for [`Kind::Rows`].
    pub(super) rows_before: usize,
    /// The ranges of the text to answer, in order. [`Batch::prepare`] fills it, unless it is a pool.
    ranges: Vec<Range<usize>>,
}

/// Where a batch's ranges come from.
#[derive(Default)]
pub(super) enum Kind {
    /// `parts`, which number the selection's own places.
    #[default]
    Places,
    /// `parts`, which number the rows of a parsed block that other batches share.
    Rows(Arc<BedBlock>),
    /// All of `lines`, which this batch's thread parses.
    Lines,
    /// `ranges`, which get one answer together.
    Pool {
        /// The sum of their records' positions.
        positions: usize,
        /// How many of them, from the first, are read forwards.
        forward: usize,
    },
}

/// Some windows of one place. Without a tiling, a place is its own window number 0.
pub(super) struct Part {
    pub(super) place: usize,
    pub(super) windows: Range<usize>,
}

impl Batch {
    pub(super) fn pool(ranges: Directed<'_>, positions: usize) -> Result<Self> {
        let forward = ranges.forward.len();
        let mut all = fallible::with_capacity(forward + ranges.reverse.len())?;
        all.extend(ranges.iter().cloned());
        Ok(Self {
            kind: Kind::Pool { positions, forward },
            ranges: all,
            ..Self::default()
        })
    }

    /// Does the work that the supply leaves to the threads. After an error in a BED file, the batch
    /// has the rows before it.
    pub(crate) fn prepare(&mut self, selection: &Selection<'_>) -> Result {
        match self.kind {
            Kind::Pool { .. } => Ok(()),
            Kind::Lines => selection.parse(&mut self.lines),
            Kind::Places | Kind::Rows(_) => {
                if selection.min_letters > 0 {
                    self.parts = self.kept_parts(selection);
                }
                let mut ranges = std::mem::take(&mut self.ranges);
                ranges.clear();
                for (place, windows) in self.parts(selection) {
                    let window = |number| selection.grouping.window(&place.range, number);
                    ranges.extend(windows.map(window));
                }
                self.ranges = ranges;
                Ok(())
            }
        }
    }

    /// A part for each window that has enough letters.
    fn kept_parts(&self, selection: &Selection<'_>) -> Vec<Part> {
        let mut kept = Vec::new();
        for (part, (place, windows)) in self.parts.iter().zip(self.parts(selection)) {
            let window = |number| selection.grouping.window(&place.range, number);
            let numbers = windows.filter(|&number| selection.keeps(window(number)));
            kept.extend(numbers.map(|number| Part {
                place: part.place,
                windows: number..number + 1,
            }));
        }
        kept
    }

    /// The numbers in their file of the rows that it has. The supply must have read ahead.
    pub(crate) fn row_numbers(&self) -> Range<usize> {
        debug_assert!(!matches!(self.kind, Kind::Lines));
        self.rows_before..self.rows_before + self.parts.len()
    }

    pub(crate) fn ranges(&self) -> &[Range<usize>] {
        match self.kind {
            Kind::Lines => self.lines.ranges(),
            _ => &self.ranges,
        }
    }

    /// The ranges of the text that one of its places stands for. Only a pool has other than one.
    pub(crate) fn ranges_of<'b>(&'b self, place: &'b Place<'_>) -> Directed<'b> {
        let (forward, reverse) = match self.kind {
            Kind::Pool { forward, .. } => self.ranges.split_at(forward),
            _ => slice::from_ref(&place.range).split_at((!place.is_reverse).into()),
        };
        Directed { forward, reverse }
    }

    /// Calls `visit` with the place of each thing that gets an answer, in order.
    #[inline]
    pub(crate) fn try_for_each<'b>(
        &'b self,
        selection: &'b Selection<'_>,
        mut visit: impl FnMut(Place<'b>) -> Result,
    ) -> Result {
        match self.kind {
            Kind::Pool { positions, .. } => visit(pool(positions)),
            Kind::Lines => (self.lines.rows()).try_for_each(|row| visit(Place::of_region(&row))),
            Kind::Places | Kind::Rows(_) => {
                let mut ranges = self.ranges.iter();
                for (place, windows) in self.parts(selection) {
                    for range in ranges.by_ref().take(windows.len()) {
                        visit(place.moved_to(range.clone()))?;
                    }
                }
                Ok(())
            }
        }
    }

    fn parts<'b>(
        &'b self,
        selection: &'b Selection<'_>,
    ) -> impl Iterator<Item = (Place<'b>, Range<usize>)> {
        self.parts.iter().filter_map(|part| {
            let place = match &self.kind {
                Kind::Rows(block) => Place::of_region(&block.row(part.place)?),
                _ => selection.place(part.place)?,
            };
            Some((place, part.windows.clone()))
        })
    }
}

/// What the rows about a pool show.
fn pool(positions: usize) -> Place<'static> {
    Place {
        name: "*",
        origin: 0,
        range: 0..positions,
        is_reverse: false,
        extra: ExtraCells::default(),
    }
}
