//! Deals the ranges of a scan to its threads, a little at a time.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// The most words in one task: some 50 µs of work, so that threads end a round together.
const TASK: usize = 1 << 15;

/// The words of one length in some ranges that have not been dealt yet, counted by their starts.
pub(super) struct Supply<'r> {
    length: usize,
    ranges: &'r [Range<usize>],
    /// The starts that have been dealt from the first of `ranges`.
    dealt: usize,
    left: usize,
}

impl<'r> Supply<'r> {
    pub(super) fn new(ranges: &'r [Range<usize>], length: usize) -> Self {
        debug_assert!(length > 0);
        let starts = ranges.iter().map(|range| starts_in(range, length));
        Self {
            length,
            ranges,
            dealt: 0,
            left: starts.fold(0, usize::saturating_add),
        }
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    /// Replaces `task` with ranges that hold the next `count` words. Where a range is cut, its parts
    /// overlap by a letter less than a word, so each word lies in exactly one.
    fn deal(&mut self, mut count: usize, task: &mut Vec<Range<usize>>) {
        debug_assert!(count <= self.left);
        task.clear();
        self.left -= count;
        while let (1.., [range, later @ ..]) = (count, self.ranges) {
            let starts = starts_in(range, self.length);
            let (start, taken) = (range.start + self.dealt, count.min(starts - self.dealt));
            if taken > 0 {
                task.push(start..start + taken + self.length - 1);
            }
            count -= taken;
            self.dealt += taken;
            if self.dealt == starts {
                (self.ranges, self.dealt) = (later, 0);
            }
        }
    }
}

fn starts_in(range: &Range<usize>, length: usize) -> usize {
    (range.len() + 1).saturating_sub(length)
}

/// The next words of a supply, which threads take as they become free.
pub(super) struct Round<'s, 'r> {
    supply: Mutex<&'s mut Supply<'r>>,
    /// What the supply has left once the round is over.
    floor: usize,
}

impl<'s, 'r> Round<'s, 'r> {
    pub(super) fn new(supply: &'s mut Supply<'r>, words: usize) -> Self {
        Self {
            floor: supply.left.saturating_sub(words),
            supply: Mutex::new(supply),
        }
    }

    /// Calls `work` on tasks until the round is over, or they have held `room` words. Returns how
    /// many they held, those that span a break included.
    pub(super) fn take(&self, room: usize, mut work: impl FnMut(&[Range<usize>])) -> usize {
        let (mut task, mut taken) = (Vec::new(), 0);
        loop {
            let mut supply = self.supply.lock().unwrap_or_else(PoisonError::into_inner);
            let count = TASK.min(room - taken).min(supply.left - self.floor);
            if count == 0 {
                return taken;
            }
            supply.deal(count, &mut task);
            drop(supply);
            work(&task);
            taken += count;
        }
    }
}
