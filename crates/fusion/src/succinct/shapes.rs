//! The shapes of the binary tries of up to eight keys, and the lookup table that all trees share.
//!
//! Between each two neighbouring keys lies one *branch* of their trie. Its *depth* here is the
//! number of its ancestors that lie to its left. The first depth is 0, each is at most one more
//! than the one before, and the sequence fixes the shape. Shapes are numbered by their count of
//! branches and then by their depths in lexicographic order, so `b` branches get a number below 4ᵇ.
//!
//! The table leads from a shape, and a query's bits at its branches, to the one key that a node has
//! to read.

use std::sync::LazyLock;

use crate::NODE_KEYS;

const MAX_BRANCHES: usize = NODE_KEYS - 1;
/// The sum of the Catalan numbers C₀ to C₇.
const SHAPES: usize = 626;
/// The number of the first shape with each count of branches.
const FIRST_SHAPE: [usize; NODE_KEYS] = [0, 1, 2, 4, 9, 23, 65, 197];

/// `SKIPPED[later][depth]` counts the ways to go on from a lesser depth with `later` more branches.
const SKIPPED: [[u16; NODE_KEYS]; NODE_KEYS] = {
    let mut skipped = [[0; NODE_KEYS]; NODE_KEYS];
    let mut later = 0;
    while later < MAX_BRANCHES {
        let mut depth = 1;
        while depth + later < NODE_KEYS {
            let ways = match later {
                0 => 1,
                _ => skipped[later - 1][depth + 1],
            };
            skipped[later][depth] = skipped[later][depth - 1] + ways;
            depth += 1;
        }
        later += 1;
    }
    skipped
};

/// Numbers a shape from the bit positions of its branches, given from left to right.
pub(super) struct Numbering {
    /// The positions of the last branch and of its ancestors to the left, as a set of bits.
    spine: u64,
    later: usize,
    number: usize,
}

impl Numbering {
    #[inline(always)]
    pub(super) fn new(branches: usize) -> Self {
        Self {
            spine: 0,
            later: branches,
            number: FIRST_SHAPE[branches],
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, position: u32) {
        let ancestors = self.spine >> position;
        self.spine = (ancestors | 1) << position;
        self.later -= 1;
        let depth = ancestors.count_ones() as usize;
        self.number += usize::from(SKIPPED[self.later % NODE_KEYS][depth % NODE_KEYS]);
    }

    #[inline(always)]
    pub(super) fn finish(self) -> usize {
        self.number
    }
}

/// Four bits for each of the 128 ways to turn at seven branches: a cache line for each shape.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([u8; 64]);

/// Depends on no key, takes 40 KB, and is filled at the first query.
static LEAVES: LazyLock<[Row; SHAPES]> = LazyLock::new(|| {
    let mut rows = [Row([0; 64]); SHAPES];
    let mut unfilled = rows.iter_mut();
    for branches in 0..=MAX_BRANCHES {
        let depths = &mut [0; MAX_BRANCHES][..branches];
        for Row(row) in unfilled.by_ref() {
            for turns in 0..128 {
                row[turns / 2] |= walk(depths, turns) << (turns % 2 * 4);
            }
            if !advance(depths) {
                break;
            }
        }
    }
    rows
});

/// The leaf that a search reaches if it turns right at just those branches i with bit i in `turns`.
#[inline(always)]
pub(super) fn leaf(shape: usize, turns: usize) -> usize {
    let Row(row) = &LEAVES[shape.min(SHAPES - 1)];
    usize::from(row[turns / 2 % 64] >> (turns % 2 * 4) & 7)
}

fn walk(depths: &[usize], turns: usize) -> u8 {
    let mut branches = 0..depths.len();
    // A subtree's root is the last of its shallowest branches.
    while let Some(root) = branches.clone().rev().min_by_key(|&i| depths[i]) {
        if turns >> root & 1 == 1 {
            branches.start = root + 1;
        } else {
            branches.end = root;
        }
    }
    branches.start as u8
}

/// Steps to the next shape with as many branches, if there is one.
fn advance(depths: &mut [usize]) -> bool {
    let Some(last) = (1..depths.len()).rfind(|&i| depths[i] <= depths[i - 1]) else {
        return false;
    };
    depths[last] += 1;
    depths[last + 1..].fill(0);
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_numbered_in_the_order_of_the_table() {
        let mut expected = 0;
        for branches in 0..=MAX_BRANCHES {
            let mut depths = vec![0; branches];
            loop {
                let mut numbering = Numbering::new(branches);
                for (i, depth) in depths.iter().enumerate() {
                    numbering.push((56 - 8 * depth + i) as u32);
                }
                assert_eq!(numbering.finish(), expected, "{depths:?}");
                assert!(expected < 1 << (2 * branches));
                expected += 1;
                if !advance(&mut depths) {
                    break;
                }
            }
        }
        assert_eq!(expected, SHAPES);
    }
}
