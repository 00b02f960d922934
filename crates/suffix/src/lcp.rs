//! The LCP array, whose common prefixes stop at breaks.
//!
//! Neighbouring suffixes are compared directly, which costs one cache miss each; going through a whole
//! permuted LCP array, as libsais does, costs three and four more bytes a position. Long repeats would
//! make that quadratic, so every `STEP`th entry of the permuted array is computed first. An entry is at
//! least the one before it less one, so these leave O(`STEP` · n) letters to compare in all.
//!
//! libsais's own LCP array would not serve in any case. It stops prefixes only at unique separators of
//! value 0, and only in texts of 8 or 16 bits a letter.

use storage::Buffer;
use storage::fallible::{self, Refused};

const STEP: usize = 32;
/// How many letters are compared before a sample is worth its cache miss.
const DIRECT: usize = 128;
/// How many suffixes ahead a scan asks for the memory that it will need.
pub(crate) const AHEAD: usize = 32;

pub(crate) trait Letter: Copy + Into<u32> {
    /// The length of the common prefix of `a` and `b` that holds no `stop`.
    fn common_prefix(a: &[Self], b: &[Self], stop: u32) -> usize {
        let same = |&(&a, &b): &(&Self, &Self)| a.into() == b.into() && a.into() != stop;
        a.iter().zip(b).take_while(same).count()
    }
}

impl Letter for u32 {}

impl Letter for u8 {
    #[inline(always)]
    fn common_prefix(a: &[u8], b: &[u8], stop: u32) -> usize {
        const ONES: u128 = u128::MAX / 255;
        let stops = ONES * u128::from(stop as u8);
        let high_bits = if stop < 256 { ONES << 7 } else { 0 };
        let mut len = 0;
        for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
            let (a, b) = (u128::from_le_bytes(*a), u128::from_le_bytes(*b));
            // A borrow can also mark bytes above a zero one, but only the lowest mark is read.
            let is_stop = (a ^ stops).wrapping_sub(ONES) & !(a ^ stops) & high_bits;
            let ends = (a ^ b) | is_stop;
            if ends != 0 {
                return len + ends.trailing_zeros() as usize / 8;
            }
            len += 16;
        }
        let rest = a[len..].iter().zip(&b[len..]);
        len + rest
            .take_while(|&(&a, &b)| a == b && u32::from(a) != stop)
            .count()
    }
}

pub(crate) fn lcp_array<L: Letter>(
    text: &[L],
    positions: &[u32],
    stop: u32,
) -> Result<Buffer<u32>, Refused> {
    let samples = sampled_permuted_lcp(text, positions, stop)?;
    let mut lcp = fallible::buffer(text.len())?;
    let head = |position: usize| &text[position..text.len().min(position + DIRECT)];
    for (rank, pair) in (1..).zip(positions.windows(2)) {
        if let Some(&later) = positions.get(rank + AHEAD) {
            cpu::prefetch(text, later as usize);
            cpu::prefetch(text, later as usize + 32 / size_of::<L>());
        }
        let (before, here) = (pair[0] as usize, pair[1] as usize);
        let mut len = L::common_prefix(head(before), head(here), stop);
        if len == DIRECT {
            len = len.max((samples[here / STEP] as usize).saturating_sub(here % STEP));
            len += L::common_prefix(&text[before + len..], &text[here + len..], stop);
        }
        lcp[rank] = len as u32;
    }
    Ok(lcp)
}

/// For every `STEP`th position, the common prefix of its suffix and the one sorted before it.
fn sampled_permuted_lcp<L: Letter>(
    text: &[L],
    positions: &[u32],
    stop: u32,
) -> Result<Vec<u32>, Refused> {
    // First the neighbour's position. The least suffix gets the empty one.
    let mut samples = fallible::filled(text.len() as u32, text.len().div_ceil(STEP))?;
    for pair in positions.windows(2) {
        if (pair[1] as usize).is_multiple_of(STEP) {
            samples[pair[1] as usize / STEP] = pair[0];
        }
    }
    let mut len = 0;
    for index in 0..samples.len() {
        if let Some(&later) = samples.get(index + AHEAD) {
            cpu::prefetch(text, later as usize);
            cpu::prefetch(text, later as usize + 32 / size_of::<L>());
        }
        let (before, here) = (samples[index] as usize, index * STEP);
        len += L::common_prefix(&text[before + len..], &text[here + len..], stop);
        samples[index] = len as u32;
        len = len.saturating_sub(STEP);
    }
    Ok(samples)
}
