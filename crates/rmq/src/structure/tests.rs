//! Every CPU path against a scan of the values.

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};

use super::*;

/// Builds on every path, which must agree, and holds each path's answers to a scan.
///
/// The scan takes whole blocks by their own leftmost minima, so that long ranges stay cheap.
fn check(values: &[u32], ranges: impl IntoIterator<Item = Range<usize>>) -> Rmq {
    const BLOCK: usize = 512;
    let leftmost = |indexes: &mut dyn Iterator<Item = usize>| indexes.min_by_key(|&i| values[i]);
    let blocks: Vec<usize> = (0..values.len() / BLOCK)
        .filter_map(|block| leftmost(&mut (block * BLOCK..(block + 1) * BLOCK)))
        .collect();
    let oracle = |range: Range<usize>| {
        let (first, last) = (range.start.div_ceil(BLOCK), range.end / BLOCK);
        if first >= last {
            return range.min_by_key(|&i| values[i]);
        }
        let front = (range.start..first * BLOCK).chain(blocks[first..last].iter().copied());
        leftmost(&mut front.chain(last * BLOCK..range.end))
    };

    let rmq = Rmq::new(values);
    assert_eq!(rmq.len(), values.len());
    assert_eq!(rmq.check(), Ok(()));
    assert!(rmq.size_in_bytes() as f64 <= 2.35 / 8.0 * values.len() as f64 + 1024.0);
    let portable = Rmq::from_walk(Cpu::PORTABLE, Walk::new(values.iter(), |a, b| a < b));
    assert_eq!(portable, rmq);
    for range in ranges {
        let expected = oracle(range.clone());
        for cpu in Cpu::available() {
            let found = rmq.argmin_on(cpu, range.clone());
            assert_eq!(found, expected, "{range:?} of {} on {cpu:?}", values.len());
        }
    }
    rmq
}

fn all_ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..=len).flat_map(move |start| (start..=len).map(move |end| start..end))
}

/// Ranges of every scale in `0..len`, each with an end in `ends`.
fn ranges_from(ends: Range<usize>, len: usize, count: usize) -> impl Iterator<Item = Range<usize>> {
    let mut rng = Rng::with_seed(len as u64);
    (0..count).map(move |_| {
        let at = rng.usize(ends.clone());
        let reach = rng.usize(..=2 * len) >> rng.u32(..=len.ilog2());
        match rng.bool() {
            true => at..len.min(at + 1 + reach),
            false => at.saturating_sub(reach)..at + 1,
        }
    })
}

fn patterns(len: usize) -> Vec<Vec<u32>> {
    let n = len as u32;
    let mut rng = Rng::with_seed(len as u64);
    let mut level = 1 << 30;
    let mut drift = Rng::with_seed(1);
    vec![
        (0..n).map(|_| rng.u32(..)).collect(),
        (0..n).map(|_| rng.u32(..3)).collect(),
        (0..n).map(|i| i + rng.u32(..700)).collect(),
        vec![7; len],
        (0..n).collect(),
        (0..n).rev().collect(),
        (0..n).map(|i| i % 2).collect(),
        (0..n).map(|i| i % 300).collect(),
        (0..n).map(|i| i % 20_000).collect(),
        (0..n).map(|i| i.abs_diff(n / 2)).collect(),
        (0..n).map(|i| n - i.abs_diff(n / 2)).collect(),
        (0..n).map(|i| (i + 1).trailing_zeros()).collect(),
        (0..n).map(u32::reverse_bits).collect(),
        (0..n)
            .map(|_| {
                level = level + drift.u32(..9) - 4;
                level
            })
            .collect(),
    ]
}

#[test]
fn every_range_of_every_tiny_array() {
    for len in 0..=6 {
        for code in 0..4_u32.pow(len) {
            let values: Vec<u32> = (0..len).map(|i| code >> (2 * i) & 3).collect();
            check(&values, all_ranges(values.len()));
        }
    }
}

#[test]
fn every_range_across_a_few_lines() {
    check(&[1; 129], all_ranges(129));
    for values in patterns(530) {
        check(&values, all_ranges(530).step_by(3));
    }
}

#[test]
fn lengths_around_whole_lines_runs_and_groups() {
    for unit in [256, 2048, 8192, 16_384] {
        for len in (1..=4).flat_map(|count| count * unit - 1..=count * unit + 1) {
            for values in patterns(len) {
                let to_the_ends = (0..len).step_by(len / 7).flat_map(|i| [0..i, i..len]);
                check(&values, ranges_from(0..len, len, 60).chain(to_the_ends));
            }
        }
    }
}

#[test]
fn long_arrays_of_every_pattern() {
    let len = 300_000;
    for values in patterns(len) {
        check(&values, ranges_from(0..len, len, 4000));
    }
}

#[test]
fn random_runs_of_rising_and_falling_values() {
    fn agrees(runs: Vec<(u16, u16, i8)>) {
        let run = |&(first, len, slope): &(u16, u16, i8)| {
            let value = move |i| (1 << 20) + i32::from(first) + i * i32::from(slope % 4);
            (0..=i32::from(len >> (first % 16))).map(move |i| value(i) as u32)
        };
        let values: Vec<u32> = runs.iter().flat_map(run).chain([0]).collect();
        check(&values, ranges_from(0..values.len(), values.len(), 200));
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(20, 1))
        .quickcheck(agrees as fn(_));
}

#[test]
fn a_damaged_walk_gives_no_index_outside_the_range_on_any_path() {
    let len = 40_000;
    let structures: Vec<Rmq> = patterns(len).into_iter().map(Rmq::new).collect();
    for (own, other) in structures.iter().zip(structures.iter().cycle().skip(1)) {
        let mut mixed = own.clone();
        mixed.walk = other.walk.clone();
        for range in ranges_from(0..len, len, 2000) {
            for cpu in Cpu::available() {
                let found = mixed.argmin_on(cpu, range.clone());
                assert!(found.is_none_or(|index| range.contains(&index)));
            }
        }
    }
}

/// A climb and then a fall spread the falling values' 1s over few lines, many, or so many that
/// they are listed.
#[test]
fn values_that_pop_a_deep_stack() {
    for (climb, stride) in [(9000, 3), (70_000, 40), (70_000, 70_000), (4_500_000, 4000)] {
        let fall = (0..3000).map(|i: u32| u32::saturating_sub(climb, i * stride));
        let values: Vec<u32> = (0..climb).chain(fall).collect();
        let len = values.len();
        check(&values, ranges_from(len - 3100..len, len, 2000));
    }
}
