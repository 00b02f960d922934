//! The kernels for AVX2, with no branch.
//!
//! They are not `target_feature` functions, since those cannot be forced inline.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;
use cpu::{Cpu, Path};

use super::portable::steps;

/// The change of depth over each nibble, and the least depth within it, once for each vector half.
const NIBBLES: ([i8; 32], [i8; 32]) = {
    let steps = steps::<16>();
    let (mut changes, mut lows) = ([0; 32], [0; 32]);
    let mut lane = 0;
    while lane < 32 {
        changes[lane] = steps[lane % 16].change;
        lows[lane] = steps[lane % 16].low_depth;
        lane += 1;
    }
    (changes, lows)
};

/// Added to keys, which makes them unsigned.
const BIAS: i32 = 1 << 15;

/// Proof that the machine has AVX2. That is all that the intrinsics here need: none takes a pointer.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub(super) fn of(cpu: Cpu) -> Option<Self> {
        (cpu.path() >= Path::Avx2).then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn reached(self, counts: &[u16; 16], index: usize) -> usize {
        // SAFETY: `self` proves AVX2.
        let signs = unsafe {
            let ahead = _mm256_sub_epi16(_mm256_set1_epi16(index as i16), cast(*counts));
            _mm256_movemask_epi8(ahead).cast_unsigned()
        };
        // The odd bits are the lanes' signs.
        (signs & 0xaaaa_aaaa).trailing_zeros() as usize / 2
    }

    #[inline(always)]
    pub(super) fn least(self, keys: &[u32; 32], first: u32, last: u32) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let (first, last) = (first.cast_signed(), last.cast_signed());
            let (first, last) = (_mm256_set1_epi32(first), _mm256_set1_epi32(last));
            let mut lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let mut least = _mm256_set1_epi8(-1);
            for keys in cast::<_, [__m256i; 4]>(*keys) {
                let before = _mm256_cmpgt_epi32(first, lanes);
                let outside = _mm256_or_si256(before, _mm256_cmpgt_epi32(lanes, last));
                least = _mm256_min_epu32(least, _mm256_or_si256(keys, outside));
                lanes = _mm256_add_epi32(lanes, _mm256_set1_epi32(8));
            }
            let [front, back] = cast(least);
            let mut least = _mm_min_epu32(front, back);
            least = _mm_min_epu32(least, _mm_shuffle_epi32::<0b01_00_11_10>(least));
            least = _mm_min_epu32(least, _mm_shuffle_epi32::<0b10_11_00_01>(least));
            _mm_cvtsi128_si32(least).cast_unsigned()
        }
    }

    #[inline(always)]
    pub(super) fn lowest_byte(self, bytes: &[u8; 64], from: u32, to: u32) -> i32 {
        let [front, back] = cast(*bytes);
        let (front_keys, front_sums) = self.scan_words(self.masked(front, 0, from, to), 0);
        let (back_keys, back_sums) = self.scan_words(self.masked(back, 256, from, to), 32);
        let starts = self.word_starts(front_sums, back_sums);

        let lane = |word: i64| 0x0100_0100_0100_0100 + word * 0x0202_0202_0202_0202;
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Add each word's start to its four keys.
            let starts = _mm256_broadcastsi128_si256(starts);
            let spread_front = _mm256_setr_epi64x(lane(0), lane(1), lane(2), lane(3));
            let spread_back = _mm256_setr_epi64x(lane(4), lane(5), lane(6), lane(7));
            let [front, back] = cast(_mm256_min_epu16(
                _mm256_add_epi16(front_keys, _mm256_shuffle_epi8(starts, spread_front)),
                _mm256_add_epi16(back_keys, _mm256_shuffle_epi8(starts, spread_back)),
            ));
            let least = _mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu16(front, back)));
            (least & 0xffff) - BIAS
        }
    }

    /// Four words that start at bit `start`, cleared before `from` and set from `to` on.
    #[inline(always)]
    fn masked(self, words: __m256i, start: i64, from: u32, to: u32) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let starts = _mm256_setr_epi64x(start, start + 64, start + 128, start + 192);
            let from = _mm256_subs_epu16(_mm256_set1_epi64x(from.into()), starts);
            let to = _mm256_subs_epu16(_mm256_set1_epi64x(to.into()), starts);
            // A shift by 64 or more gives 0.
            let ones = _mm256_set1_epi8(-1);
            let kept = _mm256_and_si256(words, _mm256_sllv_epi64(ones, from));
            _mm256_or_si256(kept, _mm256_sllv_epi64(ones, to))
        }
    }

    /// The lesser biased key of each two bytes, and the depth after each byte. Both count depths
    /// from the start of the byte's own word.
    #[inline(always)]
    fn scan_words(self, words: __m256i, first_byte: i16) -> (__m256i, __m256i) {
        let (changes, lows) = (cast(NIBBLES.0), cast(NIBBLES.1));
        // SAFETY: `self` proves AVX2.
        unsafe {
            let early = _mm256_and_si256(words, _mm256_set1_epi8(15));
            let late = _mm256_and_si256(_mm256_srli_epi16::<4>(words), _mm256_set1_epi8(15));
            let early_change = _mm256_shuffle_epi8(changes, early);
            let change = _mm256_add_epi8(early_change, _mm256_shuffle_epi8(changes, late));
            let late_low = _mm256_add_epi8(early_change, _mm256_shuffle_epi8(lows, late));
            let low = _mm256_min_epi8(_mm256_shuffle_epi8(lows, early), late_low);

            let mut sums = _mm256_add_epi8(change, _mm256_slli_epi64::<8>(change));
            sums = _mm256_add_epi8(sums, _mm256_slli_epi64::<16>(sums));
            sums = _mm256_add_epi8(sums, _mm256_slli_epi64::<32>(sums));
            let depths = _mm256_add_epi8(sums, _mm256_sub_epi8(low, change));

            // The odd byte of a pair comes later, so its key is one less.
            let even = _mm256_maddubs_epi16(_mm256_set1_epi16(64), depths);
            let odd = _mm256_maddubs_epi16(_mm256_set1_epi16(64 << 8), depths);
            let lesser = _mm256_min_epi16(even, _mm256_sub_epi16(odd, _mm256_set1_epi16(1)));
            let bytes =
                _mm256_setr_epi16(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
            let first = _mm256_set1_epi16(BIAS as i16 + 63 - first_byte);
            (
                _mm256_add_epi16(lesser, _mm256_sub_epi16(first, bytes)),
                sums,
            )
        }
    }

    /// 64 times the depth at the start of each of the eight words, in 16-bit lanes.
    #[inline(always)]
    fn word_starts(self, front_sums: __m256i, back_sums: __m256i) -> __m128i {
        // A word's change of depth is its last sum. This moves two of them to lanes' high bytes.
        const ENDS: i32 = i32::from_le_bytes([0x80, 7, 0x80, 15]);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let gather_front = _mm256_setr_epi32(ENDS, -1, -1, -1, -1, ENDS, -1, -1);
            let gather_back = _mm256_setr_epi32(-1, -1, ENDS, -1, -1, -1, -1, ENDS);
            let [early, late] = cast(_mm256_or_si256(
                _mm256_shuffle_epi8(front_sums, gather_front),
                _mm256_shuffle_epi8(back_sums, gather_back),
            ));
            let changes = _mm_srai_epi16::<2>(_mm_or_si128(early, late));
            let mut starts = _mm_slli_si128::<2>(changes);
            starts = _mm_add_epi16(starts, _mm_slli_si128::<2>(starts));
            starts = _mm_add_epi16(starts, _mm_slli_si128::<4>(starts));
            _mm_add_epi16(starts, _mm_slli_si128::<8>(starts))
        }
    }
}
