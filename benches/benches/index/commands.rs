//! Whole commands, start-up, reading and writing included. Each time is the median of several runs.

use std::cell::LazyCell;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use harness::{FigureCase, Suite, data, paths, random};
use isaw::Index;

use crate::process::{self, command, isaw};

const ROWS: usize = 2_000_000;

pub(crate) fn run(suite: &Suite) {
    builds(suite);
    rows(suite);
    growth(suite);
}

fn milliseconds(mut command: Command) -> f64 {
    let mut times = [(); 7].map(|()| 1e3 * process::seconds(&mut command));
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn scratch(name: &str) -> PathBuf {
    paths::scratch().join(name)
}

fn isaw_build(fasta: &Path, threads: &str) -> Command {
    isaw(&[
        &"build",
        &fasta,
        &"-o",
        &scratch("built.isaw"),
        &"--threads",
        &threads,
    ])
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
    let beside_kmc = |case: &FigureCase<'_>, fasta: &Path, threads, measure: fn(Command) -> f64| {
        if case.wants_ours() {
            case.ours(measure(isaw_build(fasta, threads)));
        }
        if case.wants_peers() && process::is_installed("kmc", "kmc") {
            case.peer("KMC, 9-mers", measure(kmc(fasta, threads)));
        }
    };
    for threads in ["1", "2"] {
        suite.figure(&format!("build/threads-{threads}"), "ms", |case| {
            beside_kmc(case, &data::chromosome_fasta(), threads, milliseconds);
        });
        suite.figure(&format!("build-memory/threads-{threads}"), "MB", |case| {
            if process::can_measure_memory() {
                let megabytes = |command| process::seconds_and_memory(&command).1 / 1e6;
                beside_kmc(case, &data::chromosome_fasta(), threads, megabytes);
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
    let (name, len) = (record.name(), record.range().len());
    let mut out = BufWriter::new(File::create(&bed).expect("a scratch file"));
    let sizes = random::log_uniform_ranges(5, ROWS, 1_000_000);
    for (start, size) in random::positions(6, ROWS, len).into_iter().zip(sizes) {
        writeln!(out, "{name}\t{start}\t{}", len.min(start + size.len())).expect("room to write");
    }
    out.flush().expect("room to write");
    (index, bed, (opened.text().len() / ROWS).max(1).to_string())
}

fn rows(suite: &Suite) {
    let files = LazyCell::new(index_and_bed);
    let beside_awk = |case: &FigureCase<'_>, ours: Command| {
        if case.wants_ours() {
            case.ours(milliseconds(ours));
        }
        if case.wants_peers() {
            let awk = command("awk", &[&"{print $1, $2, $3, $3 - $2}", &files.1]);
            case.peer("awk", milliseconds(awk));
        }
    };
    for threads in ["1", "2"] {
        suite.figure(&format!("bed/threads-{threads}"), "ms", |case| {
            let (index, bed, _) = &*files;
            beside_awk(
                case,
                isaw(&[&"query", index, &"--bed", bed, &"--threads", &threads]),
            );
        });
        suite.figure(&format!("windows/threads-{threads}"), "ms", |case| {
            let mut windows = isaw(&[&"windows", &files.0, &"--step", &files.2]);
            windows.args(["--size", "1k", "--threads", threads]);
            beside_awk(case, windows);
        });
    }
    suite.time("open/chr20", |case| {
        let (index, ..) = &*files;
        case.ours(1, || Index::open(index));
    });
    suite.time("open/tiny", |case| {
        process::seconds(&mut isaw_build(&skewed_fasta("tiny.fa", 1000, 1000), "1"));
        let index = scratch("built.isaw");
        case.ours(1, || Index::open(&index));
    });
}

fn skewed_fasta(name: &str, len: usize, record_len: usize) -> PathBuf {
    let path = scratch(name);
    let write = || -> std::io::Result<()> {
        let mut out = BufWriter::new(File::create(&path)?);
        for (number, record) in random::text(7, len, b"AAATTTCG")
            .chunks(record_len)
            .enumerate()
        {
            writeln!(out, ">{number}")?;
            for line in record.chunks(100) {
                out.write_all(line)?;
                out.write_all(b"\n")?;
            }
        }
        out.into_inner()?.sync_all()
    };
    write().expect("room to write");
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
            if case.wants_ours() {
                case.ours(milliseconds(isaw_build(&fasta, "1")));
            }
        });
        suite.figure(&format!("growth-memory/{name}"), "bytes", |case| {
            if case.wants_ours() && process::can_measure_memory() {
                case.ours(process::seconds_and_memory(&isaw_build(&fasta, "2")).1 / len as f64);
            }
        });
    }
    let _ = fs::remove_file(scratch("growth.fa"));
}
