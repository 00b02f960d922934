//! How words are cut into parts and seeds, and what a search then costs.

use crate::{Strands, Text, bits};

/// The bits of the longest seed, which is a place in a table.
const MOST_SEED_BITS: u32 = 26;
/// A look-up misses the cache, and costs about as much as this many steps through its bucket.
const STEPS_A_LOOK_UP: u64 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) length: usize,
    pub(super) mismatches: usize,
    parts: usize,
    pub(super) seed_len: usize,
    /// Whether each seed of the stream is also looked up with any one letter changed.
    pub(super) changes_seeds: bool,
    /// For each position of the stream.
    look_ups: u64,
}

impl Plan {
    /// The quicker plan, with its steps for a letter if the target's letters were random. There is
    /// none if the words are too short to cut.
    pub(super) fn new(
        target: &Text,
        length: usize,
        mismatches: usize,
        strands: Strands,
    ) -> Option<(Self, u64)> {
        let (alphabet, seeds) = (target.alphabet(), (strands.count() * target.len()) as u64);
        // Longer seeds would leave most of the table empty.
        let seed_bits = (bits::width_of(seeds) + 1).clamp(20, MOST_SEED_BITS);
        let longest = (seed_bits / alphabet.letter_width()).max(1) as usize;
        let plan = |changes_seeds: bool| {
            let parts = (mismatches >> u32::from(changes_seeds)).checked_add(1)?;
            let seed_len = Some(longest.min(length / parts)).filter(|&len| len > 0)?;
            let changes = seed_len as u64 * (alphabet.len() as u64 - 1);
            let plan = Self {
                length,
                mismatches,
                parts,
                seed_len,
                changes_seeds,
                look_ups: 1 + if changes_seeds { changes } else { 0 },
            };
            let buckets = (alphabet.len() as u64).pow(seed_len as u32);
            Some((plan, plan.steps(seeds / buckets)))
        };
        let plans = [plan(false), plan(true).filter(|_| mismatches > 0)];
        plans.into_iter().flatten().min_by_key(|&(_, steps)| steps)
    }

    /// The steps for a letter of the stream, if a bucket that it meets has `crowding` seeds.
    pub(super) fn steps(self, crowding: u64) -> u64 {
        let in_bucket = crowding.saturating_mul(self.parts as u64);
        (self.look_ups).saturating_mul(in_bucket.saturating_add(STEPS_A_LOOK_UP))
    }

    /// Where each seed starts in its word.
    #[inline(always)]
    pub(super) fn offsets(self) -> impl Iterator<Item = usize> {
        let part_len = self.length / self.parts;
        (0..self.parts).map(move |part| part * part_len)
    }
}
