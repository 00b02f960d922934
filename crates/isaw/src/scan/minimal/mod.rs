//! Minimal absent words: absent, while every proper substring occurs.

mod tables;

use std::ops::{RangeBounds, RangeInclusive};

use storage::fallible::{self, Refused};
use suffix::{AbsentWord, SuffixArray};

use super::Scan;
use crate::alphabet::character;
use crate::presence::{WordBits, WordSpace};
use crate::suffixes::{self, Direction};
use crate::{Alphabet, Error, word_lengths};

/// The words that are absent while all their proper substrings occur. An absent letter is one.
///
/// Made by [`Scan::minimal_absent_words`] and
/// [`WordSet::minimal_absent_words`](crate::WordSet::minimal_absent_words). They can far outnumber
/// the letters of the text, so they are not stored: [`iter`](Self::iter) finds them as it goes.
///
/// ```
/// use isaw::{Scan, Strands, Text};
///
/// let text = Text::from_bytes(b"abaab")?;
/// let words = Scan::new(&text, 0..5, Strands::One)?.minimal_absent_words(..)?;
/// assert_eq!(words.counts(), [(2, 1), (3, 2), (4, 1)]);
/// assert!(words.strings().eq(["bb", "aaa", "bab", "aaba"]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinimalAbsentWords<'t> {
    alphabet: &'t Alphabet,
    lengths: RangeInclusive<usize>,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    Tables(Vec<WordBits>),
    Suffixes(SuffixArray),
}

impl<'t> MinimalAbsentWords<'t> {
    pub(super) fn new(scan: &Scan<'t>, lengths: impl RangeBounds<usize>) -> Result<Self, Error> {
        let (shortest, longest) = word_lengths(lengths).into_inner();
        // All but the last letter of such a word occur.
        let longest = longest.min(scan.runs().map(|run| run.len()).max().unwrap_or(0) + 1);
        let method = match WordSpace::new(scan.text.alphabet(), longest) {
            _ if shortest > longest => Method::Tables(Vec::new()),
            Some(space) if WordBits::suits(space, scan.most_words()) => {
                Method::Tables(tables::build(scan, shortest, space)?)
            }
            _ => Method::Suffixes(sort_suffixes(scan)?),
        };
        Ok(Self {
            alphabet: scan.text.alphabet(),
            lengths: shortest..=longest,
            method,
        })
    }

    /// From a table for each length from 0 on, as far as they go.
    pub(crate) fn of_tables(
        alphabet: &'t Alphabet,
        tables: &[WordBits],
        lengths: impl RangeBounds<usize>,
    ) -> Self {
        let (shortest, longest) = word_lengths(lengths).into_inner();
        let longest = longest.min(tables.len() - 1);
        let needed = tables.get(shortest - 1..=longest).unwrap_or_default();
        Self {
            alphabet,
            lengths: shortest..=longest,
            method: Method::Tables(needed.to_vec()),
        }
    }

    /// The symbols of each word, by length and then alphabetically.
    ///
    /// # Panics
    /// If there is no memory to gather them.
    pub fn iter(&self) -> impl Iterator<Item = Vec<u32>> {
        (self.try_iter()).map(|word| word.unwrap_or_else(|_| Refused.panic()))
    }

    /// [`iter`](Self::iter), with [`Error::OutOfMemory`] as an item where that would panic.
    pub fn try_iter(&self) -> impl Iterator<Item = Result<Vec<u32>, Error>> {
        let symbols = self.alphabet.symbols();
        let spell = |word: Result<AbsentWord<'_>, _>| {
            let word = word.map_err(|_| Error::OutOfMemory)?;
            let mut spelled = fallible::with_capacity(word.len())?;
            spelled.extend(word.symbols().map(|letter| symbols[letter as usize]));
            Ok(spelled)
        };
        let words: Box<dyn Iterator<Item = _> + Send> = match &self.method {
            Method::Tables(tables) => Box::new(tables::words(tables, symbols).map(Ok)),
            Method::Suffixes(array) => Box::new(
                array
                    .try_minimal_absent_words(self.lengths.clone())
                    .map(spell),
            ),
        };
        words
    }

    /// The same words, spelled as by [`Alphabet::spell_string`].
    pub fn strings(&self) -> impl Iterator<Item = String> {
        self.iter()
            .map(|symbols| symbols.into_iter().map(character).collect())
    }

    /// Each length that has any words, in order, with their number. It does not list them.
    ///
    /// # Panics
    /// If there is no memory to count them.
    pub fn counts(&self) -> Vec<(usize, u64)> {
        self.try_counts().unwrap_or_else(|_| Refused.panic())
    }

    /// [`counts`](Self::counts), with an error in the place of its panic.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn try_counts(&self) -> Result<Vec<(usize, u64)>, Error> {
        match &self.method {
            Method::Tables(tables) => Ok(tables::counts(tables)),
            Method::Suffixes(array) => (array.try_count_minimal_absent_words(self.lengths.clone()))
                .map_err(|_| Error::OutOfMemory),
        }
    }
}

/// Of the scan's runs, so that a long stretch of breaks costs no more than one.
fn sort_suffixes(scan: &Scan<'_>) -> Result<SuffixArray, Error> {
    let directions = Direction::of(scan.strands);
    let places = scan.runs().map(|run| directions.len() * (run.len() + 1));
    let len = places.fold(0, usize::saturating_add);
    suffixes::check(scan.text, len, "letters to sort the suffixes of", 0)?;
    suffixes::sort_parts(scan.text, scan.runs(), directions, len)
}
