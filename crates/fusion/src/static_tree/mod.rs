//! A static B+ tree of fusion nodes, with no pointers.
//!
//! The leaves are the sorted keys, eight to a cache line. Child `c` of a level's node `i` is node
//! `9i + c` of the level below, and an inner node holds the least key under each child but its
//! first. Places with no key hold `u64::MAX`, which is below no query.

mod search;
mod vector;

use cpu::Cpu;
use storage::{Archivable, Buffer, Le, Table};

use crate::error::check_increasing;
use crate::node::Sketches;
use crate::{Error, FANOUT, NODE_KEYS};

/// A fixed set of keys, for predecessor, successor and rank in O(log₉ n) time.
///
/// It takes 11¼ bytes a key. A query reads one node on each level. With AVX-512 one instruction
/// compares the node's eight keys; elsewhere the node is searched by its sketches, as a
/// [`Node`](crate::Node) is. On a tree larger than the cache, the batch calls are several times
/// faster than single ones.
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
    /// The first node of each level above the leaves, from the root down.
    inner_starts: Table<u64>,
    /// The leaves, and then each level above them.
    nodes: Table<[u64; NODE_KEYS]>,
    /// One for each node, whatever the CPU, since an archive may be opened on another.
    sketches: Table<Sketches>,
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
        let (inner_starts, node_count) = levels(keys.len());
        let mut nodes = Buffer::<[u64; NODE_KEYS]>::zeroed(node_count);
        let places = nodes.as_flattened_mut();
        places[..keys.len()].copy_from_slice(keys);
        places[keys.len()..].fill(u64::MAX);

        let mut keys_under_child = NODE_KEYS;
        for &start in inner_starts.iter().rev() {
            let firsts = keys.iter().step_by(keys_under_child).enumerate();
            let separators = firsts.filter(|(child, _)| child % FANOUT != 0);
            let level = &mut places[start as usize * NODE_KEYS..];
            for (place, (_, &key)) in level.iter_mut().zip(separators) {
                *place = key;
            }
            keys_under_child = keys_under_child.saturating_mul(FANOUT);
        }

        let mut sketches = Buffer::zeroed(node_count);
        Cpu::best().run(
            #[inline(always)]
            |cpu| {
                for (sketches, keys) in sketches.iter_mut().zip(nodes.iter()) {
                    *sketches = Sketches::new(cpu, keys);
                }
            },
        );
        Self {
            len: keys.len(),
            inner_starts: inner_starts.into(),
            nodes: nodes.into(),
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
        let search = self.inner_starts.size_in_bytes() + self.sketches.size_in_bytes();
        self.nodes.size_in_bytes() + search
    }

    /// The keys, in increasing order.
    #[inline]
    pub fn as_slice(&self) -> &[u64] {
        let all = self.nodes.as_flattened();
        all.get(..self.len).unwrap_or_default()
    }

    /// The key that has `position` keys below it.
    #[inline]
    pub fn get(&self, position: usize) -> Option<u64> {
        self.as_slice().get(position).copied()
    }

    /// The keys, in increasing order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone {
        self.as_slice().iter().copied()
    }

    /// Whether `x` is a key.
    #[inline]
    pub fn contains(&self, x: u64) -> bool {
        self.predecessor(x) == Some(x)
    }

    /// The number of keys below `x`.
    #[inline]
    pub fn rank(&self, x: u64) -> usize {
        self.rank_on(Cpu::best(), x)
    }

    /// The greatest key that is at most `x`.
    #[inline]
    pub fn predecessor(&self, x: u64) -> Option<u64> {
        self.predecessor_on(Cpu::best(), x)
    }

    /// The least key that is at least `x`.
    #[inline]
    pub fn successor(&self, x: u64) -> Option<u64> {
        self.get(self.rank(x))
    }

    /// [`rank`](Self::rank) for each query.
    ///
    /// # Errors
    /// [`Error::BatchLengths`] if the slices differ in length.
    pub fn rank_batch(&self, queries: &[u64], answers: &mut [usize]) -> Result<(), Error> {
        self.batch(Cpu::best(), queries, answers, |x| x, |_, rank| rank)
    }

    /// [`predecessor`](Self::predecessor) for each query.
    ///
    /// # Errors
    /// [`Error::BatchLengths`] if the slices differ in length.
    pub fn predecessor_batch(
        &self,
        queries: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        let above = |x: u64| x.wrapping_add(1);
        let finish = |x, rank| self.predecessor_from(x, rank);
        self.batch(Cpu::best(), queries, answers, above, finish)
    }

    /// [`successor`](Self::successor) for each query.
    ///
    /// # Errors
    /// [`Error::BatchLengths`] if the slices differ in length.
    pub fn successor_batch(
        &self,
        queries: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        let finish = |_, rank| self.get(rank);
        self.batch(Cpu::best(), queries, answers, |x| x, finish)
    }

    /// Not part of the interface: lets the benchmarks and the fuzzer choose the CPU path.
    #[doc(hidden)]
    #[inline]
    pub fn predecessor_on(&self, cpu: Cpu, x: u64) -> Option<u64> {
        self.predecessor_from(x, self.rank_on(cpu, x.wrapping_add(1)))
    }

    #[inline]
    fn rank_on(&self, cpu: Cpu, x: u64) -> usize {
        cpu.run(
            #[inline(always)]
            move |cpu| self.descend(cpu, x),
        )
    }

    /// The predecessor of `x`, from the rank of `x.wrapping_add(1)`.
    #[inline(always)]
    fn predecessor_from(&self, x: u64, rank: usize) -> Option<u64> {
        let end = if x == u64::MAX { self.len } else { rank };
        self.get(end.wrapping_sub(1))
    }
}

/// The first node of each inner level from the root down, and the number of nodes, for `len` keys.
fn levels(len: usize) -> (Vec<u64>, usize) {
    let mut width = len.div_ceil(NODE_KEYS).max(1);
    let (mut starts, mut node_count) = (Vec::new(), width);
    while width > 1 {
        starts.insert(0, node_count as u64);
        width = width.div_ceil(FANOUT);
        node_count += width;
    }
    (starts, node_count)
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

impl Archivable for StaticTree {
    const KIND: &'static str = "fusion::StaticTree";

    fn check(&self) -> Result<(), &'static str> {
        let (inner_starts, node_count) = levels(self.len);
        let fits = *self.inner_starts == inner_starts
            && self.nodes.len() == node_count
            && self.sketches.len() == node_count;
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
        for len in (0..90).chain([647, 648, 649, 7000]) {
            let mut draw = || !(rng.u64(..) >> rng.u32(..64)) >> rng.u32(..64);
            let tree: StaticTree = (0..len).map(|_| draw()).collect();
            let near = |key: u64| [key.wrapping_sub(1), key, key.wrapping_add(1), draw()];
            let queries: Vec<u64> = tree.iter().chain([0, u64::MAX]).flat_map(near).collect();
            let rank = |&x: &u64| tree.as_slice().partition_point(|&key| key < x);
            let expected: Vec<usize> = queries.iter().map(rank).collect();
            for cpu in Cpu::available() {
                let mut ranks: Vec<_> = queries.iter().map(|&x| tree.rank_on(cpu, x)).collect();
                assert_eq!(ranks, expected);
                ranks.fill(usize::MAX);
                let done = tree.batch(cpu, &queries, &mut ranks, |x| x, |_, rank| rank);
                assert_eq!((done, &ranks), (Ok(()), &expected));
            }
        }
    }
}
