//! Size, build time and query time of all six engines, on a bacterium and on growing random texts.

use std::cell::{LazyCell, OnceCell};
use std::time::Instant;

use harness::{Suite, assert_agree, data, data::Source, random};
use isaw::{Alphabet, Engine, Index, Options};

use crate::{bits_a_letter, build, one_by_one};

pub(crate) fn run(suite: &Suite) {
    let suite = &suite.without_peers();
    compare(&suite.on(Source::Bacterium), "K-12", data::bacterium);
    for power in [5, 6, 7] {
        compare(suite, &format!("10^{power}"), || {
            random::text(3, 10usize.pow(power), b"ACGT")
        });
    }
}

fn compare(suite: &Suite, text: &str, letters: impl FnOnce() -> Vec<u8>) {
    let records = LazyCell::new(|| [letters()]);
    let packed = LazyCell::new(|| build(&Alphabet::dna(), &*records, &Options::default()));
    for &engine in Engine::ALL {
        let timed_build = || {
            let (text, start) = (packed.text().clone(), Instant::now());
            let index = Index::build(text, &Options::default().engine(engine));
            let nanoseconds = 1e9 * start.elapsed().as_secs_f64() / records[0].len() as f64;
            (index.expect("the engine fits"), nanoseconds)
        };
        // The first build is kept for the other cases, since the slowest take seconds.
        let kept = OnceCell::new();
        let built = || kept.get_or_init(|| timed_build().0);
        let name = |figure: &str| format!("engines/{text}/{engine}/{figure}");
        suite.figure(&name("build"), "ns", |case| {
            case.ours_each_turn(|| {
                let (index, nanoseconds) = timed_build();
                kept.get_or_init(|| index);
                nanoseconds
            });
        });
        suite.figure(&name("size"), "bits", |case| {
            case.ours(bits_a_letter(built()))
        });
        suite.time(&name("query"), |case| {
            let index = built();
            let ranges = random::log_uniform_ranges(4, 100_000, index.text().len());
            let lengths = |index| ranges.chunks(1).map(move |range| one_by_one(index, range));
            assert_agree(engine.name(), lengths(&packed), lengths(index));
            case.ours(ranges.len(), || one_by_one(index, &ranges));
        });
    }
}
