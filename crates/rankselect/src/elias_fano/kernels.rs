//! Comparing many sorted keys with a limit at once.

#![allow(unsafe_code)]

use cpu::{Cpu, Path};

use crate::PackedInts;

/// The keys in a node of a crowded bucket's tree.
pub(super) const NODE: usize = 16;
/// The most low parts that `count_packed` compares.
pub(super) const PACKED: usize = 32;

/// How many of the first `present` keys, which are sorted and at most `NODE`, are at most `limit`.
#[inline(always)]
pub(super) fn count_in_node(cpu: Cpu, node: &[u64; NODE], present: usize, limit: u64) -> usize {
    debug_assert!(present <= NODE);
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves that the machine has AVX-512 F.
        let above = unsafe { x86::above_in_node(node, limit) };
        return (above | 1 << present).trailing_zeros() as usize;
    }
    let _ = cpu;
    let within = |slot: usize| usize::from((slot < present) & (node[slot] <= limit));
    let quarter = 4 * (within(3) + within(7) + within(11));
    quarter + within(quarter) + within(quarter + 1) + within(quarter + 2) + within(quarter + 3)
}

/// Whether `count_packed` serves this path and width.
#[inline(always)]
pub(super) fn can_count_packed(cpu: Cpu, width: u32) -> bool {
    cpu.path() >= Path::Avx512 && width <= 57
}

/// How many of `size` sorted values from `start` on, at most `PACKED`, are at most `limit`.
/// It gives `None` unless `can_count_packed`, and too near the end of the values for whole loads.
#[inline(always)]
pub(super) fn count_packed(
    cpu: Cpu,
    low: &PackedInts,
    start: usize,
    size: usize,
    limit: u64,
) -> Option<usize> {
    debug_assert!(size <= PACKED);
    #[cfg(target_arch = "x86_64")]
    if can_count_packed(cpu, low.width()) {
        let (width, bit) = (
            low.width() as usize,
            start.wrapping_mul(low.width() as usize),
        );
        let bytes = low.bytes().get(bit / 8..bit / 8 + 3 * width + 64)?;
        // SAFETY: `can_count_packed` saw that the machine has AVX-512 F, BW and VBMI.
        let above = unsafe { x86::above_in_packed(bytes, bit % 8, width, limit) };
        return Some((above | 1 << size).trailing_zeros() as usize);
    }
    let _ = (cpu, low, start, size, limit);
    None
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::{cast, pod_read_unaligned};

    use super::{NODE, PACKED};

    /// A bit for each key that is more than `limit`.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn above_in_node(node: &[u64; NODE], limit: u64) -> u32 {
        let [first, second]: [__m512i; 2] = cast(*node);
        let limit = _mm512_set1_epi64(limit as i64);
        let first = _mm512_cmpgt_epu64_mask(first, limit);
        let second = _mm512_cmpgt_epu64_mask(second, limit);
        _mm512_kunpackb(second.into(), first.into()).into()
    }

    /// A bit for each of the `PACKED` values from bit `offset` of `bytes` that is more than `limit`.
    /// Eight values take `width` whole bytes, so one shuffle unpacks every eight.
    ///
    /// # Safety
    /// The machine must have AVX-512 F, BW and VBMI. With `target_feature` it would stay a call.
    #[inline(always)]
    pub(super) unsafe fn above_in_packed(
        bytes: &[u8],
        offset: usize,
        width: usize,
        limit: u64,
    ) -> u64 {
        // SAFETY: the caller vouches for the instructions, and none of them takes a pointer.
        unsafe {
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let bits = _mm512_add_epi64(
                _mm512_mul_epu32(lanes, _mm512_set1_epi64(width as i64)),
                _mm512_set1_epi64(offset as i64),
            );
            // Each lane takes the eight bytes from the one in which its value starts.
            let first_bytes = _mm512_multishift_epi64_epi8(_mm512_set1_epi8(3), bits);
            let shuffle = _mm512_add_epi8(first_bytes, _mm512_set1_epi64(0x0706_0504_0302_0100));
            let shifts = _mm512_and_si512(bits, _mm512_set1_epi64(7));
            let mask = _mm512_set1_epi64((1 << width) - 1);
            let limit = _mm512_set1_epi64(limit as i64);
            let mut above = 0;
            for eight in 0..PACKED / 8 {
                let packed = pod_read_unaligned(&bytes[eight * width..][..64]);
                let spread = _mm512_srlv_epi64(_mm512_permutexvar_epi8(shuffle, packed), shifts);
                let found = _mm512_cmpgt_epu64_mask(_mm512_and_si512(spread, mask), limit);
                above |= u64::from(found) << (8 * eight);
            }
            above
        }
    }
}
