//! Fusion trees that store no key: O(log w) bits for each, and one key read for each level.

mod forest;
mod node;
mod shapes;
mod tree;

pub use forest::{SuccinctForest, SuccinctForestBuilder};
pub use tree::SuccinctTree;

use cpu::Cpu;

use crate::implicit::Layout;
use node::BlindNode;

/// Zero bytes after the last record, so that every record can be read and written as a word.
const PADDING: usize = size_of::<u64>();

/// Writes the records for strictly increasing `keys`. `records` is zeroed, and includes padding.
#[inline]
fn write_records(keys: &[u64], records: &mut [u8]) {
    Cpu::best().run(
        #[inline(always)]
        |_| {
            BlindNode::for_each_node(
                keys,
                #[inline(always)]
                |offset, keys| {
                    let record = BlindNode::new(keys).to_bytes();
                    records[offset..][..record.len()].copy_from_slice(&record);
                },
            );
        },
    );
}

/// How many of `len` keys are below `x`. Whatever `records` holds, `key` sees positions below `len`.
#[inline(always)]
fn rank(records: &[u8], len: usize, x: u64, mut key: impl FnMut(usize) -> u64) -> usize {
    BlindNode::descend(
        len,
        #[inline(always)]
        |place| {
            let bytes = records.get(place.offset..).and_then(<[_]>::first_chunk);
            let node = BlindNode::from_bytes(bytes.copied().unwrap_or_default(), place.len);
            node.rank(place.len, x, |i| key(place.position(i)))
        },
    )
}
