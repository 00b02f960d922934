//! Lists the words that the references lack, from the match of each place.

use std::ops::{Range, RangeBounds};

use storage::Buffer;

use super::distinct::{self, DistinctWord};
use super::selection::Selection;
use crate::{Error, Strands, Text};

/// For each place, the length of the longest word that ends there and that the references have.
///
/// It is 0 at a break, and at most one more than at the place before.
#[derive(Debug)]
pub(super) enum Matches {
    /// With a word set. One that has reached the longest known length may be cut short.
    Short(Buffer<u8>),
    Long(Buffer<u32>),
}

impl Matches {
    #[inline(always)]
    fn at(&self, place: usize) -> usize {
        match self {
            Self::Short(lengths) => lengths[place].into(),
            Self::Long(lengths) => lengths[place] as usize,
        }
    }
}

/// Which words of a target its references lack. A [`ComparisonBuilder`](crate::ComparisonBuilder)
/// makes one.
///
/// A word is *specific* if the references lack it, and have both the word without its first letter
/// and the word without its last. They always have the empty word. Specific words are also known as
/// target-specific factors, and as minimal relative absent words.
///
/// An occurrence is a range of the target, which [`Text::symbols`] spells. Any part of the ranges
/// that were compared can be asked about, from any thread.
///
/// ```
/// use isaw::{Alphabet, ComparisonBuilder, Strands, Text};
///
/// let target = Text::new(Alphabet::dna(), b"ATTAGATCT")?;
/// let mut builder = ComparisonBuilder::new(&target, &[0..9], Strands::Both)?;
/// builder.push(&Text::new(Alphabet::dna(), b"GATTAC")?)?;
/// let comparison = builder.build()?;
///
/// // AG, GATC and CT.
/// assert!(comparison.specific_words(0..9)?.eq([3..5, 4..8, 7..9]));
/// assert!(comparison.absent_words(0..6, 3)?.eq([2..5, 3..6]));
///
/// // CT is the reverse complement of AG.
/// let words = comparison.distinct_specific_words(&[0..9], ..=3)?;
/// assert_eq!((words.len(), words[0].first(), words[0].occurrences()), (1, 3..5, 2));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct Comparison {
    selection: Selection,
    matches: Matches,
    longest_known: Option<usize>,
}

impl Comparison {
    pub(super) fn new(
        selection: Selection,
        matches: Matches,
        longest_known: Option<usize>,
    ) -> Self {
        Self {
            selection,
            matches,
            longest_known,
        }
    }

    /// The text that occurrences are ranges of.
    pub fn target(&self) -> &Text {
        self.selection.target()
    }

    /// The strands that were compared.
    pub fn strands(&self) -> Strands {
        self.selection.strands()
    }

    /// The length at which answers stop, if a reference was a word set: the least of any set.
    pub fn longest_known(&self) -> Option<usize> {
        self.longest_known
    }

    /// The occurrences of specific words that lie wholly in `range`, by start. None contains
    /// another. It takes constant time a position, however long they are.
    ///
    /// # Errors
    /// [`Error::BadRange`] or [`Error::NotCompared`].
    pub fn specific_words(
        &self,
        range: Range<usize>,
    ) -> Result<impl Iterator<Item = Range<usize>> + '_, Error> {
        let longest = self.longest_known.unwrap_or(usize::MAX);
        self.occurrences(range, move |place| {
            // The match and one more letter on its left is absent, and is present without that
            // letter. Without its last it is present if the match before was no shorter.
            let len = self.matches.at(place);
            (self.matches.at(place - 1) >= len && len < longest).then_some(len + 1)
        })
    }

    /// The occurrences in `range` of all words of `length` letters that the references lack,
    /// specific or not, by start. It takes constant time a position.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::NotCompared`] or [`Error::SetTooShort`].
    pub fn absent_words(
        &self,
        range: Range<usize>,
        length: usize,
    ) -> Result<impl Iterator<Item = Range<usize>> + '_, Error> {
        self.check_length(length)?;
        self.occurrences(range, move |place| {
            (self.matches.at(place) < length).then_some(length)
        })
    }

    /// The different words among the [`specific_words`](Self::specific_words) of these ranges that
    /// have one of these `lengths`: by length, and then alphabetically.
    ///
    /// On both strands a word and its reverse complement are one, spelled as first met. The words
    /// are told apart by sorting the suffixes of the letters that they cover, which takes about 14
    /// bytes for each such letter and strand. Long words cost no more than short ones.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::NotCompared`], [`Error::OutOfMemory`], or [`Error::PastLimit`]
    /// if the words cover over 2·10⁹ letters, counting both strands.
    pub fn distinct_specific_words(
        &self,
        ranges: &[Range<usize>],
        lengths: impl RangeBounds<usize>,
    ) -> Result<Vec<DistinctWord>, Error> {
        distinct::group_words(self.target(), self.strands(), ranges, |range| {
            let words = self.specific_words(range)?;
            Ok(words.filter(|word| lengths.contains(&word.len())))
        })
    }

    /// The different words among the [`absent_words`](Self::absent_words) of these ranges, as
    /// [`distinct_specific_words`](Self::distinct_specific_words) gives them.
    ///
    /// # Errors
    /// As for that, or [`Error::SetTooShort`].
    pub fn distinct_absent_words(
        &self,
        ranges: &[Range<usize>],
        length: usize,
    ) -> Result<Vec<DistinctWord>, Error> {
        self.check_length(length)?;
        distinct::group_words(self.target(), self.strands(), ranges, |range| {
            self.absent_words(range, length)
        })
    }

    fn check_length(&self, length: usize) -> Result<(), Error> {
        match self.longest_known {
            Some(known) if length > known => Err(Error::SetTooShort {
                length: known,
                needed: length,
            }),
            _ => Ok(()),
        }
    }

    /// The words that lie in a run of `range`, given the length of the one that ends at a place.
    fn occurrences(
        &self,
        range: Range<usize>,
        word_len: impl Fn(usize) -> Option<usize> + Copy,
    ) -> Result<impl Iterator<Item = Range<usize>>, Error> {
        self.selection.check(&range)?;
        Ok(self.selection.runs(range).flat_map(move |run| {
            (0..run.positions.len()).filter_map(move |offset| {
                let len = word_len(run.place + offset)?;
                let end = run.positions.start + offset + 1;
                (len <= offset + 1).then(|| end - len..end)
            })
        }))
    }
}
