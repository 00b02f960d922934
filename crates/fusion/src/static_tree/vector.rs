//! The comparison of a whole node's keys in one instruction.

#![allow(unsafe_code)]

use cpu::Cpu;

use crate::NODE_KEYS;

/// How many of `keys` are below `x`, if this CPU can compare them all at once.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn rank(cpu: Cpu, keys: &[u64; NODE_KEYS], x: u64) -> Option<usize> {
    use std::arch::x86_64::{_mm512_cmplt_epu64_mask, _mm512_loadu_si512, _mm512_set1_epi64};

    if cpu.path() < cpu::Path::Avx512 {
        return None;
    }
    // SAFETY: `cpu` proves AVX-512 F, and `keys` is the 64 bytes that the load reads.
    let below = unsafe {
        let keys = _mm512_loadu_si512(keys.as_ptr().cast());
        _mm512_cmplt_epu64_mask(keys, _mm512_set1_epi64(x.cast_signed()))
    };
    Some(below.count_ones() as usize)
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub(super) fn rank(_: Cpu, _: &[u64; NODE_KEYS], _: u64) -> Option<usize> {
    None
}
