use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::ops::{Bound, RangeBounds};

use fastrand::Rng;
use fusion::DynamicTree;

use crate::keys::{self, Keys};

fn check(tree: &DynamicTree, keys: &[u64]) {
    assert_eq!((tree.len(), tree.is_empty()), (keys.len(), keys.is_empty()));
    assert_eq!(tree.iter().len(), keys.len());
    assert_eq!(Vec::from_iter(tree), keys);
    assert!(tree.iter().rev().eq(keys.iter().copied().rev()));
    assert_eq!(tree.first(), keys.first().copied());
    assert_eq!(tree.last(), keys.last().copied());
    for rank in (0..=keys.len()).chain([usize::MAX]) {
        assert_eq!(tree.select(rank), keys.get(rank).copied());
    }
    for x in keys::queries(keys) {
        assert_eq!(tree.rank(x), keys::rank(keys, x));
        assert_eq!(tree.predecessor(x), keys::predecessor(keys, x));
        assert_eq!(tree.successor(x), keys::successor(keys, x));
        assert_eq!(tree.contains(x), keys.binary_search(&x).is_ok());
    }
}

#[test]
fn keys_may_come_and_go_in_any_order() {
    let mut rng = Rng::with_seed(7);
    for keys in keys::edge_sets().filter(|keys| keys.len() < 1000) {
        let mut shuffled = keys.clone();
        rng.shuffle(&mut shuffled);
        let orders = [keys.clone(), keys.iter().copied().rev().collect(), shuffled];
        for (arrival, departure) in orders
            .iter()
            .flat_map(|a| orders.iter().map(move |d| (a, d)))
        {
            let mut tree = DynamicTree::new();
            assert!(
                arrival
                    .iter()
                    .all(|&key| tree.insert(key) && !tree.insert(key))
            );
            check(&tree, &keys);
            assert!(
                departure
                    .iter()
                    .all(|&key| tree.remove(key) && !tree.remove(key))
            );
            check(&tree, &[]);
        }
    }
}

#[test]
fn agrees_with_a_btree_set_under_mixed_updates() {
    fn property(Keys(keys): Keys, pattern: u8, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let mut tree: DynamicTree = keys.iter().copied().collect();
        let mut oracle = BTreeSet::from_iter(keys);
        let insertions = rng.u8(3..12);
        for _ in 0..2000 {
            let x = keys::draw(pattern, &mut rng);
            let held = oracle.range(x..).next().copied().unwrap_or(x);
            match rng.u8(..insertions + 6) {
                0 => assert_eq!(tree.pop_first(), oracle.pop_first()),
                1 => assert_eq!(tree.pop_last(), oracle.pop_last()),
                2 => assert_eq!(tree.remove(x), oracle.remove(&x)),
                3..6 => assert_eq!(tree.remove(held), oracle.remove(&held)),
                _ => assert_eq!(tree.insert(x), oracle.insert(x)),
            }
        }
        check(&tree, &Vec::from_iter(oracle));
    }
    keys::quickcheck(property as fn(_, _, _));
}

#[test]
fn a_tall_tree_keeps_its_ranks_as_it_grows_and_empties() {
    let mut rng = Rng::with_seed(9);
    let mut keys: Vec<u64> = (0..120_000).map(|_| rng.u64(..)).collect();
    let mut tree = DynamicTree::new();
    tree.extend(keys.iter().copied());
    while !keys.is_empty() {
        check(
            &tree,
            &Vec::from_iter(BTreeSet::from_iter(keys.iter().copied())),
        );
        assert!(keys.drain(keys.len() / 3..).all(|key| tree.remove(key)));
    }
    check(&tree, &[]);
}

#[test]
fn a_range_can_be_read_from_both_ends_at_once() {
    fn property(Keys(keys): Keys, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let tree: DynamicTree = keys.iter().copied().collect();
        let values = keys::queries(&keys);
        for _ in 0..100 {
            let [start, end] = [(); 2].map(|()| {
                let x = values[rng.usize(..values.len())];
                [Bound::Included(x), Bound::Excluded(x), Bound::Unbounded][rng.usize(..3)]
            });
            let mut found = tree.range((start, end));
            let mut expected = keys
                .iter()
                .copied()
                .filter(|key| (start, end).contains(key));
            assert_eq!(found.clone().last(), expected.clone().next_back());
            for _ in 0..expected.clone().count() + 3 {
                if rng.bool() {
                    assert_eq!(found.next(), expected.next());
                } else {
                    assert_eq!(found.next_back(), expected.next_back());
                }
            }
        }
    }
    keys::quickcheck(property as fn(_, _));
}

#[test]
fn memory_is_as_documented_and_is_reused() {
    let mut rng = Rng::with_seed(8);
    let mut keys: Vec<u64> = (0..100_000).map(|_| rng.u64(..)).collect();
    let mut tree = DynamicTree::new();
    tree.extend(keys.iter().copied());
    assert_eq!((tree.size_in_bytes() + 50_000) / 100_000, 23);
    let first_size = tree.size_in_bytes();
    assert!(keys.iter().all(|&key| tree.remove(key)));
    tree.extend(keys.iter().copied());
    assert_eq!(tree.size_in_bytes(), first_size);
    tree.shrink_to_fit();
    assert_eq!((tree.size_in_bytes() + 50_000) / 100_000, 12);
    keys.sort_unstable();
    check(&tree, &keys);
    tree.clear();
    assert_eq!(tree.size_in_bytes(), 921);
    tree.extend(keys);
    assert_eq!((tree.size_in_bytes() + 50_000) / 100_000, 39);
}

#[test]
fn trees_compare_by_their_keys_and_not_their_history() {
    let mut grown = DynamicTree::default();
    grown.extend((0..300).rev());
    let copy = grown.clone();
    (0..300)
        .filter(|key| key % 3 != 0)
        .for_each(|key| assert!(grown.remove(key)));
    let mut kept = copy.clone();
    kept.retain(|key| key % 3 == 0);
    let hasher = RandomState::new();
    assert_eq!(
        (&grown, hasher.hash_one(&grown)),
        (&kept, hasher.hash_one(&kept))
    );
    assert_ne!(DynamicTree::from([1, 2]), DynamicTree::from([1, 3]));
    assert!(copy.into_iter().eq(0..300));
    assert_eq!(format!("{:?}", DynamicTree::from([2, 1, 2])), "{1, 2}");
    kept.clear();
    check(&kept, &[]);
}
