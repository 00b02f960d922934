//! A static B+ tree whose blocks are pairs of fusion nodes, with no pointers.
//!
//! The leaves are the sorted keys, sixteen to a block. Child `c` of a level's block `i` is block
//! `17i + c` of the level below, and an inner block holds the least key under each child but its
//! first. Places with no key hold `u64::MAX`, which is below no query.

mod search;

use std::iter::Copied;
use std::ops::RangeBounds;
use std::slice;

use cpu::Cpu;
use storage::{Archivable, Buffer, Le, Table};

use crate::error::check_increasing;
use crate::node::Sketches;
use crate::{Error, NODE_KEYS};
use search::{Predecessor, Rank, Successor};

/// Two nodes in neighbouring cache lines, which cost hardly more to reach than one.
type Block = [[u64; NODE_KEYS]; 2];

const BLOCK_KEYS: usize = 2 * NODE_KEYS;
const BLOCK_FANOUT: usize = BLOCK_KEYS + 1;

/// A fixed set of keys, for predecessor, successor and rank in O(log n / log w) time.
///
/// It takes 10⅝ bytes a key. A query visits a pair of nodes on each of about log₁₇ n levels. With
/// AVX2 or AVX-512 it compares the pair's keys in vectors; elsewhere one node of the pair is searched
/// by its sketches, as a [`Node`](crate::Node) is. On a tree larger than the cache, the batch calls
/// are several times faster than single ones.
///
/// ```
/// let tree: fusion::StaticTree = [92, 3, 15, 14, 65, 3].into_iter().collect();
/// assert_eq!(tree.rank(15), 2);
/// assert_eq!(tree.successor(16), Some(65));
///
/// let mut answers = [None; 3];
/// tree.predecessor_batch(&[2, 14, 64], &mut answers)?;
/// assert_eq!(answers, [None, Some(14), Some(15)]);
/// # Ok::<(), fusion::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub struct StaticTree {
    #[rkyv(with = Le)]
    len: usize,
    /// For each inner level from the root down: block `b`'s first child is `17b` minus this.
    child_offsets: Table<u64>,
    /// The leaves, and then each level above them.
    blocks: Table<Block>,
    /// One for each node, whatever the CPU, since an archive may be opened on another.
    sketches: Table<[Sketches; 2]>,
}

impl StaticTree {
    /// A tree of strictly increasing keys, in linear time. `collect` takes keys in any order.
    ///
    /// # Errors
    /// [`Error::NotIncreasing`].
    pub fn new(keys: &[u64]) -> Result<Self, Error> {
        check_increasing(keys)?;
        Ok(Self::build(keys))
    }

    fn build(keys: &[u64]) -> Self {
        let (starts, block_count) = levels(keys.len());
        let mut blocks = Buffer::<Block>::zeroed(block_count);
        let places = blocks.as_flattened_mut().as_flattened_mut();
        places[..keys.len()].copy_from_slice(keys);
        places[keys.len()..].fill(u64::MAX);

        let mut keys_under_child = BLOCK_KEYS;
        for &start in &starts[1..] {
            let firsts = keys.iter().step_by(keys_under_child).enumerate();
            let separators = firsts.filter(|(child, _)| child % BLOCK_FANOUT != 0);
            let level = &mut places[start * BLOCK_KEYS..];
            for (place, (_, &key)) in level.iter_mut().zip(separators) {
                *place = key;
            }
            keys_under_child = keys_under_child.saturating_mul(BLOCK_FANOUT);
        }

        let mut sketches = Buffer::<[Sketches; 2]>::zeroed(block_count);
        Cpu::best().run(
            #[inline(always)]
            |cpu| {
                let nodes = blocks.as_flattened();
                for (sketches, keys) in sketches.as_flattened_mut().iter_mut().zip(nodes) {
                    *sketches = Sketches::new(cpu, keys);
                }
            },
        );
        Self {
            len: keys.len(),
            child_offsets: child_offsets(&starts).into(),
            blocks: blocks.into(),
            sketches: sketches.into(),
        }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The size of the tree, keys included.
    pub fn size_in_bytes(&self) -> usize {
        let search = self.child_offsets.size_in_bytes() + self.sketches.size_in_bytes();
        self.blocks.size_in_bytes() + search
    }

    /// The keys, in increasing order.
    #[inline]
    pub fn as_slice(&self) -> &[u64] {
        let all = self.blocks.as_flattened().as_flattened();
        all.get(..self.len).unwrap_or_default()
    }

    /// The key that has `position` keys below it.
    #[inline]
    pub fn get(&self, position: usize) -> Option<u64> {
        self.as_slice().get(position).copied()
    }

    /// The keys, in increasing order.
    ///
    /// ```
    /// let tree = fusion::StaticTree::new(&[3, 14, 15])?;
    /// assert!(tree.iter().rev().eq([15, 14, 3]));
    /// assert_eq!(Vec::from_iter(&tree), [3, 14, 15]);
    /// # Ok::<(), fusion::Error>(())
    /// ```
    pub fn iter(&self) -> Copied<slice::Iter<'_, u64>> {
        self.as_slice().iter().copied()
    }

    /// The keys in `range`, in increasing order. A range that ends before it starts has none.
    ///
    /// It takes two searches, after which the iterator knows its length.
    ///
    /// ```
    /// let tree = fusion::StaticTree::new(&[3, 14, 15, 65, 92])?;
    /// assert!(tree.range(10..65).eq([14, 15]));
    /// assert_eq!(tree.range(15..).len(), 3);
    /// # Ok::<(), fusion::Error>(())
    /// ```
    pub fn range(&self, range: impl RangeBounds<u64>) -> Copied<slice::Iter<'_, u64>> {
        let keys = crate::inclusive(range).and_then(|values| {
            let above = values.end().checked_add(1);
            let end = above.map_or(self.len, |above| self.rank(above));
            self.as_slice().get(self.rank(*values.start())..end)
        });
        keys.unwrap_or_default().iter().copied()
    }

    /// Whether `x` is a key.
    #[inline]
    pub fn contains(&self, x: u64) -> bool {
        self.predecessor(x) == Some(x)
    }

    /// The number of keys below `x`.
    #[inline]
    pub fn rank(&self, x: u64) -> usize {
        self.ask::<Rank>(Cpu::best(), x)
    }

    /// The greatest key that is at most `x`.
    #[inline]
    pub fn predecessor(&self, x: u64) -> Option<u64> {
        self.predecessor_on(Cpu::best(), x)
    }

    /// The least key that is at least `x`.
    #[inline]
    pub fn successor(&self, x: u64) -> Option<u64> {
        self.ask::<Successor>(Cpu::best(), x)
    }

    /// [`rank`](Self::rank) for each query.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn rank_batch(&self, queries: &[u64], answers: &mut [usize]) -> Result<(), Error> {
        self.ask_batch::<Rank>(Cpu::best(), queries, answers)
    }

    /// [`predecessor`](Self::predecessor) for each query.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn predecessor_batch(
        &self,
        queries: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        self.ask_batch::<Predecessor>(Cpu::best(), queries, answers)
    }

    /// [`successor`](Self::successor) for each query.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn successor_batch(
        &self,
        queries: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        self.ask_batch::<Successor>(Cpu::best(), queries, answers)
    }

    /// Not part of the interface: lets the benchmarks and the fuzzer choose the CPU path.
    #[doc(hidden)]
    #[inline]
    pub fn predecessor_on(&self, cpu: Cpu, x: u64) -> Option<u64> {
        self.ask::<Predecessor>(cpu, x)
    }
}

/// The first block of each level from the leaves up, and the number of blocks, for `len` keys.
fn levels(len: usize) -> (Vec<usize>, usize) {
    let mut width = len.div_ceil(BLOCK_KEYS).max(1);
    let (mut starts, mut block_count) = (vec![0], width);
    while width > 1 {
        starts.push(block_count);
        width = width.div_ceil(BLOCK_FANOUT);
        block_count += width;
    }
    (starts, block_count)
}

fn child_offsets(starts: &[usize]) -> Vec<u64> {
    let offset = |pair: &[usize]| (pair[1] * BLOCK_FANOUT - pair[0]) as u64;
    starts.windows(2).rev().map(offset).collect()
}

impl Default for StaticTree {
    fn default() -> Self {
        Self::build(&[])
    }
}

/// Sorts the keys and drops repeats.
impl FromIterator<u64> for StaticTree {
    fn from_iter<I: IntoIterator<Item = u64>>(keys: I) -> Self {
        Self::build(&crate::sorted_set(keys))
    }
}

impl<'a> IntoIterator for &'a StaticTree {
    type Item = u64;
    type IntoIter = Copied<slice::Iter<'a, u64>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Archivable for StaticTree {
    const KIND: &'static str = "fusion::StaticTree";

    fn check(&self) -> Result<(), &'static str> {
        let (starts, block_count) = levels(self.len);
        let fits = self.blocks.len() == block_count
            && self.sketches.len() == block_count
            && *self.child_offsets == child_offsets(&starts);
        fits.then_some(())
            .ok_or("the tree's levels do not match its number of keys")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_agrees_with_a_binary_search_alone_and_in_batches() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in (0..50).chain(75..125).chain([272, 400, 1500, 1900, 9000]) {
            let mut draw = || !(rng.u64(..) >> rng.u32(..64)) >> rng.u32(..64);
            let tree: StaticTree = (0..len).map(|_| draw()).collect();
            let near = |key: u64| [key.wrapping_sub(1), key, key.wrapping_add(1), draw()];
            let queries: Vec<u64> = tree.iter().chain([0, u64::MAX]).flat_map(near).collect();
            let rank = |&x: &u64| tree.as_slice().partition_point(|&key| key < x);
            let expected: Vec<usize> = queries.iter().map(rank).collect();
            for cpu in Cpu::available() {
                let mut ranks: Vec<_> = queries.iter().map(|&x| tree.ask::<Rank>(cpu, x)).collect();
                assert_eq!(ranks, expected);
                ranks.fill(usize::MAX);
                let done = tree.ask_batch::<Rank>(cpu, &queries, &mut ranks);
                assert_eq!((done, &ranks), (Ok(()), &expected));
                for &x in &queries {
                    let keys = tree.as_slice();
                    let expected = keys[..keys.partition_point(|&key| key <= x)]
                        .last()
                        .copied();
                    assert_eq!(tree.predecessor_on(cpu, x), expected);
                }
            }
        }
    }
}
