//! Stretches of bits that may start anywhere in a block, as most do unless σ is a power of two.

use std::ops::Range;

#[inline(always)]
pub(super) fn set(blocks: &mut [u64], bit: u64) {
    blocks[(bit / 64) as usize] |= 1 << (bit % 64);
}

/// The `count` bits from `first` on, for a `count` from 1 to 64; zeros past the end.
#[inline(always)]
pub(super) fn read(blocks: &[u64], first: u64, count: u64) -> u64 {
    debug_assert!((1..=64).contains(&count));
    let block = |i: u64| u128::from(blocks.get(i as usize).copied().unwrap_or(0));
    let pair = block(first / 64) | block(first / 64 + 1) << 64;
    (pair >> (first % 64)) as u64 & u64::MAX >> (64 - count)
}

/// The first bit in `bits` that differs from those of `skipped`, which is all zeros or all ones.
#[inline]
pub(super) fn find(blocks: &[u64], bits: Range<u64>, skipped: u64) -> Option<u64> {
    let blocks = blocks.get(..bits.end.div_ceil(64) as usize)?;
    let mut index = (bits.start / 64) as usize;
    let mut block = (blocks.get(index)? ^ skipped) & u64::MAX << (bits.start % 64);
    while block == 0 {
        index += 1;
        block = blocks.get(index)? ^ skipped;
    }
    let bit = index as u64 * 64 + u64::from(block.trailing_zeros());
    (bit < bits.end).then_some(bit)
}

/// ORs the `len` bits of `source` from bit `from` on into `target`, from bit `to` on.
#[inline(always)]
pub(super) fn or(target: &mut [u64], to: u64, source: &[u64], from: u64, len: u64) {
    let mut done = 0;
    if (to | from).is_multiple_of(64) {
        let source = &source[(from / 64) as usize..][..(len / 64) as usize];
        for (target, source) in target[(to / 64) as usize..].iter_mut().zip(source) {
            *target |= source;
        }
        done = len / 64 * 64;
    }
    // Each step reaches the end of a block of the target, or that of the stretch.
    while done < len {
        let at = to + done;
        let count = (64 - at % 64).min(len - done);
        target[(at / 64) as usize] |= read(source, from + done, count) << (at % 64);
        done += count;
    }
}
