//! Many small fusion trees, with their keys, in one array.

use cpu::Cpu;
use storage::{Archivable, Le, Table};

use crate::Error;
use crate::error::{check_count, check_increasing, reserve};
use crate::implicit::Layout;
use crate::node::Sketches;

impl Layout for Sketches {
    #[inline(always)]
    fn record_len(keys: usize) -> usize {
        if keys < 2 { 0 } else { 2 }
    }
}

/// Millions of small fusion trees with their keys, packed with no allocation for each.
///
/// Every tree takes the room of the largest allowed: a word for each key, two for each node of up
/// to eight keys, and a byte. A query searches the sketches of one node on each level: one up to 8
/// keys, two up to 80, and three beyond. [`SuccinctForest`](crate::SuccinctForest) takes a tenth of
/// the space if the keys can be had from elsewhere.
///
/// ```
/// let mut builder = fusion::ForestBuilder::new(4)?;
/// builder.push(&[10, 20, 30])?;
/// builder.push(&[5])?;
/// let forest = builder.build();
/// assert_eq!(forest.rank(0, 25), Some(2));
/// assert_eq!(forest.get(1), Some(&[5][..]));
/// assert_eq!(forest.rank(2, 25), None);
/// # Ok::<(), fusion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub struct Forest {
    #[rkyv(with = Le)]
    max_keys: usize,
    /// Words for each tree: `max_keys` for keys, and then the sketches of its nodes.
    #[rkyv(with = Le)]
    stride: usize,
    key_counts: Table<u8>,
    words: Table<u64>,
}

impl Forest {
    /// The most keys that a tree may be declared to hold.
    pub const MAX_KEYS: usize = u8::MAX as usize;

    /// The number of trees.
    pub fn len(&self) -> usize {
        self.key_counts.len()
    }

    /// Whether there is no tree.
    pub fn is_empty(&self) -> bool {
        self.key_counts.is_empty()
    }

    /// The size of the trees, keys included.
    pub fn size_in_bytes(&self) -> usize {
        self.key_counts.size_in_bytes() + self.words.size_in_bytes()
    }

    /// The keys of a tree in increasing order, or `None` if there is no such tree.
    #[inline]
    pub fn get(&self, tree: usize) -> Option<&[u64]> {
        Some(self.parts(tree)?.0)
    }

    /// The number of a tree's keys below `x`, or `None` if there is no such tree.
    #[inline]
    pub fn rank(&self, tree: usize, x: u64) -> Option<usize> {
        let (keys, records) = self.parts(tree)?;
        Some(Cpu::best().run(
            #[inline(always)]
            |cpu| rank(cpu, keys, records, x),
        ))
    }

    #[inline]
    fn parts(&self, tree: usize) -> Option<(&[u64], &[u64])> {
        let len = usize::from(*self.key_counts.get(tree)?);
        let words = self.words.get(tree.checked_mul(self.stride)?..)?;
        let (keys, records) = words.get(..self.stride)?.split_at_checked(self.max_keys)?;
        Some((keys.get(..len)?, records))
    }
}

#[inline(always)]
fn rank(cpu: Cpu, keys: &[u64], records: &[u64], x: u64) -> usize {
    Sketches::descend(
        keys.len(),
        #[inline(always)]
        |place| {
            let key = |i| keys[place.position(i)];
            match records
                .get(place.offset..)
                .and_then(<[_]>::first_chunk::<2>)
            {
                Some(&record) if place.len > 1 => {
                    bytemuck::cast::<_, Sketches>(record).rank(cpu, place.len, x, key)
                }
                _ => usize::from(key(0) < x),
            }
        },
    )
}

fn stride(max_keys: usize) -> usize {
    max_keys + Sketches::tree_len(max_keys)
}

impl Archivable for Forest {
    const KIND: &'static str = "fusion::Forest";

    fn check(&self) -> Result<(), &'static str> {
        let fits = self.max_keys <= Self::MAX_KEYS
            && self.stride == stride(self.max_keys)
            && self.len().checked_mul(self.stride) == Some(self.words.len());
        fits.then_some(())
            .ok_or("the forest's size does not match its trees")
    }
}

/// Appends trees one after another to make a [`Forest`], whose page has an example.
#[derive(Clone, Debug)]
pub struct ForestBuilder {
    max_keys: usize,
    stride: usize,
    key_counts: Vec<u8>,
    words: Vec<u64>,
}

impl ForestBuilder {
    /// A builder for trees of at most `max_keys` keys each.
    ///
    /// # Errors
    /// [`Error::TooManyKeys`] past [`Forest::MAX_KEYS`].
    pub fn new(max_keys: usize) -> Result<Self, Error> {
        Self::with_capacity(max_keys, 0)
    }

    /// The same, with room for `trees` trees before it has to grow.
    ///
    /// # Errors
    /// As [`new`](Self::new), or [`Error::OutOfMemory`].
    pub fn with_capacity(max_keys: usize, trees: usize) -> Result<Self, Error> {
        check_count(max_keys, Forest::MAX_KEYS)?;
        let stride = stride(max_keys);
        Ok(Self {
            max_keys,
            stride,
            key_counts: reserve(trees, 1, 0)?,
            words: reserve(trees, stride, 0)?,
        })
    }

    /// Appends a tree of strictly increasing keys. Trees are numbered from 0.
    ///
    /// # Errors
    /// [`Error::TooManyKeys`] or [`Error::NotIncreasing`], and then nothing is appended.
    pub fn push(&mut self, keys: &[u64]) -> Result<(), Error> {
        check_count(keys.len(), self.max_keys)?;
        check_increasing(keys)?;
        let start = self.words.len();
        self.key_counts.push(keys.len() as u8);
        self.words.extend_from_slice(keys);
        self.words.resize(start + self.stride, 0);
        let records = &mut self.words[start + self.max_keys..];
        Cpu::best().run(
            #[inline(always)]
            |cpu| {
                Sketches::for_each_node(
                    keys,
                    #[inline(always)]
                    |offset, keys| {
                        let record: [u64; 2] = bytemuck::cast(Sketches::new(cpu, keys));
                        records[offset..][..2].copy_from_slice(&record);
                    },
                );
            },
        );
        Ok(())
    }

    /// The forest of the trees appended.
    pub fn build(self) -> Forest {
        Forest {
            max_keys: self.max_keys,
            stride: self.stride,
            key_counts: self.key_counts.into(),
            words: self.words.into(),
        }
    }
}
