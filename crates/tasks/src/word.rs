//! A word in a row.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::iter;
use std::ops::Range;

use isaw::{Alphabet, Text};

/// A word that can spell itself. It prints with each symbol as the character of that number, or
/// else U+FFFD. Words compare as their symbols do, alphabetically. The default is the empty word.
#[derive(Clone)]
pub struct Word<'s>(Spelling<'s>);

#[derive(Clone)]
enum Spelling<'s> {
    Coded(&'s Alphabet, isaw::Word),
    Symbols(Box<[u32]>),
    InText(&'s Text, Range<usize>),
    /// The reverse complement of that range.
    OppositeText(&'s Text, Range<usize>),
    /// One symbol, so many times.
    Repeated(u32, usize),
}

impl<'s> Word<'s> {
    #[inline]
    pub(crate) fn coded(alphabet: &'s Alphabet, word: isaw::Word) -> Self {
        Self(Spelling::Coded(alphabet, word))
    }

    /// The reverse complement of a `word` of DNA.
    pub(crate) fn opposite(alphabet: &Alphabet, word: isaw::Word) -> Self {
        let mut symbols = Vec::from_iter(alphabet.spell(word));
        reverse_complement(alphabet, &mut symbols);
        Self::of_symbols(symbols)
    }

    pub(crate) fn of_symbols(symbols: Vec<u32>) -> Self {
        Self(Spelling::Symbols(symbols.into()))
    }

    /// The letters of `range`, which must hold no break, or their reverse complement.
    #[inline]
    pub(crate) fn in_text(text: &'s Text, range: Range<usize>, is_reverse: bool) -> Self {
        Self(match is_reverse {
            false => Spelling::InText(text, range),
            true => Spelling::OppositeText(text, range),
        })
    }

    pub(crate) fn repeated(symbol: u32, len: usize) -> Self {
        Self(Spelling::Repeated(symbol, len))
    }

    /// The number of letters.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Spelling::Coded(_, word) => word.len(),
            Spelling::Symbols(symbols) => symbols.len(),
            Spelling::InText(_, range) | Spelling::OppositeText(_, range) => range.len(),
            Spelling::Repeated(_, len) => *len,
        }
    }

    /// Whether it has no letters, as the [local](crate::Ranges::local) answer for a range with none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Calls `visit` with each symbol, in order: a character's number, a byte, or your own `u32`.
    #[inline]
    pub fn for_each_symbol(&self, mut visit: impl FnMut(u32)) {
        match &self.0 {
            Spelling::Coded(alphabet, word) => alphabet.spell(*word).for_each(visit),
            Spelling::Symbols(symbols) => symbols.iter().copied().for_each(visit),
            // DNA is cut from the text 28 letters at a time, which is what one load gives.
            Spelling::InText(text, range) if text.alphabet().len() == 4 => {
                for start in range.clone().step_by(28) {
                    let part = text.word(start..range.end.min(start + 28));
                    (text.alphabet().spell(part.unwrap_or_default())).for_each(&mut visit);
                }
            }
            Spelling::InText(text, range) => text.symbols(range.clone()).for_each(visit),
            Spelling::OppositeText(text, range) => (text.symbols(range.clone()).rev())
                .for_each(|symbol| visit(complement(text.alphabet(), symbol))),
            Spelling::Repeated(symbol, len) => iter::repeat_n(*symbol, *len).for_each(visit),
        }
    }

    /// The letters that it keeps in memory of its own.
    #[inline]
    pub(crate) fn owned_len(&self) -> usize {
        match &self.0 {
            Spelling::Symbols(symbols) => symbols.len(),
            _ => 0,
        }
    }

    fn symbols(&self) -> Vec<u32> {
        let mut symbols = Vec::with_capacity(self.len());
        self.for_each_symbol(|symbol| symbols.push(symbol));
        symbols
    }
}

/// Turns the `symbols` of a word into those of the other strand.
pub(crate) fn reverse_complement(dna: &Alphabet, symbols: &mut [u32]) {
    symbols.reverse();
    for symbol in symbols {
        *symbol = complement(dna, *symbol);
    }
}

/// The nucleotide that pairs with `symbol`. A, C, G and T or U pair from the outside in.
pub(crate) fn complement(dna: &Alphabet, symbol: u32) -> u32 {
    let mut pairs = dna.symbols().iter().zip(dna.symbols().iter().rev());
    let pair = pairs.find(|pair| *pair.0 == symbol);
    pair.map_or(symbol, |pair| *pair.1)
}

impl Default for Word<'_> {
    fn default() -> Self {
        Self::repeated(0, 0)
    }
}

impl PartialEq for Word<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.cmp(other).is_eq()
    }
}

impl Eq for Word<'_> {}

impl PartialOrd for Word<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Word<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.symbols().cmp(&other.symbols())
    }
}

impl Hash for Word<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.for_each_symbol(|symbol| state.write_u32(symbol));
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
