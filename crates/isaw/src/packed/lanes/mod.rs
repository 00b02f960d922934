//! The few vector operations that the compiler does not find on its own. Each has a portable form,
//! which tests hold the others to.

pub(super) mod bytes;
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

/// A bit for each slot whose bits under `mask` are `word`.
#[inline(always)]
pub(super) fn matches(cpu: Cpu, slots: &[u32; 64], mask: u32, word: u32) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(found) = x86::matches(cpu, slots, mask, word) {
        return found;
    }
    let _ = cpu;
    crate::bits::from_flags(slots.map(|slot| u8::from(slot & mask == word)))
}

/// A bit for each value that is not zero.
#[inline(always)]
pub(super) fn nonzero(cpu: Cpu, values: &[u64; 64]) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(found) = x86::nonzero(cpu, values) {
        return found;
    }
    let _ = cpu;
    crate::bits::from_flags(values.map(|value| u8::from(value != 0)))
}

/// Cuts `window`, 32 letters of two bits, into the 16 words that start at its first 16 letters.
#[inline(always)]
pub(super) fn cut_words(cpu: Cpu, window: [u32; 2], mask: u32) -> [u32; 16] {
    #[cfg(target_arch = "x86_64")]
    if let Some(words) = x86::cut_words(cpu, window, mask) {
        return words;
    }
    let _ = cpu;
    let window: u64 = bytemuck::cast(window);
    std::array::from_fn(|i| (window >> (2 * i)) as u32 & mask)
}

/// Work on vectors of any width.
pub(super) trait Kernel {
    fn run<L: Lanes>(self, lanes: L);
}

/// Runs `kernel` on the widest vectors that `cpu` has.
#[inline(always)]
pub(super) fn run(cpu: Cpu, kernel: impl Kernel) {
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = x86::Avx512::new(cpu) {
        return kernel.run(lanes);
    } else if let Some(lanes) = x86::Avx2::new(cpu) {
        return kernel.run(lanes);
    }
    let _ = cpu;
    kernel.run(0u64);
}

/// A vector of 64-bit lanes. Operations take `self`, since a value proves that the CPU has them.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    /// The first `WIDTH` values.
    fn load(self, values: &[u64]) -> Self;
    fn store(self, values: &mut [u64]);
    fn splat(self, value: u64) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// Shifts down by a bit, and takes the new top bit from the bottom of `above`.
    fn shift_down(self, above: Self) -> Self;
    /// `then` in the lanes where `self` is zero, and `otherwise` in the rest.
    fn if_zero(self, then: Self, otherwise: Self) -> Self;
    /// Whether some lane is zero.
    fn has_zero(self) -> bool;
}

impl Lanes for u64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn load(self, values: &[u64]) -> Self {
        values[0]
    }
    #[inline(always)]
    fn store(self, values: &mut [u64]) {
        values[0] = self;
    }
    #[inline(always)]
    fn splat(self, value: u64) -> Self {
        value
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
    fn shift_down(self, above: Self) -> Self {
        self >> 1 | above << 63
    }
    #[inline(always)]
    fn if_zero(self, then: Self, otherwise: Self) -> Self {
        std::hint::select_unpredictable(self == 0, then, otherwise)
    }
    #[inline(always)]
    fn has_zero(self) -> bool {
        self == 0
    }
}
