//! 10⁹ random letters: the build in turns, and queries of an index far larger than the cache.

use std::cell::LazyCell;
use std::fs;
use std::hint::black_box;
use std::ops::Range;

use harness::{Suite, data::Source, paths, random};
use isaw::{Index, Word};

use crate::{check, letter, process};

const LEN: usize = 1_000_000_000;
const QUERIES: usize = 1_000_000;
/// `mixed` lengths have a uniform logarithm, and so reach every level.
const LENGTHS: [(&str, Option<usize>); 5] = [
    ("100", Some(100)),
    ("300", Some(300)),
    ("10^4", Some(10_000)),
    ("10^6", Some(1_000_000)),
    ("mixed", None),
];

pub(crate) fn run(suite: &Suite) {
    let [fasta_path, path] = ["billion.fa", "billion.isaw"].map(|file| paths::scratch().join(file));
    // Whichever case builds first leaves the index for the rest, so an older one must go.
    let _ = fs::remove_file(&path);
    let fasta = LazyCell::new(|| {
        letter::write_fasta(&fasta_path, 1, LEN);
        fasta_path.as_path()
    });
    let build = |threads| letter::build(&fasta, &path, threads);

    suite
        .on(Source::Chromosome)
        .figure("10^9/build-letter", "ns", |case| {
            letter::beside_chromosome(case, || *fasta, LEN, &path);
        });
    suite.figure("10^9/build-threads", "s", |case| {
        let [mut two, mut one] = ["2", "1"].map(build);
        case.ours_each_turn(|| process::seconds(&mut two));
        case.peer_each_turn("one thread", || process::seconds(&mut one));
    });
    let suite = &suite.without_peers();
    suite.figure("10^9/build-memory", "bytes", |case| {
        if process::can_measure_memory() {
            case.ours(process::seconds_and_memory(&build("2")).1 / LEN as f64);
        }
    });

    let index = LazyCell::new(|| {
        if !path.exists() {
            process::seconds(&mut build("2"));
        }
        Index::open(&path).expect("it was just built")
    });
    suite.figure("10^9/size", "bits", |case| {
        case.ours(8.0 * index.size_in_bytes() as f64 / LEN as f64);
    });
    suite.figure("10^9/count", "s", |case| {
        LazyCell::force(&index);
        let mut count = process::isaw(&[&"query", &path, &"--count", &"--threads", &"1"]);
        case.ours_each_turn(|| process::seconds(&mut count));
    });
    queries(suite, &index);
    for file in [&fasta_path, &path] {
        let _ = fs::remove_file(file);
    }
}

fn queries(suite: &Suite, index: &LazyCell<Index, impl FnOnce() -> Index>) {
    let letters = LazyCell::new(|| {
        let mut letters = vec![0; LEN];
        letter::fill_record(0, &mut letters);
        letters
    });
    for (name, len) in LENGTHS {
        let ranges = LazyCell::new(|| {
            let ranges = match len {
                Some(len) => random::ranges(1, QUERIES, LEN, len),
                None => random::log_uniform_ranges(1, QUERIES, LEN),
            };
            let short = ranges.iter().filter(|range| range.len() <= 1_000_000);
            check(index, &letters, &Vec::from_iter(short.take(100).cloned()));
            ranges
        });
        suite.time(&format!("10^9/batch/{name}"), |case| {
            let (index, ranges) = (&**index, &*ranges);
            let mut words = vec![Word::default(); QUERIES];
            case.ours(QUERIES, || {
                let answered = index.shortest_absent_word_batch(ranges, black_box(&mut words));
                answered.expect("ranges of the text")
            });
        });
        suite.time(&format!("10^9/single/{name}"), |case| {
            let (index, ranges) = (&**index, &*ranges);
            let ask = |range: &Range<usize>| {
                let word = index.shortest_absent_word(range.clone());
                black_box(word.expect("a range of the text")).len()
            };
            case.ours(QUERIES, || ranges.iter().map(ask).sum::<usize>());
        });
    }
}
