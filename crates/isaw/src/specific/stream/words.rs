//! The words of one length, as numbers.
//!
//! A word's *code* is its letters as a text packs them, the last one highest. So it costs one read,
//! and the words that end with the same letters have neighbouring codes.

use std::ops::Range;

use crate::{Text, bits};

/// Words that are looked up together.
pub(super) const BATCH: usize = 64;

/// The bits of the longest code.
pub(super) const MOST_BITS: u32 = 28;

#[derive(Clone, Copy, Debug)]
pub(super) struct Words {
    pub(super) len: u32,
    pub(super) letter_width: u32,
}

impl Words {
    #[inline(always)]
    pub(super) fn bits(self) -> u32 {
        self.len * self.letter_width
    }

    /// The code of the word at `start`, whether or not the text has letters there.
    #[inline(always)]
    pub(super) fn code(self, text: &Text, start: usize) -> u32 {
        debug_assert!(self.bits() <= MOST_BITS);
        let field = bits::read(text.packed_letters(), start * self.letter_width as usize);
        (field & bits::mask(self.bits())) as u32
    }

    /// The [`code`](Self::code) of each word of a batch.
    #[inline(always)]
    pub(super) fn batch(self, text: &Text, first: usize) -> [u32; BATCH] {
        let mut codes = [0; BATCH];
        if self.letter_width == 2 {
            // One read holds eight words.
            const { assert!(MOST_BITS + 7 * 2 <= bits::MAX_WIDTH) };
            for (group, codes) in codes.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let field = bits::read(text.packed_letters(), 2 * (first + 8 * group));
                for (i, code) in codes.iter_mut().enumerate() {
                    *code = (field >> (2 * i) & bits::mask(self.bits())) as u32;
                }
            }
        } else {
            for (i, code) in codes.iter_mut().enumerate() {
                *code = self.code(text, first + i);
            }
        }
        codes
    }

    /// Each position of a run, with the code of the word that ends there. The first few are filled
    /// up on the left with letter 0.
    #[inline(always)]
    pub(super) fn ending_in(
        self,
        text: &Text,
        run: Range<usize>,
    ) -> impl Iterator<Item = (usize, u32)> {
        let (mut code, top) = (0, self.bits() - self.letter_width);
        run.clone()
            .zip(text.letters(run))
            .map(move |(position, letter)| {
                code = code >> self.letter_width | letter << top;
                (position, code)
            })
    }
}
