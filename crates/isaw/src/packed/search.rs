//! Which level to probe next.

use std::hint::select_unpredictable as select;

use storage::Table;

use super::{Packed, SHORT};
use crate::{Text, Word};

/// Rounds that step to a neighbouring level before the search turns to halving, which bounds it by
/// O(log ℓ) probes on any text.
const NEIGHBOUR_ROUNDS: u32 = 2;

/// A search for the lowest level at which a range lacks a word. It never branches on a probe.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    /// The code of an absent word of `lacking` letters.
    code: u64,
    /// The highest level known to be complete in the range.
    complete: u32,
    /// The lowest level known to lack a word.
    lacking: u32,
    /// The level to probe, strictly between the two unless the search is done.
    level: u32,
}

impl Search {
    #[inline(always)]
    pub(super) fn new(ceiling: Word, guess: u32) -> Self {
        let lacking = ceiling.len() as u32;
        Self {
            code: ceiling.code(),
            complete: 0,
            lacking,
            level: guess.max(1).min(lacking - 1),
        }
    }

    #[inline(always)]
    pub(super) fn level(&self) -> usize {
        self.level as usize
    }

    #[inline(always)]
    pub(super) fn is_done(&self) -> bool {
        self.lacking - self.complete == 1
    }

    #[inline(always)]
    pub(super) fn word(&self) -> Word {
        Word::new(self.lacking as usize, self.code)
    }

    /// Takes in a probe of `level()`: whether the range lacks a word there, and if so which.
    #[inline(always)]
    pub(super) fn learn(&mut self, (lacks, code): (bool, u64), round: u32) {
        self.code = select(lacks, code, self.code);
        self.lacking = select(lacks, self.level, self.lacking);
        self.complete = select(lacks, self.complete, self.level);
        self.level = if round < NEIGHBOUR_ROUNDS {
            select(lacks, self.level - 1, self.level + 1)
        } else {
            (self.complete + self.lacking) / 2
        };
    }
}

/// The level to probe first, for each class of range lengths: four classes to a doubling.
#[derive(Clone, Debug, Default, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct Guesses(Table<u8>);

const SAMPLES: usize = 64;

/// For `len` ≥ 4: the place of its top bit, then the two bits below that.
#[inline(always)]
fn class_of(len: usize) -> usize {
    let top = (len | 4).ilog2() as usize;
    4 * top + (len >> (top - 2) & 3)
}

impl Guesses {
    #[inline(always)]
    pub(super) fn level_for(&self, len: usize) -> u32 {
        self.0.get(class_of(len)).map_or(0, |&level| level.into())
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
        for ceiling in 1..40 {
            for (guess, answer) in (0..45).flat_map(|g| (1..=ceiling).map(move |a| (g, a))) {
                let mut search = Search::new(Word::new(ceiling, ceiling as u64), guess);
                let mut probes = 0;
                while !search.is_done() {
                    assert!((1..ceiling).contains(&search.level()));
                    search.learn((search.level() >= answer, search.level() as u64), probes);
                    probes += 1;
                }
                assert_eq!(search.word(), Word::new(answer, answer as u64));
                assert!(probes <= NEIGHBOUR_ROUNDS + 2 + ceiling.ilog2());
            }
        }
    }
}
