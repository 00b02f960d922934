//! Building, insertion and removal: a B-tree's, around the nodes' constant-time updates.

use cpu::Cpu;

use super::DynamicTree;
use super::arena::Arena;
use super::node::{Inner, Leaf, MIN_KEYS, Node, NodeId, Twig};
use super::path::Path;
use crate::{FANOUT, NODE_KEYS};

impl DynamicTree {
    /// A tree of nodes as full as can be, from strictly increasing keys.
    pub(super) fn build(mut keys: Vec<u64>) -> Self {
        let len = keys.len();
        let leaves = build_level(&mut keys, &vec![(); len + 1], |leaf: Leaf| leaf);
        let mut twigs = Arena::with_capacity(leaves.len().div_ceil(FANOUT));
        let mut level = build_level(&mut keys, &leaves, |twig| twigs.add(twig));
        let mut inner = Arena::with_capacity(0);
        let mut inner_levels = 0;
        while level.len() > 1 {
            level = build_level(&mut keys, &level, |node| inner.add(node));
            inner_levels += 1;
        }
        let root = level[0];
        Self {
            inner,
            twigs,
            root,
            inner_levels,
            len,
        }
    }

    #[inline(always)]
    pub(super) fn insert_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let mut path = Path::default();
        let (id, None) = self.find_twig(cpu, x, &mut path) else {
            return false;
        };
        let twig = &mut self.twigs[id];
        let in_twig = twig.keys.locate(cpu, x);
        let leaf = &mut twig.children[in_twig.keys_below()];
        let at = leaf.keys.locate(cpu, x);
        if in_twig.is_key() || at.is_key() {
            return false;
        }
        self.len += 1;
        if leaf.keys.len() < NODE_KEYS {
            leaf.keys.insert(cpu, x, at);
        } else if let Some((key, upper)) = leaf.insert(cpu, at.keys_below(), x, ())
            && let Some((key, upper)) = twig.insert(cpu, in_twig.keys_below(), key, upper)
        {
            let child = self.twigs.add(upper);
            self.insert_upwards(cpu, &mut path, key, child);
        }
        true
    }

    /// Adds `key`, and the `child` after it, to the inner node that ends `path`.
    #[inline(never)]
    fn insert_upwards(&mut self, cpu: Cpu, path: &mut Path, mut key: u64, mut child: NodeId) {
        loop {
            let (id, rank) = path.pop().unwrap_or_else(|| {
                self.root = self.inner.add(Inner::new(cpu, &[], &[self.root]));
                self.inner_levels += 1;
                (self.root, 0)
            });
            let Some((middle, upper)) = self.inner[id].insert(cpu, rank, key, child) else {
                return;
            };
            (key, child) = (middle, self.inner.add(upper));
        }
    }

    #[inline(always)]
    pub(super) fn remove_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let mut path = Path::default();
        let (id, holder) = self.find_twig(cpu, x, &mut path);
        let twig = &mut self.twigs[id];
        let in_twig = twig.keys.locate(cpu, x);
        let child = in_twig.keys_below();
        let leaf = &mut twig.children[child].keys;
        let at = leaf.locate(cpu, x);
        if at.is_key() {
            leaf.remove(at.keys_below());
        } else {
            // If a higher node holds `x`, the search has ended just after its predecessor.
            let (keys, rank) = match holder {
                Some((holder, rank)) => (&mut self.inner[holder].keys, rank),
                None if in_twig.is_key() => (&mut twig.keys, child),
                None => return false,
            };
            keys.put(cpu, leaf.get(leaf.len() - 1), Some(rank));
            leaf.remove(leaf.len() - 1);
        }
        self.len -= 1;
        if leaf.len() < MIN_KEYS && twig.keys.len() > 0 {
            refill_leaf(cpu, twig, child);
            if twig.keys.len() < MIN_KEYS {
                self.refill_upwards(cpu, &mut path);
            }
        }
        true
    }

    /// Mends the twig below `path`, which has too few keys, and then each ancestor left so.
    #[inline(never)]
    fn refill_upwards(&mut self, cpu: Cpu, path: &mut Path) {
        let mut above_twigs = true;
        while let Some((id, rank)) = path.pop() {
            let (parent, between) = (&self.inner[id], rank.saturating_sub(1));
            let (left, right) = (parent.children[between], parent.children[between + 1]);
            let separator = parent.keys.get(between);
            let separator = match std::mem::take(&mut above_twigs) {
                true => self.twigs.balance(cpu, left, separator, right),
                false => self.inner.balance(cpu, left, separator, right),
            };
            let parent = &mut self.inner[id];
            parent.set_separator(cpu, between, separator);
            if parent.keys.len() >= MIN_KEYS {
                return;
            } else if parent.keys.len() == 0 {
                self.inner.release(id);
                self.root = left;
                self.inner_levels -= 1;
            }
        }
    }

    /// The twig that `x` leads to, and the inner node and rank of `x` if it was met on the way.
    #[inline(always)]
    fn find_twig(&self, cpu: Cpu, x: u64, path: &mut Path) -> (NodeId, Option<(NodeId, usize)>) {
        let (mut id, mut holder) = (self.root, None);
        for _ in 0..self.inner_levels {
            self.inner.prefetch(id);
            let at = self.inner[id].keys.locate(cpu, x);
            if at.is_key() {
                holder = Some((id, at.keys_below()));
            }
            path.push(id, at.keys_below());
            id = self.inner[id].children[at.keys_below()];
        }
        self.twigs.prefetch(id);
        (id, holder)
    }
}

#[inline(never)]
fn refill_leaf(cpu: Cpu, twig: &mut Twig, child: usize) {
    let between = child.saturating_sub(1);
    let (before, after) = twig.children.split_at_mut(between + 1);
    let separator = before[between].balance(cpu, twig.keys.get(between), &mut after[0]);
    twig.set_separator(cpu, between, separator);
}

/// Shares out `children`, and the `keys` between them, among the fewest nodes. Leaves in `keys` those
/// between the nodes, and gives what `store` makes of each node.
fn build_level<T: Node, Stored>(
    keys: &mut Vec<u64>,
    children: &[T::Child],
    mut store: impl FnMut(T) -> Stored,
) -> Vec<Stored> {
    let nodes = children.len().div_ceil(FANOUT);
    let (mut level, mut start) = (Vec::with_capacity(nodes), 0);
    for i in 0..nodes {
        let end = start + children.len() / nodes + usize::from(i < children.len() % nodes);
        let (own, below) = (&keys[start..end - 1], &children[start..end]);
        level.push(store(T::new(Cpu::best(), own, below)));
        if let Some(&separator) = keys.get(end - 1) {
            keys[i] = separator;
        }
        start = end;
    }
    keys.truncate(nodes - 1);
    level
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Appends the keys under a node in order, and checks that none with a neighbour has too few.
    fn walk(tree: &DynamicTree, level: usize, id: usize, alone: bool, found: &mut Vec<u64>) {
        let keys = tree.keys_of(level, id);
        assert!(alone || keys.len() >= MIN_KEYS);
        assert!(keys.len() > 0 || tree.inner_levels == 0);
        for rank in 0..=keys.len() {
            if let Some(child) = tree.child_of(level, id, rank) {
                walk(tree, level + 1, child, keys.len() == 0, found);
            }
            found.extend((rank < keys.len()).then(|| keys.get(rank)));
        }
    }

    fn check(tree: &DynamicTree, expected: &BTreeSet<u64>) {
        let mut keys = Vec::new();
        walk(tree, 0, tree.root as usize, true, &mut keys);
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
