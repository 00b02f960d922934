//! What a query gives back.

use std::ops::Range;

/// A word over a text's alphabet: a small value that [`Alphabet::spell`](crate::Alphabet::spell)
/// turns into symbols. The default is the empty word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word {
    /// Σ letter[i]·σⁱ. The first letter is the lowest digit, so a longer word with the same code
    /// is this one followed by the alphabet's first letter.
    code: u64,
    len: usize,
}

impl Word {
    #[inline(always)]
    pub(crate) fn new(len: usize, code: u64) -> Self {
        Self { code, len }
    }

    #[inline(always)]
    pub(crate) fn code(self) -> u64 {
        self.code
    }

    /// The number of letters.
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether it has no letters. No absent word is empty.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

/// The code of the reverse complement of a DNA word of 1 to 16 letters.
#[inline(always)]
pub(crate) fn reverse_complement(code: u32, len: usize) -> u32 {
    let bytes = (!code).swap_bytes();
    let nibbles = (bytes & 0x0f0f_0f0f) << 4 | bytes >> 4 & 0x0f0f_0f0f;
    let letters = (nibbles & 0x3333_3333) << 2 | nibbles >> 2 & 0x3333_3333;
    letters >> (32 - 2 * len)
}

/// An absent word in the paper's form: a range of the text, followed by at most one more symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness {
    start: usize,
    end: usize,
    symbol: Option<u32>,
}

impl Witness {
    pub(crate) fn new(range: Range<usize>, symbol: Option<u32>) -> Self {
        Self {
            start: range.start,
            end: range.end,
            symbol,
        }
    }

    /// Where the word, or all of it but [`symbol`](Self::symbol), stands in the text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The symbol that follows the range, if the word has one more.
    pub fn symbol(&self) -> Option<u32> {
        self.symbol
    }
}
