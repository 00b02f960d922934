//! The words of one length in a range, as numbers.
//!
//! A *code* here reads a word as a number in base σ with its first letter most significant, so codes
//! sort alphabetically. A [`Word`] keeps its digits the other way round.

use std::mem;
use std::ops::Range;

use crate::{Alphabet, Text, Word, bits};

/// The letters of DNA that one load is sure to give.
pub(super) const DNA_A_LOAD: usize = bits::MAX_WIDTH as usize / 2;

/// At least [`DNA_A_LOAD`] letters from `start` on, the first in the top two bits.
#[inline(always)]
pub(super) fn dna_from(packed: &[u64], start: usize) -> u64 {
    reverse_dna(bits::read(packed, 2 * start))
}

/// The code of the reverse complement of a DNA word of up to 32 letters.
#[inline(always)]
pub(crate) fn mirror(code: u64, length: usize) -> u64 {
    reverse_dna(!code).unbounded_shr(64 - 2 * length as u32)
}

/// The 32 pairs of bits in the opposite order.
#[inline(always)]
fn reverse_dna(letters: u64) -> u64 {
    const NIBBLES: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    const PAIRS: u64 = 0x3333_3333_3333_3333;
    let bytes = letters.swap_bytes();
    let nibbles = (bytes & NIBBLES) << 4 | bytes >> 4 & NIBBLES;
    (nibbles & PAIRS) << 2 | nibbles >> 2 & PAIRS
}

/// All words of one length over one alphabet. Their number fits 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WordSpace {
    pub(crate) letters: u64,
    pub(crate) length: usize,
    pub(crate) size: u64,
}

/// A word of the text, and where it starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    pub(crate) start: usize,
    pub(crate) code: u64,
    /// The code of the reverse complement. Kept only for alphabets of four letters.
    pub(crate) mirror: u64,
}

impl WordSpace {
    pub(crate) fn new(alphabet: &Alphabet, length: usize) -> Option<Self> {
        let letters = alphabet.len() as u64;
        let size = letters.checked_pow(u32::try_from(length).ok()?)?;
        Some(Self {
            letters,
            length,
            size,
        })
    }

    /// The words of a length that is no greater.
    pub(crate) fn shortened(self, length: usize) -> Self {
        debug_assert!(length <= self.length);
        Self {
            length,
            size: self.letters.pow(length as u32),
            ..self
        }
    }

    /// The code of the word at `start`, in which a break counts as letter 0.
    #[inline(always)]
    pub(crate) fn code_at(self, text: &Text, start: usize) -> u64 {
        if self.letters == 4 && (1..=DNA_A_LOAD).contains(&self.length) {
            dna_from(text.packed_letters(), start) >> (64 - 2 * self.length)
        } else {
            let letters = text.letters(start..start + self.length);
            letters.fold(0, |code, letter| code * self.letters + u64::from(letter))
        }
    }

    /// The code of the reverse complement of a DNA word.
    #[inline(always)]
    pub(crate) fn mirror(self, code: u64) -> u64 {
        debug_assert_eq!(self.letters, 4);
        mirror(code, self.length)
    }

    pub(crate) fn word(self, code: u64) -> Word {
        let reversed = if self.letters == 4 {
            reverse_dna(code) >> (64 - 2 * self.length)
        } else {
            self.digits_from_last(code)
                .fold(0, |sum, digit| sum * self.letters + digit)
        };
        Word::new(self.length, reversed)
    }

    pub(crate) fn digits_from_last(self, mut code: u64) -> impl Iterator<Item = u64> {
        (0..self.length).map(move |_| {
            let rest = if self.letters == 4 {
                code / 4
            } else {
                code / self.letters
            };
            mem::replace(&mut code, rest) - rest * self.letters
        })
    }

    /// Every word of `range` that spans no break, from left to right. The length must not be 0.
    #[inline]
    pub(crate) fn occurrences(
        self,
        text: &Text,
        range: Range<usize>,
    ) -> impl Iterator<Item = Occurrence> {
        text.runs(range)
            .flat_map(move |run| self.occurrences_in_run(text, run))
    }

    #[inline]
    pub(crate) fn occurrences_in_run(
        self,
        text: &Text,
        run: Range<usize>,
    ) -> impl Iterator<Item = Occurrence> {
        let mut window = Window::new(self);
        let mut letters = text.letters(run.clone());
        for letter in letters.by_ref().take(self.length - 1) {
            window.push(letter);
        }
        let mut end = run.start + self.length - 1;
        letters.map(move |letter| {
            window.push(letter);
            end += 1;
            Occurrence {
                start: end - self.length,
                code: window.code,
                mirror: window.mirror,
            }
        })
    }
}

/// The last letters read, as many as a word has.
pub(super) struct Window {
    space: WordSpace,
    pub(crate) code: u64,
    pub(crate) mirror: u64,
    /// The letters again, `width` bits each, so that the oldest is found without a division.
    history: u128,
    width: u32,
}

impl Window {
    #[inline(always)]
    pub(crate) fn new(space: WordSpace) -> Self {
        let width = bits::width_of(space.letters - 1);
        Self {
            space,
            code: 0,
            mirror: 0,
            history: 0,
            width,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, letter: u32) {
        let WordSpace {
            letters,
            length,
            size,
        } = self.space;
        if letters == 4 {
            let letter = u64::from(letter);
            self.code = (self.code << 2 | letter) & (size - 1);
            self.mirror = self.mirror >> 2 | (3 - letter) << (2 * length - 2);
        } else {
            let letter = u64::from(letter);
            self.history = self.history << self.width | u128::from(letter);
            let leaving = (self.history >> (self.width * length as u32)) as u64;
            let leaving = leaving & ((1 << self.width) - 1);
            let change = letter.wrapping_sub(leaving.wrapping_mul(size));
            self.code = self.code.wrapping_mul(letters).wrapping_add(change);
        }
    }
}
