//! Many small succinct fusion trees in one array.

use storage::{Archivable, Le, Table};

use super::{BlindNode, PADDING};
use crate::Error;
use crate::error::{check_count, check_increasing, reserve};
use crate::implicit::Layout;

/// Millions of small [`SuccinctTree`](crate::SuccinctTree)s, packed with no allocation for each.
///
/// Every tree takes the room of the largest allowed, which is at most a byte a key: 6 bytes for 6
/// keys, 10 for 12, and 35 for 40. A query reads one key in a tree of up to 8, at most two up to 80,
/// and at most three beyond.
///
/// ```
/// // Tree t holds the first ten multiples of t + 1.
/// let key = |tree: usize, i: usize| ((tree + 1) * (i + 1)) as u64;
/// let mut builder = fusion::SuccinctForestBuilder::with_capacity(10, 1000)?;
/// for tree in 0..1000 {
///     builder.push(&std::array::from_fn::<_, 10, _>(|i| key(tree, i)))?;
/// }
/// let forest = builder.build();
/// assert_eq!(forest.rank(6, 30, |i| key(6, i)), Some(4));
/// # Ok::<(), fusion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub struct SuccinctForest {
    #[rkyv(with = Le)]
    len: usize,
    #[rkyv(with = Le)]
    max_keys: usize,
    /// Bytes for each tree: its number of keys, and then its records.
    #[rkyv(with = Le)]
    stride: usize,
    bytes: Table<u8>,
}

impl SuccinctForest {
    /// The most keys that a tree may be declared to hold.
    pub const MAX_KEYS: usize = u8::MAX as usize;

    /// The number of trees.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no tree.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The size of the trees, without the 40 KB table that all trees share.
    pub fn size_in_bytes(&self) -> usize {
        self.bytes.size_in_bytes()
    }

    /// The number of keys in a tree, or `None` if there is no such tree.
    #[inline]
    pub fn key_count(&self, tree: usize) -> Option<usize> {
        Some(self.parts(tree)?.0)
    }

    /// The number of a tree's keys below `x`, or `None` if there is no such tree.
    ///
    /// `key(i)` must give the tree's key `i`, and is only asked for `i` below its
    /// [`key_count`](Self::key_count). With other keys the answer is some rank up to that count.
    #[inline]
    pub fn rank(&self, tree: usize, x: u64, key: impl FnMut(usize) -> u64) -> Option<usize> {
        let (len, records) = self.parts(tree)?;
        Some(super::rank(records, len, x, key))
    }

    #[inline]
    fn parts(&self, tree: usize) -> Option<(usize, &[u8])> {
        let start = tree.checked_mul(self.stride).filter(|_| tree < self.len)?;
        let (&len, records) = self.bytes.get(start..)?.split_first()?;
        Some((usize::from(len).min(self.max_keys), records))
    }
}

fn stride(max_keys: usize) -> usize {
    1 + BlindNode::tree_len(max_keys)
}

impl Archivable for SuccinctForest {
    const KIND: &'static str = "fusion::SuccinctForest";

    fn check(&self) -> Result<(), &'static str> {
        let fits = self.max_keys <= Self::MAX_KEYS
            && self.stride == stride(self.max_keys)
            && self.len.saturating_mul(self.stride).checked_add(PADDING) == Some(self.bytes.len());
        fits.then_some(())
            .ok_or("the forest's size does not match its trees")
    }
}

/// Appends trees one after another to make a [`SuccinctForest`], whose page has an example.
#[derive(Clone, Debug)]
pub struct SuccinctForestBuilder {
    len: usize,
    max_keys: usize,
    stride: usize,
    bytes: Vec<u8>,
}

impl SuccinctForestBuilder {
    /// A builder for trees of at most `max_keys` keys each.
    ///
    /// # Errors
    /// [`Error::TooManyKeys`] past [`SuccinctForest::MAX_KEYS`].
    pub fn new(max_keys: usize) -> Result<Self, Error> {
        Self::with_capacity(max_keys, 0)
    }

    /// The same, with room for `trees` trees before it has to grow.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::OutOfMemory`].
    pub fn with_capacity(max_keys: usize, trees: usize) -> Result<Self, Error> {
        check_count(max_keys, SuccinctForest::MAX_KEYS)?;
        let stride = stride(max_keys);
        let mut bytes = reserve(trees, stride, PADDING)?;
        bytes.resize(PADDING, 0);
        Ok(Self {
            len: 0,
            max_keys,
            stride,
            bytes,
        })
    }

    /// Appends a tree over strictly increasing keys. Trees are numbered from 0.
    ///
    /// # Errors
    /// [`Error::TooManyKeys`] or [`Error::NotIncreasing`], and then nothing is appended.
    pub fn push(&mut self, keys: &[u64]) -> Result<(), Error> {
        check_count(keys.len(), self.max_keys)?;
        check_increasing(keys)?;
        let start = self.len * self.stride;
        self.bytes.resize(start + self.stride + PADDING, 0);
        self.bytes[start] = keys.len() as u8;
        super::write_records(keys, &mut self.bytes[start + 1..]);
        self.len += 1;
        Ok(())
    }

    /// The forest of the trees appended.
    pub fn build(self) -> SuccinctForest {
        SuccinctForest {
            len: self.len,
            max_keys: self.max_keys,
            stride: self.stride,
            bytes: self.bytes.into(),
        }
    }
}
