//! A word in a row.

use std::fmt::{self, Write};
use std::ops::Range;

use isaw::{Alphabet, Text};

/// A word that can spell itself. It prints with each symbol as the character of that number, or
/// else U+FFFD.
#[derive(Clone)]
pub struct Word<'s>(Spelling<'s>);

#[derive(Clone)]
enum Spelling<'s> {
    Coded(&'s Alphabet, isaw::Word),
    Symbols(Box<[u32]>),
    InText(&'s Text, Range<usize>),
}

#[allow(clippy::len_without_is_empty)]
impl<'s> Word<'s> {
    #[inline]
    pub(crate) fn coded(alphabet: &'s Alphabet, word: isaw::Word) -> Self {
        Self(Spelling::Coded(alphabet, word))
    }

    pub(crate) fn of_symbols(symbols: Vec<u32>) -> Self {
        Self(Spelling::Symbols(symbols.into()))
    }

    /// `range` must hold no break.
    pub(crate) fn in_text(text: &'s Text, range: Range<usize>) -> Self {
        Self(Spelling::InText(text, range))
    }

    /// The number of letters.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Spelling::Coded(_, word) => word.len(),
            Spelling::Symbols(symbols) => symbols.len(),
            Spelling::InText(_, range) => range.len(),
        }
    }

    /// Calls `visit` with each symbol, in order: a character's number, a byte, or your own `u32`.
    #[inline]
    pub fn for_each_symbol(&self, visit: impl FnMut(u32)) {
        match &self.0 {
            Spelling::Coded(alphabet, word) => alphabet.spell(*word).for_each(visit),
            Spelling::Symbols(symbols) => symbols.iter().copied().for_each(visit),
            Spelling::InText(text, range) => text.symbols(range.clone()).for_each(visit),
        }
    }
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = Ok(());
        self.for_each_symbol(|symbol| {
            let character = char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER);
            written = written.and_then(|()| f.write_char(character));
        });
        written
    }
}

impl fmt::Debug for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(f)
    }
}
