//! A node of the dynamic tree, and the run of keys from which nodes are split and merged.

use bytemuck::{Pod, Zeroable};
use cpu::Cpu;

use super::patterns::{Location, Patterns};
use crate::{FANOUT, NODE_KEYS};

/// A node's place in the arena.
pub(super) type NodeId = u32;

/// Two cache lines: the keys, and all else.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct DynamicNode {
    /// In no order: a key stays in its slot while others come and go.
    slots: [u64; NODE_KEYS],
    patterns: Patterns,
    /// Four bits for each rank: the slot of that key (the paper's `index`), and then the free slots.
    order: u32,
    /// Child `r` holds the keys between those of rank `r - 1` and `r`. A leaf's mean nothing.
    pub(super) children: [NodeId; FANOUT],
}

impl DynamicNode {
    /// There are one to eight `keys`, and they strictly increase.
    #[inline(always)]
    pub(super) fn new(cpu: Cpu, keys: &[u64], children: [NodeId; FANOUT]) -> Self {
        Self {
            slots: std::array::from_fn(|i| keys[i.min(keys.len() - 1)]),
            patterns: Patterns::new(cpu, keys),
            order: 0x7654_3210,
            children,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.patterns.len()
    }

    /// The key of a rank below `len`, and any value for another rank.
    #[inline(always)]
    pub(super) fn key(&self, rank: usize) -> u64 {
        let slot = self.order >> (4 * (rank % NODE_KEYS));
        self.slots[slot as usize % NODE_KEYS]
    }

    #[inline(always)]
    pub(super) fn locate(&self, cpu: Cpu, x: u64) -> Location {
        self.patterns.locate(cpu, x, |rank| self.key(rank))
    }

    /// Adds `x`, which was located `at` and is no key. The node has room. No child moves.
    #[inline(always)]
    pub(super) fn insert_key(&mut self, cpu: Cpu, x: u64, at: Location) {
        self.patterns.insert(cpu, at);
        let (slot, shift) = (self.order >> 28, 4 * at.keys_below());
        let before = (1 << shift) - 1;
        self.order = (self.order & before) | slot << shift | (self.order & !before) << 4;
        self.slots[slot as usize % NODE_KEYS] = x;
    }

    /// Drops the key of a rank, which is not the only one. No child moves.
    #[inline(always)]
    pub(super) fn remove_key(&mut self, rank: usize) {
        let mut patterns = self.patterns;
        patterns.remove(rank, |rank| self.key(rank));
        self.patterns = patterns;
        let (slot, before) = (self.order >> (4 * rank), (1 << (4 * rank)) - 1);
        self.order = (self.order & before) | (self.order >> 4 & !before) | slot << 28;
    }

    /// Puts `x` in place of the key of a rank. It has the same rank among the others.
    #[inline(always)]
    pub(super) fn replace_key(&mut self, cpu: Cpu, rank: usize, x: u64) {
        if self.len() == 1 {
            *self = Self::new(cpu, &[x], self.children);
        } else {
            self.remove_key(rank);
            self.insert_key(cpu, x, self.locate(cpu, x));
        }
    }
}

/// Puts `item` at `place`, and drops the last. A fixed count of moves keeps the loop branch-free.
#[inline(always)]
pub(super) fn insert_at<T: Copy, const N: usize>(items: [T; N], place: usize, item: T) -> [T; N] {
    let mut moved = std::array::from_fn(|i| items[i - usize::from(i > place)]);
    moved[place] = item;
    moved
}

/// Drops the item at `place`, and repeats the last.
#[inline(always)]
pub(super) fn remove_at<T: Copy, const N: usize>(items: [T; N], place: usize) -> [T; N] {
    std::array::from_fn(|i| items[(i + usize::from(i >= place)).min(N - 1)])
}

/// The sorted keys of up to two nodes and the one between, with their children.
pub(super) struct Run {
    keys: [u64; 2 * FANOUT],
    children: [NodeId; 2 * FANOUT],
    len: usize,
}

impl Run {
    /// A full node, with `key` at `rank` and `child` after it.
    #[inline(always)]
    pub(super) fn overflowing(node: &DynamicNode, rank: usize, key: u64, child: NodeId) -> Self {
        let mut run = Self::EMPTY;
        for i in 0..FANOUT {
            run.keys[i + usize::from(i >= rank)] = node.key(i);
            run.children[i + usize::from(i > rank)] = node.children[i];
        }
        (run.keys[rank], run.children[rank + 1]) = (key, child);
        run.len = NODE_KEYS + 1;
        run
    }

    /// Two neighbours, and their parent's key between them.
    #[inline(always)]
    pub(super) fn joining(left: &DynamicNode, separator: u64, right: &DynamicNode) -> Self {
        let mut run = Self::EMPTY;
        let middle = left.len();
        for (start, node) in [(0, left), (middle + 1, right)] {
            for rank in 0..NODE_KEYS {
                run.keys[start + rank] = node.key(rank);
            }
            run.children[start..][..FANOUT].copy_from_slice(&node.children);
        }
        run.keys[middle] = separator;
        run.len = middle + 1 + right.len();
        run
    }

    const EMPTY: Self = Self {
        keys: [0; _],
        children: [0; _],
        len: 0,
    };

    /// One node of all the keys, if they fit.
    #[inline(always)]
    pub(super) fn merge(&self, cpu: Cpu) -> Option<DynamicNode> {
        if self.len > NODE_KEYS {
            return None;
        }
        Some(self.node(cpu, 0, self.len))
    }

    /// Two even nodes, and the key between them.
    #[inline(always)]
    pub(super) fn split(&self, cpu: Cpu) -> (DynamicNode, u64, DynamicNode) {
        let middle = self.len / 2;
        let right = self.node(cpu, middle + 1, self.len);
        (self.node(cpu, 0, middle), self.keys[middle], right)
    }

    #[inline(always)]
    fn node(&self, cpu: Cpu, start: usize, end: usize) -> DynamicNode {
        let children = std::array::from_fn(|i| self.children[start + i]);
        DynamicNode::new(cpu, &self.keys[start..end], children)
    }
}
