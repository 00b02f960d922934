//! A shortcut past the tree of a large bucket whose values are evenly spread.
//!
//! A guide cuts the range of the low parts into equal cells. Its words are the least low part, the
//! logarithm of a cell's length, and the values before each cell and before one more. A search
//! interpolates in its cell, and checks the guess, so a damaged guide does no harm.

use std::ops::Range;

use cpu::Cpu;

use super::kernels::{PACKED, can_count_packed, count_packed};
use crate::PackedInts;

/// The least size of a bucket that may have a guide.
const LEAST_SIZE: usize = 1024;
/// The least mean size of a cell. Among random values, a guess is then off by about 5.
const CELL_VALUES: usize = 128;

/// The guide to the values at `indexes`, unless they are few or it would often guess wrong.
pub(super) fn build(low: &PackedInts, indexes: Range<usize>) -> Option<Vec<u64>> {
    let size = indexes.len();
    if size < LEAST_SIZE {
        return None;
    }
    let least = low.get(indexes.start)?;
    let span = low.get(indexes.end - 1)? - least;
    let shift = (0..64).find(|shift| span >> shift < (size / CELL_VALUES) as u64)?;
    let mut guide = vec![0; (span >> shift) as usize + 4];
    for (number, index) in indexes.clone().enumerate() {
        guide[((low.get(index)? - least) >> shift) as usize + 3] = number as u64 + 1;
    }
    for cell in 3..guide.len() {
        guide[cell] = guide[cell].max(guide[cell - 1]);
    }
    (guide[0], guide[1]) = (least, shift);

    let trials = indexes.clone().step_by(PACKED);
    let limits = trials.clone().filter_map(|index| low.get(index));
    let hits =
        limits.filter_map(|limit| narrow(Cpu::PORTABLE, &guide, low, indexes.start, size, limit));
    (4 * hits.count() >= 3 * trials.len()).then_some(guide)
}

/// The start and size of the values left to search for `limit` in a bucket, if the guess is good.
/// With vectors, the check of the guess is the search too, and no values are left.
#[inline(always)]
pub(super) fn narrow(
    cpu: Cpu,
    guide: &[u64],
    low: &PackedInts,
    start: usize,
    size: usize,
    limit: u64,
) -> Option<(usize, usize)> {
    let (&[least, shift], counts) = guide.split_first_chunk()?;
    let (offset, shift) = (limit.wrapping_sub(least), shift % 64);
    let cell = usize::try_from(offset >> shift).ok()?;
    let &[before, through] = counts.get(cell..)?.first_chunk()?;
    let part = through
        .wrapping_sub(before)
        .wrapping_mul(offset & ((1 << shift) - 1));
    let guess = before.wrapping_add(part >> shift) as usize;
    let skipped = guess
        .saturating_sub(PACKED / 2)
        .min(size.wrapping_sub(PACKED));
    let first = start.wrapping_add(skipped);
    if can_count_packed(cpu, low.width()) {
        let within = count_packed(cpu, low, first, PACKED, limit)?;
        return (1..PACKED)
            .contains(&within)
            .then_some((first.wrapping_add(within), 0));
    }
    low.prefetch(first.wrapping_add(PACKED / 2));
    (low.get(first)? <= limit && low.get(first + PACKED - 1)? > limit).then_some((first, PACKED))
}
