//! Word operations that are one instruction on some CPUs.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{_pdep_u64, _pext_u64};

use crate::{Cpu, Path};

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

impl Cpu {
    /// Whether [`Cpu::extract_bits`] and [`Cpu::select_in_word`] take a few cycles here.
    #[inline(always)]
    pub fn has_fast_pdep(self) -> bool {
        self.has(Path::Avx2Pdep)
    }

    /// The bits of `word` under `mask`, moved to the low end in order (PEXT).
    ///
    /// Without the instruction it takes a step for each bit of `mask`.
    #[inline(always)]
    pub fn extract_bits(self, word: u64, mut mask: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.has_fast_pdep() {
            // SAFETY: this path includes BMI2.
            return unsafe { _pext_u64(word, mask) };
        }
        let (mut packed, mut place) = (0, 0);
        while mask != 0 {
            packed |= (word >> mask.trailing_zeros() & 1) << place;
            place += 1;
            mask &= mask - 1;
        }
        packed
    }

    /// The position of the set bit that has `rank % 64` set bits below it, or 64 if there is none.
    #[inline(always)]
    pub fn select_in_word(self, word: u64, rank: u32) -> u32 {
        let rank = rank % 64;
        #[cfg(target_arch = "x86_64")]
        if self.has_fast_pdep() {
            // SAFETY: this path includes BMI2.
            return unsafe { _pdep_u64(1 << rank, word) }.trailing_zeros();
        }
        let pairs = word - (word >> 1 & 0x5555_5555_5555_5555);
        let nibbles = (pairs & 0x3333_3333_3333_3333) + (pairs >> 2 & 0x3333_3333_3333_3333);
        let sums = ((nibbles + (nibbles >> 4)) & (0x0f * EACH_BYTE)).wrapping_mul(EACH_BYTE);
        let shift = 8 * bytes_at_most(sums, u64::from(rank));
        if shift == 64 {
            return 64;
        }
        let left = u64::from(rank) - (sums << 8 >> shift & 0xff);
        // The same again, with one byte for each bit of the chosen byte.
        let spread = ((word >> shift & 0xff) * EACH_BYTE) & 0x8040_2010_0804_0201;
        let ones = (spread + 0x7f * EACH_BYTE) >> 7 & EACH_BYTE;
        shift + bytes_at_most(ones.wrapping_mul(EACH_BYTE), left)
    }
}

/// How many bytes of `bytes` are at most `limit`; all are below 128.
#[inline(always)]
fn bytes_at_most(bytes: u64, limit: u64) -> u32 {
    let flags = (((limit | 0x80) * EACH_BYTE) - bytes) >> 7 & EACH_BYTE;
    (flags.wrapping_mul(EACH_BYTE) >> 56) as u32
}

#[cfg(test)]
mod tests {
    use crate::Cpu;

    #[test]
    fn every_path_agrees_with_a_walk_over_the_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut masks = vec![0, 1, 1 << 63, u64::MAX];
        masks.extend((0..900).map(|i| (0..i % 4).fold(rng.u64(..), |m, _| m & rng.u64(..))));
        for cpu in Cpu::available() {
            for &mask in &masks {
                let ones: Vec<u32> = (0..64).filter(|bit| mask >> bit & 1 == 1).collect();
                for rank in 0..64 {
                    let found = cpu.run(|cpu| cpu.select_in_word(mask, rank));
                    assert_eq!(found, *ones.get(rank as usize).unwrap_or(&64));
                }
                let word = rng.u64(..);
                let packed = ones.iter().rev().fold(0, |p, bit| p << 1 | word >> bit & 1);
                assert_eq!(cpu.run(|cpu| cpu.extract_bits(word, mask)), packed);
            }
        }
    }
}
