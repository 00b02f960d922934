//! Packing a text as it streams in.

use std::ops::Range;

use cpu::Cpu;

use super::breaks::BreaksBuilder;
use super::records::RecordsBuilder;
use super::{Text, dna};
use crate::bits::{self, BitWriter};
use crate::error::within;
use crate::{Alphabet, AlphabetKind, Error, limits};

/// Builds a [`Text`] piece by piece, holding only its packed form.
///
/// Whatever is pushed before the first [`start_record`](Self::start_record) is an unnamed record.
///
/// ```
/// use isaw::{Alphabet, TextBuilder};
///
/// let mut builder = TextBuilder::new(Alphabet::protein());
/// builder.start_record("first")?;
/// builder.push_bytes(b"MKV")?;
/// builder.start_record("second")?;
/// builder.push_bytes(b"MA")?;
/// assert_eq!(builder.build().record_named("second")?.range(), 4..6);
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct TextBuilder {
    alphabet: Alphabet,
    /// `Alphabet::letter` of each byte.
    byte_letters: Vec<Option<u32>>,
    len: usize,
    letters: BitWriter,
    breaks: BreaksBuilder,
    records: RecordsBuilder,
    has_t: bool,
    has_u: bool,
}

impl TextBuilder {
    /// An empty text over `alphabet`.
    pub fn new(alphabet: Alphabet) -> Self {
        Self {
            byte_letters: (0..256).map(|byte| alphabet.letter(byte)).collect(),
            alphabet,
            len: 0,
            letters: BitWriter::new(),
            breaks: BreaksBuilder::default(),
            records: RecordsBuilder::default(),
            has_t: false,
            has_u: false,
        }
    }

    /// Sets memory aside for this many more positions, so that the text is not copied as it grows.
    /// What is never written to costs only addresses.
    ///
    /// # Errors
    /// If the text would pass [`limits::TEXT_LEN`], or [`Error::OutOfMemory`].
    pub fn reserve(&mut self, positions: usize) -> Result<(), Error> {
        let len = self.len.saturating_add(positions);
        within(limits::TEXT_LEN, "positions in a text", len)?;
        let width = self.alphabet.letter_width() as usize;
        self.letters.reserve(positions.saturating_mul(width))
    }

    /// Ends the open record, if any, with a break, and starts another.
    ///
    /// # Errors
    /// If the name, the number of records or the text is past its [limit](limits), or
    /// [`Error::OutOfMemory`].
    pub fn start_record(&mut self, name: &str) -> Result<(), Error> {
        within(limits::NAME_LEN as u64, "bytes in a name", name.len())?;
        let records = self.records.len().saturating_add(1);
        within(limits::RECORDS as u64, "records", records)?;
        self.records.reserve(name)?;
        if self.records.len() == 0 && self.len > 0 {
            self.records.push("", 0);
        }
        if self.records.len() > 0 {
            self.push_breaks(1)?;
        }
        self.records.push(name, self.len);
        Ok(())
    }

    /// Appends a position for each byte. For DNA this is the fast way, best on kilobytes at a time.
    ///
    /// # Errors
    /// If the text would pass [`limits::TEXT_LEN`], or [`Error::OutOfMemory`].
    pub fn push_bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.make_room(bytes.len())?;
        if self.alphabet.kind() == AlphabetKind::Dna {
            Cpu::best().run(
                #[inline(always)]
                |_| self.push_dna(bytes),
            );
        } else {
            for &byte in bytes {
                self.push_letter(self.byte_letters[usize::from(byte)]);
            }
        }
        Ok(())
    }

    /// Appends a position for each symbol.
    ///
    /// # Errors
    /// If the text would pass [`limits::TEXT_LEN`], or [`Error::OutOfMemory`].
    pub fn push_symbols(&mut self, symbols: &[u32]) -> Result<(), Error> {
        self.make_room(symbols.len())?;
        symbols.iter().for_each(|&symbol| self.push_symbol(symbol));
        Ok(())
    }

    /// Appends the positions of `range` in `text`. A letter that this alphabet lacks is a break.
    /// DNA brings its spelling, with T or with U, even if the range has neither.
    ///
    /// # Errors
    /// [`Error::BadRange`], or as [`push_symbols`](Self::push_symbols).
    pub fn push_text(&mut self, text: &Text, range: Range<usize>) -> Result<(), Error> {
        text.check_range(&range)?;
        let is_same = self.alphabet.is_same(text.alphabet());
        if is_same && self.alphabet.kind() == AlphabetKind::Dna {
            let spells_u = text.alphabet().symbols()[3] == u32::from(b'U');
            (self.has_t, self.has_u) = (self.has_t | !spells_u, self.has_u | spells_u);
        }
        // Most short ranges are far from any break, which two bits show.
        let is_unbroken = (1..=256).contains(&range.len())
            && !text.breaks().may_be_between(range.start, range.end - 1);
        if is_same && is_unbroken {
            self.make_room(range.len())?;
            self.copy_letters(text, range);
            return Ok(());
        }
        let mut done = range.start;
        for run in text.runs(range.clone()) {
            if done < run.start {
                self.push_breaks(run.start - done)?;
            }
            done = run.end;
            self.make_room(run.len())?;
            if is_same {
                self.copy_letters(text, run);
            } else {
                text.symbols(run)
                    .for_each(|symbol| self.push_symbol(symbol));
            }
        }
        if done < range.end {
            self.push_breaks(range.end - done)?;
        }
        Ok(())
    }

    /// Appends the first `len` positions of the endless repetition of `range`, or none if it is empty.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn push_cycle(
        &mut self,
        text: &Text,
        range: Range<usize>,
        len: usize,
    ) -> Result<(), Error> {
        (0..len).step_by(range.len().max(1)).try_for_each(|done| {
            self.push_text(text, range.start..range.end.min(range.start + (len - done)))
        })
    }

    /// Copies a run of a text that has this alphabet, many letters at a time.
    fn copy_letters(&mut self, text: &Text, run: Range<usize>) {
        let width = self.alphabet.letter_width() as usize;
        let end = run.end * width;
        for bit in (run.start * width..end).step_by(bits::MAX_WIDTH as usize) {
            let taken = (end - bit).min(bits::MAX_WIDTH as usize) as u32;
            let field = bits::read(text.packed_letters(), bit) & bits::mask(taken);
            self.letters.push(field, taken);
        }
        self.len += run.len();
    }

    #[inline(always)]
    fn push_symbol(&mut self, symbol: u32) {
        self.has_t |= symbol & !0x20 == u32::from(b'T');
        self.has_u |= symbol & !0x20 == u32::from(b'U');
        let known = self.byte_letters.get(symbol as usize).copied();
        self.push_letter(known.unwrap_or_else(|| self.alphabet.letter(symbol)));
    }

    /// Appends letters given by their places in the alphabet.
    pub(crate) fn push_letters(
        &mut self,
        letters: impl ExactSizeIterator<Item = u32>,
    ) -> Result<(), Error> {
        self.make_room(letters.len())?;
        self.len += letters.len();
        let width = self.alphabet.letter_width();
        let (mut field, mut filled) = (0, 0);
        for letter in letters {
            if filled + width > u64::BITS {
                self.letters.push(field, filled);
                (field, filled) = (0, 0);
            }
            field |= u64::from(letter) << filled;
            filled += width;
        }
        self.letters.push(field, filled);
        Ok(())
    }

    /// Appends `count` breaks.
    ///
    /// # Errors
    /// If the text would pass [`limits::TEXT_LEN`], or [`Error::OutOfMemory`].
    pub fn push_breaks(&mut self, count: usize) -> Result<(), Error> {
        self.make_room(count)?;
        let end = self.len + count;
        for start in (self.len..end).step_by(64) {
            self.breaks
                .mark(start, u64::MAX >> (64 - (end - start).min(64)));
        }
        self.letters
            .extend(count * self.alphabet.letter_width() as usize);
        self.len = end;
        Ok(())
    }

    /// The text so far.
    pub fn build(self) -> Text {
        let alphabet = match self.alphabet.kind() {
            AlphabetKind::Dna if self.has_t => Alphabet::dna(),
            AlphabetKind::Dna if self.has_u => Alphabet::rna(),
            _ => self.alphabet,
        };
        Text {
            alphabet,
            len: self.len,
            letters: self.letters.finish(),
            breaks: self.breaks.finish(),
            records: self.records.finish(self.len),
        }
    }

    /// After this, pushing `count` positions allocates nothing, whether or not they are breaks.
    fn make_room(&mut self, count: usize) -> Result<(), Error> {
        self.reserve(count)?;
        Ok(self.breaks.reserve(self.len..self.len + count)?)
    }

    #[inline(always)]
    fn push_letter(&mut self, letter: Option<u32>) {
        if letter.is_none() {
            self.breaks.mark(self.len, 1);
        }
        let width = self.alphabet.letter_width();
        self.letters.push(letter.unwrap_or(0).into(), width);
        self.len += 1;
    }

    #[inline(always)]
    fn push_dna(&mut self, bytes: &[u8]) {
        if !self.has_t {
            self.has_t = dna::has(bytes, b'T');
            self.has_u |= dna::has(bytes, b'U');
        }
        // Whole words of letters go straight into place.
        let (head, rest) = bytes.split_at(bytes.len().min(self.len.wrapping_neg() % 32));
        let (middle, tail) = rest.as_chunks::<64>();
        self.push_few_dna(head);
        let (words, _) = self.letters.extend(128 * middle.len()).as_chunks_mut::<2>();
        for (i, (bytes, words)) in middle.iter().zip(words).enumerate() {
            let breaks;
            (*words, breaks) = dna::pack(bytes);
            if breaks != 0 {
                self.breaks.mark(self.len + 64 * i, breaks);
            }
        }
        self.len += 64 * middle.len();
        self.push_few_dna(tail);
    }

    /// Fewer than 64.
    #[inline(always)]
    fn push_few_dna(&mut self, bytes: &[u8]) {
        let mut padded = [b'A'; 64];
        padded[..bytes.len()].copy_from_slice(bytes);
        let ([low, high], breaks) = dna::pack(&padded);
        let width = 2 * bytes.len() as u32;
        self.letters.push(low, width.min(64));
        self.letters.push(high, width.saturating_sub(64));
        self.breaks.mark(self.len, breaks);
        self.len += bytes.len();
    }
}
