//! One succinct fusion tree of any size.

use storage::{Archivable, Buffer, Le, Table};

use super::{BlindNode, PADDING};
use crate::Error;
use crate::error::check_increasing;
use crate::implicit::Layout;

/// A fusion tree that stores none of its keys, in at most seven bits for each.
///
/// A node keeps the positions at which its up to eight keys branch, and the number of their trie's
/// shape. One table, shared by all trees, maps a shape and a query's bits at those positions to the
/// only key that has to be read. So a query calls the caller's `key` function at most once for each
/// of the ⌊log₉ n⌋ + 1 levels (after Grossi, Orlandi, Raman and Rao, 2009).
///
/// `key(i)` must give key `i` of those that the tree was built from, and is only asked for `i` below
/// [`len`](Self::len). With other keys the answer is some position in range. Answers are positions,
/// since the tree has no key to give.
///
/// ```
/// let square = |i: usize| (i * i) as u64;
/// let keys: Vec<u64> = (0..1000).map(square).collect();
/// let tree = fusion::SuccinctTree::new(&keys)?;
/// drop(keys);
/// assert_eq!(tree.predecessor(5000, square), Some(70));
/// assert!(tree.size_in_bytes() < 1000);
/// # Ok::<(), fusion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub struct SuccinctTree {
    #[rkyv(with = Le)]
    len: usize,
    records: Table<u8>,
}

impl SuccinctTree {
    /// A tree over strictly increasing keys, in linear time.
    ///
    /// # Errors
    /// [`Error::NotIncreasing`].
    pub fn new(keys: &[u64]) -> Result<Self, Error> {
        check_increasing(keys)?;
        let mut records = Buffer::zeroed(BlindNode::tree_len(keys.len()) + PADDING);
        super::write_records(keys, &mut records);
        Ok(Self {
            len: keys.len(),
            records: records.into(),
        })
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The size of the tree, without the 40 KB table that all trees share.
    pub fn size_in_bytes(&self) -> usize {
        self.records.size_in_bytes()
    }

    /// The number of keys below `x`.
    #[inline]
    pub fn rank(&self, x: u64, key: impl FnMut(usize) -> u64) -> usize {
        super::rank(&self.records, self.len, x, key)
    }

    /// The position of the greatest key that is at most `x`.
    #[inline]
    pub fn predecessor(&self, x: u64, key: impl FnMut(usize) -> u64) -> Option<usize> {
        let above = x.checked_add(1);
        let end = above.map_or(self.len, |above| self.rank(above, key));
        end.checked_sub(1)
    }

    /// The position of the least key that is at least `x`.
    #[inline]
    pub fn successor(&self, x: u64, key: impl FnMut(usize) -> u64) -> Option<usize> {
        Some(self.rank(x, key)).filter(|&position| position < self.len)
    }
}

impl Archivable for SuccinctTree {
    const KIND: &'static str = "fusion::SuccinctTree";

    fn check(&self) -> Result<(), &'static str> {
        let fits = self.records.len() == BlindNode::tree_len(self.len) + PADDING;
        fits.then_some(())
            .ok_or("the tree's size does not match its number of keys")
    }
}
