//! The dynamic fusion tree: a B-tree whose nodes are searched and updated in constant time.

mod arena;
mod counts;
mod iter;
mod keys;
mod node;
mod page;
mod path;
mod patterns;
#[cfg(test)]
mod tests;
mod update;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::hint::select_unpredictable;
use std::ops::RangeBounds;

use cpu::Cpu;

use arena::Arena;
use counts::Counts;
pub use iter::{IntoIter, Iter, Range};
use keys::Keys;
use page::{Bough, PageId, Twig};

/// About half a megabyte, which is a small second-level cache.
const CACHED_PAGES: u64 = 512;

/// An ordered set of keys that can change: Pătraşcu and Thorup's dynamic fusion tree (2014).
///
/// It is used like a `BTreeSet<u64>`, but takes and gives keys by value. A node of up to eight keys
/// holds their sketches with *don't-care* bits, and is searched, gains a key or loses one in a
/// constant number of word operations on every CPU. So a query takes O(log n / log w) time, and so
/// does an update, amortised over the doubling of the arrays that hold the nodes. With AVX2 or
/// AVX-512 a query compares a node's keys in vectors, and only an update reads the sketches.
///
/// A key takes about 23 bytes after random insertions, 39 after sorted ones, and 12 after `collect`;
/// the smallest tree takes 921. Removed keys' memory is reused, and
/// [`shrink_to_fit`](Self::shrink_to_fit) gives it back.
///
/// ```
/// let mut tree = fusion::DynamicTree::from([30, 10]);
/// assert!(tree.insert(20));
/// assert_eq!(tree.predecessor(29), Some(20));
/// assert!(tree.remove(20));
/// assert_eq!(tree.predecessor(29), Some(10));
/// assert!(tree.range(5..).rev().eq([30, 10]));
/// ```
#[derive(Clone)]
pub struct DynamicTree {
    boughs: Arena<Bough>,
    twigs: Arena<Twig>,
    counts: Counts,
    /// A twig if there is no bough above them.
    root: PageId,
    /// The number of boughs from the root to any twig.
    height: usize,
    len: usize,
}

impl DynamicTree {
    /// An empty tree.
    pub fn new() -> Self {
        Self::build(Vec::new())
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The size of the nodes and their counts, with those that wait to be reused.
    pub fn size_in_bytes(&self) -> usize {
        self.boughs.size_in_bytes() + self.twigs.size_in_bytes() + self.counts.size_in_bytes()
    }

    /// Whether `x` is a key.
    #[inline]
    pub fn contains(&self, x: u64) -> bool {
        self.predecessor(x) == Some(x)
    }

    /// The greatest key that is at most `x`.
    #[inline]
    pub fn predecessor(&self, x: u64) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.predecessor_on(cpu, x),
        )
    }

    /// The least key that is at least `x`.
    #[inline]
    pub fn successor(&self, x: u64) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.successor_on(cpu, x),
        )
    }

    /// The number of keys below `x`.
    ///
    /// It visits the nodes that a search does, and adds up at most 80 counts for each two levels.
    /// That takes 1.1 to 1.6 times as long as a search, and the counts add under 5% to an update.
    ///
    /// ```
    /// let mut tree = fusion::DynamicTree::from([30, 10]);
    /// assert_eq!(tree.rank(30), 1);
    /// tree.insert(20);
    /// assert_eq!((tree.rank(30), tree.rank(31)), (2, 3));
    /// ```
    pub fn rank(&self, x: u64) -> usize {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.rank_on(cpu, x),
        )
    }

    /// The key that has `rank` keys below it, or `None` if there are too few. It takes about as
    /// long as [`rank`](Self::rank).
    ///
    /// ```
    /// let tree = fusion::DynamicTree::from([30, 10, 20]);
    /// assert_eq!(tree.select(tree.len() / 2), Some(20)); // the median
    /// assert_eq!(tree.select(3), None);
    /// ```
    pub fn select(&self, rank: usize) -> Option<u64> {
        if rank >= self.len {
            return None;
        }
        Cpu::best().run(
            #[inline(always)]
            move |_| self.key_of_rank(rank).break_value(),
        )
    }

    /// The least key.
    pub fn first(&self) -> Option<u64> {
        self.successor(0)
    }

    /// The greatest key.
    pub fn last(&self) -> Option<u64> {
        // The way down ends in the last leaf, which is empty only if the tree is.
        let mut last = None;
        self.descend(|keys| {
            last = keys.len().checked_sub(1).map(|rank| keys.get(rank));
            keys.len()
        });
        last
    }

    /// The keys, in increasing order.
    pub fn iter(&self) -> Iter<'_> {
        self.into_iter()
    }

    /// The keys in `range`, in increasing order. A range that ends before it starts has none.
    pub fn range(&self, range: impl RangeBounds<u64>) -> Range<'_> {
        Range::new(self, range)
    }

    /// Adds `x`, and tells whether it was new.
    ///
    /// # Panics
    /// If the tree would pass 3.9 TB, which takes more than 6·10¹⁰ keys.
    pub fn insert(&mut self, x: u64) -> bool {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.insert_on(cpu, x),
        )
    }

    /// Removes `x`, and tells whether it was a key.
    pub fn remove(&mut self, x: u64) -> bool {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.remove_on(cpu, x),
        )
    }

    /// Removes and gives the least key.
    pub fn pop_first(&mut self) -> Option<u64> {
        self.first().filter(|&key| self.remove(key))
    }

    /// Removes and gives the greatest key.
    pub fn pop_last(&mut self) -> Option<u64> {
        self.last().filter(|&key| self.remove(key))
    }

    /// Keeps only the keys for which `keep` is true, asked in increasing order. Linear time.
    pub fn retain(&mut self, mut keep: impl FnMut(u64) -> bool) {
        *self = Self::build(self.iter().filter(|&key| keep(key)).collect());
    }

    /// Packs the keys into the fewest nodes, and frees the rest. Linear time.
    pub fn shrink_to_fit(&mut self) {
        self.retain(|_| true);
    }

    /// Removes every key, and frees their memory.
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    #[inline(always)]
    fn predecessor_on(&self, cpu: Cpu, x: u64) -> Option<u64> {
        let Some(above) = x.checked_add(1) else {
            return self.last();
        };
        let mut best = (&Keys::EMPTY, 0);
        self.descend(
            #[inline(always)]
            |keys| {
                let end = keys.rank(cpu, above);
                best = select_unpredictable(end > 0, (keys, end), best);
                end
            },
        );
        Some(best.0.get(best.1.checked_sub(1)?))
    }

    #[inline(always)]
    fn successor_on(&self, cpu: Cpu, x: u64) -> Option<u64> {
        let mut best = (&Keys::EMPTY, 0);
        self.descend(
            #[inline(always)]
            |keys| {
                let rank = keys.rank(cpu, x);
                best = select_unpredictable(rank < keys.len(), (keys, rank), best);
                rank
            },
        );
        (best.1 < best.0.len()).then(|| best.0.get(best.1))
    }

    /// Goes down to a leaf through the children that `choose` picks. It does not stop at an equal
    /// key: with no branch to mispredict, the next query can start while this one waits for memory.
    #[inline(always)]
    fn descend<'a>(&'a self, mut choose: impl FnMut(&'a Keys) -> usize) {
        let mut id = self.root;
        for depth in 0..self.height {
            // The first two levels have at most 82 boughs.
            if depth > 1 && self.is_large(depth) {
                self.boughs.prefetch(id);
            }
            let bough = &self.boughs[id];
            let fork = &bough.children[if bough.keys.is_empty() {
                0
            } else {
                choose(&bough.keys)
            }];
            id = fork.children[choose(&fork.keys)];
        }
        if self.is_large(self.height) {
            self.twigs.prefetch(id);
        }
        let twig = &self.twigs[id];
        let leaf = &twig.children[choose(&twig.keys)];
        choose(&leaf.keys);
    }

    /// Whether the pages with `depth` boughs above them are too many to stay in the cache. If they
    /// are few, the prefetch of one takes longer than its search.
    #[inline(always)]
    fn is_large(&self, depth: usize) -> bool {
        // A level has about 2⁶ times fewer pages than the one below, and a twig about 2⁶ keys.
        self.len as u64 >> (6 * (self.height - depth + 1)) > CACHED_PAGES
    }
}

impl Default for DynamicTree {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for DynamicTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl PartialEq for DynamicTree {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.iter().eq(other)
    }
}

impl Eq for DynamicTree {}

impl Hash for DynamicTree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len.hash(state);
        self.iter().for_each(|key| key.hash(state));
    }
}

/// Sorts the keys and drops repeats, which is faster than inserting each.
impl FromIterator<u64> for DynamicTree {
    fn from_iter<I: IntoIterator<Item = u64>>(keys: I) -> Self {
        Self::build(crate::sorted_set(keys))
    }
}

impl<const N: usize> From<[u64; N]> for DynamicTree {
    fn from(keys: [u64; N]) -> Self {
        keys.into_iter().collect()
    }
}

impl Extend<u64> for DynamicTree {
    fn extend<I: IntoIterator<Item = u64>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}
