//! The three inner loops of a query, each in a portable form and for AVX2.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;

use cpu::Cpu;

#[cfg(target_arch = "x86_64")]
use avx2::Avx2;
pub(crate) use portable::reaches;

/// How many of the ascending `counts` the `index` [`reaches`].
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(crate) fn reached(cpu: Cpu, counts: &[u16; 16], index: usize) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = Avx2::of(cpu) {
        return avx2.reached(counts, index);
    }
    counts.partition_point(|&count| reaches(index, count))
}

/// The least of `keys[first..=last]`, where `first <= last < 32`.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(crate) fn least(cpu: Cpu, keys: &[u32; 32], first: u32, last: u32) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = Avx2::of(cpu) {
        return avx2.least(keys, first, last);
    }
    portable::least(keys, first, last)
}

/// The last bit of least depth in a window.
#[derive(Clone, Copy)]
pub(crate) struct Dip {
    /// Relative to the depth at the window's first bit, once it is masked.
    pub(crate) depth: i32,
    pub(crate) bit: u32,
}

/// The dip of a window whose bits before `from` are cleared, and from `to` on are set.
///
/// The walk then falls all the way to `from` and climbs all the way from `to`, so the dip of the
/// whole window is that of `from..=to`.
#[inline(always)]
pub(crate) fn dip(cpu: Cpu, bytes: &[u8; 64], from: u32, to: u32) -> Dip {
    let key = lowest_byte(cpu, bytes, from, to);
    let byte = !key as u32 % 64;
    Dip {
        depth: key >> 6,
        bit: 8 * byte + portable::low_bit(bytes, byte, from, to),
    }
}

/// The least of `64 * (least depth in a byte) + 63 - byte` in the masked window.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn lowest_byte(cpu: Cpu, bytes: &[u8; 64], from: u32, to: u32) -> i32 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = Avx2::of(cpu) {
        return avx2.lowest_byte(bytes, from, to);
    }
    portable::lowest_byte(bytes, from, to)
}
