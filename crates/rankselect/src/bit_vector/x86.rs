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

/// Tables for `vpshufb` of 4 plus, and 4 minus, how many bits of a nibble equal `bit`. A byte's low
/// nibble is looked up in the first and its high one in the second, so their difference is the
/// byte's count. `vpsadbw` then both subtracts them and adds up each word's bytes.
const fn nibble_counts(bit: bool) -> [[u8; 32]; 2] {
    let mut tables = [[0; 32]; 2];
    let mut index = 0;
    while index < 32 {
        let ones = (index % 16_usize).count_ones() as u8;
        let count = if bit { ones } else { 4 - ones };
        (tables[0][index], tables[1][index]) = (4 + count, 4 - count);
        index += 1;
    }
    tables
}

/// Assembly for the same reason as [`rank_in_line_avx512`].
///
/// # Safety
/// The machine must have AVX2.
#[inline(always)]
pub(super) unsafe fn rank_in_line_avx2(line: &Line, offset: usize) -> usize {
    #[repr(C, align(64))]
    struct Constants {
        /// Row `r` has 128 bytes for low nibbles, and then 128 for high ones. Each byte has the bits
        /// of its nibble that count: all in the first 64 bytes, those below bit `r` in the next, and
        /// then none. So 64 bytes from the right place mask a line at any offset.
        masks: [[u8; 256]; 8],
        counts: [[u8; 32]; 2],
        /// That place, for each offset. To work it out would take six more instructions.
        places: [u16; 512],
    }
    static CONSTANTS: Constants = {
        let (mut masks, mut places) = ([[0; 256]; 8], [0; 512]);
        let mut offset = 0;
        while offset < 512 {
            let (row, byte) = (offset % 8, offset / 8);
            let partial = (1 << row) - 1;
            (masks[row][byte], masks[row][128 + byte]) = (0xf, 0xf);
            (masks[row][64], masks[row][128 + 64]) = (partial & 0xf, partial >> 4);
            places[offset] = (256 * row + 64 - byte) as u16;
            offset += 1;
        }
        let counts = nibble_counts(true);
        Constants {
            masks,
            counts,
            places,
        }
    };
    let ones;
    // SAFETY: the caller vouches for the instructions, none of which needs alignment. They read the
    // 64 bytes of `line`, the 64 of `counts`, and some of the 192 from `place` on. Whatever `offset` is,
    // `place` is at most 64 bytes into a row of 256, and `masks` starts the constants.
    // `vzeroupper`, which spares the caller's SSE code a penalty, changes all of the first 16 vector
    // registers, so all are declared. `ones` is written after the last input is read. The block is
    // not `pure`, so the compiler cannot move it before the caller's test of the CPU.
    unsafe {
        asm!(
            "vmovdqu ymm0, [{line}]",
            "vmovdqu ymm1, [{line} + 32]",
            "vpsrlw ymm2, ymm0, 4",
            "vpsrlw ymm3, ymm1, 4",
            "vpand ymm0, ymm0, [{constants} + {place}]",
            "vpand ymm1, ymm1, [{constants} + {place} + 32]",
            "vpand ymm2, ymm2, [{constants} + {place} + 128]",
            "vpand ymm3, ymm3, [{constants} + {place} + 160]",
            "vmovdqu ymm4, [{constants} + {counts}]",
            "vmovdqu ymm5, [{constants} + {counts} + 32]",
            "vpshufb ymm0, ymm4, ymm0",
            "vpshufb ymm1, ymm4, ymm1",
            "vpshufb ymm2, ymm5, ymm2",
            "vpshufb ymm3, ymm5, ymm3",
            "vpaddb ymm0, ymm0, ymm1",
            "vpaddb ymm2, ymm2, ymm3",
            "vpsadbw ymm0, ymm0, ymm2",
            // Four sums are left to add.
            "vextracti128 xmm1, ymm0, 1",
            "vpaddq xmm0, xmm0, xmm1",
            "vpunpckhqdq xmm1, xmm0, xmm0",
            "vpaddq xmm0, xmm0, xmm1",
            "vmovq {ones}, xmm0",
            "vzeroupper",
            line = in(reg) line,
            constants = in(reg) &CONSTANTS,
            place = in(reg) usize::from(CONSTANTS.places[offset % 512]),
            counts = const std::mem::offset_of!(Constants, counts),
            ones = lateout(reg) ones,
            out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _,
            out("xmm4") _, out("xmm5") _, out("xmm6") _, out("xmm7") _,
            out("xmm8") _, out("xmm9") _, out("xmm10") _, out("xmm11") _,
            out("xmm12") _, out("xmm13") _, out("xmm14") _, out("xmm15") _,
            options(readonly, nostack, preserves_flags),
        );
    }
    ones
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

/// Seven `popcnt` would be as short. But while the line is awaited they would fill the CPU's queue
/// for integer work, and so keep the next query from starting.
///
/// # Safety
/// The machine must have AVX2.
#[inline(always)]
pub(super) unsafe fn find_word_avx2<const BIT: bool>(line: &Line, rank: usize) -> (usize, usize) {
    // Packing leaves the words' counts in the order 0 1 4 5 2 3 6 7. This takes those of words 6
    // down to 0, two bytes each, and then a zero.
    const FALLING: [i8; 16] = [12, 13, 6, 7, 4, 5, 10, 11, 8, 9, 2, 3, 0, 1, -1, -1];
    let [plus, minus]: [__m256i; 2] = cast(const { nibble_counts(BIT) });
    let mut halves: [__m256i; 2] = cast(*line);
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    unsafe {
        let nibble = _mm256_set1_epi8(0xf);
        for half in &mut halves {
            let low = _mm256_and_si256(*half, nibble);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(*half), nibble);
            let (low, high) = (
                _mm256_shuffle_epi8(plus, low),
                _mm256_shuffle_epi8(minus, high),
            );
            *half = _mm256_sad_epu8(low, high);
        }
        let [low, high]: [__m128i; 2] = cast(_mm256_packus_epi32(halves[0], halves[1]));
        let mut before = _mm_shuffle_epi8(_mm_packus_epi32(low, high), cast(FALLING));
        // Each lane gains all the later ones, so that lane k counts the words before word 7 - k.
        before = _mm_add_epi16(before, _mm_srli_si128::<2>(before));
        before = _mm_add_epi16(before, _mm_srli_si128::<4>(before));
        before = _mm_add_epi16(before, _mm_srli_si128::<8>(before));
        last_at_most(before, rank)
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
