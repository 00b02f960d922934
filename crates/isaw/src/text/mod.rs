//! A text: packed letters, breaks and named records.

mod breaks;
mod builder;
mod dna;
mod records;

use std::ops::Range;

use storage::{Le, Table};

pub use builder::TextBuilder;
pub use records::Record;

use crate::alphabet::SavedAlphabet;
use crate::{Alphabet, Error, Strands, Word, bits, limits};
pub(crate) use breaks::Breaks;
use records::Records;

/// Letters and breaks, in ⌈log₂ σ⌉ bits a position, divided into one or more records.
///
/// All records share one run of positions, with one break between neighbours. Use a
/// [`TextBuilder`] for named records, or to stream. Clones share their memory.
///
/// ```
/// use isaw::{Alphabet, Text};
///
/// let text = Text::new(Alphabet::dna(), b"acNNGT")?;
/// assert_eq!(text.get(1), Some(u32::from(b'C')));
/// assert_eq!(text.get(2), None);
/// assert!(text.runs(0..6).eq([0..2, 4..6]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    alphabet: Alphabet,
    len: usize,
    /// A break is stored as letter 0.
    letters: Table<u64>,
    breaks: Breaks,
    records: Records,
}

/// Archives a text. On the type itself, rkyv's traits would let a caller open one unchecked.
#[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
#[rkyv(remote = Text)]
pub(crate) struct SavedText {
    #[rkyv(with = SavedAlphabet)]
    alphabet: Alphabet,
    #[rkyv(with = Le)]
    len: usize,
    letters: Table<u64>,
    breaks: Breaks,
    records: Records,
}

impl From<SavedText> for Text {
    fn from(saved: SavedText) -> Self {
        Self {
            alphabet: saved.alphabet,
            len: saved.len,
            letters: saved.letters,
            breaks: saved.breaks,
            records: saved.records,
        }
    }
}

impl Text {
    /// One unnamed record of these bytes. Those outside `alphabet` are breaks.
    ///
    /// # Errors
    /// If it is longer than [`limits::TEXT_LEN`], or [`Error::OutOfMemory`].
    pub fn new(alphabet: Alphabet, bytes: &[u8]) -> Result<Self, Error> {
        let mut builder = TextBuilder::new(alphabet);
        builder.push_bytes(bytes)?;
        Ok(builder.build())
    }

    /// One unnamed record, over the bytes that occur in it.
    ///
    /// # Errors
    /// If fewer than two do, if it is past the [`limits`], or [`Error::OutOfMemory`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::new(Alphabet::from_bytes(bytes)?, bytes)
    }

    /// One unnamed record, over the symbols that occur in it.
    ///
    /// # Errors
    /// If fewer than two do, if it is past the [`limits`], or [`Error::OutOfMemory`].
    pub fn from_symbols(symbols: &[u32]) -> Result<Self, Error> {
        let mut builder = TextBuilder::new(Alphabet::from_symbols(symbols)?);
        builder.push_symbols(symbols)?;
        Ok(builder.build())
    }

    /// The number of positions, breaks included.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no position.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The letters that its words are made of.
    #[inline]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The symbol of the letter at `position`; `None` at a break or past the end.
    pub fn get(&self, position: usize) -> Option<u32> {
        let is_letter = position < self.len && !self.breaks.contains(position);
        is_letter.then(|| self.alphabet.symbols()[self.letter(position) as usize])
    }

    /// The symbols of a range of letters, such as a word or one of the [`runs`](Self::runs).
    ///
    /// It is much quicker than [`get`](Self::get), since it does not look for breaks: one reads as
    /// the alphabet's first letter. It stops at the end of the text.
    ///
    /// ```
    /// let text = isaw::Text::new(isaw::Alphabet::dna(), b"NNgatN")?;
    /// assert!(text.symbols(2..5).eq("GAT".chars().map(u32::from)));
    /// # Ok::<(), isaw::Error>(())
    /// ```
    #[inline]
    pub fn symbols(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone + '_ {
        let symbols = self.alphabet.symbols();
        self.letters(range.start..range.end.min(self.len))
            .map(move |letter| symbols[letter as usize])
    }

    /// A range of letters as a [`Word`], which is small and needs no allocation. It is `None` if the
    /// range is not inside the text, or has too many letters for that: over 32 of DNA, or 12 of
    /// protein. As in [`symbols`](Self::symbols), a break reads as the alphabet's first letter.
    ///
    /// ```
    /// let text = isaw::Text::new(isaw::Alphabet::dna(), b"gatTACA")?;
    /// assert_eq!(text.alphabet().spell_string(text.word(1..5).unwrap()), "ATTA");
    /// # Ok::<(), isaw::Error>(())
    /// ```
    #[inline]
    pub fn word(&self, range: Range<usize>) -> Option<Word> {
        let (len, base) = (range.len(), self.alphabet.len() as u64);
        let width = len.saturating_mul(self.alphabet.letter_width() as usize);
        if range.start > range.end || range.end > self.len || width > u64::BITS as usize {
            return None;
        }
        // A word's code has its first letter lowest, which for DNA is just how a text is packed.
        let code = if base == 4 && width <= bits::MAX_WIDTH as usize {
            bits::read(&self.letters, 2 * range.start) & bits::mask(width as u32)
        } else {
            (self.letters(range)).rfold(0, |code, letter| code * base + u64::from(letter))
        };
        Some(Word::new(len, code))
    }

    /// The longest stretches of letters without a break in `range`, in order. Positions past the
    /// end count as breaks.
    pub fn runs(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> + '_ {
        let (mut from, end) = (range.start, range.end.min(self.len));
        std::iter::from_fn(move || {
            let start = self.breaks.next_letter(from, end);
            // From `start + 1`, so that it moves on even in a damaged file.
            from = self.breaks.next_break(start + 1, end);
            (start < end).then_some(start..from)
        })
    }

    /// The records, in order.
    pub fn records(&self) -> impl ExactSizeIterator<Item = Record<'_>> {
        (0..self.records.len()).map(|number| self.records.at(number, self.len))
    }

    /// The record with this number, from 0.
    #[inline]
    pub fn record(&self, number: usize) -> Option<Record<'_>> {
        (number < self.records.len()).then(|| self.records.at(number, self.len))
    }

    /// The record that holds `position`; `None` for the break between two records, and past the end.
    pub fn record_at(&self, position: usize) -> Option<Record<'_>> {
        let record = self.record(self.records.last_from(position)?)?;
        record.range().contains(&position).then_some(record)
    }

    /// The record with this name. It reads every name, so for many look-ups fill a map from
    /// [`records`](Self::records).
    ///
    /// # Errors
    /// If no record has the name, or several do.
    pub fn record_named(&self, name: &str) -> Result<Record<'_>, Error> {
        let mut found = self.records().filter(|record| record.name() == name);
        match (found.next(), found.next()) {
            (Some(record), None) => Ok(record),
            (Some(_), Some(_)) => Err(Error::DuplicateRecord(name.to_owned())),
            (None, _) => Err(Error::UnknownRecord(name.to_owned())),
        }
    }

    /// The size of its tables.
    pub fn size_in_bytes(&self) -> usize {
        self.alphabet.size_in_bytes()
            + self.letters.size_in_bytes()
            + self.breaks.size_in_bytes()
            + self.records.size_in_bytes()
    }

    /// The letter at `position`, 0 at a break. It is below σ even in a damaged file.
    #[inline(always)]
    pub(crate) fn letter(&self, position: usize) -> u32 {
        let width = self.alphabet.letter_width();
        let field = bits::read(&self.letters, position.wrapping_mul(width as usize));
        ((field & bits::mask(width)) as u32).min(self.alphabet.len() as u32 - 1)
    }

    /// [`letter`](Self::letter) for each position of `range`.
    #[inline(always)]
    pub(crate) fn letters(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone + '_ {
        let (words, width) = (&*self.letters, self.alphabet.letter_width());
        let (mask, last) = (bits::mask(width), self.alphabet.len() as u32 - 1);
        range.map(move |position| {
            let field = bits::read(words, position.wrapping_mul(width as usize));
            ((field & mask) as u32).min(last)
        })
    }

    /// The letters as stored: lowest bits first, then [`bits::PADDING_WORDS`] of zeros.
    #[inline(always)]
    pub(crate) fn packed_letters(&self) -> &[u64] {
        &self.letters
    }

    #[inline(always)]
    pub(crate) fn breaks(&self) -> &Breaks {
        &self.breaks
    }

    #[inline(always)]
    pub(crate) fn check_range(&self, range: &Range<usize>) -> Result<(), Error> {
        if range.start > range.end || range.end > self.len {
            let (range, len) = (range.clone(), self.len);
            return Err(Error::BadRange { range, len });
        }
        Ok(())
    }

    pub(crate) fn check_strands(&self, strands: Strands) -> Result<(), Error> {
        self.alphabet.check_strands(strands)
    }

    /// Ties the length of an opened text to the size of its file.
    pub(crate) fn check(&self) -> Result<(), &'static str> {
        self.alphabet.check()?;
        let width = u64::from(self.alphabet.letter_width());
        let words = self.letters.len().checked_sub(bits::PADDING_WORDS);
        let len = self.len as u64;
        if len > limits::TEXT_LEN || words.map(|w| w as u64) != Some((len * width).div_ceil(64)) {
            return Err("its text has a wrong length");
        }
        self.records.check()
    }
}
