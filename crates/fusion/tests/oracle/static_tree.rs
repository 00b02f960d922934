use std::ops::{Bound, RangeBounds};

use fastrand::Rng;
use fusion::{Error, Node, StaticTree};

use crate::keys::{self, Keys};

fn check(keys: &[u64]) {
    let tree = StaticTree::new(keys).unwrap();
    assert_eq!((tree.len(), tree.is_empty()), (keys.len(), keys.is_empty()));
    assert_eq!((tree.as_slice(), tree.get(keys.len())), (keys, None));
    assert_eq!(Vec::from_iter(&tree), keys);

    let queries = keys::queries(keys);
    let mut ranks = vec![usize::MAX; queries.len()];
    let (mut before, mut after) = (vec![Some(7); queries.len()], vec![Some(7); queries.len()]);
    tree.rank_batch(&queries, &mut ranks).unwrap();
    tree.predecessor_batch(&queries, &mut before).unwrap();
    tree.successor_batch(&queries, &mut after).unwrap();
    for (i, &x) in queries.iter().enumerate() {
        let expected = (
            keys::rank(keys, x),
            keys::predecessor(keys, x),
            keys::successor(keys, x),
        );
        assert_eq!(
            (tree.rank(x), tree.predecessor(x), tree.successor(x)),
            expected
        );
        assert_eq!((ranks[i], before[i], after[i]), expected);
        assert_eq!(tree.contains(x), keys.binary_search(&x).is_ok());
    }
}

#[test]
fn agrees_with_a_sorted_slice() {
    keys::edge_sets().for_each(|keys| check(&keys));
    keys::quickcheck((|Keys(keys)| check(&keys)) as fn(Keys));
}

#[test]
fn a_range_has_the_keys_that_its_bounds_contain() {
    fn check(keys: &[u64], seed: u64) {
        let (tree, values) = (StaticTree::new(keys).unwrap(), keys::queries(keys));
        let mut rng = Rng::with_seed(seed);
        let mut draw = || values[rng.usize(..values.len())];
        let ends = [0, u64::MAX, draw(), draw(), draw()];
        let bounds = ends.map(|x| [Bound::Included(x), Bound::Excluded(x), Bound::Unbounded]);
        for &start in bounds.as_flattened() {
            for &end in bounds.as_flattened() {
                let expected = keys.iter().filter(|key| (start, end).contains(key));
                assert!(tree.range((start, end)).eq(expected.copied()));
            }
        }
    }
    for keys in [&[][..], &[0], &[u64::MAX], &[0, u64::MAX]] {
        check(keys, 1);
    }
    keys::quickcheck((|Keys(keys), seed| check(&keys, seed)) as fn(Keys, u64));
}

#[test]
fn a_large_tree_is_right_and_takes_the_documented_space() {
    let keys = keys::keys(0, 200_000, &mut Rng::with_seed(5));
    check(&keys);
    let bytes_a_key = StaticTree::new(&keys).unwrap().size_in_bytes() as f64 / 200_000.0;
    assert!((10.62..10.64).contains(&bytes_a_key));
}

#[test]
fn collecting_sorts_and_drops_repeats() {
    let tree: StaticTree = [9, 0, u64::MAX, 9, 4].into_iter().collect();
    assert_eq!(tree, StaticTree::new(&[0, 4, 9, u64::MAX]).unwrap());
    assert_eq!(StaticTree::default(), StaticTree::new(&[]).unwrap());
}

#[test]
fn bad_arguments_are_refused() {
    for error in [StaticTree::new(&[1, 1]).err(), Node::new(&[1, 0]).err()] {
        assert!(matches!(error, Some(Error::NotIncreasing { index: 1, .. })));
    }
    let error = Node::new(&[1, 2, 3, 4, 5, 6, 7, 8, 9]).unwrap_err();
    assert_eq!(error.to_string(), "9 keys, but at most 8 fit");
    let error = StaticTree::default().rank_batch(&[1, 2], &mut [0; 3]);
    assert_eq!(
        error.unwrap_err().to_string(),
        "2 queries, but room for 3 answers"
    );
}

#[test]
fn a_node_agrees_with_a_sorted_slice() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..10_000 {
        let keys = keys::keys(rng.u8(..), rng.usize(..=Node::MAX_KEYS), &mut rng);
        let node = Node::new(&keys).unwrap();
        assert_eq!((node.as_slice(), node.len()), (&keys[..], keys.len()));
        assert_eq!(Vec::from_iter(&node), keys);
        for x in keys::queries(&keys) {
            assert_eq!(node.rank(x), keys::rank(&keys, x));
            assert_eq!(node.predecessor(x), keys::predecessor(&keys, x));
            assert_eq!(node.successor(x), keys::successor(&keys, x));
        }
    }
}
