//! Short ranges over four letters.
//!
//! With the letters' low bits in one 128-bit plane and their high bits in another, the places where
//! a word occurs are an AND of shifted planes or their complements. Vectors try 64 words at once.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use cpu::Cpu;

use crate::packed::lanes::empty_meets;
use crate::{Strands, Text, Word};

/// Bit i of each plane is about the same position.
#[derive(Clone, Copy)]
struct Planes {
    low: u128,
    high: u128,
    /// Set at the range's letters.
    letters: u128,
}

#[inline(always)]
pub(super) fn shortest(cpu: Cpu, text: &Text, strands: Strands, range: Range<usize>) -> Word {
    let planes = Planes::load(cpu, text, range);
    let mut absent = [planes.absent_letters(), 0, 0];
    absent[1] = planes.absent::<4>(cpu, 2, 0, false);
    absent[2] = planes.absent::<6>(cpu, 3, 0, false);
    if strands == Strands::Both {
        absent[0] &= absent[0].reverse_bits() >> 60;
        absent[1] &= planes.absent::<4>(cpu, 2, 0, true);
        absent[2] &= planes.absent::<6>(cpu, 3, 0, true);
    }
    // Which of the three lengths it is, no branch predictor can learn.
    let (len, words) = select(absent[1] != 0, (2, absent[1]), (3, absent[2]));
    let (len, words) = select(absent[0] != 0, (1, absent[0]), (len, words));
    if words != 0 {
        return Word::new(len, words.trailing_zeros().into());
    }
    // 122 places on two strands cannot hold all 256 words of four letters.
    for last in 0..4 {
        let mut words = planes.absent::<6>(cpu, 4, last, false);
        if strands == Strands::Both {
            words &= planes.absent::<6>(cpu, 4, last, true);
        }
        if words != 0 {
            return Word::new(4, 64 * last + u64::from(words.trailing_zeros()));
        }
    }
    Word::new(4, 0)
}

/// The even bits of `word`, packed.
#[inline(always)]
fn even_bits(cpu: Cpu, word: u64) -> u128 {
    const EVEN: u64 = 0x5555_5555_5555_5555;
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
    fn load(cpu: Cpu, text: &Text, range: Range<usize>) -> Self {
        let bytes: &[u8] = bytemuck::cast_slice(text.packed_letters());
        // The text's padding keeps this in bounds.
        let words: [u64; 4] = bytemuck::pod_read_unaligned(&bytes[range.start / 4..][..32]);
        let (mut low, mut high) = (0, 0);
        for (i, word) in words.into_iter().enumerate() {
            low |= even_bits(cpu, word) << (32 * i);
            high |= even_bits(cpu, word >> 1) << (32 * i);
        }
        let mut letters = ((1 << (range.len() % 128)) - 1) << (range.start % 4);
        if text.breaks().may_be_between(range.start, range.end) {
            letters &= !text.breaks().window(range.start / 4 * 4);
        }
        Self { low, high, letters }
    }

    #[inline(always)]
    fn absent_letters(self) -> u64 {
        let Self { low, high, letters } = self;
        let places = [!low & !high, low & !high, !low & high, low & high];
        (0..4).fold(0, |absent, i| {
            absent | u64::from(places[i] & letters == 0) << i
        })
    }

    /// A bit for each absent word of `len` letters, by the code of its first `N / 2`; a fourth
    /// letter is `last`. With `reversed`, it looks for their reverse complements instead.
    #[inline(always)]
    fn absent<const N: usize>(self, cpu: Cpu, len: usize, last: u64, reversed: bool) -> u64 {
        let (mut planes, mut within) = ([0; 8], u128::MAX);
        for i in 0..len {
            let (shift, flip) = if reversed { (len - 1 - i, !0) } else { (i, 0) };
            planes[2 * i] = self.low >> shift ^ flip;
            planes[2 * i + 1] = self.high >> shift ^ flip;
            within &= self.letters >> i;
        }
        for (bit, &plane) in planes[N..2 * len].iter().enumerate() {
            within &= if last >> bit & 1 == 1 { plane } else { !plane };
        }
        empty_meets::<N>(cpu, &std::array::from_fn(|i| planes[i]), within)
    }
}
