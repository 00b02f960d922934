//! Saved structures: those committed in format 1, and damaged ones.

use std::fmt::Debug;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use cpu::Cpu;
use fusion::{
    Archivable, ArchiveError, Forest, ForestBuilder, StaticTree, SuccinctForest,
    SuccinctForestBuilder, SuccinctTree,
};

/// The committed trees hold keys 0 to 99. Tree `t` of each forest holds the first `t`, up to 20.
const KEYS: usize = 100;
const TREES: usize = 21;

fn key(i: usize) -> u64 {
    (i as u64).wrapping_pow(9)
}

fn keys(len: usize) -> Vec<u64> {
    (0..len).map(key).collect()
}

fn committed(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/archives")
        .join(name)
}

/// The committed queries, each with its rank among all the keys.
fn answers() -> Vec<(u64, usize)> {
    let parse = |line: &str| {
        let (x, rank) = line.split_once('\t').unwrap();
        (x.parse().unwrap(), rank.parse().unwrap())
    };
    let text = std::fs::read_to_string(committed("answers.tsv")).unwrap();
    let answers: Vec<_> = text.lines().skip(1).map(parse).collect();
    assert!(answers.len() > 30);
    answers
}

/// Opens a committed archive, which must also be what `built` saves as today.
fn open<T: Archivable + PartialEq + Debug>(name: &str, built: T) -> T {
    let opened = T::open(committed(name)).unwrap();
    assert_eq!(opened, built);
    assert_eq!(
        built.to_bytes().unwrap(),
        std::fs::read(committed(name)).unwrap()
    );
    opened
}

/// Every cut is refused. After any one flipped bit, what still opens goes to `query`.
fn damage<T: Archivable>(name: &str, query: impl Fn(&T, u64)) {
    let (mut bytes, answers) = (std::fs::read(committed(name)).unwrap(), answers());
    for len in 0..bytes.len() {
        assert!(T::from_bytes(&bytes[..len]).is_err());
    }
    let mut opened = 0;
    for bit in 0..8 * bytes.len() {
        bytes[bit / 8] ^= 1 << (bit % 8);
        if let Ok(value) = T::from_bytes(&bytes) {
            answers.iter().for_each(|&(x, _)| query(&value, x));
            opened += 1;
        }
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
    assert!(opened > 500);
}

fn key_below(len: usize) -> impl Fn(usize) -> u64 {
    move |i| {
        assert!(i < len);
        key(i)
    }
}

#[test]
fn the_committed_trees_give_their_answers() {
    let tree = open("static-tree.isaw", StaticTree::new(&keys(KEYS)).unwrap());
    let succinct = open(
        "succinct-tree.isaw",
        SuccinctTree::new(&keys(KEYS)).unwrap(),
    );
    for (x, rank) in answers() {
        assert_eq!((tree.rank(x), succinct.rank(x, key)), (rank, rank));
        assert_eq!(tree.successor(x), (rank < KEYS).then(|| key(rank)));
    }
}

#[test]
fn the_committed_forests_give_their_answers() {
    let mut plain = ForestBuilder::new(TREES - 1).unwrap();
    let mut succinct = SuccinctForestBuilder::new(TREES - 1).unwrap();
    for len in 0..TREES {
        plain.push(&keys(len)).unwrap();
        succinct.push(&keys(len)).unwrap();
    }
    let plain = open("forest.isaw", plain.build());
    let succinct = open("succinct-forest.isaw", succinct.build());
    for (x, rank) in answers() {
        for tree in 0..TREES {
            let found = [plain.rank(tree, x), succinct.rank(tree, x, key)];
            assert_eq!(found, [Some(rank.min(tree)); 2]);
        }
    }
}

#[test]
fn empty_structures_can_be_saved() {
    fn check<T: Archivable + PartialEq + Debug>(value: T) {
        let folder = tempfile::tempdir().unwrap();
        value.save(folder.path().join("empty")).unwrap();
        assert_eq!(T::open(folder.path().join("empty")).unwrap(), value);
    }
    check(StaticTree::default());
    check(SuccinctTree::new(&[]).unwrap());
    check(ForestBuilder::new(0).unwrap().build());
    check(SuccinctForestBuilder::new(0).unwrap().build());
}

#[test]
fn another_kind_is_refused() {
    let opened = StaticTree::open(committed("succinct-tree.isaw"));
    assert!(matches!(opened, Err(ArchiveError::WrongKind { .. })));
}

#[test]
fn a_damaged_tree_answers_within_range() {
    damage("static-tree.isaw", |tree: &StaticTree, x| {
        let mut batched = [0];
        tree.rank_batch(&[x], &mut batched).unwrap();
        assert!(tree.rank(x) <= tree.len() && batched[0] <= tree.len());
        assert!(tree.range(x / 2..=x).len() <= tree.len());
        for found in Cpu::available().filter_map(|cpu| tree.predecessor_on(cpu, x)) {
            black_box(found);
        }
    });
    damage("succinct-tree.isaw", |tree: &SuccinctTree, x| {
        assert!(tree.rank(x, key_below(tree.len())) <= tree.len());
    });
}

#[test]
fn a_damaged_forest_answers_within_range() {
    damage("forest.isaw", |forest: &Forest, x| {
        for tree in [0, 1, 9, 20] {
            assert!(forest.rank(tree, x) <= forest.get(tree).map(<[_]>::len));
        }
    });
    damage("succinct-forest.isaw", |forest: &SuccinctForest, x| {
        for tree in 0..TREES {
            let len = forest.key_count(tree);
            assert!(forest.rank(tree, x, key_below(len.unwrap_or(0))) <= len);
        }
    });
}
