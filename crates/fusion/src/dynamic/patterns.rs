//! Pătraşcu and Thorup's sketches with don't-cares, which one key's arrival barely changes.
//!
//! A plain sketch holds a key's bit at every distinguishing position, so a new position means
//! reading every key. A *pattern* holds only the bits at the branches on the key's own path through
//! the trie, and "don't care" elsewhere:
//!
//! ```text
//! key      pattern over the distinguishing bits 4, 2 and 0
//! 00010    0 0 ?
//! 00110    0 1 ?
//! 11000    1 ? 0
//! 11001    1 ? 1
//! ```
//!
//! Any value matches exactly one pattern. The patterns are the rows of two 8 × 8 bit matrices, a
//! word each, so a search, an insertion and a removal take a constant number of word operations.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use crate::NODE_KEYS;
use crate::word::{self, LANE_FLAGS, broadcast};

/// Lane r of each matrix is the row of the key of rank r, and unused rows are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Patterns {
    /// The distinguishing bits. Each is a column, the lowest first.
    mask: u64,
    /// A key's bits at its own branches: the paper's `branch`.
    branch: u64,
    /// Which columns those are: the complement of the paper's `free`. A row in use has its flag.
    care: u64,
}

/// Where a value leaves the trie of a node's keys.
#[derive(Clone, Copy)]
pub(super) struct Location {
    x: u64,
    /// A key that shares the longest prefix with `x`.
    nearest: u64,
    /// The flags of all the keys that share it. `x` is the only one, or lies outside them.
    subtree: u64,
}

impl Location {
    #[inline(always)]
    pub(super) fn is_key(self) -> bool {
        self.x == self.nearest && self.subtree != 0
    }

    /// The number of keys below the value.
    #[inline(always)]
    pub(super) fn keys_below(self) -> usize {
        self.side(self.x > self.nearest)
    }

    #[inline(always)]
    fn side(self, after: bool) -> usize {
        // With no key at all there is no first lane, and the remainder makes that 0.
        let first = word::first_lane(self.subtree) % NODE_KEYS;
        select_unpredictable(after, word::end_lane(self.subtree), first)
    }
}

impl Patterns {
    pub(super) const EMPTY: Self = Self {
        mask: 0,
        branch: 0,
        care: 0,
    };

    /// There are one to eight `keys`, and they strictly increase.
    #[inline(always)]
    pub(super) fn new(cpu: Cpu, keys: &[u64]) -> Self {
        let mask = word::distinguishing_bits(keys);
        let mut sketches = [0; NODE_KEYS];
        for (sketch, &key) in sketches.iter_mut().zip(keys) {
            *sketch = word::sketch(cpu, key, mask);
        }
        // A key turns right at the branches to its left that no higher one hides, and the reverse.
        let visible = |seen: u64, gap: usize| {
            let column = word::branching_bit(sketches[gap], sketches[gap + 1]);
            (seen >> column | 1) << column
        };
        let (mut branch, mut care) = (0, LANE_FLAGS >> (8 * (NODE_KEYS - keys.len())));
        let (mut to_left, mut to_right) = (0, 0);
        for gap in 0..keys.len() - 1 {
            let mirrored = keys.len() - 2 - gap;
            (to_left, to_right) = (visible(to_left, gap), visible(to_right, mirrored));
            branch |= to_left << (8 * (gap + 1));
            care |= to_right << (8 * mirrored);
        }
        care |= branch;
        Self { mask, branch, care }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        word::end_lane(self.care)
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.care == 0
    }

    /// Reads one key, by its rank. If there is none, any value will do for it.
    #[inline(always)]
    pub(super) fn locate(self, cpu: Cpu, x: u64, key: impl FnOnce(usize) -> u64) -> Location {
        let mismatches = (broadcast(word::sketch(cpu, x, self.mask)) ^ self.branch) & self.care;
        let nearest = key(word::first_lane(self.rows_without(mismatches)));
        let loose = word::places_below_branch(cpu, x, nearest, self.mask);
        let subtree = self.rows_without(mismatches & !broadcast(loose));
        Location {
            x,
            nearest,
            subtree,
        }
    }

    /// The flags of the rows in use that have no bit in `bits`.
    #[inline(always)]
    fn rows_without(self, bits: u64) -> u64 {
        let rows = self.care & LANE_FLAGS;
        (rows - bits) & rows
    }

    /// Adds the value that was located, which is no key. There are fewer than eight.
    #[inline(always)]
    pub(super) fn with(mut self, cpu: Cpu, at: Location) -> Self {
        if self.is_empty() {
            return Self::new(cpu, &[at.x]);
        }
        let position = word::branching_bit(at.x, at.nearest);
        let lower = word::places_below_branch(cpu, at.x, at.nearest, self.mask);
        let column = lower + 1;

        // If the position is new, the columns above it move up, by being added to themselves.
        let is_new = self.mask >> position & 1 == 0;
        let moved = select_unpredictable(is_new, broadcast(0x7f & !lower), 0);
        self.branch += self.branch & moved;
        self.care += self.care & moved;
        self.mask |= 1 << position;

        // The new branch has the subtree on one side, and on the other the new key.
        let in_subtree = (at.subtree >> 7) * column;
        self.care |= in_subtree;
        self.branch |= select_unpredictable(at.x < at.nearest, in_subtree, 0);
        let care = row(self.care, word::first_lane(at.subtree)) & !lower;
        let branch = word::sketch(cpu, at.x, self.mask) & care;
        self.care = insert_row(self.care, at.keys_below(), care);
        self.branch = insert_row(self.branch, at.keys_below(), branch);
        self
    }

    /// Drops the key of rank `rank`, reading two.
    #[inline(always)]
    pub(super) fn without(mut self, rank: usize, key: impl Fn(usize) -> u64) -> Self {
        if self.len() == 1 {
            return Self::EMPTY;
        }
        // The key's lowest branch goes with it, and frees that column in the subtree beside it.
        let (care, branch) = (row(self.care, rank), row(self.branch, rank));
        let column = care & care.wrapping_neg();
        let lower = column - 1;
        let mismatches = (broadcast(branch) ^ self.branch) & self.care;
        let under_branch = self.rows_without(mismatches & !broadcast(lower | column));
        let freed = (under_branch >> 7) * column;
        self.care = remove_row(self.care & !freed, rank);
        self.branch = remove_row(self.branch & !freed, rank);

        // If no other branch has that position, the columns above it move down.
        let beside = select_unpredictable(branch & column == 0, rank + 1, rank.wrapping_sub(1));
        let position = word::branching_bit(key(rank), key(beside));
        let is_unused = self.care & broadcast(column) == 0;
        let moved = select_unpredictable(is_unused, broadcast(0x7f & !lower), 0);
        self.branch -= (self.branch & moved) >> 1;
        self.care -= (self.care & moved) >> 1;
        self.mask ^= u64::from(is_unused) << position;
        self
    }
}

#[inline(always)]
fn row(matrix: u64, rank: usize) -> u64 {
    matrix >> (8 * rank) & 0xff
}

#[inline(always)]
fn insert_row(matrix: u64, rank: usize, row: u64) -> u64 {
    let before = word::lanes_before(rank);
    (matrix & before) | row << (8 * rank) | (matrix & !before) << 8
}

#[inline(always)]
fn remove_row(matrix: u64, rank: usize) -> u64 {
    let before = word::lanes_before(rank);
    (matrix & before) | (matrix >> 8 & !before)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_keeps_only_the_branches_on_its_own_path() {
        let patterns = Patterns::new(Cpu::PORTABLE, &[0b0_0010, 0b0_0110, 0b1_1000, 0b1_1001]);
        assert_eq!((patterns.mask, patterns.len()), (0b1_0101, 4));
        let rows = |matrix: u64| (matrix & !LANE_FLAGS).to_le_bytes();
        assert_eq!(
            rows(patterns.care),
            [0b110, 0b110, 0b101, 0b101, 0, 0, 0, 0]
        );
        assert_eq!(
            rows(patterns.branch),
            [0b000, 0b010, 0b100, 0b101, 0, 0, 0, 0]
        );
    }

    #[test]
    fn on_every_path_an_update_gives_the_patterns_built_afresh() {
        let mut rng = fastrand::Rng::with_seed(1);
        for cpu in Cpu::available() {
            for universe in [0xf, 0xff, 0xc000_0100_0010_0003, u64::MAX] {
                let mut keys = vec![0];
                let mut patterns = Patterns::new(cpu, &keys);
                for _ in 0..20_000 {
                    let near = keys[rng.usize(..keys.len())];
                    let x = (near ^ rng.u64(..) >> rng.u32(..64)) & universe;
                    let at = patterns.locate(cpu, x, |i| keys[i]);
                    assert_eq!(at.keys_below(), keys.partition_point(|&key| key < x));
                    assert_eq!(at.is_key(), keys.contains(&x));
                    if keys.len() == NODE_KEYS || (keys.len() > 1 && rng.u8(..5) < 2) {
                        let rank = rng.usize(..keys.len());
                        patterns = patterns.without(rank, |i| keys[i]);
                        keys.remove(rank);
                    } else if !at.is_key() {
                        patterns = patterns.with(cpu, at);
                        keys.insert(at.keys_below(), x);
                    }
                    assert_eq!(patterns, Patterns::new(Cpu::PORTABLE, &keys));
                }
            }
        }
    }
}
