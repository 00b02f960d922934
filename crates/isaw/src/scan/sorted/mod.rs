//! The suffix tree of several scans together, over any alphabet, shown to a [`Reader`].
//!
//! Over an alphabet of four letters, suffixes are sorted in [buckets](super::buckets). Those leave
//! out the first few levels of the tree, so callers take the shortest words from tables. Over any other
//! alphabet they are sorted all at once, in an [`Array`]. Either hands them in order to [`Nodes`].

mod array;
mod nodes;

use std::ops::Range;

use storage::fallible;

use super::buckets::{Buckets, Plan, default_memory};
use crate::{Error, Options, Scan};

pub(super) use self::array::Array;
use self::nodes::Nodes;
pub(super) use self::nodes::{Branch, Entry, Reader};

/// Positions here are those of a row in which the scans' letters lie end to end.
pub(super) enum Sorted {
    Buckets(Buckets),
    Array(Array),
}

impl Sorted {
    /// The `scans` must have one alphabet. The buckets take three quarters of the `memory`, and are
    /// walked by no more than `most_threads`.
    pub(super) fn new(
        scans: &[Scan<'_>],
        memory: u64,
        most_threads: usize,
        watcher: &Options,
    ) -> Result<Self, Error> {
        if scans.iter().any(|scan| scan.text.alphabet().len() != 4) {
            return Array::new(scans).map(Self::Array);
        }
        let (len, runs) = Scan::extent(scans);
        let mut plan = Plan::new(len, runs, memory / 4 * 3)?;
        plan.threads = plan.threads.min(most_threads);
        Buckets::new(scans, plan, watcher).map(Self::Buckets)
    }

    /// The bound that was given, or else the usual one.
    pub(super) fn memory(scans: &[Scan<'_>], given: Option<u64>) -> u64 {
        given.unwrap_or_else(|| default_memory(Scan::extent(scans).0))
    }

    /// The least depth that a walk can show.
    pub(super) fn shallowest(&self) -> usize {
        match self {
            Self::Buckets(buckets) => buckets.plan.prefix,
            Self::Array(_) => 0,
        }
    }

    /// The readers that a walk has.
    pub(super) fn threads(&self) -> usize {
        match self {
            Self::Buckets(buckets) => buckets.plan.threads,
            Self::Array(_) => 1,
        }
    }

    /// About the memory that a walk takes, without its readers'.
    pub(super) fn bytes(&self) -> u64 {
        match self {
            Self::Buckets(buckets) => buckets.plan.bytes,
            Self::Array(array) => array.bytes(),
        }
    }

    /// Where each of the `scans` that it was made of ends.
    pub(super) fn ends(&self, scans: &[Scan<'_>]) -> Result<Vec<usize>, Error> {
        let (mut end, breaks_a_run) = match self {
            Self::Buckets(buckets) => (buckets.row.positions().start, 0),
            Self::Array(_) => (0, 1),
        };
        Ok(fallible::collect(scans.chunks(1).map(|scan| {
            let (len, runs) = Scan::extent(scan);
            end += len + breaks_a_run * runs;
            end
        }))?)
    }

    #[inline]
    pub(super) fn letter(&self, position: usize) -> u32 {
        match self {
            Self::Buckets(buckets) => (buckets.row.letters().window(position) >> 62) as u32,
            Self::Array(array) => array.suffixes.symbol(position).unwrap_or(0),
        }
    }

    /// Shows each node of these `depths` to one of the readers that `start` makes, and returns them.
    pub(super) fn walk<R: Reader>(
        &self,
        depths: Range<usize>,
        watcher: &Options,
        start: impl Fn() -> Result<R, Error>,
    ) -> Result<Vec<R>, Error> {
        if depths.is_empty() {
            return Ok(Vec::new());
        }
        let start = || Nodes::new(start()?, depths.clone());
        let walked = match self {
            Self::Buckets(buckets) => {
                let report = |done| watcher.report(done, buckets.plan.len as u64);
                buckets.walk(depths.end, watcher, report, start)?
            }
            Self::Array(array) => vec![array.walk(start()?, watcher)?],
        };
        Ok(walked.into_iter().map(|nodes| nodes.reader).collect())
    }
}
