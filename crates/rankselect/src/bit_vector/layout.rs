//! The sizes of a bit vector's parts.
//!
//! ```text
//! line        | 496 bits of the vector | u16: ones before the line in its superblock |
//! group       8 lines; the counter of its first line is repeated in a dense table
//! superblock  16 groups; a table holds the ones before it
//! ```

/// One cache line. The counter is the top 16 bits of the last word.
pub(super) type Line = [u64; 8];
pub(super) type Group = [Line; GROUP_LINES];
/// For each group of a superblock, the ones before it in that superblock.
pub(super) type GroupCounts = [u16; SUPERBLOCK_GROUPS];

pub(super) const LINE_BITS: usize = 496;
pub(super) const COUNTER_SHIFT: usize = LINE_BITS % 64;
pub(super) const GROUP_LINES: usize = 8;
pub(super) const GROUP_BITS: usize = GROUP_LINES * LINE_BITS;
pub(super) const SUPERBLOCK_GROUPS: usize = 16;
pub(super) const SUPERBLOCK_LINES: usize = SUPERBLOCK_GROUPS * GROUP_LINES;
pub(super) const SUPERBLOCK_BITS: usize = SUPERBLOCK_LINES * LINE_BITS;
/// How many superblocks select compares at once. Their table is padded to match.
pub(super) const WINDOW: usize = 4;

/// The line of a position, and its offset in that line.
#[inline(always)]
pub(super) fn split(position: usize) -> (usize, usize) {
    // Exact below 2^55, and shorter than the compiler's division, which must serve all of `u64`.
    const RECIPROCAL: u128 = (1_u128 << 64).div_ceil(LINE_BITS as u128);
    let line = ((position as u128 * RECIPROCAL) >> 64) as usize;
    (line, position.wrapping_sub(line.wrapping_mul(LINE_BITS)))
}

/// Whole groups, with room for the position `len` itself, so that rank has no special case.
pub(super) fn lines_for(len: usize) -> usize {
    (len / GROUP_BITS + 1) * GROUP_LINES
}

#[inline(always)]
pub(super) fn counter(line: &Line) -> usize {
    (line[7] >> COUNTER_SHIFT) as usize
}

/// How many of `bits` bits equal `BIT`, given how many are ones.
#[inline(always)]
pub(super) fn matching<const BIT: bool>(ones: usize, bits: usize) -> usize {
    if BIT { ones } else { bits.wrapping_sub(ones) }
}

/// A word of a line with a one wherever the vector has `BIT`, and without the counter.
#[inline(always)]
pub(super) fn matches<const BIT: bool>(line: &Line, word: usize) -> u64 {
    const DATA: Line = [!0, !0, !0, !0, !0, !0, !0, (1 << COUNTER_SHIFT) - 1];
    (if BIT { line[word % 8] } else { !line[word % 8] }) & DATA[word % 8]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn split_is_exact_up_to_the_limit() {
        for power in 9..usize::BITS.min(45) {
            for position in (1 << power) - 500..(1 << power) + 500 {
                assert_eq!(split(position), (position / 496, position % 496));
            }
        }
    }
}
