//! All the nodes of a dynamic tree in one array, so that a child is 32 bits and pages can be huge.

use std::ops::{Index, IndexMut};

use storage::Buffer;

use super::node::{DynamicNode, NodeId};

/// Ends the list of released nodes.
const NONE: NodeId = NodeId::MAX;

pub(super) struct Arena {
    nodes: Buffer<DynamicNode>,
    /// Nodes from here on have never been written.
    used: usize,
    /// The last node released. Its first child is the one released before it.
    released: NodeId,
}

impl Arena {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Buffer::zeroed(nodes),
            used: 0,
            released: NONE,
        }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.used * size_of::<DynamicNode>()
    }

    /// A node to search. Its keys start to load now, and not after its patterns have arrived.
    #[inline(always)]
    pub(super) fn fetch(&self, id: NodeId) -> &DynamicNode {
        cpu::prefetch(&self.nodes, id as usize);
        &self[id]
    }

    #[inline(always)]
    pub(super) fn add(&mut self, node: DynamicNode) -> NodeId {
        let mut id = self.released;
        if id == NONE {
            if self.used == self.nodes.len() {
                self.grow();
            }
            id = self.used as NodeId;
            self.used += 1;
        } else {
            self.released = self[id].children[0];
        }
        self[id] = node;
        id
    }

    #[inline(always)]
    pub(super) fn release(&mut self, id: NodeId) {
        self[id].children[0] = self.released;
        self.released = id;
    }

    #[cold]
    fn grow(&mut self) {
        assert!(
            self.used < NONE as usize,
            "a tree has at most 512 GiB of nodes"
        );
        *self = self.copy((2 * self.used).clamp(1, NONE as usize));
    }

    fn copy(&self, capacity: usize) -> Self {
        let mut nodes = Buffer::zeroed(capacity);
        nodes[..self.used].copy_from_slice(&self.nodes[..self.used]);
        Self { nodes, ..*self }
    }
}

impl Clone for Arena {
    fn clone(&self) -> Self {
        self.copy(self.nodes.len())
    }
}

impl Index<NodeId> for Arena {
    type Output = DynamicNode;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &DynamicNode {
        &self.nodes[id as usize]
    }
}

impl IndexMut<NodeId> for Arena {
    #[inline(always)]
    fn index_mut(&mut self, id: NodeId) -> &mut DynamicNode {
        &mut self.nodes[id as usize]
    }
}
