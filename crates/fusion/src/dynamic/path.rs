//! The way from the root to a node.

use super::node::NodeId;

/// A node has at least four children and the root two, so 2³² twigs are under 16 inner levels.
const MAX_LEVELS: usize = 16 + 2;

/// Each node on the way, with the rank at which it was left: that is also the child that was taken.
#[derive(Clone, Debug, Default)]
pub(super) struct Path<Id = NodeId> {
    nodes: [Id; MAX_LEVELS],
    ranks: [u8; MAX_LEVELS],
    len: usize,
}

impl<Id: Copy> Path<Id> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn push(&mut self, node: Id, rank: usize) {
        (self.nodes[self.len], self.ranks[self.len]) = (node, rank as u8);
        self.len += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(Id, usize)> {
        self.len = self.len.checked_sub(1)?;
        Some((self.nodes[self.len], self.ranks[self.len].into()))
    }
}
