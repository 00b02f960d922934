//! Iteration from both ends.

use std::iter::FusedIterator;
use std::ops::{RangeBounds, RangeInclusive};

use cpu::Cpu;

use super::DynamicTree;
use super::keys::Keys;
use super::page::PageId;
use super::path::{MAX_BOUGHS, Path};
use crate::{FANOUT, inclusive};

/// Each node from the root down, with the rank at which it was left.
type Cursor = Path<(usize, usize), { 2 * (MAX_BOUGHS + 1) }>;

/// The keys of a [`DynamicTree`] that lie in a range, in increasing order.
#[derive(Clone, Debug)]
pub struct Range<'a> {
    tree: &'a DynamicTree,
    /// The values that neither end has passed.
    remaining: Option<RangeInclusive<u64>>,
    /// The ways to the two gaps between keys where the ends stand.
    front: Cursor,
    back: Cursor,
}

impl<'a> Range<'a> {
    pub(super) fn new(tree: &'a DynamicTree, range: impl RangeBounds<u64>) -> Self {
        let remaining = inclusive(range);
        let (mut front, mut back) = (Cursor::new(), Cursor::new());
        if let Some(values) = &remaining {
            let (root, cpu) = (tree.root as usize, Cpu::best());
            tree.enter(&mut front, root, |keys| keys.rank(cpu, *values.start()));
            tree.enter(&mut back, root, |keys| {
                let (below, is_key) = keys.find(cpu, *values.end());
                below + usize::from(is_key)
            });
        }
        Self {
            tree,
            remaining,
            front,
            back,
        }
    }
}

/// Here a node is its level, counted from the root, and a number. An upper node has its page's
/// number, and a lower node nine times that plus its place in the page.
impl DynamicTree {
    pub(super) fn keys_of(&self, level: usize, id: usize) -> &Keys {
        let (page, place) = ((id / FANOUT) as PageId, id % FANOUT);
        match (level / 2 < self.height, level % 2) {
            (true, 0) => &self.boughs[id as PageId].keys,
            (true, _) => &self.boughs[page].children[place].keys,
            (false, 0) => &self.twigs[id as PageId].keys,
            (false, _) => &self.twigs[page].children[place].keys,
        }
    }

    pub(super) fn child_of(&self, level: usize, id: usize, rank: usize) -> Option<usize> {
        let (page, place) = ((id / FANOUT) as PageId, id % FANOUT);
        match (level / 2 < self.height, level % 2) {
            (_, 0) => Some(id * FANOUT + rank),
            (true, _) => Some(self.boughs[page].children[place].children[rank] as usize),
            (false, _) => None,
        }
    }

    /// Extends `path` by the node `id` and on down to a leaf, through the gaps that `choose` picks.
    fn enter(&self, path: &mut Cursor, id: usize, choose: impl Fn(&Keys) -> usize) {
        let mut next = Some(id);
        while let Some(id) = next {
            let rank = choose(self.keys_of(path.len(), id));
            next = self.child_of(path.len(), id, rank);
            path.push((id, rank));
        }
    }

    /// Moves the end of `path` over the key after it, or before it, and gives that key.
    #[inline]
    fn step(&self, path: &mut Cursor, forwards: bool) -> Option<u64> {
        loop {
            let (id, gap) = path.pop()?;
            let keys = self.keys_of(path.len(), id);
            let rank = if forwards { gap } else { gap.wrapping_sub(1) };
            if rank < keys.len() {
                let gap = rank + usize::from(forwards);
                let child = self.child_of(path.len(), id, gap);
                path.push((id, gap));
                if let Some(child) = child {
                    self.enter(path, child, |keys| if forwards { 0 } else { keys.len() });
                }
                return Some(keys.get(rank));
            }
        }
    }
}

impl Iterator for Range<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        let values = self.remaining.take()?;
        let key = self
            .tree
            .step(&mut self.front, true)
            .filter(|key| values.contains(key))?;
        self.remaining = key.checked_add(1).map(|first| first..=*values.end());
        Some(key)
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Range<'_> {
    fn next_back(&mut self) -> Option<u64> {
        let values = self.remaining.take()?;
        let key = self
            .tree
            .step(&mut self.back, false)
            .filter(|key| values.contains(key))?;
        self.remaining = key.checked_sub(1).map(|last| *values.start()..=last);
        Some(key)
    }
}

impl FusedIterator for Range<'_> {}

/// All the keys of a [`DynamicTree`], in increasing order.
#[derive(Clone, Debug)]
pub struct Iter<'a> {
    keys: Range<'a>,
    len: usize,
}

impl Iterator for Iter<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.len = self.len.checked_sub(1)?;
        self.keys.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Iter<'_> {
    fn next_back(&mut self) -> Option<u64> {
        self.len = self.len.checked_sub(1)?;
        self.keys.next_back()
    }
}

impl ExactSizeIterator for Iter<'_> {}
impl FusedIterator for Iter<'_> {}

impl<'a> IntoIterator for &'a DynamicTree {
    type Item = u64;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        Iter {
            keys: self.range(..),
            len: self.len,
        }
    }
}

/// The keys that a [`DynamicTree`] held, in increasing order.
#[derive(Clone, Debug)]
pub struct IntoIter(std::vec::IntoIter<u64>);

impl Iterator for IntoIter {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for IntoIter {
    fn next_back(&mut self) -> Option<u64> {
        self.0.next_back()
    }
}

impl ExactSizeIterator for IntoIter {}
impl FusedIterator for IntoIter {}

impl IntoIterator for DynamicTree {
    type Item = u64;
    type IntoIter = IntoIter;

    fn into_iter(self) -> IntoIter {
        IntoIter(Vec::from_iter(&self).into_iter())
    }
}
