use fastrand::Rng;
use fusion::{Error, SuccinctTree};

use crate::keys::{self, Keys};

fn check(keys: &[u64]) {
    let tree = SuccinctTree::new(keys).unwrap();
    assert_eq!((tree.len(), tree.is_empty()), (keys.len(), keys.is_empty()));
    let key = |i: usize| keys[i];
    for x in keys::queries(keys) {
        assert_eq!(tree.rank(x, key), keys::rank(keys, x), "{x} in {keys:?}");
        assert_eq!(
            tree.predecessor(x, key).map(key),
            keys::predecessor(keys, x)
        );
        assert_eq!(tree.successor(x, key).map(key), keys::successor(keys, x));
    }
}

#[test]
fn agrees_with_a_sorted_slice() {
    keys::edge_sets().for_each(|keys| check(&keys));
    keys::quickcheck((|Keys(keys)| check(&keys)) as fn(Keys));
}

#[test]
fn every_shape_of_node_sends_every_query_to_its_rank() {
    /// Every trie of `len` keys, branching at each level of depth on the next lower bit.
    fn tries(len: usize, bit: u32) -> Vec<Vec<u64>> {
        let mut all = if len == 1 { vec![vec![0]] } else { vec![] };
        for left_len in 1..len {
            for left in tries(left_len, bit - 1) {
                for right in tries(len - left_len, bit - 1) {
                    let right = right.iter().map(|key| key | 1 << bit);
                    all.push(left.iter().copied().chain(right).collect());
                }
            }
        }
        all
    }
    let all: Vec<_> = (1..=8).flat_map(|len| tries(len, 7)).collect();
    assert_eq!(all.len(), 626);
    for keys in all {
        let tree = SuccinctTree::new(&keys).unwrap();
        for x in 0..=256 {
            assert_eq!(tree.rank(x, |i| keys[i]), keys::rank(&keys, x));
        }
    }
}

#[test]
fn a_query_reads_one_key_a_level_and_a_key_takes_seven_bits() {
    let mut rng = Rng::with_seed(2);
    let sizes = [
        (1, 1),
        (8, 1),
        (9, 2),
        (80, 2),
        (1_000, 4),
        (10_000, 5),
        (1_000_000, 7),
    ];
    for (len, levels) in sizes {
        for pattern in if len > 10_000 {
            3..4
        } else {
            0..keys::PATTERNS
        } {
            let keys = keys::keys(pattern, len, &mut rng);
            let tree = SuccinctTree::new(&keys).unwrap();
            assert!(8 * tree.size_in_bytes() <= 7 * len + 64);
            let reads = keys::queries(&keys[..len.min(2000)]).into_iter().map(|x| {
                let mut reads = 0;
                let rank = tree.rank(x, |i| {
                    reads += 1;
                    keys[i]
                });
                assert_eq!(rank, keys::rank(&keys, x));
                reads
            });
            assert_eq!(reads.max(), Some(levels), "{len} keys");
        }
    }
}

#[test]
fn wrong_keys_give_a_rank_in_range() {
    let mut rng = Rng::with_seed(3);
    for len in 0..200 {
        let tree = SuccinctTree::new(&keys::keys(0, len, &mut rng)).unwrap();
        for _ in 0..50 {
            let rank = tree.rank(rng.u64(..), |i| {
                assert!(i < len);
                rng.u64(..)
            });
            assert!(rank <= len);
        }
    }
}

#[test]
fn keys_that_do_not_increase_are_refused() {
    for keys in [[1, 2, 2], [1, 3, 2]] {
        let error = SuccinctTree::new(&keys).unwrap_err();
        assert!(matches!(error, Error::NotIncreasing { index: 2, .. }));
    }
}
