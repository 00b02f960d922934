//! The few vector operations that the compiler does not find on its own: those that end in a bit
//! mask. Each has a portable form, which is also the oracle for the others.

#[cfg(target_arch = "x86_64")]
mod x86;

use cpu::Cpu;

/// How many of the first `len` ≤ 32 values are at most `limit`.
#[inline(always)]
pub(super) fn count_at_most(cpu: Cpu, values: &[u16; 32], len: usize, limit: u16) -> usize {
    #[cfg(target_arch = "x86_64")]
    if let Some(mask) = x86::at_most(cpu, values, limit) {
        return (u64::from(mask) & crate::bits::mask(len as u32)).count_ones() as usize;
    }
    let _ = cpu;
    let mut count = 0;
    for (i, &value) in (0..32u16).zip(values) {
        count += u16::from((i < len as u16) & (value <= limit));
    }
    count.into()
}

/// Picks the slots below `limit` whose bits under `mask` are `word`.
#[derive(Clone, Copy)]
pub(super) struct Pattern {
    pub(super) limit: u32,
    pub(super) mask: u32,
    pub(super) word: u32,
}

impl Pattern {
    #[inline(always)]
    pub(super) fn picks(self, slot: u32) -> bool {
        (slot & self.mask == self.word) & (slot < self.limit)
    }
}

/// The place of the first of 32 slots that `pattern` picks.
#[inline(always)]
pub(super) fn first_match(cpu: Cpu, slots: &[u32; 32], pattern: Pattern) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if let Some(mask) = x86::matches(cpu, slots, pattern) {
        return (mask != 0).then(|| mask.trailing_zeros() as usize);
    }
    let _ = cpu;
    let picks = |slot: &u32| pattern.picks(*slot);
    let any = slots.iter().fold(false, |any, slot| any | picks(slot));
    any.then(|| slots.iter().position(picks))?
}

/// One bit for each of the 2^`N` ways to pick either each plane or its complement: set if the
/// picked planes and `within` have no bit in common. Bit i of the way picks `planes[i]` itself.
///
/// `N` is 4 or 6.
#[inline(always)]
pub(super) fn empty_meets<const N: usize>(cpu: Cpu, planes: &[u128; N], within: u128) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(mask) = x86::empty_meets(cpu, planes, within) {
        return mask;
    }
    let _ = cpu;
    meets_in::<u64, N>(0, planes, within)
}

/// A vector of 64-bit lanes. Operations take `self`, since a value proves that the CPU has them.
trait Lanes: Copy {
    /// There are 2^`LOG` lanes.
    const LOG: usize;
    fn splat(self, value: u64) -> Self;
    /// All ones in the lanes whose number has `bit` clear.
    fn where_clear(self, bit: usize) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// A bit for each lane that is zero.
    fn zeros(self) -> u64;
}

impl Lanes for u64 {
    const LOG: usize = 0;

    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        value
    }
    #[inline(always)]
    fn where_clear(self, _: usize) -> Self {
        u64::MAX
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self | other
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        self ^ other
    }
    #[inline(always)]
    fn zeros(self) -> u64 {
        (self == 0).into()
    }
}

/// [`empty_meets`], with a way's low bits across the lanes and its high bits across vectors.
#[inline(always)]
fn meets_in<L: Lanes, const N: usize>(lanes: L, planes: &[u128; N], within: u128) -> u64 {
    let mut meets = [[lanes; 2]; 64];
    for (half, shift) in [0, 64].into_iter().enumerate() {
        let mut first = lanes.splat((within >> shift) as u64);
        for (bit, plane) in planes[..L::LOG].iter().enumerate() {
            first = first.and(
                lanes
                    .splat((plane >> shift) as u64)
                    .xor(lanes.where_clear(bit)),
            );
        }
        meets[0][half] = first;
        for (bit, plane) in planes[L::LOG..].iter().enumerate() {
            let plane = lanes.splat((plane >> shift) as u64);
            for way in 0..1 << bit {
                let with = meets[way][half].and(plane);
                meets[way + (1 << bit)][half] = with;
                meets[way][half] = meets[way][half].xor(with);
            }
        }
    }
    let mut empty = 0;
    for (vector, [low, high]) in meets[..1 << (N - L::LOG)].iter().enumerate() {
        empty |= low.or(*high).zeros() << (vector << L::LOG);
    }
    empty
}
