//! The seeds of a target, in a bucket for each possible seed.
//!
//! A seed is kept with its *flanks*, the 16 bits of letters on each side. Most places that share a
//! seed by chance differ in those, and are turned away with no read of the target.

use storage::{Buffer, fallible};

use super::plan::Plan;
use crate::table::Letters;
use crate::{Error, Strands, Text};

const FLANK_BITS: usize = 16;
/// How many places ahead the sorting asks for the memory that it will need.
const AHEAD: usize = 24;

#[derive(Debug)]
pub(super) struct Seeds {
    /// Where each bucket starts among the entries, and where one more would.
    bounds: Buffer<u32>,
    /// A seed's place in the target, and its flanks, the left one lowest.
    entries: Buffer<[u32; 2]>,
    seed_len: usize,
    /// The letters of a flank.
    flank_len: usize,
    /// The top bit of each letter of a chunk, and all its other bits.
    top_bits: u64,
    low_bits: u64,
    /// For each part of a word: its offset, and the bits of its seed's flanks that lie in the word.
    parts: Vec<(usize, u64)>,
}

impl Seeds {
    /// The seeds that start at those positions of `text` for which `is_seed` holds.
    pub(super) fn new(
        text: &Text,
        plan: Plan,
        is_seed: impl Fn(usize) -> bool,
    ) -> Result<Self, Error> {
        let letters = Letters::new(text, Strands::One);
        let (width, seed_len) = (letters.width, plan.seed_len);
        let flank_len = FLANK_BITS / width;
        let ones = |letters: usize| (1u64 << (letters * width)) - 1;
        let part = |offset: usize| {
            let [left, right] =
                [offset, plan.length - offset - seed_len].map(|len| len.min(flank_len));
            // The two flanks are one row of letters, from which the seed is left out.
            (offset, ones(left + right) << ((flank_len - left) * width))
        };
        let each_letter = |field: u64| (0..letters.chunk_len).map(|i| field << (i * width)).sum();
        let mut seeds = Self {
            bounds: fallible::buffer((1 << (seed_len * width)) + 1)?,
            entries: fallible::buffer(0)?,
            seed_len,
            flank_len,
            top_bits: each_letter(1 << (width - 1)),
            low_bits: each_letter(ones(1) >> 1),
            parts: plan.offsets().map(part).collect(),
        };
        let bucket = |place| letters.code(place, seed_len) as usize;
        for place in 0..text.len() {
            cpu::prefetch(&seeds.bounds, bucket(place + AHEAD));
            seeds.bounds[bucket(place)] += u32::from(is_seed(place));
        }
        seeds.entries = fallible::buffer(to_ends(&mut seeds.bounds))?;
        for place in 0..text.len() {
            cpu::prefetch(&seeds.bounds, bucket(place + 2 * AHEAD));
            let later = seeds.bounds[bucket(place + AHEAD)] as usize;
            cpu::prefetch(&seeds.entries, later.wrapping_sub(1));
            if is_seed(place) {
                let (flanks, bound) = (
                    seeds.flanks(letters, place),
                    &mut seeds.bounds[bucket(place)],
                );
                *bound -= 1;
                seeds.entries[*bound as usize] = [place as u32, flanks];
            }
        }
        Ok(seeds)
    }

    /// The mean size of the bucket that a seed of the target is in.
    pub(super) fn crowding(&self) -> u64 {
        let sizes = self
            .bounds
            .windows(2)
            .map(|pair| u64::from(pair[1] - pair[0]));
        sizes.map(|size| size * size).sum::<u64>() / (self.entries.len() as u64).max(1)
    }

    /// Those of the seed at `position`. Letters outside the text are 0, and lie in no word.
    #[inline(always)]
    pub(super) fn flanks(&self, text: Letters<'_>, position: usize) -> u32 {
        let bits = self.flank_len * text.width;
        let missing = self.flank_len.saturating_sub(position);
        let left = text.load(position + missing - self.flank_len) << (missing * text.width);
        let (right, mask) = (text.load(position + self.seed_len), (1 << bits) - 1);
        (left & mask | (right & mask) << bits) as u32
    }

    /// The top bit of each letter that is not 0 in `difference`. Adding the low bits to themselves,
    /// all set, carries into the top bit exactly if one of them was set.
    #[inline(always)]
    pub(super) fn differing(&self, difference: u64) -> u64 {
        (((difference & self.low_bits) + self.low_bits) | difference) & self.top_bits
    }

    #[inline(always)]
    pub(super) fn prefetch_bucket(&self, seed: u32) {
        let [start, end] = [0, 1].map(|next| self.bounds[seed as usize + next] as usize);
        cpu::prefetch(&self.entries, start);
        cpu::prefetch(&self.entries, end);
    }

    /// Calls `visit` with each place of `seed`, and each offset in a word at which its flanks differ
    /// from these in at most `mismatches` letters of that word.
    #[inline(always)]
    pub(super) fn for_each_near(
        &self,
        seed: u32,
        flanks: u32,
        mismatches: usize,
        mut visit: impl FnMut(usize, usize),
    ) {
        let [start, end] = [0, 1].map(|next| self.bounds[seed as usize + next] as usize);
        for &[place, other] in &self.entries[start..end] {
            let differing = self.differing(u64::from(flanks ^ other));
            for &(offset, in_word) in &self.parts {
                if (differing & in_word).count_ones() as usize <= mismatches {
                    visit(place as usize, offset);
                }
            }
        }
    }
}

/// The middle step of a counting sort: turns the size of each bucket into its end, and gives their
/// sum. As the buckets are then filled from their ends, each bound falls to its bucket's start.
pub(super) fn to_ends(sizes: &mut [u32]) -> usize {
    let mut total = 0;
    for size in sizes {
        total += *size;
        *size = total;
    }
    total as usize
}
