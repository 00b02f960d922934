//! `screen` on a million reads, beside Jellyfish counting the same words.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use harness::{Suite, assert_agree, data, paths, random};

use crate::process::{self, command};
use crate::{files, megabytes, on_threads, time_commands};

const READS: usize = 1_000_000;
const READ_LEN: usize = 150;

pub(crate) fn cases(suite: &Suite) {
    let reads = LazyCell::new(reads);
    let lambda = LazyCell::new(|| word_file("lambda-31.fa", files::lambda_letters().windows(31)));
    let neomers = LazyCell::new(neomers);
    let frequent = LazyCell::new(|| chromosome_words("chromosome-16.fa", 300_000, 16));
    let screen =
        |words: &Path, reads: &Path| on_threads("2", &[&"screen", &words, &"--in", &reads]);

    let lists: [(&str, &str, &dyn Fn() -> PathBuf); 3] = [
        ("31", "31", &|| lambda.clone()),
        ("16", "16", &|| neomers.clone()),
        ("16-frequent", "16", &|| frequent.clone()),
    ];
    for (name, length, words) in lists {
        suite.figure(&format!("screen/{name}"), "ms", |case| {
            let mut ours = screen(&words(), &reads);
            let mut peer = jellyfish(&words(), length, &reads).filter(|_| case.wants_peers());
            if let Some((_, peer)) = &mut peer {
                check_counts(&mut ours, peer);
            }
            time_commands(case, screen(&words(), &reads), peer);
        });
        (suite.without_peers()).figure(&format!("screen-memory/{name}"), "MB", |case| {
            megabytes(case, screen(&words(), &reads))
        });
    }
    suite.figure("screen/mixed", "ms", |case| {
        let (phage, host) = (files::lambda(), data::chromosome_fasta());
        let mut specific = on_threads("2", &[&"specific", &phage, &"--against", &host]);
        let words = paths::scratch().join("specific.tsv");
        fs::write(&words, process::output(&mut specific)).expect("the words can be written");
        let one_length = ("31-mers", screen(&lambda, &reads));
        time_commands(case, screen(&words, &reads), Some(one_length));
    });
    suite.figure("screen/gzip", "ms", |case| {
        let compressed = gzip(&reads);
        time_commands(case, screen(&lambda, &compressed), None);
        case.peer_each_turn("inflating alone", || 1e3 * seconds_to_inflate(&compressed));
    });
    (suite.without_peers()).figure("screen-memory/10^7", "MB", |case| {
        let words = chromosome_words("chromosome-31.fa", 10_000_000, 31);
        megabytes(case, screen(&words, &reads));
    });
}

/// Reads of either strand, of which 1% are lambda's and the rest the chromosome's. One letter in
/// 200 is drawn afresh, and the qualities have the few levels of a modern sequencer.
fn reads() -> PathBuf {
    let genomes = [data::dna(50_000_000), files::lambda_letters()];
    let (path, mut random) = (
        paths::scratch().join("reads.fq"),
        fastrand::Rng::with_seed(7),
    );
    harness::files::write(&path, |out| {
        for number in 0..READS {
            let genome = &genomes[usize::from(number % 100 == 0)];
            let mut letters =
                genome[random.usize(..genome.len() - READ_LEN)..][..READ_LEN].to_vec();
            if random.bool() {
                letters = reverse_complement(&letters);
            }
            let mut qualities = [b'F'; READ_LEN];
            for (letter, quality) in letters.iter_mut().zip(&mut qualities) {
                match random.usize(..200) {
                    0 => (*letter, *quality) = (b"ACGT"[random.usize(..4)], b','),
                    1..10 => *quality = b':',
                    _ => {}
                }
            }
            writeln!(out, "@read{number}")?;
            out.write_all(&[&letters, &b"\n+\n"[..], &qualities, b"\n"].concat())?;
        }
        Ok(())
    });
    path
}

fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let complement = |letter: &u8| b"TGCA"[b"ACG".iter().take_while(|&l| l != letter).count()];
    letters.iter().rev().map(complement).collect()
}

fn word_file<'w>(name: &str, words: impl Iterator<Item = &'w [u8]>) -> PathBuf {
    let path = paths::scratch().join(name);
    harness::files::write_fasta(&path, 60, words.enumerate());
    path
}

/// The first 300,000 words of 16 letters that random variants add to the chromosome.
fn neomers() -> PathBuf {
    let fasta = data::chromosome_fasta();
    let vcf = files::variants(&fasta, 30_000);
    let arguments: [&dyn AsRef<OsStr>; 6] =
        [&"variants", &fasta, &"--vcf", &vcf, &"--length", &"16"];
    let rows = process::output(&mut on_threads("2", &arguments));
    let words = rows.lines().filter_map(|row| row.rsplit('\t').next());
    word_file("neomers.fa", words.map(str::as_bytes).take(300_000))
}

/// Words from random places of the chromosome, so that its repeats are among them, and hit often.
fn chromosome_words(name: &str, count: usize, length: usize) -> PathBuf {
    let letters = data::dna(50_000_000);
    let starts = random::positions(8, count, letters.len() - length);
    word_file(
        name,
        starts.iter().map(|&start| &letters[start..][..length]),
    )
}

fn counts_file() -> PathBuf {
    paths::scratch().join("counts.jf")
}

fn jellyfish(words: &Path, length: &str, reads: &Path) -> Option<(&'static str, Command)> {
    let mut count = command(
        "jellyfish",
        &[&"count", &"--if", &words, &"-o", &counts_file()],
    );
    (count.args(["-C", "-m", length, "-s", "1M", "-t", "2"])).arg(reads);
    process::is_installed("jellyfish", "jellyfish").then_some(("Jellyfish", count))
}

fn check_counts(ours: &mut Command, jellyfish: &mut Command) {
    process::seconds(jellyfish);
    let dump = process::output(&mut command("jellyfish", &[&"dump", &"-c", &counts_file()]));
    let theirs: HashMap<_, _> = (dump.lines().filter_map(|line| line.split_once(' ')))
        .map(|(word, count)| (word.as_bytes(), count))
        .collect();
    let rows = process::output(ours);
    let rows = Vec::from_iter(rows.lines().map(|row| Vec::from_iter(row.split('\t'))));
    // Jellyfish gives the lesser of a word and its reverse complement.
    let their_count = |row: &Vec<&str>| {
        let word = row[1].as_bytes();
        theirs.get(word.min(&reverse_complement(word))).copied()
    };
    let counts = rows.iter().map(|row| Some(row[2]));
    assert_agree("Jellyfish", counts, rows.iter().map(their_count));
}

/// One member, as gzip writes it, which only one thread can inflate.
fn gzip(plain: &Path) -> PathBuf {
    let path = plain.with_extension("fq.gz");
    harness::files::write(&path, |out| {
        let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
        io::copy(&mut File::open(plain)?, &mut encoder)?;
        encoder.try_finish()
    });
    path
}

/// With the library that the command inflates with, which is several times as fast as `gzip -d`.
fn seconds_to_inflate(path: &Path) -> f64 {
    let start = Instant::now();
    let file = BufReader::with_capacity(1 << 17, File::open(path).expect("it was just written"));
    let mut bytes = BufReader::with_capacity(1 << 17, flate2::bufread::GzDecoder::new(file));
    io::copy(&mut bytes, &mut io::sink()).expect("it inflates");
    start.elapsed().as_secs_f64()
}
