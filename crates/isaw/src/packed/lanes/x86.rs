//! AVX2 and AVX-512 forms. Each function gives `None` on a CPU that has neither.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;
use cpu::{Cpu, Path};

use super::{Lanes, Pattern, meets_in};

/// A bit for each value that is at most `limit`.
#[inline(always)]
pub(super) fn at_most(cpu: Cpu, values: &[u16; 32], limit: u16) -> Option<u32> {
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves AVX-512 F and BW, and these touch no memory.
        Some(unsafe { _mm512_cmple_epu16_mask(cast(*values), _mm512_set1_epi16(limit as i16)) })
    } else if cpu.path() >= Path::Avx2 {
        let [low, high]: [__m256i; 2] = cast(*values);
        // SAFETY: `cpu` proves AVX2, and these touch no memory.
        unsafe {
            let limit = _mm256_set1_epi16(limit as i16);
            let low = _mm256_cmpeq_epi16(_mm256_min_epu16(low, limit), low);
            let high = _mm256_cmpeq_epi16(_mm256_min_epu16(high, limit), high);
            let in_order = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
            Some(_mm256_movemask_epi8(in_order) as u32)
        }
    } else {
        None
    }
}

/// A bit for each slot that `pattern` picks.
#[inline(always)]
pub(super) fn matches(cpu: Cpu, slots: &[u32; 32], pattern: Pattern) -> Option<u32> {
    let Pattern { limit, mask, word } = pattern;
    let mut found = 0;
    if cpu.path() >= Path::Avx512 {
        let [limit, mask, word]: [__m512i; 3] = cast([[limit; 16], [mask; 16], [word; 16]]);
        for (i, slots) in cast::<_, [__m512i; 2]>(*slots).into_iter().enumerate() {
            // SAFETY: `cpu` proves AVX-512 F, and these touch no memory.
            let picked = unsafe {
                let below = _mm512_cmplt_epu32_mask(slots, limit);
                _mm512_mask_cmpeq_epi32_mask(below, _mm512_and_si512(slots, mask), word)
            };
            found |= u32::from(picked) << (16 * i);
        }
    } else if cpu.path() >= Path::Avx2 {
        let [limit, mask, word]: [__m256i; 3] = cast([[limit; 8], [mask; 8], [word; 8]]);
        for (i, slots) in cast::<_, [__m256i; 4]>(*slots).into_iter().enumerate() {
            // SAFETY: `cpu` proves AVX2, and these touch no memory.
            let picked = unsafe {
                let past = _mm256_cmpeq_epi32(_mm256_max_epu32(slots, limit), slots);
                let same = _mm256_cmpeq_epi32(_mm256_and_si256(slots, mask), word);
                _mm256_movemask_ps(cast(_mm256_andnot_si256(past, same)))
            };
            found |= (picked as u32) << (8 * i);
        }
    } else {
        return None;
    }
    Some(found)
}

#[inline(always)]
pub(super) fn empty_meets<const N: usize>(
    cpu: Cpu,
    planes: &[u128; N],
    within: u128,
) -> Option<u64> {
    if cpu.path() >= Path::Avx512 {
        Some(meets_in(Avx512(cast([0u64; 8])), planes, within))
    } else if cpu.path() >= Path::Avx2 {
        Some(meets_in(Avx2(cast([0u64; 4])), planes, within))
    } else {
        None
    }
}

const LANE_BIT_CLEAR: [[u64; 8]; 3] = [
    [!0, 0, !0, 0, !0, 0, !0, 0],
    [!0, !0, 0, 0, !0, !0, 0, 0],
    [!0, !0, !0, !0, 0, 0, 0, 0],
];

/// The first one is made in `empty_meets`, only if the CPU has AVX-512.
#[derive(Clone, Copy)]
struct Avx512(__m512i);

impl Lanes for Avx512 {
    const LOG: usize = 3;

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe { _mm512_set1_epi64(value as i64) })
    }
    #[inline(always)]
    fn where_clear(self, bit: usize) -> Self {
        Self(cast(LANE_BIT_CLEAR[bit]))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe { _mm512_and_si512(self.0, other.0) })
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe { _mm512_or_si512(self.0, other.0) })
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe { _mm512_xor_si512(self.0, other.0) })
    }
    #[inline(always)]
    fn zeros(self) -> u64 {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_testn_epi64_mask(self.0, self.0) }.into()
    }
}

/// The first one is made in `empty_meets`, only if the CPU has AVX2.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Lanes for Avx2 {
    const LOG: usize = 2;

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_set1_epi64x(value as i64) })
    }
    #[inline(always)]
    fn where_clear(self, bit: usize) -> Self {
        Self(cast::<_, [__m256i; 2]>(LANE_BIT_CLEAR[bit])[0])
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_xor_si256(self.0, other.0) })
    }
    #[inline(always)]
    fn zeros(self) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_pd(cast(_mm256_cmpeq_epi64(self.0, self.splat(0).0))) as u64 }
    }
}
