//! Every CPU path against a plain list of bits.

use cpu::Cpu;
use quickcheck::{Gen, QuickCheck};

use super::layout::{GROUP_BITS, LINE_BITS, SUPERBLOCK_BITS};
use crate::{Archivable, BitVector, BitVectorBuilder};

fn check(bits: &[bool]) {
    let built = BitVector::new(bits.iter().copied());
    let vector = BitVector::from_bytes(&built.to_bytes().unwrap()).unwrap();
    assert_eq!(vector, built);
    assert_eq!((vector.len(), vector.get(bits.len())), (bits.len(), None));
    assert!(vector.iter().eq(bits.iter().copied()));
    assert!(vector.ones().eq((0..bits.len()).filter(|&i| bits[i])));
    assert!(vector.zeros().eq((0..bits.len()).filter(|&i| !bits[i])));
    check_bit::<true>(&vector, bits);
    check_bit::<false>(&vector, bits);
}

fn check_bit<const BIT: bool>(vector: &BitVector, bits: &[bool]) {
    let len = bits.len();
    let found: Vec<usize> = (0..len).filter(|&i| bits[i] == BIT).collect();
    // Every number up to a few groups, and beyond that both ends and a stride.
    let wanted = |&i: &usize| i < 9000 || i % 61 == 0 || i + 600 > len;
    let near_found = |&i: &usize| wanted(&i) || i.abs_diff(found.len()) < 600;
    let queries: Vec<usize> = (0..len + 3)
        .filter(near_found)
        .chain([usize::MAX])
        .collect();
    let before = |position| found.partition_point(|&at| at < position);
    let through = |position| found.partition_point(|&at| at <= position);
    let expected = |answer: &dyn Fn(usize) -> Option<usize>| -> Vec<_> {
        queries.iter().map(|&query| answer(query)).collect()
    };
    let ranks = expected(&|q| (q <= len).then(|| before(q)));
    let selects = expected(&|q| found.get(q).copied());
    let predecessors = expected(&|q| found[..through(q)].last().copied());
    let successors = expected(&|q| found.get(before(q)).copied());

    for cpu in Cpu::available() {
        for (i, &q) in queries.iter().enumerate() {
            let case = (cpu, BIT, len, q);
            assert_eq!(vector.rank_on::<BIT>(cpu, q), ranks[i], "{case:?}");
            assert_eq!(vector.select_on::<BIT>(cpu, q), selects[i], "{case:?}");
            assert_eq!(
                vector.select_by_guess::<BIT>(cpu, q),
                selects[i],
                "{case:?}"
            );
            assert_eq!(
                vector.predecessor_on::<BIT>(cpu, q),
                predecessors[i],
                "{case:?}"
            );
            assert_eq!(
                vector.successor_on::<BIT>(cpu, q),
                successors[i],
                "{case:?}"
            );
        }
        let mut answers = vec![Some(7); queries.len()];
        vector
            .rank_batch_on::<BIT>(cpu, &queries, &mut answers)
            .unwrap();
        assert!(answers == ranks, "{cpu:?}, {len} bits");
        vector
            .select_batch_on::<BIT>(cpu, &queries, &mut answers)
            .unwrap();
        assert!(answers == selects, "{cpu:?}, {len} bits");
        answers.fill(Some(7));
        vector
            .select_batch_by_guess::<BIT>(cpu, &queries, &mut answers)
            .unwrap();
        assert!(answers == selects, "{cpu:?}, {len} bits");
    }
}

fn random(seed: u64, len: usize, odds: u32) -> Vec<bool> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| rng.u32(..odds) == 0).collect()
}

#[test]
fn arbitrary_bits_agree_with_a_list() {
    fn property(bits: Vec<bool>) {
        check(&bits);
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(1500, 1))
        .quickcheck(property as fn(_));
}

#[test]
fn arbitrary_runs_agree_with_a_list() {
    fn property(runs: Vec<(bool, u32, u8)>) {
        let run =
            |&(bit, len, scale): &(bool, u32, u8)| vec![bit; len as usize % (2 << (scale % 18))];
        check(&runs.iter().flat_map(run).collect::<Vec<_>>());
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(30, 2))
        .tests(12)
        .quickcheck(property as fn(_));
}

#[test]
fn lengths_around_every_boundary_agree_with_a_list() {
    for unit in [1, 64, LINE_BITS, GROUP_BITS, SUPERBLOCK_BITS] {
        for len in (1..=4).flat_map(|units| units * unit - 1..=units * unit + 1) {
            check(&random(len as u64, len, 2));
        }
    }
}

#[test]
fn constant_vectors_agree_with_a_list() {
    for len in [
        0,
        1,
        495,
        496,
        497,
        GROUP_BITS,
        2 * SUPERBLOCK_BITS,
        140_000,
    ] {
        check(&vec![false; len]);
        check(&vec![true; len]);
    }
}

#[test]
fn sparse_bits_agree_with_a_list() {
    for odds in [100, 3000, 200_000] {
        check(&random(3, 700_000, odds));
    }
}

#[test]
fn a_select_near_a_guess_finds_just_the_zeros_of_that_line() {
    for (odds, bit) in [(2, true), (40, true), (40, false)] {
        let bits = random(6, 3 * LINE_BITS, odds);
        let bits: Vec<bool> = bits.into_iter().map(|one| one == bit).collect();
        let vector = BitVector::new(bits.iter().copied());
        for (rank, zero) in (0..bits.len()).filter(|&i| !bits[i]).enumerate() {
            let earlier = bits[zero - zero % LINE_BITS..zero].iter().rev();
            let earlier: u64 = (0..64)
                .rev()
                .zip(earlier)
                .map(|(at, &one)| u64::from(one) << at)
                .sum();
            for (cpu, guess) in
                Cpu::available().flat_map(|cpu| (0..bits.len()).map(move |i| (cpu, i)))
            {
                let case = (cpu, odds, rank, guess);
                let found = vector.select0_near(cpu, rank, guess);
                let expected = (guess / LINE_BITS == zero / LINE_BITS).then_some(zero);
                assert_eq!(found.map(|(position, _)| position), expected, "{case:?}");
                if let Some((_, behind)) = found {
                    // It may stop early, but not so early that a right guess is of no use.
                    let told =
                        (64 - behind.trailing_zeros()).max(if guess == zero { 28 } else { 0 });
                    assert!((behind ^ earlier).leading_zeros() >= told, "{case:?}");
                }
            }
        }
    }
}

#[test]
fn a_large_vector_guesses_and_gives_the_same_answers() {
    let mut rng = fastrand::Rng::with_seed(4);
    let word = |i: usize| (0..i / 5000 % 9).fold(rng.u64(..), |word, _| word & rng.u64(..));
    let words: Vec<u64> = (0..140_000).map(word).collect();
    let vector = BitVector::from_words(&words, 64 * words.len() - 5).unwrap();
    assert!(vector.is_worth_guessing());
    let ranks: Vec<usize> = (0..vector.len()).step_by(101).collect();
    let mut answers = vec![None; ranks.len()];
    let (mut ones, mut zeros) = (vector.ones().step_by(101), vector.zeros().step_by(101));
    vector.select1_batch(&ranks, &mut answers).unwrap();
    for (&rank, &answer) in ranks.iter().zip(&answers) {
        assert_eq!([answer, vector.select1(rank)], [ones.next(); 2]);
    }
    vector.select0_batch(&ranks, &mut answers).unwrap();
    for (&rank, &answer) in ranks.iter().zip(&answers) {
        assert_eq!([answer, vector.select0(rank)], [zeros.next(); 2]);
        assert!(answer.is_none_or(|position| vector.rank0(position) == Some(rank)));
    }
    assert!(vector.select1_batch(&ranks[1..], &mut answers).is_err());
}

#[test]
fn a_guess_in_a_damaged_vector_does_not_panic() {
    let vector = BitVector::new(random(5, 2 * SUPERBLOCK_BITS + 100, 2));
    let (whole, mut rng) = (vector.to_bytes().unwrap(), fastrand::Rng::with_seed(5));
    let ranks: Vec<usize> = (0..SUPERBLOCK_BITS + 500).step_by(499).collect();
    let mut answers = vec![None; ranks.len()];
    for round in 0..600 {
        // The counts and the samples come after the lines.
        let (mut bytes, from) = (whole.clone(), round % 2 * (whole.len() - 700));
        for _ in 0..3 {
            let at = rng.usize(from..whole.len() - 8);
            bytes[at..at + rng.usize(1..=8)].fill([0, u8::MAX, rng.u8(..)][round % 3]);
        }
        let Ok(damaged) = BitVector::from_bytes(&bytes) else {
            continue;
        };
        for cpu in Cpu::available() {
            damaged
                .select_batch_by_guess::<true>(cpu, &ranks, &mut answers)
                .unwrap();
            damaged
                .select_batch_by_guess::<false>(cpu, &ranks, &mut answers)
                .unwrap();
            for &rank in &ranks {
                damaged.select_by_guess::<true>(cpu, rank);
                damaged.select_by_guess::<false>(cpu, rank);
                damaged.select0_near(cpu, rank, 2 * rank);
                damaged.rank_on::<false>(cpu, 2 * rank);
            }
        }
    }
}

/// A dense start makes the samples coarse. Lone bits `gaps` apart then make their runs long.
fn check_gaps<const BIT: bool>(dense: usize, gaps: &[usize]) -> BitVector {
    let mut builder = BitVectorBuilder::new();
    builder.push_run(BIT, dense).unwrap();
    let mut lone = Vec::new();
    for &gap in gaps {
        builder.push_run(!BIT, gap).unwrap();
        lone.push(builder.len());
        builder.push(BIT);
    }
    let vector = builder.build();
    for cpu in Cpu::available() {
        for rank in (0..dense).rev().take(70_000).step_by(13) {
            assert_eq!(vector.select_on::<BIT>(cpu, rank), Some(rank));
        }
        for (index, &position) in lone.iter().enumerate() {
            assert_eq!(vector.select_on::<BIT>(cpu, dense + index), Some(position));
            assert_eq!(
                vector.successor_on::<BIT>(cpu, position - gaps[index]),
                Some(position)
            );
        }
    }
    assert!(8 * vector.size_in_bytes() <= vector.len() + vector.len() / 25 + 8 * 1024);
    vector
}

#[test]
fn select_finds_lone_bits_across_gaps_of_every_scale() {
    for superblocks in [1, 3, 4, 5, 17, 254, 255, 256, 257] {
        let gaps = [5, superblocks * SUPERBLOCK_BITS, 0, 9];
        check_gaps::<true>(300_001, &gaps);
        check_gaps::<false>(300_001, &gaps);
    }
    check_gaps::<true>(9_000_000, &[30_000; 2000]);
    check_gaps::<false>(9_000_000, &[30_000; 2000]);
}

#[test]
fn select_reads_at_most_six_counts_before_its_window() {
    let gaps = [1, 900, 3, 250, 0, 0, 300, 40].map(|superblocks| superblocks * SUPERBLOCK_BITS);
    let dense = 20_000_000;
    let vector = check_gaps::<true>(dense, &gaps);
    let most_reads = (dense - 70_000..vector.count_ones()).map(|rank| {
        let reads = std::cell::Cell::new(0);
        vector.one_samples.window(rank, |superblock| {
            reads.set(reads.get() + 1);
            vector
                .superblocks
                .get(superblock)
                .map(|&ones| ones as usize)
        });
        reads.get()
    });
    assert!(most_reads.max() <= Some(6));
    // One table at each of the two levels.
    assert_eq!(vector.one_samples.refined_tables(), 2);
}
