//! A word set, and the questions about all its words.

use std::fmt;
use std::ops::RangeBounds;

use super::spelling::Spelling;
use crate::presence::WordBits;
use crate::{AbsentWords, Alphabet, Error, MinimalAbsentWords, Strands, Word};

/// Which words of up to [`length`](Self::length) letters occur in some texts.
///
/// It has a bit for each possible word, so its size does not depend on the texts: 2.8 MB for 12
/// letters of DNA, and 716 MB for 16. A look-up reads one cache line. Clones share their memory.
/// A [`WordSetBuilder`](crate::WordSetBuilder) makes one.
///
/// ```
/// use isaw::{Alphabet, Strands, Text, WordSet, WordSetBuilder};
///
/// let mut builder = WordSetBuilder::new(Alphabet::dna(), 3, Strands::Both)?;
/// builder.push(&Text::new(Alphabet::dna(), b"AACAGNCC")?)?;
/// let host = WordSet::from_bytes(&builder.build()?.to_bytes()?)?;
///
/// assert!(host.contains(&b"CTG".map(u32::from))?);
/// assert_eq!(host.absent_words(3)?.len(), 58);
/// let shortest = host.shortest_absent_word().unwrap();
/// assert_eq!(host.alphabet().spell_string(shortest), "AT");
///
/// let virus = Text::new(Alphabet::dna(), b"ACAGG")?;
/// assert!(host.absent_in(&virus, 0..5, 3)?.eq([2]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct WordSet {
    pub(super) alphabet: Alphabet,
    pub(super) strands: Strands,
    pub(super) spelling: Spelling,
    pub(super) mismatches: usize,
    pub(super) positions: u64,
    /// One for each length from 0 on, each [shared](WordBits::shared).
    pub(super) tables: Vec<WordBits>,
}

impl WordSet {
    /// The greatest length of the words that it knows about.
    #[inline]
    pub fn length(&self) -> usize {
        self.tables.len() - 1
    }

    /// The letters that its words are made of. DNA is spelled with U if the texts had U and no T.
    #[inline]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The strands that it was built for.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// A word is in the set if it is within this many substitutions of one that occurs.
    pub fn mismatches(&self) -> usize {
        self.mismatches
    }

    /// The sum of the lengths of the records that were read, also for the sets that were joined.
    pub fn positions(&self) -> u64 {
        self.positions
    }

    /// Whether `other` has the same letters, length, strands, mismatches and words. Unlike `==`, it
    /// does not ask how many positions were read, or whether DNA is spelled with T or U.
    pub fn has_same_words(&self, other: &Self) -> bool {
        self.alphabet.is_same(&other.alphabet)
            && (self.strands, self.mismatches) == (other.strands, other.mismatches)
            && self.tables == other.tables
    }

    /// The size of its tables.
    pub fn size_in_bytes(&self) -> usize {
        let tables = self.tables.iter().map(|table| size_of_val(table.blocks()));
        self.alphabet.size_in_bytes() + tables.sum::<usize>()
    }

    /// The alphabetically first of the shortest absent words, or `None` if the set has every word
    /// of up to its length.
    pub fn shortest_absent_word(&self) -> Option<Word> {
        let first_absent = |table: &WordBits| Some(table.space.word(table.next_absent(0)?));
        self.tables[1..].iter().find_map(first_absent)
    }

    /// Every absent word of exactly `length` letters. It reads that length's table to count them.
    ///
    /// # Errors
    /// [`Error::SetTooShort`] if `length` is past the set's.
    pub fn absent_words(&self, length: usize) -> Result<AbsentWords, Error> {
        Ok(AbsentWords::of_table(self.table(length)?.clone()))
    }

    /// The minimal absent words with one of these `lengths`, as far as the set's own; `..` means
    /// all of those.
    pub fn minimal_absent_words(&self, lengths: impl RangeBounds<usize>) -> MinimalAbsentWords<'_> {
        MinimalAbsentWords::of_tables(&self.alphabet, &self.tables, lengths)
    }

    #[inline]
    pub(super) fn table(&self, length: usize) -> Result<&WordBits, Error> {
        self.tables.get(length).ok_or_else(|| Error::SetTooShort {
            length: self.length(),
            needed: length,
        })
    }
}

impl fmt::Debug for WordSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WordSet")
            .field("alphabet", &self.alphabet)
            .field("length", &self.length())
            .field("strands", &self.strands)
            .field("mismatches", &self.mismatches)
            .field("positions", &self.positions)
            .finish_non_exhaustive()
    }
}
