//! Building, insertion and removal: a B-tree's, around the nodes' constant-time updates.

use cpu::Cpu;

use super::DynamicTree;
use super::node::{DynamicNode, NodeId, Run, insert_at, remove_at};
use super::path::Path;
use crate::{FANOUT, NODE_KEYS};

/// The fewest keys in a node other than the root. A split leaves one more, so that no key can
/// cause a split and a merge by turns.
pub(super) const MIN_KEYS: usize = 3;

impl DynamicTree {
    /// A tree of nodes as full as can be, from strictly increasing keys.
    pub(super) fn build(mut keys: Vec<u64>) -> Self {
        let mut tree = Self::new();
        tree.len = keys.len();
        let mut first_child = 0;
        Cpu::best().run(
            #[inline(always)]
            |cpu| {
                // Each round makes a level, and leaves the keys between its nodes for the next.
                while !keys.is_empty() {
                    let nodes = (keys.len() + 1).div_ceil(FANOUT);
                    let (share, spare) = ((keys.len() + 1) / nodes, (keys.len() + 1) % nodes);
                    let (mut start, mut child) = (0, first_child);
                    for i in 0..nodes {
                        let fanout = share + usize::from(i < spare);
                        let children = std::array::from_fn(|c| (child + c) as NodeId);
                        let node = DynamicNode::new(cpu, &keys[start..][..fanout - 1], children);
                        tree.root = tree.nodes.add(node);
                        (start, child) = (start + fanout, child + fanout);
                        if i + 1 < nodes {
                            keys[i] = keys[start - 1];
                        }
                    }
                    keys.truncate(nodes - 1);
                    first_child = tree.root as usize + 1 - nodes;
                    tree.levels += 1;
                }
            },
        );
        tree
    }

    #[inline(always)]
    pub(super) fn insert_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let (mut path, mut id) = (Path::default(), self.root);
        for level in (0..self.levels).rev() {
            let node = self.nodes.fetch(id);
            let at = node.locate(cpu, x);
            if at.is_key() {
                return false;
            }
            if level == 0 && node.len() < NODE_KEYS {
                self.nodes[id].insert_key(cpu, x, at);
                self.len += 1;
                return true;
            }
            path.push(id, at.keys_below());
            id = node.children[at.keys_below()];
        }
        self.split_upwards(cpu, &mut path, x);
        self.len += 1;
        true
    }

    /// Adds `key` to the full leaf that ends `path`, or to an empty tree.
    #[inline(always)]
    fn split_upwards(&mut self, cpu: Cpu, path: &mut Path, mut key: u64) {
        let mut child = 0;
        while let Some((id, rank)) = path.pop() {
            let node = &mut self.nodes[id];
            if node.len() < NODE_KEYS {
                node.insert_key(cpu, key, node.locate(cpu, key));
                node.children = insert_at(node.children, rank + 1, child);
                return;
            }
            let right;
            (*node, key, right) = Run::overflowing(node, rank, key, child).split(cpu);
            child = self.nodes.add(right);
        }
        let children = insert_at([child; FANOUT], 0, self.root);
        self.root = self.nodes.add(DynamicNode::new(cpu, &[key], children));
        self.levels += 1;
    }

    #[inline(always)]
    pub(super) fn remove_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let (mut path, mut id, mut holder) = (Path::default(), self.root, None);
        for _ in 0..self.levels {
            let node = self.nodes.fetch(id);
            let at = node.locate(cpu, x);
            if at.is_key() {
                holder = Some((id, at.keys_below()));
            }
            path.push(id, at.keys_below());
            id = node.children[at.keys_below()];
        }
        let (Some((holder, held_at)), Some((leaf, mut rank))) = (holder, path.pop()) else {
            return false;
        };
        if self.len == 1 {
            self.clear();
            return true;
        }
        if holder != leaf {
            // The search went on to the left of `x`, and ended just after its predecessor.
            rank -= 1;
            let predecessor = self.nodes[leaf].key(rank);
            self.nodes[holder].replace_key(cpu, held_at, predecessor);
        }
        self.nodes[leaf].remove_key(rank);
        self.len -= 1;
        self.refill_upwards(cpu, &mut path, leaf);
        true
    }

    /// Mends the node `id`, whose ancestors are `path`, if it has too few keys.
    #[inline(always)]
    fn refill_upwards(&mut self, cpu: Cpu, path: &mut Path, mut id: NodeId) {
        while self.nodes[id].len() < MIN_KEYS
            && let Some((parent_id, rank)) = path.pop()
        {
            let parent = &self.nodes[parent_id];
            let between = rank.saturating_sub(1);
            let (left, right) = (parent.children[between], parent.children[between + 1]);
            let separator = parent.key(between);
            let run = Run::joining(self.nodes.fetch(left), separator, self.nodes.fetch(right));
            let Some(merged) = run.merge(cpu) else {
                let separator;
                (self.nodes[left], separator, self.nodes[right]) = run.split(cpu);
                self.nodes[parent_id].replace_key(cpu, between, separator);
                return;
            };
            self.nodes[left] = merged;
            self.nodes.release(right);
            let parent = &mut self.nodes[parent_id];
            if parent.len() == 1 {
                self.nodes.release(parent_id);
                self.root = left;
                self.levels -= 1;
                return;
            }
            parent.remove_key(between);
            parent.children = remove_at(parent.children, between + 1);
            id = parent_id;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Appends the keys under a node in order, and checks that no node has too few.
    fn walk(tree: &DynamicTree, id: NodeId, levels: usize, keys: &mut Vec<u64>) {
        if levels == 0 {
            return;
        }
        let node = &tree.nodes[id];
        assert!(node.len() >= if id == tree.root { 1 } else { MIN_KEYS });
        for rank in 0..=node.len() {
            walk(tree, node.children[rank], levels - 1, keys);
            keys.extend((rank < node.len()).then(|| node.key(rank)));
        }
    }

    fn check(tree: &DynamicTree, expected: &BTreeSet<u64>) {
        let mut keys = Vec::new();
        walk(tree, tree.root, tree.levels, &mut keys);
        assert!(keys.iter().eq(expected) && tree.len == keys.len());
    }

    #[test]
    fn on_every_path_the_tree_stays_balanced_as_it_grows_and_empties() {
        let mut rng = fastrand::Rng::with_seed(1);
        for cpu in Cpu::available() {
            let (mut tree, mut oracle) = (DynamicTree::new(), BTreeSet::new());
            for step in 0..60_000 {
                let x = rng.u64(..2000).wrapping_mul(0x0123_4567_89ab_cdef);
                if rng.u8(..10) < [9, 5, 0][step / 20_000] {
                    assert_eq!(tree.insert_on(cpu, x), oracle.insert(x));
                } else {
                    assert_eq!(tree.remove_on(cpu, x), oracle.remove(&x));
                }
                let near = x.wrapping_add(rng.u64(..3)).wrapping_sub(1);
                let (before, after) = (
                    oracle.range(..=near).next_back(),
                    oracle.range(near..).next(),
                );
                assert_eq!(tree.predecessor_on(cpu, near), before.copied());
                assert_eq!(tree.successor_on(cpu, near), after.copied());
                if step % 97 == 0 {
                    check(&tree, &oracle);
                }
            }
        }
    }

    #[test]
    fn a_tree_built_at_once_is_balanced() {
        for len in 0..800 {
            check(&(0..len).collect(), &(0..len).collect());
        }
    }
}
