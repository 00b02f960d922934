//! The vector forms of the kernels. `kernels.rs` says what each one computes.
//!
//! They are `unsafe` and not `#[target_feature]`, because only so can they be forced inline.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::layout::{GROUP_BITS, Group, GroupCounts, LINE_BITS, Line, counter};

/// Where each word of a line ends.
const WORD_ENDS: Line = [64, 128, 192, 256, 320, 384, 448, 512];

/// Assembly, because intrinsics cannot be inlined into a caller that is compiled for any x86-64,
/// and a call would cost a third as much again. Registers from 16 on need no `vzeroupper`.
///
/// # Safety
/// The machine must have AVX-512 F, BW, VL and VPOPCNTDQ.
#[inline(always)]
pub(super) unsafe fn rank_in_line_avx512(line: &Line, offset: usize) -> usize {
    #[repr(C, align(64))]
    struct Constants(Line, [u64; 2]);
    static ENDS_THEN_ZEROS: Constants = Constants(WORD_ENDS, [0; 2]);
    let ones;
    // SAFETY: the caller vouches for the instructions. They read only the 64 bytes of `line` and
    // the 80 of the constants, which are aligned for `vmovdqa64`, and no address depends on `offset`.
    // They write only the declared registers, and `ones` after the last input is read. The block is
    // not `pure`, so the compiler cannot move it before the caller's test of the CPU.
    unsafe {
        asm!(
            "vpbroadcastq zmm16, {offset}",
            "vmovdqa64 zmm17, [{constants}]",
            // Each word loses its bits from `offset` on. A shift of 64 or more clears it.
            "vpsubusw zmm16, zmm17, zmm16",
            "vmovdqu64 zmm17, [{line}]",
            "vpsllvq zmm16, zmm17, zmm16",
            "vpopcntq zmm16, zmm16",
            "vpmovqb xmm16, zmm16",
            "vpsadbw xmm16, xmm16, [{constants} + 64]",
            "vmovq {ones}, xmm16",
            line = in(reg) line,
            offset = in(reg) offset,
            constants = in(reg) &ENDS_THEN_ZEROS,
            ones = lateout(reg) ones,
            out("zmm16") _,
            out("zmm17") _,
            options(readonly, nostack, preserves_flags),
        );
    }
    ones
}

/// # Safety
/// The machine must have AVX2.
#[inline(always)]
pub(super) unsafe fn rank_in_line_avx2(line: &Line, offset: usize) -> usize {
    const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
    let (halves, ends): ([__m256i; 2], [__m256i; 2]) = (cast(*line), cast(WORD_ENDS));
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    unsafe {
        let (table, nibble) = (cast([NIBBLE_ONES; 2]), _mm256_set1_epi8(0xf));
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
}

/// Of eight counts in falling order, the last that is at most `rank`, numbered from the least,
/// and what is left of `rank` after it. A greater count wraps to a difference that is never least.
///
/// # Safety
/// The machine must have SSE4.1.
#[inline(always)]
unsafe fn last_at_most(falling: __m128i, rank: usize) -> (usize, usize) {
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    let found = unsafe {
        let left = _mm_sub_epi16(_mm_set1_epi16(rank as i16), falling);
        _mm_cvtsi128_si32(_mm_minpos_epu16(left)) as u32 as usize
    };
    (!(found >> 16) % 8, found & 0xffff)
}

/// # Safety
/// The machine must have AVX-512 F, BW, VBMI and VPOPCNTDQ.
#[inline(always)]
pub(super) unsafe fn find_word_avx512<const BIT: bool>(line: &Line, rank: usize) -> (usize, usize) {
    // Lane k gathers the counts of the words before word 7 - k. Byte 1 of a count is zero.
    const EARLIER: [[u8; 8]; 8] = {
        let mut lanes = [[1; 8]; 8];
        let mut cell = 0;
        while cell < 64 {
            if cell % 8 < 7 - cell / 8 {
                lanes[cell / 8][cell % 8] = (cell % 8 * 8) as u8;
            }
            cell += 1;
        }
        lanes
    };
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    unsafe {
        let bits = _mm512_xor_si512(cast(*line), _mm512_set1_epi64(if BIT { 0 } else { -1 }));
        let earlier = _mm512_permutexvar_epi8(cast(EARLIER), _mm512_popcnt_epi64(bits));
        let before = _mm512_sad_epu8(earlier, _mm512_setzero_si512());
        last_at_most(_mm512_cvtepi64_epi16(before), rank)
    }
}

/// # Safety
/// The machine must have SSE4.1.
#[inline(always)]
pub(super) unsafe fn find_line_sse4<const BIT: bool>(
    group: &Group,
    start: usize,
    rank: usize,
) -> (usize, usize) {
    let (mut ones, mut starts) = ([0_u16; 8], [0_u16; 8]);
    for line in 0..8 {
        ones[7 - line] = counter(&group[line]) as u16;
        starts[7 - line] = (line * LINE_BITS) as u16;
    }
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    unsafe {
        if BIT {
            last_at_most(cast(ones), rank)
        } else {
            last_at_most(
                _mm_sub_epi16(cast(starts), cast(ones)),
                rank.wrapping_sub(start),
            )
        }
    }
}

/// # Safety
/// The machine must have AVX2 and POPCNT.
#[inline(always)]
pub(super) unsafe fn find_group_avx2<const BIT: bool>(counts: &GroupCounts, rank: u16) -> usize {
    let starts: GroupCounts = std::array::from_fn(|group| (group * GROUP_BITS) as u16);
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    let reached = unsafe {
        let before = if BIT {
            cast(*counts)
        } else {
            _mm256_sub_epi16(cast(starts), cast(*counts))
        };
        let least = _mm256_min_epu16(before, _mm256_set1_epi16(rank as i16));
        _mm256_movemask_epi8(_mm256_cmpeq_epi16(least, before))
    };
    (reached.count_ones() / 2).wrapping_sub(1) as usize % 16
}
