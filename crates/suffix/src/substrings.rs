//! Ranks and numbers of the substrings of a given length.

use std::iter::FusedIterator;
use std::ops::Range;

use storage::Buffer;
use storage::fallible::{self, Refused};

use crate::lcp::AHEAD;
use crate::{Error, SuffixArray};

const NO_SUBSTRING: u32 = u32::MAX;

/// For each position, the rank of the substring of one length that starts there, among the text's
/// different substrings of that length.
///
/// ```
/// let array = suffix::SuffixArray::new(b"banana")?;
/// let ranks = array.substring_ranks(2);
/// // an < ba < na
/// assert_eq!(ranks.distinct(), 3);
/// assert!(ranks.iter().eq([Some(1), Some(0), Some(2), Some(0), Some(2), None]));
/// # Ok::<(), suffix::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubstringRanks {
    ranks: Buffer<u32>,
    distinct: usize,
}

impl SubstringRanks {
    /// The rank at `position`, from 0, or `None` if a break or the end cuts that substring short.
    #[inline]
    pub fn get(&self, position: usize) -> Option<usize> {
        let rank = *self.ranks.get(position)?;
        (rank != NO_SUBSTRING).then_some(rank as usize)
    }

    /// What [`get`](Self::get) gives at each position of the text.
    ///
    /// ```
    /// let ranks = suffix::SuffixArray::new(b"abab")?.substring_ranks(2);
    /// assert_eq!(ranks.iter().flatten().max(), Some(1));
    /// assert_eq!(Vec::from_iter(&ranks), [Some(0), Some(1), Some(0), None]);
    /// # Ok::<(), suffix::Error>(())
    /// ```
    pub fn iter(&self) -> SubstringRanksIter<'_> {
        self.into_iter()
    }

    /// The number of different substrings, which every rank is below.
    pub fn distinct(&self) -> usize {
        self.distinct
    }
}

/// What [`SubstringRanks::get`] gives at each position of the text.
#[derive(Clone, Debug)]
pub struct SubstringRanksIter<'a> {
    ranks: &'a SubstringRanks,
    positions: Range<usize>,
}

impl Iterator for SubstringRanksIter<'_> {
    type Item = Option<usize>;

    #[inline]
    fn next(&mut self) -> Option<Option<usize>> {
        let at = self.positions.next()?;
        Some(self.ranks.get(at))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Option<usize>> {
        let at = self.positions.nth(skipped)?;
        Some(self.ranks.get(at))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl DoubleEndedIterator for SubstringRanksIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Option<usize>> {
        let at = self.positions.next_back()?;
        Some(self.ranks.get(at))
    }
}

impl ExactSizeIterator for SubstringRanksIter<'_> {}
impl FusedIterator for SubstringRanksIter<'_> {}

impl<'a> IntoIterator for &'a SubstringRanks {
    type Item = Option<usize>;
    type IntoIter = SubstringRanksIter<'a>;

    fn into_iter(self) -> SubstringRanksIter<'a> {
        SubstringRanksIter {
            ranks: self,
            positions: 0..self.ranks.len(),
        }
    }
}

impl SuffixArray {
    /// The lexicographic rank of every substring of `length` letters.
    ///
    /// # Panics
    /// If there is no memory for them.
    pub fn substring_ranks(&self, length: usize) -> SubstringRanks {
        (self.try_substring_ranks(length)).unwrap_or_else(|_| Refused.panic())
    }

    /// [`substring_ranks`](Self::substring_ranks), with an error in the place of its panic.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn try_substring_ranks(&self, length: usize) -> Result<SubstringRanks, Error> {
        let mut buffer = fallible::buffer(self.len())?;
        let ranks = &mut *buffer;
        for (rank, room) in ranks.iter_mut().rev().zip(self.room_from_the_end()) {
            *rank = if room < length { NO_SUBSTRING } else { 0 };
        }
        let (positions, mut distinct) = (self.positions(), 0u32);
        for (index, (&position, &shared)) in positions.iter().zip(self.lcp()).enumerate() {
            if let Some(&later) = positions.get(index + AHEAD) {
                cpu::prefetch(ranks, later as usize);
            }
            let slot = ranks.get_mut(position as usize);
            if let Some(rank) = slot.filter(|rank| **rank != NO_SUBSTRING) {
                distinct += u32::from((shared as usize) < length || distinct == 0);
                *rank = distinct - 1;
            }
        }
        Ok(SubstringRanks {
            ranks: buffer,
            distinct: distinct as usize,
        })
    }

    /// The number of different substrings of each length from 0 to `max_length`, or to the text's
    /// length if that is less.
    ///
    /// ```
    /// let array = suffix::SuffixArray::new(b"banana")?;
    /// assert_eq!(array.substring_complexity(usize::MAX), [1, 3, 3, 3, 3, 2, 1]);
    /// # Ok::<(), suffix::Error>(())
    /// ```
    ///
    /// # Panics
    /// If there is no memory for them.
    pub fn substring_complexity(&self, max_length: usize) -> Vec<usize> {
        // Length j has a substring for each suffix with room for j letters, less each suffix that
        // shares j with the one before. Both are sums over a histogram's tail.
        let last = max_length.min(self.len());
        let mut counts = fallible::zeros::<usize>(last + 1).unwrap_or_else(|_| Refused.panic());
        for (room, &shared) in self.room_from_the_end().zip(self.lcp()) {
            let (room, shared) = (room.min(last), last.min(shared as usize));
            counts[room] = counts[room].wrapping_add(1);
            counts[shared] = counts[shared].wrapping_sub(1);
        }
        for length in (1..last).rev() {
            counts[length] = counts[length].wrapping_add(counts[length + 1]);
        }
        counts[0] = 1;
        counts
    }

    /// For each position from the last to the first, the letters from there to a break or the end.
    fn room_from_the_end(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).rev().scan(0, |room, position| {
            *room = self.letter(position).map_or(0, |_| *room + 1);
            Some(*room)
        })
    }
}
