//! Every CPU path against a sorted list.

use std::fmt::Debug;

use cpu::Cpu;
use quickcheck::{Gen, QuickCheck};

use super::search::{IndexedPredecessor, Predecessor, Rank, Search, Successor};
use crate::{Archivable, EliasFano, EliasFanoBuilder};

fn check(mut values: Vec<u64>) {
    values.sort_unstable();
    check_built(&EliasFano::new(&values).unwrap(), &values);
}

fn check_built(built: &EliasFano, values: &[u64]) {
    let sequence = EliasFano::from_bytes(&built.to_bytes().unwrap()).unwrap();
    assert_eq!(sequence.len(), values.len());
    assert!(sequence.iter().eq(values.iter().copied()));

    let indexes: Vec<usize> = (0..values.len() + 2).chain([usize::MAX]).collect();
    let expected: Vec<_> = indexes.iter().map(|&i| values.get(i).copied()).collect();
    for cpu in Cpu::available() {
        let mut answers = vec![Some(7); indexes.len()];
        sequence.get_batch_on(cpu, &indexes, &mut answers).unwrap();
        assert_eq!(answers, expected);
        assert!(indexes.iter().map(|&i| sequence.get_on(cpu, i)).eq(answers));
    }

    let around = |&value: &u64| {
        [
            value.wrapping_sub(1),
            value,
            value.wrapping_add(1),
            value / 3 * 2,
        ]
    };
    let queries: Vec<u64> = values
        .iter()
        .chain(&[0, 1 << 63])
        .flat_map(around)
        .collect();
    let below = |q| values.partition_point(|&value| value < q);
    let through = |q| values.partition_point(|&value| value <= q);
    check_search::<Rank>(&sequence, &queries, below);
    check_search::<Predecessor>(&sequence, &queries, |q| {
        values[..through(q)].last().copied()
    });
    check_search::<IndexedPredecessor>(&sequence, &queries, |q| {
        values[..through(q)].iter().copied().enumerate().next_back()
    });
    check_search::<Successor>(&sequence, &queries, |q| values.get(below(q)).copied());
}

fn check_search<S>(sequence: &EliasFano, queries: &[u64], oracle: impl Fn(u64) -> S::Answer)
where
    S: Search<Answer: Copy + Debug + Default + PartialEq>,
{
    for cpu in Cpu::available() {
        let mut answers = vec![S::Answer::default(); queries.len()];
        sequence.ask_batch::<S>(cpu, queries, &mut answers).unwrap();
        for (&query, &batched) in queries.iter().zip(&answers) {
            let (single, expected) = (sequence.ask::<S>(cpu, query), oracle(query));
            assert_eq!((single, batched), (expected, expected), "{cpu:?}, {query}");
        }
    }
}

#[test]
fn arbitrary_values_agree_with_a_list() {
    fn property(values: Vec<u64>, shift: u8) {
        check(values.iter().map(|value| value >> (shift % 64)).collect());
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(300, 1))
        .quickcheck(property as fn(_, _));
}

#[test]
fn every_low_width_agrees_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(2);
    for shift in 0..64 {
        for len in [1, 2, 5, 60, 700] {
            check((0..len).map(|_| rng.u64(..) >> shift).collect());
        }
    }
}

#[test]
fn crowded_buckets_of_every_size_agree_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(3);
    for width in [0, 1, 2, 7, 19, 40] {
        // Bucket `size × 70` holds `size` values, and those between are empty.
        let sizes = (0..70).chain([500]);
        let buckets = sizes.flat_map(|size| vec![size.min(70) * 70; size as usize]);
        check(
            buckets
                .map(|bucket| bucket << width | rng.u64(..1 << width))
                .collect(),
        );
    }
}

/// `values` and then one so large that the low parts are `width` bits wide.
fn with_width(mut values: Vec<u64>, width: u32) -> Vec<u64> {
    values.push((values.len() as u64 + 1) << width);
    values.sort_unstable();
    values
}

#[test]
fn trees_of_every_height_agree_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(4);
    let small = [0, 1, 3, 8, 9].map(|width| (width, 4100));
    let edges = [64, 65, 511, 512, 513, 8192, 8193].map(|size| (39, size));
    let wide = [(52, 2000), (56, 200), (57, 100), (58, 50)];
    for (width, size) in small.into_iter().chain(edges).chain(wide) {
        // Three values come before the bucket, whose own are of every scale and often repeat.
        let crowd = (0..size).map(|_| 2 << width | rng.u64(..1 << width) >> rng.u32(..=width));
        let values = with_width(crowd.chain([0, 0, 1]).collect(), width);
        let built = EliasFano::new(&values).unwrap();
        assert_eq!(built.low.width(), width);
        check_built(&built, &values);
    }
}

#[test]
fn an_evenly_filled_large_bucket_agrees_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(7);
    for width in [11, 30, 50] {
        let even: Vec<u64> = (0..2500).map(|_| rng.u64(9..1 << (width - 1))).collect();
        for repeats in [0, 100, 2500] {
            check(with_width(
                [even.clone(), vec![700; repeats]].concat(),
                width,
            ));
        }
    }
}

#[test]
fn the_short_way_mostly_serves_even_values_and_cuts_where_the_long_way_does() {
    let mut rng = fastrand::Rng::with_seed(8);
    let sequence = EliasFano::new(&with_width(
        (0..9000).map(|_| rng.u64(..9000 << 7)).collect(),
        7,
    ));
    let sequence = sequence.unwrap();
    for cpu in Cpu::available() {
        let mut served = 0;
        for limit in (0..1000).map(|_| rng.u64(..9000 << 7)) {
            if let Some(cut) = sequence.cut_by_guess(cpu, limit) {
                assert_eq!(Some(cut), sequence.cut_by_search(cpu, limit));
                served += 1;
            }
        }
        assert!(served > 900, "{served}");
    }
}

#[test]
fn a_stride_of_many_crowded_buckets_agrees_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(5);
    let buckets = (440..560).flat_map(|bucket| vec![bucket; [47, 48, 0, 70][bucket as usize % 4]]);
    let values = buckets.map(|bucket: u64| bucket << 35 | rng.u64(..1 << 35));
    check(with_width(values.collect(), 35));
}

#[test]
fn the_directory_keeps_to_its_stated_space() {
    let directory = |values: &[u64]| EliasFano::new(values).unwrap().crowds.size_in_bytes();
    let mut rng = fastrand::Rng::with_seed(6);
    let mut even: Vec<u64> = (0..50_000).map(|_| rng.u64(..1 << 31)).collect();
    even.sort_unstable();
    assert_eq!(directory(&even), 0);
    for width in [0, 1, 5, 17, 33] {
        for size in [48, 65, 129, 513, 2049, 20_000] {
            let values = (0..20_000).map(|index| (index / size) << width).collect();
            let bits = 8 * directory(&with_width(values, width));
            assert!(bits as f64 / 20_000.0 <= 1.75 + f64::from(width) / 6.0);
        }
    }
}

#[test]
fn extreme_sequences_agree_with_a_list() {
    check(vec![]);
    for value in [0, 1, 1 << 32, u64::MAX] {
        check(vec![value]);
        check(vec![value; 1000]);
        check((0..2000).chain([value]).collect());
    }
    check((0..70_000).map(|i| i * 3).collect());
}

#[test]
fn a_loose_maximum_changes_no_answer() {
    for values in [&[][..], &[0], &[3, 3, 900, 70_000]] {
        for max in [70_000, 1 << 40, u64::MAX] {
            let mut builder = EliasFanoBuilder::new(values.len(), max).unwrap();
            values
                .iter()
                .for_each(|&value| builder.push(value).unwrap());
            check_built(&builder.build().unwrap(), values);
        }
    }
}
