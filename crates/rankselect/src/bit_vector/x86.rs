//! The vector forms of the kernels. `kernels.rs` says what each one computes.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::layout::{GROUP_BITS, GroupCounts, Line};

/// Where each word of a line ends.
const WORD_ENDS: Line = [64, 128, 192, 256, 320, 384, 448, 512];

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vpopcntdq")]
pub(super) fn rank_in_line_avx512(line: &Line, offset: usize) -> usize {
    // Each word loses its bits from `offset` on. A shift of 64 or more clears it.
    let excess = _mm512_subs_epu16(cast(WORD_ENDS), _mm512_set1_epi64(offset as i64));
    let counts = _mm512_popcnt_epi64(_mm512_sllv_epi64(cast(*line), excess));
    let sum = _mm_sad_epu8(_mm512_cvtepi64_epi8(counts), _mm_setzero_si128());
    _mm_cvtsi128_si64(sum) as usize
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn rank_in_line_avx2(line: &Line, offset: usize) -> usize {
    const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
    let (table, nibble) = (cast([NIBBLE_ONES; 2]), _mm256_set1_epi8(0xf));
    let (halves, ends): ([__m256i; 2], [__m256i; 2]) = (cast(*line), cast(WORD_ENDS));
    let mut counts = _mm256_setzero_si256();
    for half in 0..2 {
        let excess = _mm256_subs_epu16(ends[half], _mm256_set1_epi64x(offset as i64));
        let kept = _mm256_sllv_epi64(halves[half], excess);
        for nibbles in [kept, _mm256_srli_epi16::<4>(kept)] {
            let ones = _mm256_shuffle_epi8(table, _mm256_and_si256(nibbles, nibble));
            counts = _mm256_add_epi8(counts, ones);
        }
    }
    let [low, high]: [__m128i; 2] = cast(counts);
    let sums: [u64; 2] = cast(_mm_sad_epu8(_mm_add_epi8(low, high), _mm_setzero_si128()));
    (sums[0] + sums[1]) as usize
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vpopcntdq,popcnt")]
pub(super) fn find_word_avx512<const BIT: bool>(line: &Line, rank: usize) -> (usize, u32) {
    // Lane k gathers the counts of the words before k, one a byte. Byte 1 of a count is zero.
    const EARLIER: [[u8; 8]; 8] = {
        let mut lanes = [[1; 8]; 8];
        let mut cell = 0;
        while cell < 64 {
            if cell % 8 < cell / 8 {
                lanes[cell / 8][cell % 8] = (cell % 8 * 8) as u8;
            }
            cell += 1;
        }
        lanes
    };
    let bits = _mm512_xor_si512(cast(*line), _mm512_set1_epi64(if BIT { 0 } else { -1 }));
    let earlier = _mm512_permutexvar_epi8(cast(EARLIER), _mm512_popcnt_epi64(bits));
    let before = _mm512_sad_epu8(earlier, _mm512_setzero_si512());
    let reached = _mm512_cmple_epu64_mask(before, _mm512_set1_epi64(rank as i64));
    let word = u32::from(reached).count_ones().wrapping_sub(1) as usize % 8;
    let before: Line = cast(before);
    (word, (rank as u32).wrapping_sub(before[word] as u32))
}

#[inline]
#[target_feature(enable = "avx2,popcnt")]
pub(super) fn find_group_avx2<const BIT: bool>(counts: &GroupCounts, rank: u16) -> usize {
    let starts: GroupCounts = std::array::from_fn(|group| (group * GROUP_BITS) as u16);
    let before = if BIT {
        cast(*counts)
    } else {
        _mm256_sub_epi16(cast(starts), cast(*counts))
    };
    let least = _mm256_min_epu16(before, _mm256_set1_epi16(rank as i16));
    let reached = _mm256_movemask_epi8(_mm256_cmpeq_epi16(least, before));
    (reached.count_ones() / 2).wrapping_sub(1) as usize % 16
}
