//! The invariants that the public interface does not show.

use std::collections::BTreeSet;

use cpu::Cpu;

use super::DynamicTree;
use super::node::MIN_KEYS;

/// Appends the keys under a node in order, and checks that none with a neighbour has too few,
/// and that each page's count is right.
fn walk(tree: &DynamicTree, level: usize, id: usize, alone: bool, found: &mut Vec<u64>) {
    let keys = tree.keys_of(level, id);
    assert!(alone || keys.len() >= MIN_KEYS);
    assert!(!keys.is_empty() || level == 0 || tree.len == 0);
    let found_before = found.len();
    for rank in 0..=keys.len() {
        if let Some(child) = tree.child_of(level, id, rank) {
            walk(tree, level + 1, child, keys.is_empty(), found);
        }
        found.extend((rank < keys.len()).then(|| keys.get(rank)));
    }
    if level.is_multiple_of(2) {
        let count = tree.counts.of(tree.kind_at(level / 2), id as u32);
        assert_eq!(count, found.len() - found_before);
    }
}

fn check(tree: &DynamicTree, expected: &BTreeSet<u64>) {
    let mut keys = Vec::new();
    walk(tree, 0, tree.root as usize, true, &mut keys);
    assert!(keys.iter().eq(expected) && tree.len == keys.len());
}

#[test]
fn on_every_path_the_tree_stays_balanced_as_it_grows_and_empties() {
    let mut rng = fastrand::Rng::with_seed(1);
    for cpu in Cpu::available() {
        let (mut tree, mut oracle) = (DynamicTree::new(), BTreeSet::new());
        let mut tallest = 0;
        for step in 0..150_000 {
            let x = rng.u64(..6000).wrapping_mul(0x0123_4567_89ab_cdef);
            if rng.u8(..10) < [9, 5, 0][step / 50_000] {
                assert_eq!(tree.insert_on(cpu, x), oracle.insert(x));
            } else {
                assert_eq!(tree.remove_on(cpu, x), oracle.remove(&x));
            }
            let near = x.wrapping_add(rng.u64(..3)).wrapping_sub(1);
            let (before, after) = (
                oracle.range(..=near).next_back(),
                oracle.range(near..).next(),
            );
            assert_eq!(tree.predecessor_on(cpu, near), before.copied());
            assert_eq!(tree.successor_on(cpu, near), after.copied());
            if step % 499 == 0 {
                check(&tree, &oracle);
                assert_eq!(tree.rank_on(cpu, near), oracle.range(..near).count());
            }
            tallest = tallest.max(tree.height);
        }
        assert_eq!((tallest, tree.height), (2, 0));
    }
}

#[test]
fn on_every_path_a_free_slot_is_not_taken_for_a_key() {
    let edges = [0, 1, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX];
    let mut rng = fastrand::Rng::with_seed(2);
    for cpu in Cpu::available() {
        for others in [0, 7, 80, 700] {
            let mut oracle: BTreeSet<u64> = (0..others).map(|_| rng.u64(..)).collect();
            let mut tree: DynamicTree = oracle.iter().copied().collect();
            for _ in 0..300 {
                let key = edges[rng.usize(..edges.len())];
                if rng.bool() {
                    assert_eq!(tree.insert_on(cpu, key), oracle.insert(key));
                } else {
                    assert_eq!(tree.remove_on(cpu, key), oracle.remove(&key));
                }
                for x in edges {
                    let (before, after) =
                        (oracle.range(..=x).next_back(), oracle.range(x..).next());
                    assert_eq!(tree.predecessor_on(cpu, x), before.copied());
                    assert_eq!(tree.successor_on(cpu, x), after.copied());
                    assert_eq!(tree.rank_on(cpu, x), oracle.range(..x).count());
                }
            }
        }
    }
}

#[test]
fn a_tree_built_at_once_is_balanced() {
    for len in (0..800).chain(6559..6563) {
        check(&(0..len).collect(), &(0..len).collect());
    }
}
