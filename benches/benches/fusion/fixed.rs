//! The static tree, on each of its CPU paths.

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hint::select_unpredictable;
use std::ops::Bound;

use brie_tree::{BTree, nonmax::NonMaxU64};
use cpu::Cpu;
use eytzinger::{SliceExt, permutation::InplacePermutator};
use fusion::StaticTree;
use harness::Suite;

use crate::{Race, binary_search, random_keys, sorted};

pub(crate) fn cases(suite: &Suite, queries: &[u64]) {
    for (size, count) in [("10^4", 10_000), ("10^7", 10_000_000)] {
        let keys = LazyCell::new(|| sorted(random_keys(count)));
        let tree = LazyCell::new(|| StaticTree::new(&keys).unwrap());
        let peers = LazyCell::new(|| Peers::new(&keys));

        suite.time(&format!("static/{size}"), |case| {
            let race = Race::new(case, &keys, queries);
            if case.wants_ours() {
                let tree = &*tree;
                race.ours(|x| tree.predecessor(x));
            }
            if case.wants_peers() {
                peers.run(&race);
            }
        });

        suite.time(&format!("static-batch/{size}"), |case| {
            let race = Race::new(case, &keys, queries);
            if case.wants_ours() {
                let mut answers = vec![None; queries.len()];
                tree.predecessor_batch(queries, &mut answers).unwrap();
                race.check("the batch", answers.iter().copied());
                case.ours(queries.len(), || {
                    tree.predecessor_batch(queries, &mut answers)
                });
            }
            if case.wants_peers() {
                peers.run(&race);
            }
        });

        suite.time(&format!("static-portable/{size}"), |case| {
            if case.wants_ours() {
                let (race, tree) = (Race::new(case, &keys, queries), &*tree);
                race.ours(|x| tree.predecessor_on(Cpu::PORTABLE, x));
            }
        });
    }
}

/// brie-tree iterates forwards only, and a cursor costs more than an iterator. So it gets the
/// complements of the keys, whose successor is the predecessor.
pub(crate) fn brie_key(key: u64) -> NonMaxU64 {
    NonMaxU64::new(!key).expect("no key or query is 0")
}

#[inline]
pub(crate) fn brie_predecessor(tree: &BTree<NonMaxU64, ()>, x: u64) -> Option<u64> {
    let (key, ()) = tree.iter_from(Bound::Included(brie_key(x))).next()?;
    Some(!key.get())
}

pub(crate) fn brie_tree(keys: &[u64]) -> BTree<NonMaxU64, ()> {
    let mut tree = BTree::new();
    for &key in keys {
        tree.insert(brie_key(key), ());
    }
    tree
}

struct Peers {
    /// Collected, so its nodes are full.
    set: BTreeSet<u64>,
    layout: Vec<u64>,
    /// The order of insertion decides how full its nodes are and where they lie.
    bries: [(&'static str, BTree<NonMaxU64, ()>); 2],
}

impl Peers {
    fn new(keys: &[u64]) -> Self {
        let mut layout = keys.to_vec();
        layout.eytzingerize(&mut InplacePermutator);
        Self {
            set: keys.iter().copied().collect(),
            layout,
            bries: [
                ("brie-tree", brie_tree(&random_keys(keys.len()))),
                ("brie-tree, filled in order", brie_tree(keys)),
            ],
        }
    }

    /// The likely winners go first, so that the rest need few turns.
    fn run(&self, race: &Race<'_>) {
        for (name, tree) in &self.bries {
            race.peer(name, |x| brie_predecessor(tree, x));
        }
        // Its branchless search only finds equal keys, so the comparison notes the predecessor.
        race.peer("eytzinger, branchless", |x| {
            let mut best = 0;
            self.layout.eytzinger_search_by(|&key| {
                best = select_unpredictable(key <= x, key, best);
                select_unpredictable(key <= x, Ordering::Less, Ordering::Greater)
            });
            (best > 0).then_some(best)
        });
        race.peer("eytzinger", |x| {
            Some(self.layout[self.layout.eytzinger_interpolative_search(&x).0?])
        });
        race.peer("partition_point", |x| binary_search(race.keys, x));
        race.peer("BTreeSet", |x| self.set.range(..=x).next_back().copied());
    }
}
