//! Keys chosen to be hard, beside random ones. No query should take four times as long.

use std::cell::LazyCell;

use cpu::Cpu;
use fusion::{DynamicTree, StaticTree, SuccinctTree};
use harness::{Suite, random, random::Rng};

use crate::{QUERIES, Race, sorted};

const KEYS: u64 = 1_000_000;

/// Makes key number `i`.
type Pattern = fn(u64, &mut Rng) -> u64;

const PATTERNS: [(&str, Pattern); 5] = [
    ("random", |_, rng| rng.u64(..)),
    ("consecutive", |i, _| u64::MAX - i),
    // A thousand tight groups, far apart.
    ("clustered", |i, rng| {
        (i % 1000) << 54 | i << 4 | rng.u64(..16)
    }),
    // Runs of powers of two, whose tries are as deep as can be.
    ("deep", |i, _| (i / 48) << 48 | 1 << (i % 48)),
    // Only every third bit is used, so many branches share a position.
    ("strided", |i, _| {
        (0..20).map(|bit| (i >> bit & 1) << (3 * bit + 2)).sum()
    }),
];

pub(crate) fn cases(suite: &Suite) {
    for (pattern, draw) in PATTERNS {
        let input = LazyCell::new(|| {
            let mut rng = Rng::with_seed(5);
            let arrivals: Vec<u64> = (0..KEYS).map(|i| draw(i, &mut rng)).collect();
            // Each query parts from some key at a low bit, so that all of the tree is visited.
            let near = random::positions(6, QUERIES, arrivals.len()).into_iter();
            let queries: Vec<u64> = near.map(|i| arrivals[i] ^ 1 << rng.u32(..20)).collect();
            (sorted(arrivals.clone()), arrivals, queries)
        });
        let time = |structure: &str, run: &dyn Fn(Race<'_>)| {
            suite.time(&format!("pattern/{structure}/{pattern}"), |case| {
                if case.wants_ours() {
                    let (keys, _, queries) = &*input;
                    run(Race::new(case, keys, queries));
                }
            });
        };
        time("static", &|race| {
            let tree = StaticTree::new(race.keys).unwrap();
            race.ours(|x| tree.predecessor(x));
        });
        time("sketch", &|race| {
            let tree = StaticTree::new(race.keys).unwrap();
            race.ours(|x| tree.predecessor_on(Cpu::PORTABLE, x));
        });
        time("dynamic", &|race| {
            let mut tree = DynamicTree::new();
            tree.extend(input.1.iter().copied());
            race.ours(|x| tree.predecessor(x));
        });
        time("succinct", &|race| {
            let (tree, key) = (SuccinctTree::new(race.keys).unwrap(), |i: usize| {
                race.keys[i]
            });
            race.ours(|x| tree.predecessor(x, key).map(key));
        });
    }
}
