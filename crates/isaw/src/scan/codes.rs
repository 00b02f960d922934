//! The words of one length in a range, as numbers.
//!
//! A *code* here reads a word as a number in base σ with its first letter most significant, so codes
//! sort alphabetically. A [`Word`] keeps its digits the other way round.

use std::mem;
use std::ops::Range;

use crate::{Text, Word, bits};

/// All words of one length over one alphabet. Their number fits 64 bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct WordSpace {
    pub(super) letters: u64,
    pub(super) length: usize,
    pub(super) size: u64,
}

/// A word of the text, and where it starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) start: usize,
    pub(super) code: u64,
    /// The code of the reverse complement. Kept only for alphabets of four letters.
    pub(super) mirror: u64,
}

impl WordSpace {
    pub(super) fn new(text: &Text, length: usize) -> Option<Self> {
        let letters = text.alphabet().len() as u64;
        let size = letters.checked_pow(u32::try_from(length).ok()?)?;
        Some(Self {
            letters,
            length,
            size,
        })
    }

    pub(super) fn word(self, code: u64) -> Word {
        let reversed = if self.letters == 4 {
            const LOW: u64 = 0x5555_5555_5555_5555;
            let bits = code.reverse_bits();
            ((bits & LOW) << 1 | (bits >> 1) & LOW) >> (64 - 2 * self.length)
        } else {
            self.digits_from_last(code)
                .fold(0, |sum, digit| sum * self.letters + digit)
        };
        Word::new(self.length, reversed)
    }

    pub(super) fn digits_from_last(self, mut code: u64) -> impl Iterator<Item = u64> {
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
    pub(super) fn occurrences(
        self,
        text: &Text,
        range: Range<usize>,
    ) -> impl Iterator<Item = Occurrence> {
        text.runs(range)
            .flat_map(move |run| self.occurrences_in_run(text, run))
    }

    #[inline]
    pub(super) fn occurrences_in_run(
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
    pub(super) code: u64,
    pub(super) mirror: u64,
    /// The letters again, `width` bits each, so that the oldest is found without a division.
    history: u128,
    width: u32,
}

impl Window {
    #[inline(always)]
    pub(super) fn new(space: WordSpace) -> Self {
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
    pub(super) fn push(&mut self, letter: u32) {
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
