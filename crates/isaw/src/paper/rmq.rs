//! Proposition 2: a range minimum over PRE tells whether a level lacks a word, and a binary search
//! finds the lowest that does. O(n log_σ n) words, and O(log log_σ n) time.

use std::ops::Range;

use rmq::Rmq;

use super::levels::{Levels, first_outside, witness};
use super::{Search, binary_search};
use crate::Error;

pub(crate) struct RmqSearch {
    levels: Vec<RmqLevel>,
}

struct RmqLevel {
    previous: Vec<u32>,
    minima: Rmq,
}

impl RmqSearch {
    pub(super) fn absent_word(&self, length: usize, range: &Range<usize>) -> Option<Range<usize>> {
        let RmqLevel { previous, minima } = &self.levels[length - 1];
        let index = minima.argmin(first_outside(range.end, length)..previous.len())?;
        let least = previous[index] as usize;
        if least > range.start {
            return None;
        }
        witness(length, least, || Some(index))
    }
}

impl Search for RmqSearch {
    fn bits_a_position(levels: usize) -> usize {
        (32 + 3) * levels
    }

    fn build(levels: Levels<'_>) -> Result<Self, Error> {
        let levels = levels.map(|level| {
            Ok(RmqLevel {
                minima: Rmq::new(level.previous.iter().copied()),
                previous: level.previous,
            })
        })?;
        Ok(Self { levels })
    }

    fn find(&self, range: Range<usize>) -> Option<Range<usize>> {
        binary_search(self.levels.len(), |length| self.absent_word(length, &range))
    }

    fn size_in_bytes(&self) -> usize {
        let size = |level: &RmqLevel| size_of_val(&*level.previous) + level.minima.size_in_bytes();
        self.levels.iter().map(size).sum()
    }
}
