//! Texts long enough for stretches, seams, threads and the upper levels of every table.

use std::ops::Range;

use fastrand::Rng;
use isaw::{Alphabet, Comparison, Strands};
use rayon::ThreadPoolBuilder;

use crate::case::{Case, numbers, repeat, uniform};
use crate::groups;
use crate::oracle::{self, BREAK, reverse_complement};

/// Holds the specific words to the automaton's, on three numbers of threads and sizes of pieces.
fn check(case: &Case) -> Comparison {
    let expected = oracle::specific_by_automaton(&case.target, &case.pooled_references());
    let compare = |(threads, longest)| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let comparison = pool.unwrap().install(|| {
            let mut builder = case.builder();
            for reference in &case.references {
                case.stream(&mut builder, reference, longest);
            }
            builder.build().unwrap()
        });
        for range in &case.ranges {
            let inside = |word: &&Range<usize>| range.start <= word.start && word.end <= range.end;
            let found = comparison.specific_words(range.clone()).unwrap();
            let is_right = found.eq(expected.iter().filter(inside).cloned());
            assert!(is_right, "seed {}, {threads} threads", case.seed);
        }
        comparison
    };
    let [.., last] = [(1, usize::MAX), (3, usize::MAX), (2, 40_000)].map(compare);
    last
}

/// A copy with about one position in `gap` replaced by a letter or a break.
fn mutated(rng: &mut Rng, alphabet: &Alphabet, symbols: &[u32], gap: usize) -> Vec<u32> {
    let mut copy = symbols.to_vec();
    let choices = [alphabet.symbols(), &[BREAK]].concat();
    for symbol in uniform(rng, &choices, symbols.len() / gap) {
        copy[rng.usize(..symbols.len())] = symbol;
    }
    copy
}

#[test]
fn mixtures_of_copies_repeats_and_breaks() {
    let mut rng = Rng::with_seed(1);
    for len in [[600; 150], [5000; 150]]
        .concat()
        .into_iter()
        .chain([80_000; 16])
    {
        let case = Case::random(&mut rng, len);
        // The oracle tries a state's letters one by one.
        if case.alphabet.len() * len < 20_000_000 {
            check(&case);
        }
    }
}

#[test]
fn a_small_target_against_more_than_a_round_of_unrelated_letters() {
    let (mut rng, dna) = (Rng::with_seed(2), Alphabet::dna());
    let target = uniform(&mut rng, dna.symbols(), 3000);
    // Long gaps keep the oracle quick.
    let mut reference = Vec::new();
    while reference.len() < 2_300_000 {
        reference.extend(uniform(&mut rng, dna.symbols(), 40_000));
        reference.extend(vec![BREAK; rng.usize(..300_000)]);
    }
    check(&Case::pair(&dna, Strands::One, &target, &reference));
}

#[test]
fn twins_share_words_that_span_many_stretches() {
    let mut rng = Rng::with_seed(3);
    for (alphabet, strands, gap) in [
        (Alphabet::dna(), Strands::Both, 100),
        (Alphabet::dna(), Strands::Both, 60_000),
        (Alphabet::dna(), Strands::One, usize::MAX),
        (Alphabet::protein(), Strands::One, 20_000),
        (numbers(40), Strands::One, 20_000),
    ] {
        let target = uniform(&mut rng, alphabet.symbols(), 150_000);
        let mut twin = mutated(&mut rng, &alphabet, &target, gap);
        if strands == Strands::Both {
            twin = reverse_complement(&twin);
        }
        check(&Case::pair(&alphabet, strands, &target, &twin));
    }
}

#[test]
fn repeats_against_longer_shorter_and_flawed_ones() {
    let (mut rng, dna) = (Rng::with_seed(4), Alphabet::dna());
    for (period, strands) in [(1, Strands::Both), (2, Strands::One), (171, Strands::One)] {
        let unit = uniform(&mut rng, dna.symbols(), period);
        let (short, long) = (repeat(&unit, 70_000), repeat(&unit, 300_000));
        let flawed = mutated(&mut rng, &dna, &long, 70_000);
        let both = [
            &short[..],
            &uniform(&mut rng, dna.symbols(), 50),
            &short[..9000],
        ]
        .concat();
        for (target, reference) in [(&short, &long), (&long, &short), (&both, &flawed)] {
            check(&Case::pair(&dna, strands, target, reference));
        }
    }
}

#[test]
fn long_words_are_grouped_without_being_read() {
    let dna = Alphabet::dna();
    let unit = b"AAC".map(u32::from);
    let case = Case::pair(
        &dna,
        Strands::Both,
        &repeat(&unit, 400_000),
        &repeat(&unit, 200_000),
    );
    let mut builder = case.builder();
    case.stream(&mut builder, &case.references[0], usize::MAX);
    let comparison = builder.build().unwrap();
    // The reference has one phase of its own length, and two of the length below.
    let specific = comparison.distinct_specific_words(&case.ranges, ..);
    assert_eq!(groups(specific.unwrap()), [(2..200_001, 1, 66_667)]);
    let absent = comparison.distinct_absent_words(&case.ranges, 250_000);
    let phases = [0, 1, 2].map(|at| (at..at + 250_000, 1, 50_000 + u64::from(at == 0)));
    assert_eq!(groups(absent.unwrap()), phases);
}

#[test]
fn many_short_ranges_are_listed_and_grouped() {
    let (mut rng, dna) = (Rng::with_seed(5), Alphabet::dna());
    let [target, reference] = [60_000, 5000].map(|len| uniform(&mut rng, dna.symbols(), len));
    let mut case = Case::pair(&dna, Strands::Both, &target, &reference);
    let starts = (0..1500).map(|_| rng.usize(..59_900));
    case.ranges = starts.map(|start| start..start + start % 41).collect();
    let comparison = check(&case);
    let listed =
        |range: &Range<usize>| Vec::from_iter(comparison.specific_words(range.clone()).unwrap());
    let by_range: Vec<_> = case.ranges.iter().map(listed).collect();
    assert_eq!(
        groups(
            comparison
                .distinct_specific_words(&case.ranges, ..)
                .unwrap()
        ),
        oracle::group(&target, true, &by_range)
    );
}

#[test]
fn a_set_answers_for_a_target_that_threads_share() {
    let (mut rng, dna) = (Rng::with_seed(6), Alphabet::dna());
    let [target, reference] = [200_000, 30_000].map(|len| uniform(&mut rng, dna.symbols(), len));
    let target = mutated(&mut rng, &dna, &target, 1000);
    let case = Case::pair(&dna, Strands::Both, &target, &reference);
    let mut expected = oracle::specific_by_automaton(&target, &case.pooled_references());
    expected.retain(|word| word.len() <= 10);
    for strands in [Strands::One, Strands::Both] {
        let mut builder = case.builder();
        builder
            .push_set(&case.set(&reference, 10, strands))
            .unwrap();
        let comparison = builder.build().unwrap();
        let found = comparison.specific_words(0..target.len()).unwrap();
        assert!(found.eq(expected.iter().cloned()));
    }
}
