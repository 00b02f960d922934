//! Questions answered by reading the text, with no index.

mod absent;
mod avoided;
mod buckets;
mod distance;
mod fragments;
mod minimal;
mod rings;
mod shelf;
mod sorted;

use std::ops::{Range, RangeBounds};

pub use absent::AbsentWords;
pub use avoided::{AvoidedWords, Scoring, Surprise};
pub use distance::{Distance, Distances};
pub use minimal::{Found, MinimalAbsentWords};
pub use rings::{Periods, Rings};

use crate::error::within;
use crate::presence::WordSpace;
use crate::{Error, Options, Strands, Text, Word, limits};

/// One range of a text, or a pool of ranges, for questions that are answered by reading it.
///
/// It needs no [`Index`](crate::Index). A question takes time and memory in proportion to the
/// ranges at most, however many words are possible, and long answers are iterators. Long ranges are
/// read on the current rayon thread pool.
///
/// ```
/// use isaw::{Scan, Strands, Text};
///
/// let text = Text::from_bytes(b"abaabaaabbabbbaaab")?;
/// let spell = |word| text.alphabet().spell_string(word);
///
/// let whole = Scan::new(&text, 0..text.len(), Strands::One)?;
/// assert!(whole.shortest_absent_words()?.map(spell).eq(["aaaa", "abab", "baba", "bbbb"]));
/// assert_eq!(whole.absent_words(10)?.len(), 1015);
/// assert!(whole.minimal_fragments(2)?.eq([4..10, 6..11, 10..16, 12..18]));
///
/// // "ab" and "ba": no word spans the two.
/// let pool = Scan::pooled(&text, [0..2, 4..6], Strands::One)?;
/// assert!(pool.shortest_absent_words()?.map(spell).eq(["aa", "bb"]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scan<'t> {
    text: &'t Text,
    ranges: Vec<Range<usize>>,
    strands: Strands,
    /// Those of the runs that are [`Rings`].
    turns: &'t [Range<usize>],
}

impl<'t> Scan<'t> {
    /// One range.
    ///
    /// # Errors
    /// If it is not inside the text, or both strands are asked of a text that is not DNA.
    pub fn new(text: &'t Text, range: Range<usize>, strands: Strands) -> Result<Self, Error> {
        Self::pooled(text, [range], strands)
    }

    /// Several ranges as one: a word is absent if every one lacks it. They may overlap, and come in
    /// any order. To pool all the records of a text, its whole range is enough.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::OutOfMemory`].
    pub fn pooled(
        text: &'t Text,
        ranges: impl IntoIterator<Item = Range<usize>>,
        strands: Strands,
    ) -> Result<Self, Error> {
        text.check_strands(strands)?;
        let ranges = storage::fallible::collect(ranges)?;
        ranges
            .iter()
            .try_for_each(|range| text.check_range(range))?;
        Ok(Self {
            text,
            ranges,
            strands,
            turns: &[],
        })
    }

    /// The alphabetically first of the shortest absent words.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn shortest_absent_word(&self) -> Result<Word, Error> {
        let mut words = self.shortest(usize::MAX, u64::MAX)?;
        Ok(words.next().unwrap_or_default())
    }

    /// An absent word of exactly `length` letters, if there is one.
    ///
    /// # Errors
    /// If `length` is past [`limits::WORD_LEN`], or [`Error::OutOfMemory`].
    pub fn absent_word(&self, length: usize) -> Result<Option<Word>, Error> {
        within(limits::WORD_LEN as u64, "letters in a word", length)?;
        let shortest = self.shortest(length, u64::MAX)?.next();
        // Whatever starts with an absent word is absent.
        Ok(shortest.map(|word| Word::new(length, word.code())))
    }

    /// Every shortest absent word. There is at least one. On both strands, a word and its reverse
    /// complement are both listed.
    ///
    /// # Errors
    /// As [`absent_words`](Self::absent_words).
    pub fn shortest_absent_words(&self) -> Result<AbsentWords, Error> {
        self.shortest(usize::MAX, limits::POSSIBLE_WORDS)
    }

    /// Every absent word of exactly `length` letters.
    ///
    /// # Errors
    /// If there are more than [`limits::POSSIBLE_WORDS`] of that length, absent or not, or
    /// [`Error::OutOfMemory`].
    pub fn absent_words(&self, length: usize) -> Result<AbsentWords, Error> {
        self.absent_among(length, limits::POSSIBLE_WORDS)
    }

    /// From left to right, the stretches that hold every word of `length` letters, and would not
    /// without their first or their last position. They may overlap, and span breaks. Pooled ranges
    /// are taken one after another. There are none for a `length` of 0.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn minimal_fragments(
        &self,
        length: usize,
    ) -> Result<impl Iterator<Item = Range<usize>> + use<'t>, Error> {
        let space = WordSpace::new(self.text.alphabet(), length);
        let fragments = match space.filter(|space| length > 0 && space.size <= self.most_words()) {
            // A bit for each word shows whether a counter for each is worth making.
            Some(space) if AbsentWords::new(self, space)?.is_exhausted() => {
                Some(fragments::minimal_fragments(self, space)?)
            }
            _ => None,
        };
        Ok(fragments.into_iter().flatten())
    }

    /// The minimal absent words with one of these `lengths`; `..` means all.
    ///
    /// If there are at most 64 possible words of the greatest length for each letter scanned, it
    /// takes a bit for each of them. Otherwise it sorts suffixes. Those of DNA are sorted a few at a
    /// time on the current rayon thread pool, in at most 250 MB and ¾ of a byte for each letter and
    /// strand. Other alphabets take about 10 bytes a letter, and listing the words as much again.
    ///
    /// # Errors
    /// If that means sorting more than 2·10⁹ suffixes that are not DNA, or [`Error::OutOfMemory`].
    pub fn minimal_absent_words(
        &self,
        lengths: impl RangeBounds<usize>,
    ) -> Result<MinimalAbsentWords<'t>, Error> {
        self.minimal_absent_words_with(lengths, None, &Options::default())
    }

    /// [`minimal_absent_words`](Self::minimal_absent_words) in a chosen number of bytes of `memory`.
    /// This call, and those that count or list its words, also heed the
    /// [`progress`](Options::progress) and [`stop_when`](Options::stop_when) of `watcher`.
    ///
    /// No word depends on the memory. If it is too little, the work takes the least that it can: for
    /// DNA about 0.3 bytes a letter and strand, or more if most of the text is one short repeat.
    /// The suffixes of other alphabets are sorted all at once, with neither a bound nor a stop.
    ///
    /// ```
    /// use isaw::{Alphabet, Options, Scan, Strands, Text};
    ///
    /// let text = Text::new(Alphabet::dna(), b"GATTACAGATTACA")?;
    /// let scan = Scan::new(&text, 0..text.len(), Strands::One)?;
    /// let words = scan.minimal_absent_words_with(5.., Some(100_000_000), &Options::default())?;
    /// assert!(words.strings().eq(["AGATTACAG"]));
    /// # Ok::<(), isaw::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`minimal_absent_words`](Self::minimal_absent_words), or [`Error::Stopped`].
    pub fn minimal_absent_words_with(
        &self,
        lengths: impl RangeBounds<usize>,
        memory: Option<u64>,
        watcher: &Options,
    ) -> Result<MinimalAbsentWords<'t>, Error> {
        MinimalAbsentWords::new(self, lengths, memory, watcher)
    }

    /// The words that occur far less often than expected, or far more, as `scoring` says. The
    /// `memory` and the `watcher` are as for
    /// [`minimal_absent_words_with`](Self::minimal_absent_words_with). Words that do not fit the
    /// memory wait in a temporary file, in 48 bytes each.
    ///
    /// ```
    /// use isaw::{Alphabet, Options, Scan, Scoring, Strands, Text};
    ///
    /// let text = Text::new(Alphabet::dna(), b"AGCGCGACGTCTGTGT")?;
    /// let scan = Scan::new(&text, 0..text.len(), Strands::One)?;
    /// let scoring = Scoring::default().lengths(3..=3).threshold(0.7);
    /// let (word, surprise) = scan.avoided_words(&scoring, None, &Options::default())?.next().unwrap()?;
    /// assert_eq!((word, surprise.occurrences, surprise.expected), (b"TCG".map(u32::from).into(), 0, 0.75));
    /// # Ok::<(), isaw::Error>(())
    /// ```
    ///
    /// # Errors
    /// As that, or [`Error::BadScoring`].
    pub fn avoided_words(
        &self,
        scoring: &Scoring,
        memory: Option<u64>,
        watcher: &Options,
    ) -> Result<AvoidedWords<'t>, Error> {
        AvoidedWords::new(self, scoring, memory, watcher)
    }

    /// The absent words of the least length that has any, or of `longest`. A length that has none
    /// is given up as soon as every word has been seen, which on most texts is soon.
    fn shortest(&self, longest: usize, limit: u64) -> Result<AbsentWords, Error> {
        let mut words = self.absent_among(0, limit)?;
        while words.is_exhausted() && words.word_length() < longest {
            words = self.absent_among(words.word_length() + 1, limit)?;
        }
        Ok(words)
    }

    /// The absent words of `length` letters, if there are at most `limit` possible ones.
    pub(crate) fn absent_among(&self, length: usize, limit: u64) -> Result<AbsentWords, Error> {
        match WordSpace::new(self.text.alphabet(), length) {
            Some(space) if space.size <= limit => AbsentWords::new(self, space),
            _ => Err(Error::PastLimit {
                what: "possible words to list or count",
                limit,
            }),
        }
    }

    fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.ranges
            .iter()
            .flat_map(|range| self.text.runs(range.clone()))
    }

    /// If one of the runs is a ring, the positions at which each of its words starts once.
    fn turn_of(&self, run: &Range<usize>) -> Option<Range<usize>> {
        rings::turn_of(self.turns, run)
    }

    /// The letters and the runs of some `scans`, on all their strands.
    fn extent(scans: &[Self]) -> (usize, usize) {
        let (mut len, mut runs) = (0usize, 0);
        for scan in scans {
            for run in scan.runs() {
                len = len.saturating_add(scan.strands.count() * run.len());
                runs += scan.strands.count();
            }
        }
        (len, runs)
    }

    /// A bound on the words of one length that occur, counted with repeats.
    fn most_words(&self) -> u64 {
        let strands = self.strands.count() as u64;
        self.ranges
            .iter()
            .map(|range| strands * range.len() as u64)
            .fold(0, u64::saturating_add)
    }
}
