//! Iteration from both ends.

use std::iter::FusedIterator;
use std::ops::{Bound, RangeBounds, RangeInclusive};

use cpu::Cpu;

use super::DynamicTree;
use super::node::NodeId;
use super::path::Path;

/// The keys of a [`DynamicTree`] that lie in a range, in increasing order.
#[derive(Clone, Debug)]
pub struct Range<'a> {
    tree: &'a DynamicTree,
    /// The values that neither end has passed.
    remaining: Option<RangeInclusive<u64>>,
    /// The ways to the two gaps between keys where the ends stand.
    front: Path,
    back: Path,
}

impl<'a> Range<'a> {
    pub(super) fn new(tree: &'a DynamicTree, range: impl RangeBounds<u64>) -> Self {
        let remaining = inclusive(range);
        let (mut front, mut back) = (Path::default(), Path::default());
        if let Some(values) = &remaining {
            let (mut first, mut last, cpu) = (tree.root, tree.root, Cpu::best());
            for _ in 0..tree.levels {
                let start = tree.nodes[first].locate(cpu, *values.start()).keys_below();
                let end = tree.nodes[last].locate(cpu, *values.end()).keys_up_to();
                front.push(first, start);
                back.push(last, end);
                first = tree.nodes[first].children[start];
                last = tree.nodes[last].children[end];
            }
        }
        Self {
            tree,
            remaining,
            front,
            back,
        }
    }
}

fn inclusive(range: impl RangeBounds<u64>) -> Option<RangeInclusive<u64>> {
    let first = match range.start_bound() {
        Bound::Included(&first) => first,
        Bound::Excluded(before) => before.checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let last = match range.end_bound() {
        Bound::Included(&last) => last,
        Bound::Excluded(after) => after.checked_sub(1)?,
        Bound::Unbounded => u64::MAX,
    };
    Some(first..=last)
}

impl DynamicTree {
    /// Extends `path` from the gap `rank` of a node down to a leaf, taking `edge` of each node.
    fn enter(&self, path: &mut Path, mut id: NodeId, mut rank: usize, edge: fn(usize) -> usize) {
        path.push(id, rank);
        while path.len() < self.levels {
            id = self.nodes[id].children[rank];
            rank = edge(self.nodes[id].len());
            path.push(id, rank);
        }
    }
}

impl Iterator for Range<'_> {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        let (values, nodes) = (self.remaining.take()?, &self.tree.nodes);
        let mut upwards = std::iter::from_fn(|| self.front.pop());
        let (id, rank) = upwards.find(|&(id, rank)| rank < nodes[id].len())?;
        let key = Some(nodes[id].key(rank)).filter(|key| values.contains(key))?;
        self.tree.enter(&mut self.front, id, rank + 1, |_| 0);
        self.remaining = key.checked_add(1).map(|first| first..=*values.end());
        Some(key)
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Range<'_> {
    fn next_back(&mut self) -> Option<u64> {
        let (values, nodes) = (self.remaining.take()?, &self.tree.nodes);
        let (id, rank) = std::iter::from_fn(|| self.back.pop()).find(|&(_, rank)| rank > 0)?;
        let key = Some(nodes[id].key(rank - 1)).filter(|key| values.contains(key))?;
        self.tree.enter(&mut self.back, id, rank - 1, |len| len);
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
