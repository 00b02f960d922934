//! `rankselect` beside bitm, qwt, sux, quadrank and vers-vecs.
//!
//! Queries are random and independent. Ours are the safe, checked calls; the peers get their
//! unchecked ones where they have them, and cache-aligned words where they borrow them.

mod bit_vectors;
mod elias_fano;
mod inputs;
mod patterns;
mod peers;

use harness::{Suite, TimedCase, assert_agree};

/// Enough that the lines which one run reads of 2^31 bits do not stay in the cache for the next.
const QUERIES: usize = 2_000_000;
/// The queries of one batch call, whose answers stay in the cache until they are used.
const BATCH: usize = 4096;
/// How many of a peer's answers are compared with ours.
const CHECKED: usize = 100_000;

fn main() {
    let suite = Suite::from_args("rankselect");
    bit_vectors::run(&suite);
    patterns::run(&suite);
    elias_fano::run(&suite);
}

fn sum(queries: &[usize], answer: impl Fn(usize) -> usize) -> usize {
    let add = |sum: usize, &query| sum.wrapping_add(answer(query));
    queries.iter().fold(0, add)
}

/// Times our calls one by one.
fn time_ours(case: &TimedCase<'_>, queries: &[usize], ours: impl Fn(usize) -> Option<usize>) {
    case.ours(queries.len(), || sum(queries, |q| ours(q).unwrap_or(0)));
}

/// Times our batch call, once it has agreed with the single one.
fn time_our_batch<
    Q: Copy,
    A: Copy + Default + PartialEq + std::fmt::Debug + std::ops::BitXor<Output = A>,
>(
    case: &TimedCase<'_>,
    queries: &[Q],
    single: impl Fn(Q) -> Option<A>,
    batch: impl Fn(&[Q], &mut [Option<A>]) -> Result<(), rankselect::Error>,
) {
    let mut answers = vec![None; CHECKED];
    batch(&queries[..CHECKED], &mut answers).expect("the lengths match");
    let singly = queries[..CHECKED].iter().map(|&query| single(query));
    assert_agree("our single call", answers.iter().copied(), singly);
    case.ours(queries.len(), || {
        queries.chunks(BATCH).fold(A::default(), |all, queries| {
            let answers = &mut answers[..queries.len()];
            batch(queries, answers).expect("the lengths match");
            answers
                .iter()
                .fold(all, |all, a| all ^ a.unwrap_or_default())
        })
    });
}

/// Times a peer one by one, once it has agreed with us.
fn time_peer(
    case: &TimedCase<'_>,
    name: &str,
    queries: &[usize],
    ours: impl Fn(usize) -> Option<usize>,
    peer: impl Fn(usize) -> usize,
) {
    let checked = || queries.iter().copied().take(CHECKED);
    assert_agree(name, checked().map(ours), checked().map(|q| Some(peer(q))));
    case.peer(name, queries.len(), || sum(queries, &peer));
}
