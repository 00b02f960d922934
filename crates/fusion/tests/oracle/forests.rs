use fastrand::Rng;
use fusion::{Error, ForestBuilder, SuccinctForestBuilder};

use crate::keys::{self, Keys};

fn check(max_keys: usize, trees: &[Vec<u64>]) {
    let mut plain = ForestBuilder::new(max_keys).unwrap();
    let mut succinct = SuccinctForestBuilder::new(max_keys).unwrap();
    for keys in trees {
        plain.push(keys).unwrap();
        succinct.push(keys).unwrap();
    }
    let (plain, succinct) = (plain.build(), succinct.build());
    assert_eq!((plain.len(), succinct.len()), (trees.len(), trees.len()));
    assert!(succinct.size_in_bytes() <= trees.len() * max_keys.max(1) + 8);
    for (tree, keys) in trees.iter().enumerate() {
        assert_eq!(plain.get(tree), Some(&keys[..]));
        assert_eq!(succinct.key_count(tree), Some(keys.len()));
        let levels = keys.len().checked_ilog(9).map_or(0, |log| log + 1);
        for x in keys::queries(keys) {
            let mut reads = 0;
            let found = succinct.rank(tree, x, |i| {
                reads += 1;
                keys[i]
            });
            let expected = Some(keys::rank(keys, x));
            assert_eq!((plain.rank(tree, x), found), (expected, expected));
            assert!(reads <= levels);
        }
    }
    for tree in [trees.len(), usize::MAX] {
        assert_eq!((plain.get(tree), plain.rank(tree, 0)), (None, None));
        assert_eq!(succinct.key_count(tree), None);
        assert_eq!(succinct.rank(tree, 0, |_| 0), None);
    }
}

#[test]
fn trees_of_every_length_fit_beside_each_other() {
    let mut rng = Rng::with_seed(4);
    for max_keys in (0..45).chain([80, 81, 82, 255]) {
        let lens = (0..=max_keys).chain([max_keys, 0, max_keys]);
        let trees = lens.map(|len| keys::keys(rng.u8(..), len, &mut rng));
        check(max_keys, &trees.collect::<Vec<_>>());
    }
}

#[test]
fn agree_with_sorted_slices() {
    fn property(trees: Vec<Keys>) {
        let trees: Vec<_> = trees.into_iter().map(|Keys(keys)| keys).collect();
        check(trees.iter().map(Vec::len).max().unwrap_or(0), &trees);
    }
    keys::quickcheck(property as fn(_));
}

#[test]
fn a_succinct_tree_takes_the_documented_bytes() {
    for (max_keys, bytes) in [(6, 6), (12, 10), (40, 35)] {
        let mut builder = SuccinctForestBuilder::new(max_keys).unwrap();
        (0..100).for_each(|_| builder.push(&[1, 2]).unwrap());
        assert_eq!(builder.build().size_in_bytes(), 100 * bytes + 8);
    }
}

#[test]
fn a_refused_tree_leaves_no_trace() {
    let mut plain = ForestBuilder::new(2).unwrap();
    let mut succinct = SuccinctForestBuilder::new(2).unwrap();
    for error in [plain.push(&[1, 2, 3]), succinct.push(&[1, 2, 3])] {
        assert_eq!(error.unwrap_err().to_string(), "3 keys, but at most 2 fit");
    }
    for error in [plain.push(&[4, 4]), succinct.push(&[5, 4])] {
        assert!(matches!(error, Err(Error::NotIncreasing { index: 1, .. })));
    }
    assert!(plain.build().is_empty() && succinct.build().is_empty());
}

#[test]
fn impossible_sizes_are_refused() {
    for error in [
        ForestBuilder::new(256).err(),
        SuccinctForestBuilder::new(usize::MAX).err(),
    ] {
        assert!(matches!(error, Some(Error::TooManyKeys { limit: 255, .. })));
    }
    let plain = ForestBuilder::with_capacity(8, usize::MAX).err();
    for error in [
        plain,
        SuccinctForestBuilder::with_capacity(8, usize::MAX / 2).err(),
    ] {
        assert_eq!(error, Some(Error::OutOfMemory));
    }
}
