//! The work of a query, counted in calls of the primitives.

use fastrand::Rng;

use crate::oracle::Sample;
use crate::paper::calls::{COUNTS, Call};
use crate::paper::linear::Truncation;
use crate::{Engine, Index, Options};

/// The counts of each of many queries, on ranges of every scale, with the length of its answer.
fn count_calls(sample: &Sample, engine: Engine) -> Vec<(usize, [usize; 6])> {
    let options = Options::default().strands(sample.strands);
    let packed = Index::build(sample.to_text(), &options).unwrap();
    let index = Index::build(sample.to_text(), &options.engine(engine)).unwrap();
    let ranges = sample.ranges(&mut Rng::with_seed(1), 30_000).into_iter();
    let counted = ranges.map(|range| {
        COUNTS.take();
        let length = index.shortest_absent_word(range.clone()).unwrap().len();
        assert_eq!(length, packed.shortest_absent_word(range).unwrap().len());
        (length, COUNTS.take())
    });
    counted.collect()
}

fn most(queries: &[(usize, [usize; 6])], calls: &[Call]) -> usize {
    let sum = |counts: &[usize; 6]| calls.iter().map(|&call| counts[call as usize]).sum();
    queries.iter().map(|(_, counts)| sum(counts)).max().unwrap()
}

/// Binary texts have the most levels.
fn binary(len: usize) -> Sample {
    Sample::uniform(&mut Rng::with_seed(len as u64), 2, len)
}

const LENS: [usize; 4] = [1_000, 10_000, 100_000, 1_000_000];
const PRIMITIVES: [Call; 4] = [
    Call::Rank,
    Call::Select,
    Call::RangeMinimum,
    Call::FusionTree,
];

#[test]
fn a_succinct_query_searches_one_tree_and_reads_at_most_two_keys() {
    for len in LENS {
        let queries = count_calls(&binary(len), Engine::Succinct);
        assert_eq!(most(&queries, &[Call::FusionTree]), 1);
        assert!((1..=2).contains(&most(&queries, &[Call::KeyRead])));
        assert!(most(&queries, &PRIMITIVES) <= 5);
    }
}

#[test]
fn a_linear_query_makes_at_most_14_calls_and_walks_down_at_most_3_steps() {
    let others = [
        Sample::de_bruijn_cycle(2, 9, 5),
        Sample::uniform(&mut Rng::with_seed(2), 4, 60_000).on_both_strands(),
    ];
    for sample in LENS.map(binary).into_iter().chain(others) {
        let queries = count_calls(&sample, Engine::Linear);
        // Two trees, of one node and of two levels of nodes.
        assert_eq!(most(&queries, &[Call::FusionTree]), 2);
        assert!((2..=3).contains(&most(&queries, &[Call::KeyRead])));
        // The paper allows 18.
        assert!((1..=3).contains(&most(&queries, &[Call::FixedLength])));
        assert!(most(&queries, &PRIMITIVES) <= 14);
    }
}

#[test]
fn only_answers_past_a_truncated_tree_take_the_second_branch_and_many_do() {
    let kept_levels = Truncation::new(3000).kept_levels;
    let queries = count_calls(&binary(3000), Engine::Linear);
    let second_branch = queries
        .iter()
        .filter(|(_, counts)| counts[Call::FusionTree as usize] == 2);
    let lengths = Vec::from_iter(second_branch.map(|&(length, _)| length));
    assert!(lengths.len() > queries.len() / 5);
    assert_eq!(lengths.iter().min(), Some(&(kept_levels + 1)));
    // Among them are ranges that lack no word of any level, whose walk starts at ℓ.
    assert_eq!(
        lengths.iter().max(),
        queries.iter().map(|(length, _)| length).max()
    );
}
