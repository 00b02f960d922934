//! Range minima over 10⁷ values, beside `range_minimum_query` and vers-vecs.
//!
//! Plain cases use random values. `CASE/PATTERN` is the same case on other values, and
//! `CASE/vers-vecs` has a peer that keeps the array.

use std::cell::LazyCell;
use std::ops::Range;

use harness::{Suite, TimedCase, assert_agree, random};
use range_minimum_query::Rmq as PeerRmq;
use rmq::{Archivable, Rmq};
use vers_vecs::FastRmq;

const LEN: usize = 10_000_000;
const QUERIES: usize = 500_000;
const PEER: &str = "range_minimum_query";
const VERS: &str = "vers-vecs FastRmq";

type Queries = [(&'static str, Vec<Range<usize>>); 3];
type Pattern = fn() -> Vec<u64>;

const PATTERNS: [(&str, Pattern); 5] = [
    ("sorted", || (0..LEN as u64).collect()),
    ("reverse-sorted", || (0..LEN as u64).rev().collect()),
    ("all-equal", || vec![7; LEN]),
    // Each tooth ends in a long run of pops, which takes the values near it off the fast path.
    ("sawtooth", || (0..LEN as u64).map(|i| i % 7000).collect()),
    // Minima lie near a range's ends, but not predictably.
    ("random-walk", random_walk),
];

fn main() {
    let suite = Suite::from_args("rmq");
    let queries = [
        ("query/100", random::ranges(2, QUERIES, LEN, 100)),
        ("query/10^4", random::ranges(3, QUERIES, LEN, 10_000)),
        ("query/uniform", random::uniform_ranges(4, QUERIES, LEN)),
    ];
    let uniform: Pattern = || random::words(1, LEN);
    beside_succinct_peer(&suite, "", uniform, &queries);
    for (name, pattern) in PATTERNS {
        let suffix = format!("/{name}");
        beside_succinct_peer(&suite, &suffix, pattern, &queries);
    }
    beside_vers(&suite, uniform, &queries);
}

fn random_walk() -> Vec<u64> {
    let step = |level: &mut u64, word: u64| {
        *level = *level + word % 2001 - 1000;
        Some(*level)
    };
    let words = random::words(1, LEN);
    words.into_iter().scan(1 << 40, step).collect()
}

fn bits_a_value(bytes: usize) -> f64 {
    8.0 * bytes as f64 / LEN as f64
}

fn build(values: &[u64]) -> Rmq {
    Rmq::new(values.iter().copied())
}

fn sum(ranges: &[Range<usize>], argmin: impl Fn(Range<usize>) -> Option<usize>) -> usize {
    ranges.iter().cloned().filter_map(argmin).sum()
}

fn time_our_queries(case: &TimedCase<'_>, ours: &Rmq, ranges: &[Range<usize>]) {
    case.ours(ranges.len(), || sum(ranges, |range| ours.argmin(range)));
}

fn beside_succinct_peer(suite: &Suite, suffix: &str, pattern: Pattern, queries: &Queries) {
    let values = LazyCell::new(pattern);
    let ours = LazyCell::new(|| build(&values));
    let peer = LazyCell::new(|| PeerRmq::from_iter(values.iter().copied()));

    suite.figure(&format!("space{suffix}"), "bits", |case| {
        case.ours(bits_a_value(ours.to_bytes().expect("it saves").len()));
        if case.wants_peers() {
            let saved = bincode::serialized_size(&*peer).expect("the peer saves");
            case.peer(PEER, bits_a_value(saved as usize));
        }
    });
    suite.time(&format!("build{suffix}"), |case| {
        let values = &*values;
        case.ours(LEN, || build(values));
        case.peer(PEER, LEN, || PeerRmq::from_iter(values.iter().copied()));
    });
    for (name, ranges) in queries {
        suite.time(&format!("{name}{suffix}"), |case| {
            time_our_queries(case, &ours, ranges);
            if case.wants_peers() {
                let peer = &*peer;
                let argmin = |range| peer.range_minimum(range);
                let our_answers = ranges.iter().map(|range| ours.argmin(range.clone()));
                assert_agree(PEER, our_answers, ranges.iter().cloned().map(argmin));
                case.peer(PEER, ranges.len(), || sum(ranges, argmin));
            }
        });
    }
}

fn beside_vers(suite: &Suite, pattern: Pattern, queries: &Queries) {
    let values = LazyCell::new(pattern);
    let ours = LazyCell::new(|| build(&values));
    let peer = LazyCell::new(|| FastRmq::from_vec(values.clone()));

    suite.figure("space/vers-vecs", "bits", |case| {
        case.ours(bits_a_value(ours.size_in_bytes()));
        if case.wants_peers() {
            let without_array = peer.heap_size() - size_of_val(&values[..]);
            case.peer(VERS, bits_a_value(without_array));
        }
    });
    suite.time("build/vers-vecs", |case| {
        let values = &*values;
        case.ours(LEN, || build(values));
        case.peer_with(VERS, LEN, || values.clone(), FastRmq::from_vec);
    });
    for (name, ranges) in queries {
        suite.time(&format!("{name}/vers-vecs"), |case| {
            time_our_queries(case, &ours, ranges);
            if case.wants_peers() {
                let peer = &*peer;
                let argmin = |range: Range<usize>| Some(peer.range_min(range.start, range.end - 1));
                // Its ties are not leftmost, so the values are compared.
                let value = |index: Option<usize>| index.map(|index| values[index]);
                let our_values = ranges.iter().map(|range| value(ours.argmin(range.clone())));
                assert_agree(
                    VERS,
                    our_values,
                    ranges.iter().cloned().map(argmin).map(value),
                );
                case.peer(VERS, ranges.len(), || sum(ranges, argmin));
            }
        });
    }
}
