//! The nodes of one kind in one array, so that a child's number takes 32 bits and pages can be huge.

use std::ops::{Index, IndexMut};
use std::sync::atomic::{Ordering, compiler_fence};

use cpu::Cpu;
use storage::Buffer;

use super::node::{Node, NodeId};

const LINE: usize = 64;

pub(super) struct Arena<T: Node> {
    nodes: Buffer<T>,
    /// Nodes from here on have never been written.
    used: usize,
    released: Vec<NodeId>,
}

impl<T: Node> Arena<T> {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Buffer::zeroed(nodes),
            used: 0,
            released: Vec::new(),
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.used * size_of::<T>() + size_of_val(&self.released[..])
    }

    /// Starts to load all of a node, since the part to be read is known only after another arrives.
    #[inline(always)]
    pub(super) fn prefetch(&self, id: NodeId) {
        let bytes = bytemuck::bytes_of(&self[id]);
        for line in 0..bytes.len().div_ceil(LINE) {
            cpu::prefetch(bytes, line * LINE);
        }
        if !bytes.len().is_multiple_of(LINE) {
            cpu::prefetch(bytes, bytes.len() - 1);
        }
        // Or the compiler moves the prefetches after the first read, where they wait for it.
        compiler_fence(Ordering::SeqCst);
    }

    pub(super) fn add(&mut self, node: T) -> NodeId {
        let id = self.released.pop().unwrap_or_else(|| {
            let id = NodeId::try_from(self.used).expect("a tree has at most 2^32 twigs");
            if self.used == self.nodes.len() {
                self.nodes = self.copy((2 * self.used).max(1));
            }
            self.used += 1;
            id
        });
        self[id] = node;
        id
    }

    pub(super) fn release(&mut self, id: NodeId) {
        self.released.push(id);
    }

    /// [`Node::balance`] for two neighbours. If they merge, `right` is released.
    pub(super) fn balance(
        &mut self,
        cpu: Cpu,
        left: NodeId,
        separator: u64,
        right: NodeId,
    ) -> Option<u64> {
        self.prefetch(left);
        self.prefetch(right);
        let pair = self.nodes.get_disjoint_mut([left as usize, right as usize]);
        let [first, second] = pair.expect("a node's children differ");
        let separator = first.balance(cpu, separator, second);
        if separator.is_none() {
            self.release(right);
        }
        separator
    }

    fn copy(&self, capacity: usize) -> Buffer<T> {
        let mut nodes = Buffer::zeroed(capacity);
        nodes[..self.used].copy_from_slice(&self.nodes[..self.used]);
        nodes
    }
}

/// Leaves the unused nodes unwritten, so that they cost no memory.
impl<T: Node> Clone for Arena<T> {
    fn clone(&self) -> Self {
        Self {
            nodes: self.copy(self.nodes.len()),
            used: self.used,
            released: self.released.clone(),
        }
    }
}

impl<T: Node> Index<NodeId> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &T {
        &self.nodes[id as usize]
    }
}

impl<T: Node> IndexMut<NodeId> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        &mut self.nodes[id as usize]
    }
}
