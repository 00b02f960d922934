//! A count of the rows that call for one notice.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::Notice;

/// Blocks are parsed in any order, so it keeps the least line, which is the same on any threads.
#[derive(Debug)]
pub(super) struct Tally {
    count: AtomicU64,
    first_line: AtomicU64,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            count: AtomicU64::new(0),
            first_line: AtomicU64::new(u64::MAX),
        }
    }
}

impl Tally {
    pub(super) fn add(&self, line: u64) {
        self.count.fetch_add(1, Relaxed);
        self.first_line.fetch_min(line, Relaxed);
    }

    /// The notice at the first of the rows, if there is any.
    pub(super) fn notice(&self, file: &str, message: &str) -> Option<Notice> {
        let others = match self.count.load(Relaxed).checked_sub(1)? {
            0 => String::new(),
            1 => ", here and in 1 more row".into(),
            more => format!(", here and in {more} more rows"),
        };
        let line = self.first_line.load(Relaxed);
        Some(Notice::at(file, line, format_args!("{message}{others}")))
    }
}
