//! Which symbols are letters, and their order.

use std::fmt;

use storage::{Table, fallible};

use crate::error::within;
use crate::{Error, Strands, Word, bits, limits};

/// What an alphabet's symbols mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
#[non_exhaustive]
pub enum AlphabetKind {
    /// The four nucleotides, as ASCII capitals.
    Dna,
    /// The 20 standard amino acids, as ASCII capitals.
    Protein,
    /// Unicode characters.
    Text,
    /// Bytes.
    Bytes,
    /// Any `u32` values.
    Symbols,
}

/// Its name in lower case, such as `dna`.
impl fmt::Display for AlphabetKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dna => "dna",
            Self::Protein => "protein",
            Self::Text => "text",
            Self::Bytes => "bytes",
            Self::Symbols => "symbols",
        })
    }
}

/// The letters that words are made of: two or more symbols, which need not all occur in a text.
///
/// ```
/// let alphabet = isaw::Alphabet::from_chars("cab".chars())?;
/// assert_eq!(alphabet.symbols(), [97, 98, 99]);
/// assert_eq!(alphabet.letter('c'.into()), Some(2));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    kind: AlphabetKind,
    symbols: Table<u32>,
}

/// Archives an alphabet. On the type itself, rkyv's traits would let a caller open one unchecked.
#[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
#[rkyv(remote = Alphabet)]
pub(crate) struct SavedAlphabet {
    kind: AlphabetKind,
    symbols: Table<u32>,
}

impl From<SavedAlphabet> for Alphabet {
    fn from(SavedAlphabet { kind, symbols }: SavedAlphabet) -> Self {
        Self { kind, symbols }
    }
}

#[allow(clippy::len_without_is_empty)]
impl Alphabet {
    /// `ACGT` in either case, with U read as T. A text that has U and no T spells its words with U.
    pub fn dna() -> Self {
        Self::ascii(AlphabetKind::Dna, b"ACGT")
    }

    pub(crate) fn rna() -> Self {
        Self::ascii(AlphabetKind::Dna, b"ACGU")
    }

    /// The 20 standard amino acids, in either case.
    pub fn protein() -> Self {
        Self::ascii(AlphabetKind::Protein, b"ACDEFGHIKLMNPQRSTVWY")
    }

    fn ascii(kind: AlphabetKind, letters: &[u8]) -> Self {
        let symbols: Vec<u32> = letters.iter().map(|&letter| letter.into()).collect();
        let symbols = symbols.into();
        Self { kind, symbols }
    }

    /// The distinct characters among these.
    ///
    /// # Errors
    /// If there are fewer than two.
    pub fn from_chars(chars: impl IntoIterator<Item = char>) -> Result<Self, Error> {
        Self::distinct(AlphabetKind::Text, chars.into_iter().map(u32::from))
    }

    /// The distinct bytes among these.
    ///
    /// # Errors
    /// If there are fewer than two.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut seen = [false; 256];
        for &byte in bytes {
            seen[usize::from(byte)] = true;
        }
        Self::distinct(AlphabetKind::Bytes, (0..256).filter(|&b| seen[b as usize]))
    }

    /// The distinct symbols among these.
    ///
    /// # Errors
    /// If there are fewer than two, or more than [`limits::ALPHABET_LEN`]; or [`Error::OutOfMemory`].
    pub fn from_symbols(symbols: &[u32]) -> Result<Self, Error> {
        Self::distinct(AlphabetKind::Symbols, symbols.iter().copied())
    }

    fn distinct(kind: AlphabetKind, all: impl Iterator<Item = u32>) -> Result<Self, Error> {
        fn settle(symbols: &mut Vec<u32>) -> Result<(), Error> {
            symbols.sort_unstable();
            symbols.dedup();
            let limit = limits::ALPHABET_LEN as u64;
            within(limit, "letters in the alphabet", symbols.len())
        }
        // Settling at each doubling keeps the memory near the alphabet's size, not the text's.
        let (mut symbols, mut room) = (Vec::new(), 1024);
        for symbol in all {
            fallible::push(&mut symbols, symbol)?;
            if symbols.len() == room {
                settle(&mut symbols)?;
                room = 2 * symbols.len() + 1024;
            }
        }
        settle(&mut symbols)?;
        if symbols.len() < 2 {
            return Err(Error::TooFewLetters(symbols.len()));
        }
        let symbols = symbols.into();
        Ok(Self { kind, symbols })
    }

    /// What the symbols mean.
    pub fn kind(&self) -> AlphabetKind {
        self.kind
    }

    /// The number of letters, σ.
    #[inline]
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// The letters' symbols, in increasing order.
    #[inline]
    pub fn symbols(&self) -> &[u32] {
        &self.symbols
    }

    /// The place in [`symbols`](Self::symbols) of the letter that `symbol` is read as, or `None`
    /// if it is a break.
    pub fn letter(&self, symbol: u32) -> Option<u32> {
        let capital = u8::try_from(symbol).map(|byte| byte.to_ascii_uppercase());
        let symbol = match (self.kind, capital) {
            (AlphabetKind::Dna, Ok(b'T' | b'U')) => return Some(3),
            (AlphabetKind::Dna | AlphabetKind::Protein, Ok(capital)) => capital.into(),
            _ => symbol,
        };
        self.symbols.binary_search(&symbol).ok().map(|at| at as u32)
    }

    /// The symbols of a word of this alphabet, in order.
    #[inline]
    pub fn spell(&self, word: Word) -> impl ExactSizeIterator<Item = u32> + '_ {
        let symbols = self.symbols();
        let (mut code, base) = (word.code(), symbols.len() as u64);
        (0..word.len()).map(move |_| {
            let letter;
            // A constant divisor spares DNA a division.
            (code, letter) = match base {
                4 => (code / 4, code % 4),
                _ => (code / base, code % base),
            };
            symbols[letter as usize]
        })
    }

    /// A word as a string, with each symbol as the character of that number, or else U+FFFD.
    pub fn spell_string(&self, word: Word) -> String {
        self.spell(word).map(character).collect()
    }

    /// The bits that a letter takes in a text.
    #[inline]
    pub(crate) fn letter_width(&self) -> u32 {
        bits::width_of(self.len() as u64 - 1)
    }

    /// Whether `other` has the same letters. DNA may be spelled with T or with U.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.kind == other.kind && (self.kind == AlphabetKind::Dna || self.symbols == other.symbols)
    }

    /// Checks that `other` has the same letters, so that words of the two can be compared. DNA may
    /// be spelled with T or with U.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`].
    #[inline]
    pub fn check_same(&self, other: &Self) -> Result<(), Error> {
        if self.is_same(other) {
            return Ok(());
        }
        Err(Error::AlphabetsDiffer {
            expected: self.describe(other),
            found: other.describe(self),
        })
    }

    /// A name for a message, which tells it from `other`.
    #[cold]
    fn describe(&self, other: &Self) -> String {
        match self.kind {
            AlphabetKind::Dna => return "DNA".into(),
            AlphabetKind::Protein => return "protein".into(),
            _ => {}
        }
        let mut own = self.symbols.iter().filter(|&&s| other.letter(s).is_none());
        let example = match own.next().filter(|_| self.kind == other.kind) {
            Some(&symbol) if self.kind == AlphabetKind::Text => {
                format!(" with {:?}", character(symbol))
            }
            Some(symbol) => format!(" with {symbol}"),
            None => String::new(),
        };
        format!("{} of {} letters{example}", self.kind, self.len())
    }

    pub(crate) fn check_strands(&self, strands: Strands) -> Result<(), Error> {
        if strands == Strands::Both && self.kind != AlphabetKind::Dna {
            return Err(Error::NoStrands);
        }
        Ok(())
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        self.symbols.size_in_bytes()
    }

    pub(crate) fn check(&self) -> Result<(), &'static str> {
        let sizes = match self.kind {
            AlphabetKind::Dna => 4..=4,
            AlphabetKind::Protein => 20..=20,
            AlphabetKind::Bytes => 2..=256,
            _ => 2..=limits::ALPHABET_LEN,
        };
        let fits = sizes.contains(&self.len());
        fits.then_some(()).ok_or("its alphabet has a wrong size")
    }
}

/// A symbol as the character of that number, or else U+FFFD.
pub(crate) fn character(symbol: u32) -> char {
    char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER)
}
