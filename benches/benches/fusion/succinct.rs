//! The succinct tree and the two forests. Keys are read from a plain array.

use std::cell::LazyCell;

use fusion::{ForestBuilder, SuccinctForestBuilder, SuccinctTree};
use harness::{Suite, assert_agree, random};

use crate::{CHECKED, Race, random_keys, sorted};

const TREES: usize = 1_000_000;
const TREE_KEYS: usize = 12;

pub(crate) fn cases(suite: &Suite, queries: &[u64]) {
    for (size, count) in [("10^4", 10_000), ("10^7", 10_000_000)] {
        let keys = LazyCell::new(|| sorted(random_keys(count)));
        let tree = LazyCell::new(|| SuccinctTree::new(&keys).unwrap());
        suite.figure(&format!("succinct-space/{size}"), "bits", |case| {
            if case.wants_ours() {
                case.ours(8.0 * tree.size_in_bytes() as f64 / count as f64);
            }
        });
        suite.time(&format!("succinct/{size}"), |case| {
            if case.wants_ours() {
                let (keys, tree) = (&keys[..], &*tree);
                let key = |i: usize| keys[i];
                Race::new(case, keys, queries).ours(|x| tree.predecessor(x, key).map(key));
            }
        });
    }
    forests(suite, queries);
}

fn forests(suite: &Suite, queries: &[u64]) {
    let trees = LazyCell::new(|| {
        let mut trees: Vec<[u64; TREE_KEYS]> = random_keys(TREES * TREE_KEYS).as_chunks().0.into();
        trees.iter_mut().for_each(|keys| keys.sort_unstable());
        trees
    });
    let build = |trees: &[[u64; TREE_KEYS]]| {
        let mut builder = SuccinctForestBuilder::with_capacity(TREE_KEYS, TREES).unwrap();
        trees.iter().for_each(|keys| builder.push(keys).unwrap());
        builder.build()
    };
    let chosen = random::positions(4, queries.len(), TREES);
    let asked = || chosen.iter().copied().zip(queries.iter().copied());
    let expected = || asked().map(|(tree, x)| trees[tree].partition_point(|&key| key < x));

    suite.time("succinct-forest-build/12", |case| {
        if case.wants_ours() {
            let trees = &trees[..];
            case.ours(TREES, || build(trees));
        }
    });
    suite.time("succinct-forest/12", |case| {
        if case.wants_ours() {
            let (trees, forest) = (&trees[..], build(&trees));
            let ranks = || asked().filter_map(|(tree, x)| forest.rank(tree, x, |i| trees[tree][i]));
            assert_agree(
                "a binary search",
                ranks().take(CHECKED),
                expected().take(CHECKED),
            );
            case.ours(queries.len(), || ranks().sum::<usize>());
        }
    });
    suite.time("forest/12", |case| {
        if case.wants_ours() {
            let mut builder = ForestBuilder::with_capacity(TREE_KEYS, TREES).unwrap();
            trees.iter().for_each(|keys| builder.push(keys).unwrap());
            let forest = builder.build();
            let ranks = || asked().filter_map(|(tree, x)| forest.rank(tree, x));
            assert_agree(
                "a binary search",
                ranks().take(CHECKED),
                expected().take(CHECKED),
            );
            case.ours(queries.len(), || ranks().sum::<usize>());
        }
    });
}
