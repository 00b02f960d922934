//! A table of given words, of any mix of lengths, which finds them in a stream.
//!
//! ```text
//! position of the stream ─ tier: may a word start here, and of which lengths? ─ slots: which word?
//! ```
//!
//! `slots` is a hash table of whole words, and `letters` hashes and compares those. A look-up costs
//! a cache miss, so most positions are turned away before it, by the small filter of a `tier`.
//! `search` shares the positions among threads, and `tail` carries words over the cuts of the stream.

mod letters;
mod search;
mod slots;
mod tail;
mod tier;
mod words;

use std::ops::Range;

pub(crate) use letters::Letters;
pub use search::WordSearch;
pub(crate) use tail::Tail;

use crate::{Alphabet, Error, Options, Strands, Text};
use slots::Slots;
use tier::Tier;
use words::Words;

/// Given words, for a [`WordSearch`] to find in a stream. They may have any mix of lengths.
///
/// Each word has a number. Equal words are found under the least of their numbers, and
/// [`repeats`](Self::repeats) gives the others. On both strands a word equals its reverse
/// complement. A word that is empty, or that holds a break, is never found.
///
/// Beside the letters, it takes about 16 bytes a word if all are words of one text and length, and
/// otherwise about 28. It is built on the current rayon pool.
///
/// ```
/// use isaw::{Alphabet, Strands, Text, WordSearch, WordTable};
///
/// let dna = |letters: &[u8]| Text::new(Alphabet::dna(), letters);
/// // GAT, TA and ATC, which is the reverse complement of GAT.
/// let table = WordTable::new(&dna(b"GATATC")?, [0..3, 2..4, 3..6], Strands::Both)?;
/// assert!(table.repeats().eq([(2, 0)]));
///
/// let (mut search, mut counts) = (WordSearch::new(&table), [0; 3]);
/// for piece in [dna(b"GA")?, dna(b"TCNTA")?] {
///     search.push(&piece)?;
///     search.for_each_before(piece.len(), |word| counts[word] += 1);
/// }
/// assert_eq!(counts, [2, 1, 0]);
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct WordTable {
    words: Words,
    slots: Slots,
    /// By ascending length.
    tiers: Vec<Tier>,
}

impl WordTable {
    /// The words at these `ranges` of `text`, numbered from 0 in that order.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::NoStrands`] or [`Error::OutOfMemory`]; or [`Error::PastLimit`]
    /// for over 4·10⁹ words, or a word of over 10⁸ letters.
    pub fn new(
        text: &Text,
        ranges: impl IntoIterator<Item = Range<usize>>,
        strands: Strands,
    ) -> Result<Self, Error> {
        Self::new_until(text, ranges, strands, &Options::default())
    }

    /// [`new`](Self::new), with the [`stop_when`](Options::stop_when) of `watcher`.
    ///
    /// # Errors
    /// As that, or [`Error::Stopped`].
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn new_until(
        text: &Text,
        ranges: impl IntoIterator<Item = Range<usize>>,
        strands: Strands,
        watcher: &Options,
    ) -> Result<Self, Error> {
        Self::of(Words::listed(text, ranges, strands)?, watcher)
    }

    /// Every word of `length` letters in `text`, numbered by the position at which it starts.
    ///
    /// # Errors
    /// [`Error::NoStrands`] or [`Error::OutOfMemory`]; or [`Error::PastLimit`] for over 4·10⁹
    /// positions.
    pub fn of_length(text: &Text, length: usize, strands: Strands) -> Result<Self, Error> {
        Self::of_length_until(text, length, strands, &Options::default())
    }

    /// [`of_length`](Self::of_length), with the [`stop_when`](Options::stop_when) of `watcher`.
    ///
    /// # Errors
    /// As that, or [`Error::Stopped`].
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn of_length_until(
        text: &Text,
        length: usize,
        strands: Strands,
        watcher: &Options,
    ) -> Result<Self, Error> {
        Self::of(Words::of_length(text, length, strands)?, watcher)
    }

    fn of(words: Words, watcher: &Options) -> Result<Self, Error> {
        let lengths = words.count_by_length(watcher);
        // A stop cuts each pass over the words short, so none may be built on after one.
        watcher.check_stop()?;
        let count = lengths.values().sum();
        crate::memory::require(16 * count as u64)?;
        let (slots, tiers) = rayon::join(
            || Slots::new(&words, count, watcher),
            || tier::tiers(&words, &lengths, watcher),
        );
        watcher.check_stop()?;
        let (slots, tiers) = (slots?, tiers?);
        Ok(Self {
            words,
            slots,
            tiers,
        })
    }

    /// The number of each word that equals an earlier one, with the least number that has that word.
    /// They ascend by the first.
    pub fn repeats(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        let pairs = self.slots.repeats.iter();
        pairs.map(|&(number, first)| (number as usize, first as usize))
    }

    /// The letters that its words are made of.
    pub fn alphabet(&self) -> &Alphabet {
        self.words.text.alphabet()
    }
}
