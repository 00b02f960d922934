#![doc = include_str!("../README.md")]

mod dynamic;
mod error;
mod forest;
mod implicit;
mod node;
mod static_tree;
mod succinct;
mod vector;
mod word;

use std::ops::{Bound, RangeBounds, RangeInclusive};

pub use dynamic::{DynamicTree, IntoIter, Iter, Range};
pub use error::Error;
pub use forest::{Forest, ForestBuilder};
pub use node::Node;
pub use static_tree::StaticTree;
pub use storage::{Archivable, Error as ArchiveError};
pub use succinct::{SuccinctForest, SuccinctForestBuilder, SuccinctTree};

/// The most keys in a node: eight sketches of seven bits, each with a spare bit, fill a word.
const NODE_KEYS: usize = 8;
/// The most children of a node.
const FANOUT: usize = NODE_KEYS + 1;

/// The distinct `keys`, in increasing order.
fn sorted_set(keys: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut keys = Vec::from_iter(keys);
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// The first and last values of `range`, or `None` if one would lie outside the `u64`s.
fn inclusive(range: impl RangeBounds<u64>) -> Option<RangeInclusive<u64>> {
    let first = match range.start_bound() {
        Bound::Included(&first) => first,
        Bound::Excluded(before) => before.checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let last = match range.end_bound() {
        Bound::Included(&last) => last,
        Bound::Excluded(after) => after.checked_sub(1)?,
        Bound::Unbounded => u64::MAX,
    };
    Some(first..=last)
}
