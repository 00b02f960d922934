//! Constant-time operations on a word, most of which treat it as eight lanes of a byte.

use cpu::Cpu;

use crate::NODE_KEYS;

/// The lowest bit of every lane.
pub(crate) const LANE_ONES: u64 = 0x0101_0101_0101_0101;
/// The spare highest bit of every lane, which takes the result of a parallel comparison.
pub(crate) const LANE_FLAGS: u64 = LANE_ONES << 7;

/// A copy of `byte` in every lane.
#[inline(always)]
pub(crate) fn broadcast(byte: u64) -> u64 {
    byte.wrapping_mul(LANE_ONES)
}

/// All the bits of the first `count` lanes, for a `count` below 8.
#[inline(always)]
pub(crate) fn lanes_before(count: usize) -> u64 {
    (1 << (8 * count)) - 1
}

/// The flags of the lanes that are at least `bound`. Lanes are below 128, and `bound` at most 128.
#[inline(always)]
pub(crate) fn lanes_at_least(lanes: u64, bound: u64) -> u64 {
    (lanes | LANE_FLAGS).wrapping_sub(broadcast(bound)) & LANE_FLAGS
}

/// The first lane that has a bit set, or 8.
#[inline(always)]
pub(crate) fn first_lane(flags: u64) -> usize {
    flags.trailing_zeros() as usize / 8
}

/// One past the last lane that has a bit set, or 0.
#[inline(always)]
pub(crate) fn end_lane(flags: u64) -> usize {
    8 - flags.leading_zeros() as usize / 8
}

/// The position of the highest bit in which `a` and `b` differ, or 0 if they are equal.
#[inline(always)]
pub(crate) fn branching_bit(a: u64, b: u64) -> u32 {
    ((a ^ b) | 1).ilog2()
}

/// The distinguishing bits of sorted keys: those at which their binary trie branches.
#[inline(always)]
pub(crate) fn distinguishing_bits(keys: &[u64]) -> u64 {
    let mut mask = 0;
    for pair in keys.windows(2) {
        mask |= u64::from(pair[0] != pair[1]) << branching_bit(pair[0], pair[1]);
    }
    mask
}

/// The bits of `x` under `mask`, moved to the low end in order. `mask` has at most seven bits.
///
/// Without a fast PEXT it is seven steps with no branch, whatever the mask. Fredman and Willard's
/// multiplication spreads k bits over k⁴, so a 64-bit word would hold only two of its sketches.
#[inline(always)]
pub(crate) fn sketch(cpu: Cpu, x: u64, mut mask: u64) -> u64 {
    if cpu.has_fast_pdep() {
        return cpu.extract_bits(x, mask);
    }
    let mut packed = 0;
    for place in 0..NODE_KEYS - 1 {
        let rest = mask & mask.wrapping_sub(1);
        packed |= u64::from(x & (mask ^ rest) != 0) << place;
        mask = rest;
    }
    packed
}

/// The places in a sketch that come from below the branching bit of `a` and `b`.
#[inline(always)]
pub(crate) fn places_below_branch(cpu: Cpu, a: u64, b: u64, mask: u64) -> u64 {
    let low = u64::MAX >> 1 >> ((a ^ b) | 1).leading_zeros();
    if cpu.has_fast_pdep() {
        return cpu.extract_bits(low, mask);
    }
    (1 << (mask & low).count_ones()) - 1
}
