//! The seeds of some positions of the stream, grouped by their last few letters.
//!
//! Those letters are the high bits of a seed, so a *group* meets one small stretch of the target's
//! table. Taken group by group, the look-ups find that stretch in the cache.

use std::ops::Range;

use storage::fallible;

use super::plan::Plan;
use super::seeds::{Seeds, to_ends};
use crate::table::Letters;
use crate::{Error, Strands, Text};

/// More groups than this would make the sorting itself miss the cache.
const GROUP_BITS: usize = 10;

/// A seed of the stream.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Item {
    pub(super) seed: u32,
    pub(super) flanks: u32,
    /// From the first of the positions.
    pub(super) offset: u32,
}

pub(super) struct Sorted {
    /// The first position.
    pub(super) start: usize,
    /// The letters of a seed that do not decide its group.
    pub(super) free_letters: usize,
    /// Where each group starts among the items, and where one more would.
    bounds: Vec<u32>,
    items: Vec<Item>,
}

impl Sorted {
    /// The seeds of `text` that start among `positions`, and that hold no break.
    #[inline(always)]
    pub(super) fn new(
        text: &Text,
        positions: Range<usize>,
        plan: Plan,
        seeds: &Seeds,
    ) -> Result<Self, Error> {
        let letters = Letters::new(text, Strands::One);
        let free_letters = plan.seed_len.saturating_sub(GROUP_BITS / letters.width);
        let shift = free_letters * letters.width;
        // A seed may end beyond the positions.
        let runs = || text.runs(positions.start..positions.end + plan.seed_len - 1);
        let starts = |run: Range<usize>| run.start..(run.end + 1).saturating_sub(plan.seed_len);

        let mut bounds = vec![0; (1 << (plan.seed_len * letters.width - shift)) + 1];
        for run in runs() {
            for position in starts(run) {
                bounds[(letters.code(position, plan.seed_len) >> shift) as usize] += 1;
            }
        }
        let mut items: Vec<Item> = fallible::zeros(to_ends(&mut bounds))?;
        for run in runs() {
            for position in starts(run) {
                let seed = letters.code(position, plan.seed_len) as u32;
                let bound = &mut bounds[seed as usize >> shift];
                *bound -= 1;
                items[*bound as usize] = Item {
                    seed,
                    flanks: seeds.flanks(letters, position),
                    offset: (position - positions.start) as u32,
                };
            }
        }
        Ok(Self {
            start: positions.start,
            free_letters,
            bounds,
            items,
        })
    }

    pub(super) fn groups(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(super) fn group(&self, group: usize) -> &[Item] {
        &self.items[self.bounds[group] as usize..self.bounds[group + 1] as usize]
    }
}
