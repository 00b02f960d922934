//! Section 4: a range holds every word of a level exactly when it contains one of that level's
//! minimal fragments. O(n) words, O(1) time for a level (Lemma 2), and O(log log_σ n) with a binary
//! search (Proposition 4).

use std::ops::Range;

use rankselect::BitVector;
use storage::{Archivable, List};

use super::calls::{self, Call};
use super::levels::Levels;
use super::unary::ones_at;
use super::{Search, binary_search};
use crate::Error;

/// The minimal fragments of one level. None contains another, so the ones pair up in order.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct MinimalFragments {
    /// The paper's SP_j: a one at each fragment's first letter.
    pub(super) firsts: BitVector,
    /// The paper's EP_j: a one at each fragment's last letter.
    pub(super) lasts: BitVector,
}

impl MinimalFragments {
    /// Lemma 1: a minimal fragment ends wherever the row of FTR rises.
    pub(super) fn new(starts: &[u32]) -> Result<Self, Error> {
        let text_len = starts.len() - 1;
        let lasts = (0..text_len).filter(|&last| starts[last + 1] > starts[last]);
        let lasts = ones_at(lasts, text_len)?;
        let firsts = lasts.ones().map(|last| starts[last + 1] as usize - 1);
        let firsts = ones_at(firsts, text_len)?;
        Ok(Self { firsts, lasts })
    }

    /// A minimal fragment holds its first and its last word once each, or it would be shorter.
    fn absent_word(&self, length: usize, range: &Range<usize>) -> Option<Range<usize>> {
        calls::count(Call::Rank);
        let earlier = self.firsts.rank1(range.start)?;
        calls::count(Call::Select);
        let start = match self.lasts.select1(earlier) {
            Some(last) if last < range.end => return None,
            // The next fragment ends outside, with the word that it had been waiting for.
            Some(last) => last.checked_sub(length - 1)?,
            // There is no next one, since the word that begins the last never occurs again.
            None => {
                calls::count(Call::Select);
                self.firsts.select1(earlier.checked_sub(1)?)?
            }
        };
        Some(start..start.checked_add(length)?)
    }
}

#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) struct FragmentSearch {
    #[rkyv(with = List)]
    pub(super) levels: Vec<MinimalFragments>,
}

impl FragmentSearch {
    /// Lemma 2: a word of `length` letters that `range` lacks, if there is such a level and word.
    pub(super) fn absent_word(&self, length: usize, range: &Range<usize>) -> Option<Range<usize>> {
        calls::count(Call::FixedLength);
        self.levels.get(length - 1)?.absent_word(length, range)
    }

    pub(super) fn check(&self) -> Result<(), &'static str> {
        let mut bits = self
            .levels
            .iter()
            .flat_map(|level| [&level.firsts, &level.lasts]);
        bits.try_for_each(Archivable::check)
    }
}

impl Search for FragmentSearch {
    fn bits_a_position(levels: usize) -> usize {
        3 * levels
    }

    fn build(levels: Levels<'_>) -> Result<Self, Error> {
        let levels = levels.map(|level| MinimalFragments::new(&level.latest_starts()?))?;
        Ok(Self { levels })
    }

    fn find(&self, range: Range<usize>) -> Option<Range<usize>> {
        binary_search(self.levels.len(), |length| self.absent_word(length, &range))
    }

    fn size_in_bytes(&self) -> usize {
        let bits = self
            .levels
            .iter()
            .flat_map(|level| [&level.firsts, &level.lasts]);
        bits.map(BitVector::size_in_bytes).sum()
    }
}
