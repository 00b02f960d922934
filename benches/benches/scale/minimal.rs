//! Minimal absent words and avoided words of every length, pooled, on both strands and two threads.

use std::cell::LazyCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{Suite, data, files, paths, random, random::Rng};

use crate::process;

const RECORDS: usize = 24;
const RECORD_LEN: usize = 129_166_667;

/// Tables of bits can count the words of up to this many letters in the default memory.
const IN_TABLES: usize = 16;

pub(crate) fn run(suite: &Suite) {
    let chromosome = LazyCell::new(|| {
        let mut letters = data::chromosome().concat();
        letters.retain(|letter| b"ACGT".contains(letter));
        letters
    });
    repeats(suite, &chromosome);
    if !process::can_measure_memory() {
        return;
    }
    let count_chromosome = || maw(&data::chromosome_fasta(), "--count");
    let alone = suite.without_peers();
    alone.figure("maw/chr20/count", "s", |case| {
        case.ours_each_turn(|| process::seconds(&mut count_chromosome()));
    });
    alone.figure("maw/chr20/count-memory", "GB", |case| {
        case.ours(process::seconds_and_memory(&count_chromosome()).1 / 1e9);
    });

    let path = paths::scratch().join("genome.fa");
    let genome = LazyCell::new(|| {
        let records = (0..RECORDS).map(|number| (number, record(&chromosome, number)));
        files::write_fasta(&path, 80, records);
        &path
    });
    let ask = |options: &str| (process::seconds_and_memory(&maw(&genome, options)), rows());
    let counted = LazyCell::new(|| ask("--count"));
    let listed = LazyCell::new(|| ask("--min 1000"));
    alone.figure("maw/3.1*10^9/count", "s", |case| case.ours(counted.0.0));
    suite.figure("maw/3.1*10^9/count-letter", "ns", |case| {
        if case.wants_ours() {
            case.ours(1e9 * counted.0.0 / (RECORDS * RECORD_LEN) as f64);
        }
        case.peer_each_turn("a letter of chromosome 20", || {
            1e9 / chromosome.len() as f64 * process::seconds(&mut count_chromosome())
        });
    });
    alone.figure("maw/3.1*10^9/count-memory", "GB", |case| {
        case.ours(counted.0.1 / 1e9);
    });
    alone.figure("maw/3.1*10^9/checked", "words", |case| {
        let is_short = |row: &&(usize, u64)| row.0 <= IN_TABLES;
        let short = Vec::from_iter(counted.1.iter().filter(is_short).copied());
        assert_eq!(short, ask(&format!("--count --max {IN_TABLES}")).1);
        case.ours(short.iter().map(|row| row.1).sum::<u64>() as f64);
    });
    alone.figure("maw/3.1*10^9/list-long", "s", |case| {
        let long = counted.1.iter().filter(|row| row.0 >= 1000);
        assert!(long.eq(&listed.1), "the list and the counts differ");
        case.ours(listed.0.0);
    });
    alone.figure("maw/3.1*10^9/list-long-memory", "GB", |case| {
        case.ours(listed.0.1 / 1e9);
    });
    let avoided = LazyCell::new(|| {
        let options = ["--pooled", "--strands", "both", "--threads", "2"];
        process::seconds_and_memory(process::isaw(&[&"avoided", *genome]).args(options))
    });
    alone.figure("avoided/3.1*10^9", "s", |case| case.ours(avoided.0));
    alone.figure("avoided-memory/3.1*10^9", "GB", |case| {
        case.ours(avoided.1 / 1e9)
    });
    for file in [path.clone(), answer()] {
        let _ = fs::remove_file(file);
    }
}

/// Texts that take quadratic time if ties are only read on, each beside a tenth of itself.
fn repeats(suite: &Suite, chromosome: &LazyCell<Vec<u8>, impl FnOnce() -> Vec<u8>>) {
    /// What a text of some length repeats.
    type Unit<'a> = &'a dyn Fn(usize) -> Vec<u8>;
    let units: [(&str, Unit<'_>); 3] = [
        ("one-letter", &|_| b"A".to_vec()),
        ("repeat-171", &|_| random::text(1, 171, b"ACGT")),
        ("two-copies", &|len| {
            chromosome.iter().copied().take(len / 2).collect()
        }),
    ];
    let path = paths::scratch().join("repeat.fa");
    for (name, unit) in units {
        let cost = |len: usize| {
            let letters = Vec::from_iter(unit(len).into_iter().cycle().take(len));
            files::write_fasta(&path, 80, [(name, letters)]);
            let mut count = maw(&path, "--count");
            move || 1e9 * process::seconds(&mut count) / len as f64
        };
        suite.figure(&format!("maw/{name}/10^8"), "ns", |case| {
            if case.wants_ours() {
                case.ours_each_turn(cost(100_000_000));
            }
            if case.wants_peers() {
                case.peer_each_turn("a letter of 10^7", cost(10_000_000));
            }
        });
    }
    let _ = fs::remove_file(path);
}

/// A record with all the chromosome's repeats, and more. It has the chromosome, a copy in which one
/// letter in 50 is drawn afresh, and exact copies of 1,000 to 100,000 letters that fill it up. Each
/// record renames the four letters in its own way.
fn record(chromosome: &[u8], number: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(number as u64);
    let mut unused = b"ACGT".to_vec();
    let (mut names, mut choices) = ([0; 256], number);
    for letter in *b"ACGT" {
        let choice = choices % unused.len();
        choices /= unused.len();
        names[usize::from(letter)] = unused.remove(choice);
    }
    let mut letters = chromosome.repeat(2);
    for _ in 0..chromosome.len() / 50 {
        letters[rng.usize(..chromosome.len())] = b"ACGT"[rng.usize(..4)];
    }
    while letters.len() < RECORD_LEN {
        let from = &chromosome[rng.usize(..chromosome.len())..];
        letters.extend(from.iter().take(rng.usize(1000..100_000)));
    }
    letters.truncate(RECORD_LEN);
    letters.iter().map(|&old| names[usize::from(old)]).collect()
}

fn answer() -> PathBuf {
    paths::scratch().join("maw.tsv")
}

/// A command that leaves its rows in [`answer`].
fn maw(fasta: &Path, options: &str) -> Command {
    let script =
        format!(r#"exec "$0" maw "$1" --pooled --strands both --threads 2 {options} > "$2""#);
    let isaw = paths::isaw_binary();
    process::command("sh", &[&"-c", &script, &isaw, &fasta, &answer()])
}

/// Each length in the last answer, with the number of words that were counted or listed.
fn rows() -> Vec<(usize, u64)> {
    let answer = fs::read_to_string(answer()).expect("it was just written");
    let rows = Vec::from_iter(answer.lines().map(|line| {
        let cells = Vec::from_iter(line.split('\t'));
        let length: usize = cells[3].parse().expect("a length");
        (length, cells[4].parse().unwrap_or(1))
    }));
    let lengths = rows.chunk_by(|a, b| a.0 == b.0);
    let total = |rows: &[(usize, u64)]| (rows[0].0, rows.iter().map(|row| row.1).sum());
    lengths.map(total).collect()
}
