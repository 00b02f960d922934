//! Fusion trees against a `BTreeSet`, and their archives damaged, opened and queried.
//!
//! An input that starts like an archive is opened as one. Any other is a sequence of updates and
//! queries for the dynamic tree, whose last keys then make each of the static structures.

#![no_main]

use std::collections::BTreeSet;
use std::hint::black_box;

use arbitrary::{Arbitrary, Unstructured};
use cpu::Cpu;
use fusion::{
    Archivable, DynamicTree, Forest, ForestBuilder, Node, StaticTree, SuccinctForest,
    SuccinctForestBuilder, SuccinctTree,
};
use libfuzzer_sys::fuzz_target;

/// Most values come from the one before, so that keys share long prefixes and are met again.
#[derive(Arbitrary)]
enum Value {
    Any(u64),
    Shifted(u8, u8),
    Flipped(u8),
    Moved(i8),
    Complemented,
}

#[derive(Arbitrary)]
enum Action {
    Insert,
    InsertRun { count: u8, shift: u8 },
    Remove,
    RemoveRun { count: u8 },
    Range { end: Value, sides: u16 },
    Pop { first: bool },
    Shrink,
    Damage { place: u16, flip: u8 },
}

impl Value {
    fn after(&self, last: u64) -> u64 {
        match *self {
            Self::Any(x) => x,
            Self::Shifted(byte, shift) => u64::from(byte) << (shift % 64),
            Self::Flipped(bit) => last ^ 1 << (bit % 64),
            Self::Moved(by) => last.wrapping_add_signed(by.into()),
            Self::Complemented => !last,
        }
    }
}

/// Keeps a run short, and is enough for four levels.
const MAX_KEYS: usize = 1500;

fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"\x89isaw") {
        return open_and_query(data, &[0, 1 << 20, 1 << 63, u64::MAX]);
    }
    let (mut tree, mut oracle) = (DynamicTree::new(), BTreeSet::new());
    let (mut x, mut queries, mut damage) = (0, vec![0, u64::MAX], Vec::new());
    let mut input = Unstructured::new(data);
    while !input.is_empty()
        && queries.len() < 300
        && let Ok((value, action)) = input.arbitrary::<(Value, Action)>()
    {
        x = value.after(x);
        queries.push(x);
        if let Action::Damage { place, flip } = action {
            damage.push((usize::from(place), flip));
        }
        apply(&mut tree, &mut oracle, x, action);
        assert_eq!(tree.len(), oracle.len());
        assert_eq!(tree.contains(x), oracle.contains(&x));
        assert_eq!(tree.predecessor(x), oracle.range(..=x).next_back().copied());
        assert_eq!(tree.successor(x), oracle.range(x..).next().copied());
        let below = oracle.range(..x).count();
        assert_eq!(
            (tree.rank(x), tree.select(below)),
            (below, tree.successor(x))
        );
    }
    let keys = Vec::from_iter(oracle);
    assert_eq!(Vec::from_iter(tree), keys);

    let [whole, succinct] = check_trees(&keys, &queries);
    let [forest, succinct_forest] = check_forests(&keys, &queries, usize::from(x as u8).max(1));
    for mut archive in [whole, succinct, forest, succinct_forest] {
        let len = archive.len();
        // Counted from the end, where the lengths and offsets are.
        for &(place, flip) in &damage {
            archive[len - 1 - place % len] ^= flip;
        }
        open_and_query(&archive, &queries);
    }
});

fn apply(tree: &mut DynamicTree, oracle: &mut BTreeSet<u64>, x: u64, action: Action) {
    match action {
        Action::Insert => assert_eq!(tree.insert(x), oracle.insert(x)),
        Action::InsertRun { count, shift } if oracle.len() < MAX_KEYS => {
            for key in (0..u64::from(count)).map(|i| x ^ i << (shift % 64)) {
                assert_eq!(tree.insert(key), oracle.insert(key));
            }
        }
        Action::Remove => assert_eq!(tree.remove(x), oracle.remove(&x)),
        Action::RemoveRun { count } => {
            for key in Vec::from_iter(oracle.range(x..).copied().take(count.into())) {
                assert_eq!(tree.remove(key), oracle.remove(&key));
            }
        }
        Action::Range { end, sides } => {
            let end = end.after(x);
            let mut found = tree.range(x..end);
            let mut expected = oracle.range(x..end.max(x)).copied();
            for turn in 0..u16::BITS {
                if sides >> turn & 1 == 1 {
                    assert_eq!(found.next(), expected.next());
                } else {
                    assert_eq!(found.next_back(), expected.next_back());
                }
            }
        }
        Action::Pop { first: true } => assert_eq!(tree.pop_first(), oracle.pop_first()),
        Action::Pop { first: false } => assert_eq!(tree.pop_last(), oracle.pop_last()),
        Action::Shrink => tree.shrink_to_fit(),
        Action::InsertRun { .. } | Action::Damage { .. } => {}
    }
}

fn rank(keys: &[u64], x: u64) -> usize {
    keys.partition_point(|&key| key < x)
}

/// Gives the archives of the static and the succinct tree.
fn check_trees(keys: &[u64], queries: &[u64]) -> [Vec<u8>; 2] {
    let (tree, succinct) = (
        StaticTree::new(keys).unwrap(),
        SuccinctTree::new(keys).unwrap(),
    );
    let node = Node::new(&keys[..keys.len().min(Node::MAX_KEYS)]).unwrap();
    let mut ranks = vec![0; queries.len()];
    tree.rank_batch(queries, &mut ranks).unwrap();
    let key = |i: usize| keys[i];
    for (&x, batched) in queries.iter().zip(ranks) {
        let below = rank(keys, x);
        assert_eq!([tree.rank(x), batched, succinct.rank(x, key)], [below; 3]);
        assert!(
            tree.range(x / 2..x)
                .eq(keys[rank(keys, x / 2)..below].iter().copied())
        );
        assert_eq!(node.rank(x), below.min(node.len()));
        let after = keys.get(below).copied();
        assert_eq!(
            [tree.successor(x), succinct.successor(x, key).map(key)],
            [after; 2]
        );
        let before = keys[..below + usize::from(after == Some(x))]
            .last()
            .copied();
        assert_eq!(succinct.predecessor(x, key).map(key), before);
        for cpu in Cpu::available() {
            assert_eq!(tree.predecessor_on(cpu, x), before);
        }
    }
    [tree.to_bytes().unwrap(), succinct.to_bytes().unwrap()]
}

/// Cuts the keys into trees of `max_keys`, and gives the archives of both forests.
fn check_forests(keys: &[u64], queries: &[u64], max_keys: usize) -> [Vec<u8>; 2] {
    let mut plain = ForestBuilder::new(max_keys).unwrap();
    let mut succinct = SuccinctForestBuilder::new(max_keys).unwrap();
    let trees = Vec::from_iter(keys.chunks(max_keys).chain([&[][..]]));
    for keys in &trees {
        plain.push(keys).unwrap();
        succinct.push(keys).unwrap();
    }
    let (plain, succinct) = (plain.build(), succinct.build());
    for &x in queries {
        let tree = rank(keys, x) / max_keys;
        let found = [
            plain.rank(tree, x),
            succinct.rank(tree, x, |i| trees[tree][i]),
        ];
        assert_eq!(found, [Some(rank(trees[tree], x)); 2]);
    }
    [plain.to_bytes().unwrap(), succinct.to_bytes().unwrap()]
}

/// Answers may be wrong, but ranks and the positions of keys asked for must stay in range.
fn open_and_query(archive: &[u8], queries: &[u64]) {
    let key_below = |len: usize| {
        move |i: usize| {
            assert!(i < len);
            (i as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        }
    };
    if let Ok(tree) = StaticTree::from_bytes(archive) {
        let mut answers = vec![None; queries.len()];
        tree.predecessor_batch(queries, &mut answers).unwrap();
        for &x in queries {
            assert!(tree.rank(x) <= tree.len() && tree.range(x / 2..=x).len() <= tree.len());
            black_box(
                Cpu::available()
                    .map(|cpu| tree.predecessor_on(cpu, x))
                    .max(),
            );
        }
    } else if let Ok(tree) = SuccinctTree::from_bytes(archive) {
        for &x in queries {
            assert!(tree.rank(x, key_below(tree.len())) <= tree.len());
        }
    } else if let Ok(forest) = Forest::from_bytes(archive) {
        for (&x, tree) in queries.iter().zip((0..=forest.len()).cycle()) {
            assert!(forest.rank(tree, x) <= forest.get(tree).map(<[_]>::len));
        }
    } else if let Ok(forest) = SuccinctForest::from_bytes(archive) {
        for (&x, tree) in queries.iter().zip((0..=forest.len()).cycle()) {
            let len = forest.key_count(tree);
            assert!(forest.rank(tree, x, key_below(len.unwrap_or(0))) <= len);
        }
    }
}
