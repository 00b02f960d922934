//! Static, dynamic and succinct fusion trees over 64-bit keys.

mod error;
mod forest;
mod implicit;
mod node;
mod succinct;
mod word;

pub use error::Error;
pub use forest::{Forest, ForestBuilder};
pub use node::Node;
pub use storage::{Archivable, Error as ArchiveError};
pub use succinct::{SuccinctForest, SuccinctForestBuilder, SuccinctTree};

/// The most keys in a node: eight sketches of seven bits, each with a spare bit, fill a word.
const NODE_KEYS: usize = 8;
/// The most children of a node.
const FANOUT: usize = NODE_KEYS + 1;
