//! How far a task has come.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

/// A part of a task that may take long. See [`Settings::on_stage`](crate::Settings::on_stage).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage<'a> {
    /// Reading the input with this name, counted in bytes.
    Reading(&'a str),
    /// Building an index, counted in the engine's own units.
    Indexing,
    /// Answering, counted in ranges.
    Answering,
    /// Reading the letters for one large answer; not counted.
    Scanning,
    /// Finding which words of a target the references lack; not counted.
    Comparing,
    /// Saving a file; not counted.
    Saving,
    /// Checking a saved file; not counted.
    Verifying,
    /// Finding the minimal absent words of one large range or pool, counted in units of its own.
    FindingWords,
}

/// What is being done, such as `indexing` or `reading genome.fa`.
impl fmt::Display for Stage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reading(file) => return write!(f, "reading {file}"),
            Self::Indexing => "indexing",
            Self::Answering => "answering",
            Self::Scanning => "scanning",
            Self::Comparing => "comparing",
            Self::Saving => "saving",
            Self::Verifying => "verifying",
            Self::FindingWords => "finding words",
        })
    }
}

/// Follows one [`Stage`], and is dropped when that ends. It is called from any thread with how much
/// is done, and with the total if that is known. The total is an estimate, and may change.
pub type Meter = Box<dyn Fn(u64, Option<u64>) + Send + Sync>;

/// A stage under way.
pub(crate) struct Progress {
    meter: Option<Meter>,
    done: AtomicU64,
    total: Option<u64>,
}

impl Progress {
    pub(crate) fn new(meter: Option<Meter>, total: Option<u64>) -> Self {
        let done = AtomicU64::new(0);
        Self { meter, done, total }
    }

    pub(crate) fn add(&self, count: usize) {
        let before = self.done.fetch_add(count as u64, Ordering::Relaxed);
        self.set(before + count as u64, self.total);
    }

    pub(crate) fn set(&self, done: u64, total: Option<u64>) {
        if let Some(meter) = &self.meter {
            meter(done, total);
        }
    }
}
