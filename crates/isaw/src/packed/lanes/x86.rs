//! AVX2 and AVX-512 forms. Each function gives `None` on a CPU that has neither.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};
use cpu::{Cpu, Path};

use super::Lanes;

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

#[inline(always)]
pub(super) fn matches(cpu: Cpu, slots: &[u32; 64], mask: u32, word: u32) -> Option<u64> {
    let mut found = 0;
    if cpu.path() >= Path::Avx512 {
        let [mask, word]: [__m512i; 2] = cast([[mask; 16], [word; 16]]);
        let mut sixteens = [0; 4];
        for (flags, slots) in sixteens.iter_mut().zip(cast::<_, [__m512i; 4]>(*slots)) {
            // SAFETY: `cpu` proves AVX-512 F, and these touch no memory.
            *flags = unsafe { _mm512_cmpeq_epi32_mask(_mm512_and_si512(slots, mask), word) };
        }
        found = join(cpu, sixteens)?;
    } else if cpu.path() >= Path::Avx2 {
        let [mask, word]: [__m256i; 2] = cast([[mask; 8], [word; 8]]);
        for (i, slots) in cast::<_, [__m256i; 8]>(*slots).into_iter().enumerate() {
            // SAFETY: `cpu` proves AVX2, and these touch no memory.
            let same = unsafe {
                _mm256_movemask_ps(cast(_mm256_cmpeq_epi32(
                    _mm256_and_si256(slots, mask),
                    word,
                )))
            };
            found |= (same as u64) << (8 * i);
        }
    } else {
        return None;
    }
    Some(found)
}

#[inline(always)]
pub(super) fn nonzero(cpu: Cpu, values: &[u64; 64]) -> Option<u64> {
    let mut found = 0;
    if cpu.path() >= Path::Avx512 {
        let mut sixteens = [0; 4];
        for (flags, [a, b]) in sixteens
            .iter_mut()
            .zip(cast::<_, [[__m512i; 2]; 4]>(*values))
        {
            // SAFETY: `cpu` proves AVX-512 F, and these touch no memory.
            *flags = unsafe {
                _mm512_kunpackb(
                    _mm512_test_epi64_mask(b, b).into(),
                    _mm512_test_epi64_mask(a, a).into(),
                )
            };
        }
        found = join(cpu, sixteens)?;
    } else if cpu.path() >= Path::Avx2 {
        for (i, four) in cast::<_, [__m256i; 16]>(*values).into_iter().enumerate() {
            // SAFETY: `cpu` proves AVX2, and these touch no memory.
            let zeros =
                unsafe { _mm256_movemask_pd(cast(_mm256_cmpeq_epi64(four, cast([0u64; 4])))) };
            found |= (zeros as u64 ^ 0xf) << (4 * i);
        }
    } else {
        return None;
    }
    Some(found)
}

/// Four masks as one, without leaving the mask registers.
#[inline(always)]
fn join(cpu: Cpu, [a, b, c, d]: [u16; 4]) -> Option<u64> {
    if cpu.path() < Path::Avx512 {
        return None;
    }
    // SAFETY: `cpu` proves AVX-512 BW, and these touch no memory.
    unsafe {
        let (low, high) = (
            _mm512_kunpackw(b.into(), a.into()),
            _mm512_kunpackw(d.into(), c.into()),
        );
        Some(_mm512_kunpackd(high.into(), low.into()))
    }
}

#[inline(always)]
pub(super) fn cut_words(cpu: Cpu, [low, high]: [u32; 2], mask: u32) -> Option<[u32; 16]> {
    const DOWN: [u32; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
    if cpu.path() >= Path::Avx512 {
        let [low, high, mask]: [__m512i; 3] = cast([[low; 16], [high; 16], [mask; 16]]);
        // SAFETY: `cpu` proves AVX-512 F and VBMI2, and these touch no memory.
        Some(cast(unsafe {
            _mm512_and_si512(_mm512_shrdv_epi32(low, high, cast(DOWN)), mask)
        }))
    } else if cpu.path() >= Path::Avx2 {
        let [low, high, mask]: [__m256i; 3] = cast([[low; 8], [high; 8], [mask; 8]]);
        let mut words: [__m256i; 2] = cast(DOWN);
        for down in &mut words {
            // SAFETY: `cpu` proves AVX2, and these touch no memory.
            *down = unsafe {
                let above = _mm256_sllv_epi32(high, _mm256_sub_epi32(_mm256_set1_epi32(32), *down));
                _mm256_and_si256(_mm256_or_si256(_mm256_srlv_epi32(low, *down), above), mask)
            };
        }
        Some(cast(words))
    } else {
        None
    }
}

/// Exists only if the CPU has AVX-512 F: the first one comes from `new`.
#[derive(Clone, Copy)]
pub(super) struct Avx512(__m512i);

impl Avx512 {
    #[inline(always)]
    pub(super) fn new(cpu: Cpu) -> Option<Self> {
        (cpu.path() >= Path::Avx512).then_some(Self(cast([0u64; 8])))
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, values: &[u64]) -> Self {
        Self(pod_read_unaligned(cast_slice(&values[..Self::WIDTH])))
    }
    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        values[..Self::WIDTH].copy_from_slice(cast_slice(&[self.0]));
    }
    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        Self(cast([value; Self::WIDTH]))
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
    fn shift_down(self, above: Self) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe {
            _mm512_or_si512(
                _mm512_srli_epi64::<1>(self.0),
                _mm512_slli_epi64::<63>(above.0),
            )
        })
    }
    #[inline(always)]
    fn if_zero(self, then: Self, otherwise: Self) -> Self {
        // SAFETY: `self` proves AVX-512 F.
        Self(unsafe {
            _mm512_mask_blend_epi64(_mm512_testn_epi64_mask(self.0, self.0), otherwise.0, then.0)
        })
    }
    #[inline(always)]
    fn has_zero(self) -> bool {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_testn_epi64_mask(self.0, self.0) != 0 }
    }
}

/// Exists only if the CPU has AVX2: the first one comes from `new`.
#[derive(Clone, Copy)]
pub(super) struct Avx2(__m256i);

impl Avx2 {
    #[inline(always)]
    pub(super) fn new(cpu: Cpu) -> Option<Self> {
        (cpu.path() >= Path::Avx2).then_some(Self(cast([0u64; 4])))
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, values: &[u64]) -> Self {
        Self(pod_read_unaligned(cast_slice(&values[..Self::WIDTH])))
    }
    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        values[..Self::WIDTH].copy_from_slice(cast_slice(&[self.0]));
    }
    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        Self(cast([value; Self::WIDTH]))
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
    fn shift_down(self, above: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            _mm256_or_si256(
                _mm256_srli_epi64::<1>(self.0),
                _mm256_slli_epi64::<63>(above.0),
            )
        })
    }
    #[inline(always)]
    fn if_zero(self, then: Self, otherwise: Self) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe {
            _mm256_blendv_epi8(
                otherwise.0,
                then.0,
                _mm256_cmpeq_epi64(self.0, self.splat(0).0),
            )
        })
    }
    #[inline(always)]
    fn has_zero(self) -> bool {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi64(self.0, self.splat(0).0)) != 0 }
    }
}
