//! Whole commands, start-up, reading and writing included.

use std::cell::LazyCell;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{FigureCase, Suite, data, data::Source, files, paths, random};
use isaw::Index;

use crate::letter;
use crate::process::{self, command, isaw};

const ROWS: usize = 2_000_000;
const LOCAL_ROWS: usize = 200_000;

pub(crate) fn run(suite: &Suite) {
    builds(suite);
    rows(suite);
    local(&suite.on(Source::Chromosome));
    growth(&suite.without_peers());
    random_letters(&suite.on(Source::Chromosome));
}

fn milliseconds(command: &mut Command) -> f64 {
    1e3 * process::seconds(command)
}

fn scratch(name: &str) -> PathBuf {
    paths::scratch().join(name)
}

fn isaw_build(fasta: &Path, threads: &str) -> Command {
    letter::build(fasta, &scratch("built.isaw"), threads)
}

fn kmc(fasta: &Path, threads: &str) -> Command {
    let mut kmc = command("kmc", &[&"-k9", &"-ci1", &"-b", &"-fm", &"-hp"]);
    kmc.arg(format!("-t{threads}"))
        .arg(fasta)
        .arg(scratch("kmc"))
        .arg(paths::scratch());
    kmc
}

fn builds(suite: &Suite) {
    let chromosome = suite.on(Source::Chromosome);
    let fasta = LazyCell::new(data::chromosome_fasta);
    let beside_kmc =
        |case: &FigureCase<'_>, fasta: &Path, threads, measure: fn(&mut Command) -> f64| {
            case.ours_each_turn(|| measure(&mut isaw_build(fasta, threads)));
            if case.wants_peers() && process::is_installed("kmc", "kmc") {
                case.peer_each_turn("KMC, 9-mers", || measure(&mut kmc(fasta, threads)));
            }
        };
    for threads in ["1", "2"] {
        chromosome.figure(&format!("build/threads-{threads}"), "ms", |case| {
            beside_kmc(case, &fasta, threads, milliseconds);
        });
        chromosome.figure(&format!("build-memory/threads-{threads}"), "MB", |case| {
            if process::can_measure_memory() {
                let megabytes =
                    |command: &mut Command| process::seconds_and_memory(command).1 / 1e6;
                beside_kmc(case, &fasta, threads, megabytes);
            }
        });
        suite.figure(&format!("build-bgzf/threads-{threads}"), "ms", |case| {
            if let Some(fasta) = data::file("chr20.fa.gz") {
                beside_kmc(case, &fasta, threads, milliseconds);
            }
        });
    }
}

/// An index of the chromosome, a BED file of ranges up to 10⁶ long in its first record, and a
/// window step that gives as many rows.
fn index_and_bed() -> (PathBuf, PathBuf, String) {
    let (index, bed) = (scratch("rows.isaw"), scratch("rows.bed"));
    process::seconds(&mut isaw(&[
        &"build",
        &data::chromosome_fasta(),
        &"-o",
        &index,
    ]));
    let opened = Index::open(&index).expect("it was just built");
    let record = opened.text().record(0).expect("a record");
    write_bed(&bed, record.name(), record.range().len(), ROWS);
    (index, bed, (opened.text().len() / ROWS).max(1).to_string())
}

/// Ranges of log-uniform lengths up to 10⁶, in a record of `len` positions.
fn write_bed(bed: &Path, name: &str, len: usize, rows: usize) {
    let sizes = random::log_uniform_ranges(5, rows, 1_000_000);
    files::write(bed, |out| {
        for (start, size) in random::positions(6, rows, len).into_iter().zip(sizes) {
            writeln!(out, "{name}\t{start}\t{}", len.min(start + size.len()))?;
        }
        Ok(())
    });
}

/// `--local` from a FASTA file, beside the query that is told the letters. Bisulfite turns each C
/// into a T.
fn local(suite: &Suite) {
    let (fasta, bed) = (scratch("local.fa"), scratch("local.bed"));
    for (name, c_becomes, peer, flags) in [
        (
            "bisulfite",
            b'T',
            "--letters AGT",
            &["--letters", "AGT"][..],
        ),
        ("chr20", b'C', "a plain query", &[]),
    ] {
        suite.figure(&format!("local/{name}"), "ms", |case| {
            let mut record = data::chromosome().swap_remove(0);
            let cytosines = record.iter_mut().filter(|letter| **letter == b'C');
            cytosines.for_each(|letter| *letter = c_becomes);
            write_bed(&bed, "20", record.len(), LOCAL_ROWS);
            files::write_fasta(&fasta, 60, [("20", record)]);
            let query = || isaw(&[&"query", &fasta, &"--bed", &bed, &"--threads", &"1"]);
            case.ours_each_turn(|| milliseconds(query().arg("--local")));
            case.peer_each_turn(peer, || milliseconds(query().args(flags)));
        });
    }
    let _ = fs::remove_file(fasta);
}

fn rows(suite: &Suite) {
    let files = LazyCell::new(index_and_bed);
    let chromosome = suite.on(Source::Chromosome);
    let beside_awk = |case: &FigureCase<'_>, mut ours: Command| {
        case.ours_each_turn(|| milliseconds(&mut ours));
        if case.wants_peers() {
            let mut awk = command("awk", &[&"{print $1, $2, $3, $3 - $2}", &files.1]);
            case.peer_each_turn("awk", || milliseconds(&mut awk));
        }
    };
    for threads in ["1", "2"] {
        chromosome.figure(&format!("bed/threads-{threads}"), "ms", |case| {
            let (index, bed, _) = &*files;
            beside_awk(
                case,
                isaw(&[&"query", index, &"--bed", bed, &"--threads", &threads]),
            );
        });
        chromosome.figure(&format!("windows/threads-{threads}"), "ms", |case| {
            let mut windows = isaw(&[&"windows", &files.0, &"--step", &files.2]);
            windows.args(["--size", "1k", "--threads", threads]);
            beside_awk(case, windows);
        });
    }
    let chromosome = chromosome.without_peers();
    chromosome.figure("count/chr20", "ms", |case| {
        let mut count = isaw(&[&"query", &files.0, &"--count", &"--threads", &"1"]);
        case.ours_each_turn(|| milliseconds(&mut count));
    });
    chromosome.time("open/chr20", |case| {
        let (index, ..) = &*files;
        case.ours(1, || Index::open(index));
    });
    suite.without_peers().time("open/tiny", |case| {
        process::seconds(&mut isaw_build(&skewed_fasta("tiny.fa", 1000, 1000), "1"));
        let index = scratch("built.isaw");
        case.ours(1, || Index::open(&index));
    });
}

fn skewed_fasta(name: &str, len: usize, record_len: usize) -> PathBuf {
    let path = scratch(name);
    let letters = random::text(7, len, b"AAATTTCG");
    files::write_fasta(&path, 100, letters.chunks(record_len).enumerate());
    path
}

fn growth(suite: &Suite) {
    for (name, len, record_len) in [
        ("5*10^7", 50_000_000, usize::MAX),
        ("5*10^7-in-records-of-100", 50_000_000, 100),
        ("5*10^8", 500_000_000, usize::MAX),
    ] {
        let fasta = LazyCell::new(|| skewed_fasta("growth.fa", len, record_len));
        suite.figure(&format!("growth/{name}"), "ms", |case| {
            let mut build = isaw_build(&fasta, "1");
            case.ours_each_turn(|| milliseconds(&mut build));
        });
        suite.figure(&format!("growth-memory/{name}"), "bytes", |case| {
            if process::can_measure_memory() {
                case.ours(process::seconds_and_memory(&isaw_build(&fasta, "2")).1 / len as f64);
            }
        });
    }
    let _ = fs::remove_file(scratch("growth.fa"));
}

fn random_letters(suite: &Suite) {
    let fasta = scratch("letters.fa");
    for power in [7, 8] {
        let len = 10_usize.pow(power);
        suite.figure(&format!("build-letter/10^{power}"), "ns", |case| {
            let write = || {
                letter::write_fasta(&fasta, 1, len);
                fasta.as_path()
            };
            letter::beside_chromosome(case, write, len, &scratch("built.isaw"));
        });
    }
    let _ = fs::remove_file(fasta);
}
