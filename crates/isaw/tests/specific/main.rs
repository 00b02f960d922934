//! Comparisons of a target with references, against brute force.

#![allow(clippy::single_range_in_vec_init)]

mod case;
mod large;
mod near;
mod oracle;
mod refusals;
mod table;

use std::ops::Range;

use case::{Case, range_within};
use fastrand::Rng;
use isaw::{Comparison, DistinctWord, Strands};
use oracle::{Group, Present};
use quickcheck::{Gen, QuickCheck};

fn for_all(cases: u64, property: fn(Case)) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 11))
        .tests(cases)
        .quickcheck(property);
}

fn groups(words: Vec<DistinctWord>) -> Vec<Group> {
    let group = |word: DistinctWord| (word.first(), word.ranges(), word.occurrences());
    words.into_iter().map(group).collect()
}

/// Holds every answer to its definition, on the ranges of the case and on parts of them.
fn check(case: &Case, comparison: &Comparison) {
    let mut rng = Rng::with_seed(case.seed);
    let references = case.pooled_references();
    let present = Present::new(&references);
    let known = comparison.longest_known().unwrap_or(usize::MAX);
    let mut ranges = case.ranges.clone();
    ranges.extend(
        case.ranges
            .iter()
            .map(|r| range_within(&mut rng, r.clone())),
    );
    rng.shuffle(&mut ranges);
    let expect = |is_wanted: &dyn Fn(&[u32]) -> bool| -> Vec<_> {
        let of = |range: &Range<usize>| oracle::occurrences(&case.target, range.clone(), is_wanted);
        ranges.iter().map(of).collect()
    };
    let grouped = |all: &[_]| oracle::group(&case.target, case.strands == Strands::Both, all);

    let specific = expect(&|word| word.len() <= known && present.is_specific(word));
    let length = rng.choice([0, 1, 2, 3, 5, 8, 35]).unwrap().min(known);
    let absent = expect(&|word| word.len() == length && present.lacks(word));
    for (i, range) in ranges.iter().enumerate() {
        let found = comparison.specific_words(range.clone()).unwrap();
        assert_eq!(Vec::from_iter(found), specific[i], "{range:?}");
        let found = comparison.absent_words(range.clone(), length).unwrap();
        assert_eq!(Vec::from_iter(found), absent[i], "{range:?}, {length}");
    }

    let found = comparison.distinct_absent_words(&ranges, length).unwrap();
    assert_eq!(groups(found), grouped(&absent));
    for lengths in [0..usize::MAX, range_within(&mut rng, 0..9)] {
        let mut kept = specific.clone();
        for words in &mut kept {
            words.retain(|word| lengths.contains(&word.len()));
        }
        let found = comparison.distinct_specific_words(&ranges, lengths);
        assert_eq!(groups(found.unwrap()), grouped(&kept));
    }
}

#[test]
fn answers_follow_their_definitions_however_the_stream_is_cut() {
    for_all(2000, |case| {
        let mut builder = case.builder();
        for (number, reference) in (0..).zip(&case.references) {
            let longest = [1, 4, 30, 10_000][(case.seed >> (2 * number)) as usize % 4];
            case.stream(&mut builder, reference, longest);
        }
        let comparison = builder.build().unwrap();
        assert_eq!(comparison.longest_known(), None);
        check(&case, &comparison);
    });
}

#[test]
fn word_sets_stand_for_their_references_up_to_the_least_length() {
    for_all(1500, |case| {
        let mut rng = Rng::with_seed(case.seed);
        let (mut builder, mut least) = (case.builder(), None);
        for reference in &case.references {
            if rng.usize(..3) == 0 {
                case.stream(&mut builder, reference, 30);
                continue;
            }
            let length = rng.usize(..=70_000usize.ilog(case.alphabet.len()) as usize);
            let strands = rng.choice([Strands::One, case.strands]).unwrap();
            builder
                .push_set(&case.set(reference, length, strands))
                .unwrap();
            least = Some(length.min(least.unwrap_or(length)));
        }
        let comparison = builder.build().unwrap();
        assert_eq!(comparison.longest_known(), least);
        check(&case, &comparison);
    });
}

#[test]
fn the_oracle_for_long_texts_follows_the_definition() {
    for_all(300, |case| {
        let (target, references) = (&case.target, case.pooled_references());
        let present = Present::new(&references);
        assert_eq!(
            oracle::specific_by_automaton(target, &references),
            oracle::occurrences(target, 0..target.len(), |word| present.is_specific(word))
        );
    });
}
