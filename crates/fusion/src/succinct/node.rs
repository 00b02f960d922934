//! A node that holds where its keys differ, and not what they are.

use std::hint::select_unpredictable;

use super::shapes::{self, Numbering};
use crate::NODE_KEYS;
use crate::implicit::Layout;
use crate::word::{self, LANE_FLAGS, LANE_ONES};

/// The lanes that a shape's number can reach.
const SHAPE_LANES: usize = 5;

/// The blind trie of up to eight keys, in a byte for each two neighbours.
///
/// ```text
/// bit     7 6                                5 4 3 2 1 0
/// byte i  base-4 digit i of the shape number  the highest bit in which keys i and i + 1 differ
/// ```
#[derive(Clone, Copy)]
pub(super) struct BlindNode(u64);

impl Layout for BlindNode {
    #[inline(always)]
    fn record_len(keys: usize) -> usize {
        keys.saturating_sub(1)
    }
}

impl BlindNode {
    /// There are one to eight `keys`, and they strictly increase.
    #[inline(always)]
    pub(super) fn new(keys: &[u64]) -> Self {
        let mut numbering = Numbering::new(keys.len() - 1);
        let mut record = 0;
        for (lane, pair) in keys.windows(2).enumerate() {
            let position = word::branching_bit(pair[0], pair[1]);
            numbering.push(position);
            record |= u64::from(position) << (8 * lane);
        }
        let shape = numbering.finish() as u64;
        for lane in 0..SHAPE_LANES {
            record |= (shape >> (2 * lane) & 3) << (8 * lane + 6);
        }
        Self(record)
    }

    /// The record, and then zeros.
    #[inline(always)]
    pub(super) fn to_bytes(self) -> [u8; 8] {
        self.0.to_le_bytes()
    }

    /// The node of `len` keys whose record starts `bytes`.
    #[inline(always)]
    pub(super) fn from_bytes(bytes: [u8; 8], len: usize) -> Self {
        Self(u64::from_le_bytes(bytes) & word::lanes_before(len - 1))
    }

    /// How many of the `len` keys are below `x`. It reads exactly one.
    #[inline(always)]
    pub(super) fn rank(self, len: usize, x: u64, key: impl FnOnce(usize) -> u64) -> usize {
        // Following the bits of `x` at the branches leads to a key with the longest shared prefix.
        let (mut shape, mut turns) = (0, 0);
        for lane in 0..SHAPE_LANES {
            shape |= (self.0 >> (8 * lane + 6) & 3) << (2 * lane);
        }
        for lane in 0..NODE_KEYS - 1 {
            turns |= (x >> (self.0 >> (8 * lane) & 63) & 1) << lane;
        }
        let leaf = shapes::leaf(shape as usize, turns as usize).min(len - 1);
        let nearest = key(leaf);

        // The keys with that prefix reach from it to the next higher branch on either side, and
        // `x` lies before or after them all. If `x` is that key, every branch counts as higher.
        let differing_bits = u64::from(u64::BITS - (x ^ nearest).leading_zeros());
        let higher = word::lanes_at_least(self.0 & (63 * LANE_ONES), differing_bits);
        let before = word::end_lane(higher & word::lanes_before(leaf));
        let after = word::first_lane(higher & LANE_FLAGS << (8 * leaf)) + 1;
        select_unpredictable(x > nearest, after.min(len), before)
    }
}
