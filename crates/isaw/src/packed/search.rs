//! Which level to probe next.
//!
//! A search guesses a level from the range's length, steps to a neighbour twice, and then halves.
//! That is about two probes, and O(log ℓ) at worst, where ℓ is the length of the whole text's answer.

use std::hint::select_unpredictable as select;

use bytemuck::{Pod, Zeroable};
use storage::Table;

use super::{Packed, SHORT};
use crate::Text;

/// Rounds that step to a neighbouring level before the search turns to halving, which bounds it by
/// O(log ℓ) probes on any text.
const NEIGHBOUR_ROUNDS: u32 = 2;

/// A search for the lowest level at which a range lacks a word. It never branches on a probe.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Search(
    /// Three levels, a byte each from the lowest: the one to probe, the highest known to be
    /// complete, and the lowest known to lack a word. One integer, so that a vector holds several.
    u64,
);

impl Search {
    #[inline(always)]
    fn pack(level: u64, complete: u64, lacking: u64) -> Self {
        Self(level | complete << 8 | lacking << 16)
    }

    /// Over `levels` stored levels; the next one always lacks a word. With none, it is done.
    #[inline(always)]
    pub(super) fn new(levels: usize, guess: u8) -> Self {
        Self::pack(
            u64::from(guess).max(1).min(levels as u64),
            0,
            levels as u64 + 1,
        )
    }

    /// The level to probe. Once the search is done, probing it changes nothing.
    #[inline(always)]
    pub(super) fn level(self) -> usize {
        (self.0 & 0xff) as usize
    }

    /// The length of the shortest word known to be absent.
    #[inline(always)]
    pub(super) fn lacking(self) -> usize {
        (self.0 >> 16) as usize
    }

    #[inline(always)]
    pub(super) fn is_done(self) -> bool {
        self.0 >> 16 <= (self.0 >> 8 & 0xff) + 1
    }

    /// Takes in whether the range lacks a word at `level()`.
    #[inline(always)]
    pub(super) fn learn(self, lacks: bool, round: u32) -> Self {
        let level = self.0 & 0xff;
        let complete = select(lacks, self.0 >> 8 & 0xff, level);
        let lacking = select(lacks, level, self.0 >> 16);
        let next = if round < NEIGHBOUR_ROUNDS {
            select(lacks, level.wrapping_sub(1), level + 1)
        } else {
            (complete + lacking) / 2
        };
        let is_open = lacking > complete + 1;
        Self::pack(select(is_open, next, level), complete, lacking)
    }
}

/// The level to probe first, for each class of range lengths: four classes to a doubling.
#[derive(Clone, Debug, Default, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct Guesses(Table<u8>);

const SAMPLES: usize = 64;

/// For `len` ≥ 4: the place of its top bit, then the two bits below that.
#[inline(always)]
pub(super) fn class_of(len: usize) -> usize {
    let top = (len | 4).ilog2() as usize;
    4 * top + (len >> (top - 2) & 3)
}

impl Guesses {
    #[inline(always)]
    pub(super) fn level_for_class(&self, class: usize) -> u8 {
        self.0.get(class).copied().unwrap_or(0)
    }

    /// Asks evenly spaced ranges of each class. Starting at level g takes the fewest probes, two,
    /// when the answer is g or g + 1, so the guess is the commonest such pair.
    pub(super) fn sample(packed: &Packed, text: &Text) -> Self {
        if text.len() <= SHORT {
            return Self::default();
        }
        let guess = |class: usize| {
            let middle = (9 + 2 * (class % 4)) << (class / 4) >> 3;
            let len = middle.max(SHORT + 1).min(text.len());
            let mut answers = vec![0; packed.levels.len() + 3];
            for sample in 0..SAMPLES {
                let start = (text.len() - len) / SAMPLES * sample;
                let word = packed.shortest_on(cpu::Cpu::PORTABLE, text, start..start + len);
                answers[word.len()] += 1;
            }
            let pairs = (1..answers.len() - 1).rev();
            pairs
                .max_by_key(|&g| answers[g] + answers[g + 1])
                .unwrap_or(1) as u8
        };
        let mut levels = vec![1; class_of(SHORT + 1)];
        levels.extend((levels.len()..=class_of(text.len())).map(guess));
        Self(levels.into())
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_guess_finds_any_answer_in_logarithmically_many_probes() {
        for ceiling in 2..40 {
            for (guess, answer) in (0..45).flat_map(|g| (1..=ceiling).map(move |a| (g, a))) {
                let mut search = Search::new(ceiling - 1, guess);
                let mut probes = 0;
                while !search.is_done() {
                    assert!((1..ceiling).contains(&search.level()));
                    search = search.learn(search.level() >= answer, probes);
                    probes += 1;
                }
                assert_eq!(search.lacking(), answer);
                assert_eq!(search.learn(search.level() >= answer, 1).0, search.0);
                assert!(probes <= NEIGHBOUR_ROUNDS + 2 + ceiling.ilog2());
            }
        }
    }
}
