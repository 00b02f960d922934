//! The dynamic tree: filled from empty in random order, queried, and emptied in another order.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use brie_tree::BTree;
use fusion::DynamicTree;
use harness::{Suite, assert_agree, random::Rng};

use crate::fixed::{brie_key, brie_predecessor, brie_tree};
use crate::{Race, random_keys, sorted};

const KEYS: usize = 10_000_000;

/// One insertion for each key, which is what `extend` does for both sets.
fn grown<Set: Default + Extend<u64>>(keys: &[u64]) -> Set {
    let mut set = Set::default();
    set.extend(keys.iter().copied());
    set
}

fn set_predecessor(set: &BTreeSet<u64>, x: u64) -> Option<u64> {
    set.range(..=x).next_back().copied()
}

pub(crate) fn cases(suite: &Suite, queries: &[u64]) {
    let arrivals = LazyCell::new(|| random_keys(KEYS));
    let departures = LazyCell::new(|| {
        let mut keys = arrivals.clone();
        Rng::with_seed(3).shuffle(&mut keys);
        keys
    });
    let keys = LazyCell::new(|| sorted(arrivals.clone()));
    let tree = LazyCell::new(|| {
        let tree: DynamicTree = grown(&arrivals);
        assert_agree("sorting", &tree, keys.iter().copied());
        tree
    });
    let set = LazyCell::new(|| grown::<BTreeSet<u64>>(&arrivals));
    let brie = LazyCell::new(|| brie_tree(&arrivals));

    suite.time("insert/10^7", |case| {
        let arrivals = &*arrivals;
        case.ours(KEYS, || grown::<DynamicTree>(arrivals));
        case.peer("BTreeSet", KEYS, || grown::<BTreeSet<u64>>(arrivals));
    });

    suite.time("remove/10^7", |case| {
        let departures = &*departures;
        let ours = |mut tree: DynamicTree| assert!(departures.iter().all(|&x| tree.remove(x)));
        case.ours_with(KEYS, || tree.clone(), ours);
        let peer = |mut tree: BTree<_, ()>| {
            assert!(
                departures
                    .iter()
                    .all(|&x| tree.remove(brie_key(x)).is_some())
            );
        };
        // Its `clone` inserts in order, which would leave the nodes half empty.
        case.peer_with("brie-tree", KEYS, || brie_tree(&arrivals), peer);
        let peer = |mut set: BTreeSet<u64>| assert!(departures.iter().all(|x| set.remove(x)));
        case.peer_with("BTreeSet", KEYS, || set.clone(), peer);
    });

    suite.time("dynamic/10^7", |case| {
        let race = Race::new(case, &keys, queries);
        if case.wants_ours() {
            let tree = &*tree;
            race.ours(|x| tree.predecessor(x));
        }
        if case.wants_peers() {
            let (brie, set) = (&*brie, &*set);
            race.peer("brie-tree", |x| brie_predecessor(brie, x));
            race.peer("BTreeSet", |x| set_predecessor(set, x));
        }
    });

    for (name, count) in [
        ("dynamic-collected/10^4", 10_000),
        ("dynamic-collected/10^7", KEYS),
    ] {
        suite.time(name, |case| {
            let keys = &sorted(random_keys(count));
            let race = Race::new(case, keys, queries);
            if case.wants_ours() {
                let tree: DynamicTree = keys.iter().copied().collect();
                race.ours(|x| tree.predecessor(x));
            }
            if case.wants_peers() {
                for (name, order) in [
                    ("brie-tree", &random_keys(count)),
                    ("brie-tree, filled in order", keys),
                ] {
                    let brie = brie_tree(order);
                    race.peer(name, |x| brie_predecessor(&brie, x));
                }
                let set: BTreeSet<u64> = keys.iter().copied().collect();
                race.peer("BTreeSet", |x| set_predecessor(&set, x));
            }
        });
    }

    // The vector B+ tree is the one to beat where `BTreeSet`'s interface does not matter.
    suite.time("versus-brie/insert/10^7", |case| {
        let arrivals = &*arrivals;
        case.ours(KEYS, || grown::<DynamicTree>(arrivals));
        case.peer("brie-tree", KEYS, || brie_tree(arrivals));
    });
}
