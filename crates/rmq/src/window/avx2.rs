//! The scan of all 64 bytes at once, with no branch.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;
use cpu::{Cpu, Path};

use super::portable::steps;
use super::{BYTES, Dip};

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

/// The dip, if this CPU has AVX2.
#[inline(always)]
pub(super) fn dip(cpu: Cpu, bytes: &[u8; BYTES], from: u32, to: u32) -> Option<Dip> {
    if cpu.path() < Path::Avx2 {
        return None;
    }
    // SAFETY: `cpu` proves that the machine has AVX2.
    let key = unsafe { least_key(cast(*bytes), from, to) };
    Some(Dip {
        depth: (i32::from(key) - BIAS) >> 6,
        byte: u32::from(!key % 64),
    })
}

/// The least of `BIAS + 64 * (least depth in a byte) + 63 - byte`.
#[inline]
#[target_feature(enable = "avx2")]
fn least_key([front, back]: [__m256i; 2], from: u32, to: u32) -> u16 {
    let (front_keys, front_sums) = scan_words(masked(front, 0, from, to), 0);
    let (back_keys, back_sums) = scan_words(masked(back, 256, from, to), 32);

    // A word's change of depth is its last sum. Gather the eight as high bytes of 16-bit lanes.
    const ENDS: i32 = i32::from_le_bytes([0x80, 7, 0x80, 15]);
    let gather_front = _mm256_setr_epi32(ENDS, -1, -1, -1, -1, ENDS, -1, -1);
    let gather_back = _mm256_setr_epi32(-1, -1, ENDS, -1, -1, -1, -1, ENDS);
    let ends = _mm256_or_si256(
        _mm256_shuffle_epi8(front_sums, gather_front),
        _mm256_shuffle_epi8(back_sums, gather_back),
    );
    let ends = _mm_or_si128(low_half(ends), high_half(ends));
    let mut starts = _mm_slli_si128::<2>(_mm_srai_epi16::<2>(ends));
    starts = _mm_add_epi16(starts, _mm_slli_si128::<2>(starts));
    starts = _mm_add_epi16(starts, _mm_slli_si128::<4>(starts));
    starts = _mm_add_epi16(starts, _mm_slli_si128::<8>(starts));

    // Add 64 times the depth at each word's start to its four keys.
    let starts = _mm256_broadcastsi128_si256(starts);
    let lane = |word: i64| 0x0100_0100_0100_0100 + word * 0x0202_0202_0202_0202;
    let spread_front = _mm256_setr_epi64x(lane(0), lane(1), lane(2), lane(3));
    let spread_back = _mm256_setr_epi64x(lane(4), lane(5), lane(6), lane(7));
    let keys = _mm256_min_epu16(
        _mm256_add_epi16(front_keys, _mm256_shuffle_epi8(starts, spread_front)),
        _mm256_add_epi16(back_keys, _mm256_shuffle_epi8(starts, spread_back)),
    );
    let keys = _mm_min_epu16(low_half(keys), high_half(keys));
    _mm_cvtsi128_si32(_mm_minpos_epu16(keys)) as u16
}

/// Four words that start at bit `start`, cleared before `from` and set from `to` on.
#[inline]
#[target_feature(enable = "avx2")]
fn masked(words: __m256i, start: i64, from: u32, to: u32) -> __m256i {
    let starts = _mm256_setr_epi64x(start, start + 64, start + 128, start + 192);
    // A shift by 64 or more gives 0.
    let bits_from = |bit: u32| {
        let shifts = _mm256_subs_epu16(_mm256_set1_epi64x(bit.into()), starts);
        _mm256_sllv_epi64(_mm256_set1_epi8(-1), shifts)
    };
    _mm256_or_si256(_mm256_and_si256(words, bits_from(from)), bits_from(to))
}

/// The lesser key of each two bytes, and the depth after each byte, both from their word's start.
#[inline]
#[target_feature(enable = "avx2")]
fn scan_words(words: __m256i, first_byte: i16) -> (__m256i, __m256i) {
    let (changes, lows) = (cast(NIBBLES.0), cast(NIBBLES.1));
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
    let even_bytes = _mm256_setr_epi16(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    let first = _mm256_set1_epi16(BIAS as i16 + 63 - first_byte);
    let keys = _mm256_add_epi16(lesser, _mm256_sub_epi16(first, even_bytes));
    (keys, sums)
}

#[inline]
#[target_feature(enable = "avx2")]
fn low_half(vector: __m256i) -> __m128i {
    _mm256_castsi256_si128(vector)
}

#[inline]
#[target_feature(enable = "avx2")]
fn high_half(vector: __m256i) -> __m128i {
    _mm256_extracti128_si256::<1>(vector)
}
