//! Bits that are far from random. Compare these times with those at 50% of the same length.

use std::cell::LazyCell;

use harness::{Suite, random};

use crate::bit_vectors::SMALL;
use crate::inputs::Input;
use crate::peers::Peers;
use crate::{QUERIES, time_ours};

pub(crate) fn run(suite: &Suite) {
    for power in [20, 31] {
        clustered(suite, power);
    }
    // The longest search that a sample can need, at this length.
    sparse_half(suite, 20, 100.0);
    for gap in [400.0, 100_000.0] {
        sparse_half(suite, 31, gap);
    }
}

fn clustered(suite: &Suite, power: u32) {
    let len = 1 << power;
    let name = |kind: &str| format!("{kind}-clustered/2^{power}");
    let input = LazyCell::new(|| Input::clustered(len, (len >> 6).min(1 << 20) as f64));
    let peers = LazyCell::new(|| Peers::new(&input));
    suite.time(&name("rank"), |case| {
        let (bits, positions) = (&input.ours, random::positions(2, QUERIES, len));
        time_ours(case, &positions, |q| bits.rank1(q));
        for &peer in SMALL.iter().filter(|_| case.wants_peers()) {
            peers.time_rank(case, peer, &positions);
        }
    });
    suite.time(&name("select"), |case| {
        let bits = &input.ours;
        let ranks = random::positions(3, QUERIES, bits.count_ones());
        time_ours(case, &ranks, |q| bits.select1(q));
        for &peer in SMALL.iter().filter(|_| case.wants_peers()) {
            peers.time_select1(case, peer, &ranks);
        }
    });
}

/// Asks only for the ones of the sparse half, where the samples help least.
fn sparse_half(suite: &Suite, power: u32, gap: f64) {
    suite.time(&format!("select-skewed/2^{power}/gap-{gap}"), |case| {
        let input = Input::dense_then_sparse(1 << power, gap);
        let (bits, dense) = (&input.ours, input.ours.len() / 2);
        // Peers scan, for up to tens of microseconds a query, so both sides get fewer: as many as
        // there are ones to ask for, or enough to overflow the cache.
        let sparse = bits.count_ones() - dense;
        let count = if gap > 1000.0 { sparse } else { QUERIES / 2 };
        let mut ranks = random::positions(3, count, sparse);
        ranks.iter_mut().for_each(|rank| *rank += dense);
        time_ours(case, &ranks, |q| bits.select1(q));
        let peers = Peers::new(&input);
        for &peer in SMALL.iter().filter(|_| case.wants_peers()) {
            peers.time_select1(case, peer, &ranks);
        }
    });
}
