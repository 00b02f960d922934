//! The least value in a range of a table, where nearly all ranges are a few items long.
//!
//! The `rmq` crate finds a position without the values, which here are at hand. Scanning them is
//! quicker to build and, over a few items, to ask.

use std::ops::Range;

use storage::Table;
use storage::fallible::{self, Refused};

/// Items under one item of the next level. Six levels cover 2³¹ values.
const FAN: usize = 32;

/// The longest range that is answered without a loop.
const NEAR: usize = 8;

#[derive(Debug)]
pub(super) struct Minima {
    values: Table<u32>,
    /// Each holds the least of every [`FAN`] items of the one before, up to one of at most `FAN`.
    levels: Vec<Vec<u32>>,
}

impl Minima {
    pub(super) fn new(values: Table<u32>) -> Result<Self, Refused> {
        let mut levels: Vec<Vec<u32>> = Vec::new();
        loop {
            let below = levels.last().map_or(&*values, Vec::as_slice);
            if below.len() <= FAN {
                return Ok(Self { values, levels });
            }
            levels.push(fallible::collect(below.chunks(FAN).map(least_of))?);
        }
    }

    pub(super) fn values(&self) -> &[u32] {
        &self.values
    }

    #[inline(always)]
    pub(super) fn least(&self, range: Range<usize>) -> u32 {
        match self.values[range.start..].first_chunk::<NEAR>() {
            Some(window) if range.len() <= NEAR => {
                let len = range.len() as u32;
                let kept = |i: usize| {
                    if (i as u32) < len {
                        window[i]
                    } else {
                        u32::MAX
                    }
                };
                least_of(&std::array::from_fn::<_, NEAR, _>(kept))
            }
            _ => self.least_of_many(range),
        }
    }

    /// Scans the ragged ends of the range, and takes the whole groups between from the next level.
    #[inline(always)]
    fn least_of_many(&self, mut range: Range<usize>) -> u32 {
        let (mut items, mut least) = (&*self.values, u32::MAX);
        for level in &self.levels {
            if range.len() < 2 * FAN {
                break;
            }
            let whole = range.start.div_ceil(FAN)..range.end / FAN;
            least = least.min(least_of(&items[range.start..whole.start * FAN]));
            least = least.min(least_of(&items[whole.end * FAN..range.end]));
            (items, range) = (level, whole);
        }
        least.min(least_of(&items[range]))
    }

    /// Starts to load the short ranges that end at `index`, or start just after it.
    #[inline(always)]
    pub(super) fn prefetch_around(&self, index: usize) {
        cpu::prefetch(&self.values, index.wrapping_sub(NEAR - 1));
        cpu::prefetch(&self.values, index + NEAR);
    }
}

#[inline(always)]
fn least_of(items: &[u32]) -> u32 {
    items.iter().fold(u32::MAX, |least, &item| least.min(item))
}
