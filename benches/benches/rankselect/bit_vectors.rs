//! Rank and select on random bits.

use std::cell::LazyCell;

use harness::{Suite, random};

use crate::inputs::Input;
use crate::peers::{Peer, Peers};
use crate::{QUERIES, time_our_batch, time_ours};

/// The best small structures that have both rank and select.
pub(crate) const SMALL: &[Peer] = &[Peer::SuxSmall, Peer::Bitm, Peer::Qwt];

pub(crate) fn run(suite: &Suite) {
    for power in [20, 31] {
        for percent in [50, 1] {
            cases(suite, power, percent);
        }
    }
}

fn cases(suite: &Suite, power: u32, percent: u32) {
    let len = 1 << power;
    let name = |kind: &str| format!("{kind}/2^{power}/{percent}%");
    let input = LazyCell::new(|| Input::random(len, percent));
    let peers = LazyCell::new(|| Peers::new(&input));
    let positions = LazyCell::new(|| random::positions(2, QUERIES, len));
    let ranks = LazyCell::new(|| random::positions(3, QUERIES, input.ours.count_ones()));

    let rank = |kind, batch, rivals: &[Peer]| {
        suite.time(&name(kind), |case| {
            let bits = &input.ours;
            if batch {
                time_our_batch(
                    case,
                    &positions,
                    |q| bits.rank1(q),
                    |q, a| bits.rank1_batch(q, a),
                );
            } else {
                time_ours(case, &positions, |q| bits.rank1(q));
            }
            for &peer in rivals.iter().filter(|_| case.wants_peers()) {
                // A prefetch is not sure to pay, so a batch meets the peer both ways.
                if batch {
                    peers.time_prefetched_rank(case, peer, &positions);
                }
                peers.time_rank(case, peer, &positions);
            }
        });
    };
    let select = |kind, batch, rivals: &[Peer]| {
        suite.time(&name(kind), |case| {
            let bits = &input.ours;
            if batch {
                time_our_batch(
                    case,
                    &ranks,
                    |q| bits.select1(q),
                    |q, a| bits.select1_batch(q, a),
                );
            } else {
                time_ours(case, &ranks, |q| bits.select1(q));
            }
            for &peer in rivals.iter().filter(|_| case.wants_peers()) {
                peers.time_select1(case, peer, &ranks);
            }
        });
    };

    rank("rank", false, SMALL);
    select("select", false, SMALL);
    if power == 31 {
        rank("rank-batch", true, &[Peer::Sux, Peer::Bitm, Peer::Qwt]);
        // No peer has a prefetch for select.
        select("select-batch", true, &[Peer::Sux, Peer::SuxSmall]);
    }
    suite.time(&name("select-zeros"), |case| {
        let bits = &input.ours;
        let ranks = random::positions(4, QUERIES, bits.count_zeros());
        time_ours(case, &ranks, |q| bits.select0(q));
        if case.wants_peers() {
            peers.time_select0(case, &ranks);
        }
    });
    if percent != 50 {
        return;
    }
    rank("rank-vs-sux", false, &[Peer::Sux]);
    select("select-vs-sux", false, &[Peer::Sux]);
    rank("rank-vs-vers", false, &[Peer::Vers]);
    select("select-vs-vers", false, &[Peer::Vers]);
    rank("rank-vs-quadrank", false, &[Peer::Quadrank]);
    if power == 31 {
        rank("rank-batch-vs-quadrank", true, &[Peer::Quadrank]);
        suite.figure("space", "%", |case| {
            let extra = |bytes: usize| (8 * bytes - len) as f64 / len as f64 * 100.0;
            case.ours(extra(input.ours.size_in_bytes() + size_of_val(&input.ours)));
            if case.wants_peers() {
                case.peer(
                    "sux RankSmall and its selects",
                    extra(peers.sux_small_size_in_bytes()),
                );
                case.peer("bitm", extra(peers.bitm_size_in_bytes()));
            }
        });
    }
}
