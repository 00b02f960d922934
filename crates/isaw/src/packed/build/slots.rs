//! The table slot of the word that starts at each position.
//!
//! Several levels of a four-letter text share one table. A word's first letters are its code's low
//! digits, so where a short word last occurred is a maximum down one column:
//!
//! ```text
//! │ words of `top` letters │ of top − 1, cut off by a break │ … │ of `low` │ no word │
//! └──────── level top ─────┘
//! └──────────────────── level top − 1, in rows of 4^(top − 1) ┘
//! ```
//!
//! Other texts have one level a table. On both strands a word's slot is the lesser of its code and
//! its reverse complement's.

use std::ops::RangeInclusive;

use cpu::Cpu;

use crate::packed::lanes;
use crate::word::reverse_complement;
use crate::{Strands, Text, bits};

/// Positions whose slots are made at once. They stay in the first-level cache.
pub(super) const BLOCK: usize = 2048;

pub(super) struct Slots<'a> {
    pub(super) text: &'a Text,
    pub(super) strands: Strands,
    pub(super) levels: RangeInclusive<usize>,
    /// For each level up to the top, how many slots bear on it.
    extents: Vec<u32>,
}

impl<'a> Slots<'a> {
    pub(super) fn new(text: &'a Text, strands: Strands, levels: RangeInclusive<usize>) -> Self {
        let base = text.alphabet().len() as u32;
        let extent = |level: usize| {
            let sharing = level.max(*levels.start())..=*levels.end();
            sharing.map(|level| base.pow(level as u32)).sum()
        };
        Self {
            text,
            strands,
            extents: (0..=levels.end() + 1).map(extent).collect(),
            levels,
        }
    }

    /// The number of words of `level` letters.
    pub(super) fn words(&self, level: usize) -> usize {
        self.text.alphabet().len().pow(level as u32)
    }

    /// The number of slots, from the first, that bear on `level`.
    pub(super) fn extent(&self, level: usize) -> usize {
        self.extents[level] as usize
    }

    /// The last slot, for positions where no word of any of the levels starts.
    pub(super) fn no_word(&self) -> u32 {
        self.extents[0]
    }

    /// The code of a word's reverse complement. The text has two letters or four.
    #[inline(always)]
    pub(super) fn mirror(&self, code: u32, level: usize) -> u32 {
        match self.text.alphabet().len() {
            2 => (!code).reverse_bits() >> (32 - level),
            _ => reverse_complement(code, level),
        }
    }

    /// The slot of the `level` letters at `position`, which hold no break.
    #[inline(always)]
    pub(super) fn word_at(&self, position: usize, level: usize) -> u32 {
        let code = self.code_at(position, level);
        match self.strands {
            Strands::One => code,
            Strands::Both => code.min(self.mirror(code, level)),
        }
    }

    #[inline(always)]
    fn code_at(&self, position: usize, level: usize) -> u32 {
        let base = self.text.alphabet().len() as u32;
        if base != 4 {
            let letters = self.text.letters(position..position + level);
            return letters.rfold(0, |code, letter| code * base + letter);
        }
        let ahead = bits::read(self.text.packed_letters(), 2 * position);
        (ahead & bits::mask(2 * level as u32)) as u32
    }

    /// The slots of the positions from `start`, a multiple of 16, even those past the text's end.
    #[inline(always)]
    pub(super) fn fill(&self, cpu: Cpu, start: usize, slots: &mut [u32; BLOCK]) {
        let top = *self.levels.end();
        if self.text.alphabet().len() == 4 {
            self.fill_two_bit_codes(cpu, start, slots);
        } else {
            self.fill_any_codes(start, slots);
        }
        // A loop for each alphabet, so that DNA's has no branch and is vectorised.
        match (self.strands, self.text.alphabet().len()) {
            (Strands::One, _) => {}
            (Strands::Both, 4) => {
                for slot in slots.iter_mut() {
                    *slot = reverse_complement(*slot, top).min(*slot);
                }
            }
            (Strands::Both, _) => {
                for slot in slots.iter_mut() {
                    *slot = self.mirror(*slot, top).min(*slot);
                }
            }
        }
        let mut done = 0;
        for run in self.text.runs(start..start + BLOCK + top - 1) {
            let (first, end) = (BLOCK.min(run.start - start), run.end - start);
            slots[done..first].fill(self.no_word());
            done = BLOCK.min(end);
            let cut = first.max((end + 1).saturating_sub(top));
            for (at, slot) in slots[..done].iter_mut().enumerate().skip(cut) {
                *slot = self.cut_off(*slot, end - at);
            }
        }
        slots[done..].fill(self.no_word());
    }

    /// The slot of a word of which only the first `len` letters come before a break.
    #[inline(always)]
    fn cut_off(&self, code: u32, len: usize) -> u32 {
        if len < *self.levels.start() {
            return self.no_word();
        }
        self.extents[len + 1] + (code & bits::mask(2 * len as u32) as u32)
    }

    #[inline(always)]
    fn fill_two_bit_codes(&self, cpu: Cpu, start: usize, slots: &mut [u32; BLOCK]) {
        let mask = bits::mask(2 * *self.levels.end() as u32) as u32;
        let sixteens: &[u32] = bytemuck::cast_slice(self.text.packed_letters());
        let (rows, _) = slots.as_chunks_mut::<16>();
        for (row, pair) in rows.iter_mut().zip(sixteens[start / 16..].windows(2)) {
            *row = lanes::cut_words(cpu, [pair[0], pair[1]], mask);
        }
    }

    #[inline(always)]
    fn fill_any_codes(&self, start: usize, slots: &mut [u32; BLOCK]) {
        let (top, base) = (*self.levels.end(), self.text.alphabet().len() as u32);
        let len = BLOCK.min(self.text.len() - start);
        let mut letters = [0; BLOCK + 32];
        for (slot, letter) in letters
            .iter_mut()
            .zip(self.text.letters(start..start + len + top))
        {
            *slot = letter;
        }
        let (mut code, words) = (self.code_at(start + len, top), self.words(top) as u32);
        for at in (0..len).rev() {
            let change = letters[at].wrapping_sub(letters[at + top].wrapping_mul(words));
            code = code.wrapping_mul(base).wrapping_add(change);
            slots[at] = code;
        }
    }
}
