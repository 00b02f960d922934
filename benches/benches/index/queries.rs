//! Queries of the `packed` engine, saved and mapped, on one thread.

use std::cell::LazyCell;
use std::ops::Range;

use harness::{Suite, TimedCase, assert_agree, data, data::Source, paths, random};
use isaw::{Alphabet, Engine, Index, Options, Strands, Word};

use crate::rescan::{self, Rescan};
use crate::{bits_a_letter, build, one_by_one};

const QUERIES: usize = 1_000_000;
const LENGTHS: [(&str, usize); 6] = [
    ("32", 32),
    ("100", 100),
    ("300", 300),
    ("10^3", 1000),
    ("10^4", 10_000),
    ("10^6", 1_000_000),
];

/// The positions that a run of the rescan covers, in as many of the ranges as that takes.
const RESCAN_POSITIONS: usize = 30_000_000;

/// A text as the index has it, and as the rescan has it.
struct Subject {
    index: Index,
    letters: Vec<u8>,
}

impl Subject {
    fn new(alphabet: Alphabet, records: &[Vec<u8>], options: Options) -> Self {
        let path = paths::scratch().join("queries.isaw");
        build(&alphabet, records, &options)
            .save(&path)
            .expect("room to save");
        Self {
            index: Index::open(path).expect("it was just saved"),
            letters: rescan::letters_of(&alphabet, records),
        }
    }

    /// Ranges of one length, or else with log-uniform lengths.
    fn ranges(&self, len: Option<usize>) -> Vec<Range<usize>> {
        match len {
            Some(len) => random::ranges(1, QUERIES, self.letters.len(), len),
            None => random::log_uniform_ranges(1, QUERIES, self.letters.len()),
        }
    }

    fn time_batch(&self, case: &TimedCase<'_>, ranges: &[Range<usize>]) {
        let mut words = vec![Word::default(); ranges.len()];
        case.ours(ranges.len(), || {
            self.index
                .shortest_absent_word_batch(ranges, std::hint::black_box(&mut words))
        });
    }

    fn time_rescan(&self, case: &TimedCase<'_>, ranges: &[Range<usize>]) {
        if !case.wants_peers() {
            return;
        }
        let mean = ranges.iter().map(|range| range.len()).sum::<usize>() / ranges.len();
        let ranges = &ranges[..(RESCAN_POSITIONS / mean).clamp(100, ranges.len())];
        let alphabet = self.index.text().alphabet();
        let mut rescan = Rescan::new(alphabet, self.index.strands());
        let mut words = vec![Word::default(); ranges.len()];
        self.index
            .shortest_absent_word_batch(ranges, &mut words)
            .expect("ranges of the text");
        for (range, word) in ranges.iter().zip(words) {
            rescan.check(alphabet, &self.letters[range.clone()], word);
        }
        case.peer("early-exit rescan", ranges.len(), || {
            let answers = ranges
                .iter()
                .map(|range| rescan.shortest(&self.letters[range.clone()]));
            answers.map(|(len, rank)| len + rank).sum::<usize>()
        });
    }

    fn batch_beside_rescan(&self, case: &TimedCase<'_>, len: Option<usize>) {
        let ranges = self.ranges(len);
        self.time_batch(case, &ranges);
        self.time_rescan(case, &ranges);
    }
}

pub(crate) fn run(suite: &Suite) {
    let records = LazyCell::new(data::chromosome);
    let dna = |options| Subject::new(Alphabet::dna(), &records, options);
    let genome = LazyCell::new(|| dna(Options::default()));

    let chromosome = suite.on(Source::Chromosome);

    chromosome
        .without_peers()
        .figure("size/chr20", "bits", |case| {
            case.ours(bits_a_letter(&genome.index))
        });
    suite.without_peers().figure("size/random", "bits", |case| {
        let records = [random::text(1, 50_000_000, b"ACGT")];
        case.ours(bits_a_letter(&build(
            &Alphabet::dna(),
            &records,
            &Options::default(),
        )));
    });
    for (name, len) in LENGTHS {
        chromosome.time(&format!("batch/{name}"), |case| {
            genome.batch_beside_rescan(case, Some(len))
        });
    }
    chromosome.time("limit", |case| {
        genome.time_batch(case, &genome.ranges(None));
        if case.wants_peers() {
            let table: Vec<u64> = (0..1 << 27).collect();
            let places = random::positions(2, QUERIES, table.len());
            let read_all = || places.iter().map(|&place| table[place]).sum::<u64>();
            case.peer("a random read of 1 GiB", QUERIES, read_all);
        }
    });
    chromosome.time("versus-linear", |case| {
        let ranges = genome.ranges(None);
        case.ours(QUERIES, || one_by_one(&genome.index, &ranges));
        if case.wants_peers() {
            let linear = dna(Options::default().engine(Engine::Linear)).index;
            let lengths = |index| ranges.chunks(1).map(move |range| one_by_one(index, range));
            assert_agree("linear", lengths(&genome.index), lengths(&linear));
            case.peer("the linear engine", QUERIES, || {
                one_by_one(&linear, &ranges)
            });
        }
    });
    for (name, len) in LENGTHS {
        chromosome.time(&format!("single/{name}"), |case| {
            let ranges = genome.ranges(Some(len));
            case.ours(QUERIES, || one_by_one(&genome.index, &ranges));
            // Only on short ranges is a rescan a rival to one query.
            if len <= 100 {
                genome.time_rescan(case, &ranges);
            }
        });
    }

    let both = LazyCell::new(|| dna(Options::default().strands(Strands::Both)));
    beside_rescan(&chromosome, "both-strands", &both);
    let proteins = || Subject::new(Alphabet::protein(), &data::proteins(), Options::default());
    beside_rescan(
        &suite.on(Source::Proteins),
        "proteins",
        &LazyCell::new(proteins),
    );
    let uneven = || Subject::new(Alphabet::dna(), &[uneven_text()], Options::default());
    beside_rescan(suite, "bad-guess", &LazyCell::new(uneven));
}

fn beside_rescan(suite: &Suite, text: &str, subject: &LazyCell<Subject, impl FnOnce() -> Subject>) {
    suite
        .without_peers()
        .figure(&format!("size/{text}"), "bits", |case| {
            case.ours(bits_a_letter(&subject.index))
        });
    for (name, len) in [LENGTHS[1], LENGTHS[4], LENGTHS[5]] {
        suite.time(&format!("{text}/{name}"), |case| {
            subject.batch_beside_rescan(case, Some(len))
        });
    }
}

/// A text on which a range's length says little about its answer: each stretch of four million
/// letters repeats a random seed of its own size, from 2 letters to all of it.
fn uneven_text() -> Vec<u8> {
    const STRETCH: usize = 1 << 22;
    let stretch = |i: u64| {
        let seed = random::text(i, (2 << (2 * i)).min(STRETCH), b"ACGT");
        seed.repeat(STRETCH / seed.len())
    };
    (0..12).flat_map(stretch).collect()
}
