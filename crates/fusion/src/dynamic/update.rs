//! Building, insertion and removal: a B-tree's, around the nodes' constant-time updates.

use cpu::Cpu;

use super::DynamicTree;
use super::arena::Arena;
use super::counts::Counts;
use super::keys::Keys;
use super::node::{MIN_KEYS, Node};
use super::page::{Bough, Fork, Gap, Page, PageId};
use super::path::{MAX_BOUGHS, Path};
use crate::{FANOUT, NODE_KEYS};

/// Each bough from the root down, with the gap through which it was left.
type Boughs = Path<(PageId, Gap), MAX_BOUGHS>;

/// A key in a bough: the one after `gap` in the upper node, or in the lower.
#[derive(Clone, Copy)]
struct Holder {
    bough: PageId,
    gap: Gap,
    is_upper: bool,
}

impl DynamicTree {
    /// A tree of nodes as full as can be, from strictly increasing keys.
    pub(super) fn build(mut keys: Vec<u64>) -> Self {
        let len = keys.len();
        let leaves = build_level(&mut keys, &vec![(); len + 1], |leaf| leaf);
        let mut twigs = Arena::with_capacity(leaves.len().div_ceil(FANOUT));
        let mut pages = build_level(&mut keys, &leaves, |twig| twigs.add(twig));
        let (mut boughs, mut height) = (Arena::with_capacity(0), 0);
        while pages.len() > 1 {
            let forks = build_level(&mut keys, &pages, |fork| fork);
            pages = build_level(&mut keys, &forks, |bough| boughs.add(bough));
            height += 1;
        }
        let root = pages[0];
        let mut tree = Self {
            boughs,
            twigs,
            counts: Counts::default(),
            root,
            height,
            len,
        };
        tree.recount_all(0, root);
        tree
    }

    #[inline(always)]
    pub(super) fn insert_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let mut path = Boughs::new();
        let (id, None) = self.find_twig(cpu, x, &mut path) else {
            return false;
        };
        let twig = &mut self.twigs[id];
        let in_twig = twig.keys.locate(cpu, x);
        let leaf = &mut twig.children[in_twig.keys_below()].keys;
        let at = leaf.locate(cpu, x);
        if in_twig.is_key() || at.is_key() {
            return false;
        }
        self.len += 1;
        self.counts.change(pages(&path), id, 1);
        let gap = Gap::new(in_twig.keys_below(), at.keys_below());
        if leaf.len() < NODE_KEYS {
            leaf.insert(cpu, x, at);
        } else if let Some((key, half)) = twig.insert_in(cpu, gap, x, ()) {
            let child = self.twigs.add(half);
            self.recount(self.height, id);
            self.recount(self.height, child);
            self.insert_upwards(cpu, &mut path, key, child);
        }
        true
    }

    /// Adds `key`, and the `child` after it, to the bough that ends `path`.
    #[inline(never)]
    fn insert_upwards(&mut self, cpu: Cpu, path: &mut Boughs, mut key: u64, mut child: PageId) {
        while let Some((id, gap)) = path.pop() {
            let Some((middle, half)) = self.boughs[id].insert_in(cpu, gap, key, child) else {
                return;
            };
            (key, child) = (middle, self.boughs.add(half));
            self.recount(path.len(), id);
            self.recount(path.len(), child);
        }
        let fork = Fork::new(cpu, &[key], &[self.root, child]);
        self.root = self.boughs.add(Bough::new(cpu, &[], &[fork]));
        self.height += 1;
        self.recount(0, self.root);
    }

    #[inline(always)]
    pub(super) fn remove_on(&mut self, cpu: Cpu, x: u64) -> bool {
        let mut path = Boughs::new();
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
                Some(holder) => holder.place_in(&mut self.boughs),
                None if in_twig.is_key() => (&mut twig.keys, child),
                None => return false,
            };
            keys.put(cpu, leaf.get(leaf.len() - 1), Some(rank));
            leaf.remove(leaf.len() - 1);
        }
        self.len -= 1;
        // Whichever node held `x`, it is the leaf that has a key fewer.
        self.counts.change(pages(&path), id, -1);
        if leaf.len() < MIN_KEYS && twig.refill(cpu, child) {
            self.refill_upwards(cpu, &mut path);
        }
        true
    }

    /// Mends the twig below `path`, which has too few keys, and then each bough left so.
    #[inline(never)]
    fn refill_upwards(&mut self, cpu: Cpu, path: &mut Boughs) {
        while let Some((id, gap)) = path.pop() {
            let (child, between) = (
                usize::from(gap.upper),
                usize::from(gap.lower).saturating_sub(1),
            );
            let fork = &self.boughs[id].children[child];
            let (left, right) = (fork.children[between], fork.children[between + 1]);
            let separator = fork.keys.get(between);
            // Above the two neighbours are the boughs still on the path, and the 1 just taken off.
            let depth = path.len() + 1;
            let separator = if depth == self.height {
                self.twigs.balance(cpu, left, separator, right)
            } else {
                self.boughs.balance(cpu, left, separator, right)
            };
            self.recount(depth, left);
            if separator.is_some() {
                self.recount(depth, right);
            }
            let fork = &mut self.boughs[id].children[child];
            fork.set_separator(cpu, between, separator);
            if fork.keys.is_empty() {
                self.boughs.release(id);
                self.root = left;
                self.height -= 1;
            } else if fork.keys.len() >= MIN_KEYS || !self.boughs[id].refill(cpu, child) {
                return;
            }
        }
    }

    /// The twig that `x` leads to, and where `x` is if it was met on the way.
    #[inline(always)]
    fn find_twig(&self, cpu: Cpu, x: u64, path: &mut Boughs) -> (PageId, Option<Holder>) {
        let (mut id, mut holder) = (self.root, None);
        for depth in 0..self.height {
            if depth > 0 {
                self.boughs.prefetch(id);
            }
            let bough = &self.boughs[id];
            let (mut upper, mut is_upper) = (0, false);
            if !bough.keys.is_empty() {
                (upper, is_upper) = bough.keys.find(cpu, x);
            }
            let (lower, is_lower) = bough.children[upper].keys.find(cpu, x);
            let gap = Gap::new(upper, lower);
            if is_upper || is_lower {
                holder = Some(Holder {
                    bough: id,
                    gap,
                    is_upper,
                });
            }
            path.push((id, gap));
            id = bough.children[upper].children[lower];
        }
        self.twigs.prefetch(id);
        (id, holder)
    }
}

#[inline(always)]
fn pages(path: &Boughs) -> impl Iterator<Item = PageId> {
    path.steps().iter().map(|&(id, _)| id)
}

impl Holder {
    /// The node that holds the key, and the key's rank there.
    fn place_in(self, boughs: &mut Arena<Bough>) -> (&mut Keys, usize) {
        let (bough, upper) = (&mut boughs[self.bough], usize::from(self.gap.upper));
        if self.is_upper {
            (&mut bough.keys, upper)
        } else {
            (&mut bough.children[upper].keys, self.gap.lower.into())
        }
    }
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
