//! Which levels share a pass, and how threads share a sweep.

use std::ops::{Range, RangeInclusive};

use super::slots::BLOCK;
use super::{Builder, gaps};
use crate::Strands;

/// Below this level of a four-letter text, a sweep's table fits the first-level cache, and zones
/// would be too short to repay the search for their gaps.
pub(super) const FIRST_ZONED: usize = 7;

/// The most words in a table that still fits the second-level cache. Passes with such tables are
/// cheap enough to run side by side, before it is known whether their levels exist.
const CACHED_WORDS: u64 = 1 << 18;

impl Builder<'_> {
    pub(super) fn has_four_letters(&self) -> bool {
        self.text.alphabet().len() == 4
    }

    pub(super) fn words(&self, level: usize) -> u64 {
        (self.text.alphabet().len() as u64).saturating_pow(level as u32)
    }

    /// The most words of a level that is swept before it is known to exist. Even a random text needs
    /// about 20 positions a word to hold them all.
    pub(super) fn most_swept_words(&self) -> u64 {
        (self.text.len() as u64 / 32).clamp(1 << 8, 1 << 30)
    }

    /// The same for a pass by zones, whose tables are small enough for a bolder guess.
    pub(super) fn most_zoned_words(&self) -> u64 {
        let strands = self.options.strands.count() as u64;
        (strands * self.text.len() as u64 / 16).clamp(1 << 8, 1 << 30)
    }

    /// The levels of the pass by zones that starts at `level`.
    pub(super) fn next_zoned(&self, level: usize) -> RangeInclusive<usize> {
        let likely = (level..).take_while(|&top| self.words(top) <= self.most_zoned_words());
        // A fourth level would make the lowest one's zones long, and a genome often ends before it.
        let count = likely.take(3).count();
        debug_assert!(count > 0);
        level..=level + count - 1
    }

    /// The sweeps to run together from `level` on, each as the levels that share its table.
    pub(super) fn next_sweeps(&self, mut level: usize) -> Vec<RangeInclusive<usize>> {
        let mut affordable = self.most_swept_words();
        if self.has_four_letters() {
            affordable = affordable.min(self.words(self.first_zoned - 1));
        }
        let shares = self.has_four_letters() && self.options.strands == Strands::One;
        let mut passes = Vec::new();
        while self.words(level) <= affordable {
            // A lower level reads four times more of the table at each fragment. For one level,
            // that costs less than a pass of its own.
            let wanted = match level {
                1 if self.has_four_letters() => *gaps::LEVELS.end(),
                _ if !shares => level,
                _ => level + 1,
            };
            let top = (level..=wanted).rfind(|&top| self.words(top) <= affordable);
            let top = top.unwrap_or(level);
            if self.words(top) > CACHED_WORDS && !passes.is_empty() {
                break;
            }
            passes.push(level..=top);
            level = top + 1;
        }
        passes
    }

    /// Parts of the text for threads to sweep. Each sweep runs on to the end of its last fragment,
    /// so a part must be long beside the fragments.
    pub(super) fn parts(&self, top: usize) -> impl Iterator<Item = Range<usize>> {
        let (len, threads) = (self.text.len(), rayon::current_num_threads());
        let room = (len as u64 / self.words(top) / 256) as usize;
        // Small tables allow more parts than threads, which evens out the load.
        let wanted = (room / 16).clamp(threads, 8 * threads - 7);
        let size = len.div_ceil(room.clamp(1, wanted)).next_multiple_of(BLOCK);
        (0..len).step_by(size).map(move |at| at..len.min(at + size))
    }
}
