//! Comparing a value with all the keys of a node at once, on a CPU that has vectors.
//!
//! Each function only counts, so the keys may be in any order. Without vectors it gives `None`, and
//! its caller searches the node's sketches.

#![allow(unsafe_code)]

use cpu::Cpu;
#[cfg(target_arch = "x86_64")]
use cpu::Path;

use crate::NODE_KEYS;

/// A signed word in the same order as the key, since AVX2 compares only those.
#[inline(always)]
pub(crate) const fn signed(key: u64) -> i64 {
    key.cast_signed() ^ i64::MIN
}

/// The reverse of [`signed`].
#[inline(always)]
pub(crate) fn unsigned(word: i64) -> u64 {
    (word ^ i64::MIN).cast_unsigned()
}

/// How many keys of a node, which are already [`signed`], are below `x`.
#[inline(always)]
pub(crate) fn rank(cpu: Cpu, keys: &[i64; NODE_KEYS], x: i64) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves that the machine has AVX-512 F.
        return Some(unsafe { x86::rank_avx512(keys, x) });
    } else if cpu.path() >= Path::Avx2 {
        // SAFETY: `cpu` proves that the machine has AVX2.
        return Some(unsafe { x86::rank_avx2(keys, x) });
    }
    let _ = (cpu, keys, x);
    None
}

/// How many keys of two nodes are below `x`.
#[inline(always)]
pub(crate) fn rank_in_pair(cpu: Cpu, pair: &[[u64; NODE_KEYS]; 2], x: u64) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves that the machine has AVX-512 F.
        return Some(unsafe { x86::rank_in_pair_avx512(pair, x) });
    } else if cpu.path() >= Path::Avx2 {
        // SAFETY: `cpu` proves that the machine has AVX2.
        return Some(unsafe { x86::rank_in_pair_avx2(pair, x) });
    }
    let _ = (cpu, pair, x);
    None
}

/// These are `unsafe` and not `#[target_feature]`, because only so can they be forced inline. The
/// machine must have the instructions that a function's name ends with.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::signed;
    use crate::NODE_KEYS;

    type Pair = [[u64; NODE_KEYS]; 2];

    #[inline(always)]
    pub(super) unsafe fn rank_avx512(keys: &[i64; NODE_KEYS], x: i64) -> usize {
        // SAFETY: the caller vouches for the instructions, and none takes a pointer.
        let below = unsafe { _mm512_cmplt_epi64_mask(cast(*keys), _mm512_set1_epi64(x)) };
        u32::from(below).count_ones() as usize
    }

    #[inline(always)]
    pub(super) unsafe fn rank_in_pair_avx512([lower, upper]: &Pair, x: u64) -> usize {
        // SAFETY: the caller vouches for the instructions, and none takes a pointer.
        let below = unsafe {
            let x = _mm512_set1_epi64(x.cast_signed());
            let lower = _mm512_cmplt_epu64_mask(cast(*lower), x);
            let upper = _mm512_cmplt_epu64_mask(cast(*upper), x);
            _mm512_kunpackb(upper.into(), lower.into())
        };
        u32::from(below).count_ones() as usize
    }

    /// A lane of 32 ones for each of eight keys that is below `x`, and of zeros for each other.
    #[inline(always)]
    unsafe fn below_avx2([first, second]: [__m256i; 2], x: i64) -> __m256i {
        // SAFETY: the caller vouches for the instructions, and none takes a pointer.
        unsafe {
            let x = _mm256_set1_epi64x(x);
            let (first, second) = (_mm256_cmpgt_epi64(x, first), _mm256_cmpgt_epi64(x, second));
            _mm256_blend_epi32::<0b0101_0101>(first, second)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn rank_avx2(keys: &[i64; NODE_KEYS], x: i64) -> usize {
        // SAFETY: the caller vouches for the instructions, and none takes a pointer.
        let below = unsafe { _mm256_movemask_ps(cast(below_avx2(cast(*keys), x))) };
        below.count_ones() as usize
    }

    #[inline(always)]
    pub(super) unsafe fn rank_in_pair_avx2(pair: &Pair, x: u64) -> usize {
        let mut keys: [[__m256i; 2]; 2] = cast(*pair);
        // SAFETY: the caller vouches for the instructions, and none takes a pointer.
        let below = unsafe {
            // This is `signed`, four keys at a time.
            for four in keys.as_flattened_mut() {
                *four = _mm256_xor_si256(*four, _mm256_set1_epi64x(i64::MIN));
            }
            let (lower, upper) = (
                below_avx2(keys[0], signed(x)),
                below_avx2(keys[1], signed(x)),
            );
            _mm256_movemask_epi8(_mm256_blend_epi16::<0b0101_0101>(lower, upper))
        };
        // Each key has kept two bytes, and so two bits of the mask.
        below.count_ones() as usize / 2
    }
}

#[cfg(test)]
mod tests {
    use cpu::Path;

    use super::*;

    #[test]
    fn every_path_with_vectors_counts_unordered_keys_as_unsigned() {
        let mut rng = fastrand::Rng::with_seed(1);
        // Values on both sides of the places where a signed or a 32-bit comparison would go wrong.
        let mut draw = || match rng.usize(..5) {
            4 => rng.u64(..),
            edge => [0, 1 << 31, 1 << 32, 1_u64 << 63][edge].wrapping_add_signed(rng.i64(-2..2)),
        };
        for _ in 0..5000 {
            let (pair, x) = (
                [[(); NODE_KEYS]; 2].map(|node| node.map(|()| draw())),
                draw(),
            );
            let [lower, upper] = pair.map(|node| node.iter().filter(|&&key| key < x).count());
            for cpu in Cpu::available() {
                let expected = |count| (cpu.path() >= Path::Avx2).then_some(count);
                assert_eq!(rank(cpu, &pair[0].map(signed), signed(x)), expected(lower));
                assert_eq!(rank_in_pair(cpu, &pair, x), expected(lower + upper));
            }
        }
    }
}
