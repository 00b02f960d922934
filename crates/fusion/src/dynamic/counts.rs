//! The number of keys in and under each page, and the rank and select that follow from it.
//!
//! The counts lie apart from the pages, in arrays by page number. So a search for a key reads no
//! more lines for their sake, and an update changes one count for each page on its way. In return,
//! rank and select add up the pages that they pass over: at most 80 for each bough on their way.
//!
//! ```text
//! keys of a node         20         50
//! its children      [7]      [4]         [6]     the keys under each
//! ranks             0..7  7  8..12  12   13..19
//! ```

use std::convert::Infallible;
use std::ops::ControlFlow;

use cpu::Cpu;

use super::DynamicTree;
use super::keys::Keys;
use super::page::{Fork, PageId};

/// Which arena a page is in.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Bough,
    Twig,
}

/// For each page in use, the keys in it and under it. A released page's count is stale.
#[derive(Clone, Default)]
pub(super) struct Counts {
    boughs: Vec<usize>,
    /// A twig has at most 80 keys. At a byte each, those of millions of keys stay in the cache.
    twigs: Vec<u8>,
}

impl Counts {
    pub(super) fn size_in_bytes(&self) -> usize {
        size_of_val(&self.boughs[..]) + size_of_val(&self.twigs[..])
    }

    #[inline(always)]
    pub(super) fn of(&self, kind: Kind, id: PageId) -> usize {
        match kind {
            Kind::Bough => self.boughs[id as usize],
            Kind::Twig => self.twigs[id as usize].into(),
        }
    }

    /// Counts a key that comes to a twig, or leaves it, in that twig and the `boughs` above it.
    #[inline(always)]
    pub(super) fn change(&mut self, boughs: impl Iterator<Item = PageId>, twig: PageId, by: i8) {
        for id in boughs {
            let count = &mut self.boughs[id as usize];
            *count = count.wrapping_add_signed(by.into());
        }
        let count = &mut self.twigs[twig as usize];
        *count = count.wrapping_add_signed(by);
    }

    /// The keys in a fork and under it, whose children are of this `kind`.
    #[inline(always)]
    fn of_fork(&self, kind: Kind, fork: &Fork) -> usize {
        total(&fork.keys, |child| self.of(kind, fork.children[child]))
    }
}

impl DynamicTree {
    /// The kind of the pages that have `depth` boughs above them.
    #[inline(always)]
    pub(super) fn kind_at(&self, depth: usize) -> Kind {
        if depth < self.height {
            Kind::Bough
        } else {
            Kind::Twig
        }
    }

    /// Counts a page afresh, once it is new or has traded keys with a neighbour. It has `depth`
    /// boughs above it, and its children's counts are right.
    pub(super) fn recount(&mut self, depth: usize, id: PageId) {
        match self.kind_at(depth) {
            Kind::Bough => {
                let (bough, below) = (&self.boughs[id], self.kind_at(depth + 1));
                let count = total(&bough.keys, |fork| {
                    self.counts.of_fork(below, &bough.children[fork])
                });
                *slot(&mut self.counts.boughs, id) = count;
            }
            Kind::Twig => {
                let twig = &self.twigs[id];
                let count = total(&twig.keys, |leaf| twig.children[leaf].keys.len());
                *slot(&mut self.counts.twigs, id) = count as u8;
            }
        }
    }

    /// Counts a page and every page under it, the lowest first.
    pub(super) fn recount_all(&mut self, depth: usize, id: PageId) {
        if let Kind::Bough = self.kind_at(depth) {
            let bough = self.boughs[id];
            for fork in &bough.children[..=bough.keys.len()] {
                for &child in &fork.children[..=fork.keys.len()] {
                    self.recount_all(depth + 1, child);
                }
            }
        }
        self.recount(depth, id);
    }

    #[inline(always)]
    pub(super) fn rank_on(&self, cpu: Cpu, x: u64) -> usize {
        let (mut id, mut rank) = (self.root, 0);
        for depth in 0..self.height {
            self.boughs.prefetch(id);
            let (bough, below) = (&self.boughs[id], self.kind_at(depth + 1));
            let upper = bough.keys.rank(cpu, x);
            let fork = &bough.children[upper];
            let lower = fork.keys.rank(cpu, x);
            id = fork.children[lower];
            if let Kind::Twig = below {
                // The twig arrives while the counts are added up.
                self.twigs.prefetch(id);
            }
            rank += before(upper, |child| {
                self.counts.of_fork(below, &bough.children[child])
            });
            rank += before(lower, |child| self.counts.of(below, fork.children[child]));
        }
        let twig = &self.twigs[id];
        let upper = twig.keys.rank(cpu, x);
        rank += before(upper, |child| twig.children[child].keys.len());
        rank + twig.children[upper].keys.rank(cpu, x)
    }

    /// Breaks with the key of `rank`, which is below `len`.
    #[inline(always)]
    pub(super) fn key_of_rank(&self, mut rank: usize) -> ControlFlow<u64, Infallible> {
        let mut id = self.root;
        for depth in 0..self.height {
            self.boughs.prefetch(id);
            let (bough, below) = (&self.boughs[id], self.kind_at(depth + 1));
            let under_fork = |child| self.counts.of_fork(below, &bough.children[child]);
            let fork = &bough.children[find(&bough.keys, &mut rank, under_fork)?];
            let under_page = |child| self.counts.of(below, fork.children[child]);
            id = fork.children[find(&fork.keys, &mut rank, under_page)?];
        }
        self.twigs.prefetch(id);
        let twig = &self.twigs[id];
        let in_leaf = |child: usize| twig.children[child].keys.len();
        let leaf = &twig.children[find(&twig.keys, &mut rank, in_leaf)?];
        debug_assert!(rank < leaf.keys.len());
        ControlFlow::Break(leaf.keys.get(rank))
    }
}

/// The keys of a node's subtree that come before its `child`: each earlier child's, and the 1 of
/// the node's own that follows it.
#[inline(always)]
fn before(child: usize, under: impl Fn(usize) -> usize) -> usize {
    (0..child).map(|earlier| under(earlier) + 1).sum()
}

/// The keys of a node, and those `under` each of its children.
#[inline(always)]
fn total(keys: &Keys, under: impl Fn(usize) -> usize) -> usize {
    before(keys.len(), &under) + under(keys.len())
}

/// Breaks with the key of `rank` in a node's subtree, if it is the node's own. Otherwise it goes on
/// with the child that has the key, and makes `rank` count from that child's first key.
#[inline(always)]
fn find(keys: &Keys, rank: &mut usize, under: impl Fn(usize) -> usize) -> ControlFlow<u64, usize> {
    for child in 0..keys.len() {
        match rank.checked_sub(under(child)) {
            None => return ControlFlow::Continue(child),
            Some(0) => return ControlFlow::Break(keys.get(child)),
            // Less 1 for the node's own key after that child.
            Some(beyond) => *rank = beyond - 1,
        }
    }
    ControlFlow::Continue(keys.len())
}

/// The count of a page, which may be one that its arena has only just made.
fn slot<T: Copy + Default>(counts: &mut Vec<T>, id: PageId) -> &mut T {
    let id = id as usize;
    if id >= counts.len() {
        counts.resize(id + 1, T::default());
    }
    &mut counts[id]
}
