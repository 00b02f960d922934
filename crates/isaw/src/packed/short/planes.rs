//! Short ranges over four letters.
//!
//! With the letters' low bits in one 128-bit plane and their high bits in another, the places where
//! a word occurs are an AND of shifted planes or their complements.

use std::ops::Range;

use cpu::Cpu;

use super::BELOW;
use crate::bits::EVEN;
use crate::word::reverse_complement;
use crate::{Strands, Text, Word};

/// Bit i of each plane is about the same position.
#[derive(Clone, Copy)]
pub(super) struct Planes {
    pub(super) low: u128,
    pub(super) high: u128,
    /// Set at the range's letters.
    pub(super) letters: u128,
}

/// The even bits of `word`, packed.
#[inline(always)]
fn even_bits(cpu: Cpu, word: u64) -> u128 {
    if cpu.has_fast_pdep() {
        return cpu.extract_bits(word, EVEN).into();
    }
    let mut bits = word & EVEN;
    bits = (bits | bits >> 1) & 0x3333_3333_3333_3333;
    bits = (bits | bits >> 2) & 0x0f0f_0f0f_0f0f_0f0f;
    bits = (bits | bits >> 4) & 0x00ff_00ff_00ff_00ff;
    bits = (bits | bits >> 8) & 0x0000_ffff_0000_ffff;
    ((bits | bits >> 16) as u32).into()
}

impl Planes {
    #[inline(always)]
    pub(super) fn load(cpu: Cpu, text: &Text, range: Range<usize>) -> Self {
        let bytes: &[u8] = bytemuck::cast_slice(text.packed_letters());
        // The text's padding keeps this in bounds.
        let words: [u64; 4] = bytemuck::pod_read_unaligned(&bytes[range.start / 4..][..32]);
        let (mut low, mut high) = (0, 0);
        for (i, word) in words.into_iter().enumerate() {
            low |= even_bits(cpu, word) << (32 * i);
            high |= even_bits(cpu, word >> 1) << (32 * i);
        }
        let mut letters = BELOW[range.end - range.start / 4 * 4] ^ BELOW[range.start % 4];
        if text.breaks().may_be_between(range.start, range.end) {
            letters &= !text.breaks().window(range.start / 4 * 4);
        }
        Self { low, high, letters }
    }

    /// The first absent word of at least `from` letters. So few places, even on two strands, cannot
    /// hold all 256 words of four letters.
    #[inline(always)]
    pub(super) fn first_absent(self, strands: Strands, from: usize) -> Word {
        let Self { low, high, letters } = self;
        let places = [!low & !high, low & !high, !low & high, low & high].map(|p| p & letters);
        // The places that are followed, from `skip` positions on, by the `len` letters of `code`.
        let before = |code: u32, len: usize, skip: usize| {
            let letter = |i: usize| places[(code >> (2 * i)) as usize % 4] >> (skip + i);
            (0..len).fold(u128::MAX, |so_far, i| so_far & letter(i))
        };
        for len in from..=4 {
            for stem in 0..1 << (2 * len - 2) {
                let follows = before(stem, len - 1, 1);
                for (code, first) in (4 * stem..).zip(places) {
                    if first & follows == 0
                        && (strands == Strands::One
                            || before(reverse_complement(code, len), len, 0) == 0)
                    {
                        return Word::new(len, code.into());
                    }
                }
            }
        }
        Word::new(4, 0)
    }
}
