#![doc = include_str!("../README.md")]

mod dynamic;
mod error;
mod forest;
mod implicit;
mod node;
mod static_tree;
mod succinct;
mod word;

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
