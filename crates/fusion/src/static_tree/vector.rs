//! The comparison of a whole node's keys in one instruction.

#![allow(unsafe_code)]

use cpu::Cpu;

use super::Block;

/// How many keys of a block are below `x`, if this CPU can compare a node's all at once.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn rank(cpu: Cpu, [lower, upper]: &Block, x: u64) -> Option<usize> {
    use std::arch::x86_64::{
        _mm512_cmplt_epu64_mask, _mm512_kunpackb, _mm512_loadu_si512, _mm512_set1_epi64,
    };

    if cpu.path() < cpu::Path::Avx512 {
        return None;
    }
    // SAFETY: `cpu` proves AVX-512 F, and each half of the block is the 64 bytes that a load reads.
    let below = unsafe {
        let x = _mm512_set1_epi64(x.cast_signed());
        let lower = _mm512_cmplt_epu64_mask(_mm512_loadu_si512(lower.as_ptr().cast()), x);
        let upper = _mm512_cmplt_epu64_mask(_mm512_loadu_si512(upper.as_ptr().cast()), x);
        _mm512_kunpackb(upper.into(), lower.into())
    };
    Some(u32::from(below).count_ones() as usize)
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub(super) fn rank(_: Cpu, _: &Block, _: u64) -> Option<usize> {
    None
}
