//! The way from the root to a node.

use super::node::NodeId;

/// A node has at least four children and the root two, so 2³² nodes make fewer levels than this.
const MAX_LEVELS: usize = 18;

/// Each node on the way, with the rank at which it was left: that is also the child that was taken.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    steps: [(NodeId, u32); MAX_LEVELS],
    len: usize,
}

impl Path {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn push(&mut self, node: NodeId, rank: usize) {
        self.steps[self.len] = (node, rank as u32);
        self.len += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(NodeId, usize)> {
        self.len = self.len.checked_sub(1)?;
        let (node, rank) = self.steps[self.len];
        Some((node, rank as usize))
    }
}
