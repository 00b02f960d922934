//! A B-tree laid over the positions of a sorted array, so that it needs no pointer and no key.
//!
//! Every ninth key of a level belongs to the level above, and the eight between make a node. The
//! nodes' records lie one after another, from the root's level down. For 21 keys:
//!
//! ```text
//! step 9                     [8                           17]
//! step 1   [0 1 2 3 4 5 6 7]     [9 10 11 12 13 14 15 16]     [18 19 20]
//! ```

use crate::{FANOUT, NODE_KEYS};

/// Where one node's keys and record lie.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The start of its record.
    pub(crate) offset: usize,
    /// Its number of keys.
    pub(crate) len: usize,
    first: usize,
    step: usize,
}

impl Place {
    /// The position in the array of the node's key `i`.
    #[inline(always)]
    pub(crate) fn position(self, i: usize) -> usize {
        self.first + i * self.step
    }
}

/// A kind of node. One of fewer than two keys has no record.
pub(crate) trait Layout {
    /// The length of the record for a node of `keys` keys.
    fn record_len(keys: usize) -> usize;

    /// The length of all the records for `len` keys. It never falls as `len` grows.
    fn tree_len(len: usize) -> usize {
        let levels = steps(len).map(|step| Self::level_len(len / step));
        levels.sum()
    }

    /// The length of the records of a level that, with those above it, has `keys` keys.
    #[inline(always)]
    fn level_len(keys: usize) -> usize {
        keys / FANOUT * Self::record_len(NODE_KEYS) + Self::record_len(keys % FANOUT)
    }

    /// Calls `write` with the offset and the keys of each node that has a record, in order.
    #[inline(always)]
    fn for_each_node(keys: &[u64], mut write: impl FnMut(usize, &[u64])) {
        let mut offset = 0;
        let mut gathered = [0; NODE_KEYS];
        for step in steps(keys.len()) {
            let mut level = &keys[step - 1..];
            while level.len() > step {
                let mut len = 0;
                while len < NODE_KEYS && len * step < level.len() {
                    gathered[len] = level[len * step];
                    len += 1;
                }
                write(offset, &gathered[..len]);
                offset += Self::record_len(len);
                level = level.get(FANOUT * step..).unwrap_or_default();
            }
        }
    }

    /// The rank of a value among `len` keys, from its rank in one node of each level.
    ///
    /// `rank_in` sees no empty node, and must give at most the node's length.
    #[inline(always)]
    fn descend(len: usize, mut rank_in: impl FnMut(Place) -> usize) -> usize {
        let (mut level_start, mut rank) = (0, 0);
        for step in steps(len) {
            let keys = len / step;
            let before = rank * FANOUT;
            let place = Place {
                offset: level_start + rank * Self::record_len(NODE_KEYS),
                len: (keys - before).min(NODE_KEYS),
                first: before * step + (step - 1),
                step,
            };
            rank = before + if place.len == 0 { 0 } else { rank_in(place) };
            level_start += Self::level_len(keys);
        }
        rank
    }
}

/// The distance between neighbouring keys on each level, from the root down.
#[inline(always)]
fn steps(len: usize) -> impl Iterator<Item = usize> {
    let mut top = 1;
    while top <= len / FANOUT {
        top *= FANOUT;
    }
    std::iter::successors(Some(top), |&step| (step > 1).then_some(step / FANOUT))
}
