//! The commands that compare and count, whole, with their reading and writing. They run beside KMC or
//! Jellyfish, or beside our own command on an easier input.

mod distance;
mod files;
mod markers;
#[path = "../common/process.rs"]
mod process;
mod screen;

use std::cell::LazyCell;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use harness::{FigureCase, Suite, data, data::Source, paths};

use files::Pairs;
use process::{command, isaw};

fn main() {
    let suite = Suite::from_args("compare");
    counts(&suite.on(Source::Chromosome));
    virus(&suite);
    hard_pairs(&suite.on(Source::Bacterium));
    variants(&suite.on(Source::Chromosome));
    markers::cases(&suite);
    distance::cases(&suite.on(Source::Bacterium));
    screen::cases(&suite.on(Source::Chromosome));
}

fn time_commands(case: &FigureCase<'_>, mut ours: Command, peer: Option<(&str, Command)>) {
    case.ours_each_turn(|| 1e3 * process::seconds(&mut ours));
    if let Some((name, mut peer)) = peer {
        case.peer_each_turn(name, || 1e3 * process::seconds(&mut peer));
    }
}

fn megabytes(case: &FigureCase<'_>, command: Command) {
    if process::can_measure_memory() {
        case.ours(process::seconds_and_memory(&command).1 / 1e6);
    }
}

/// A command of ours on both strands.
fn on_threads(threads: &str, args: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = isaw(args);
    command.args(["--strands", "both", "--threads", threads]);
    command
}

/// KMC counting the words of one length on both strands, on two threads.
fn kmc(fasta: &Path, length: &str) -> Option<(&'static str, Command)> {
    let (length, out) = (format!("-k{length}"), paths::scratch().join("kmc"));
    let options: [&dyn AsRef<OsStr>; 8] = [
        &length,
        &"-ci1",
        &"-fm",
        &"-hp",
        &"-t2",
        &fasta,
        &out,
        &paths::scratch(),
    ];
    process::is_installed("kmc", "kmc").then(|| ("KMC", command("kmc", &options)))
}

fn counts(suite: &Suite) {
    let fasta = LazyCell::new(data::chromosome_fasta);
    for length in ["12", "14", "16"] {
        let count = |threads| {
            on_threads(
                threads,
                &[&"query", &*fasta, &"--count", &"--length", &length],
            )
        };
        suite.figure(&format!("count/{length}"), "ms", |case| {
            time_commands(case, count("2"), kmc(&fasta, length));
        });
        suite.figure(&format!("count-threads/{length}"), "ms", |case| {
            time_commands(case, count("2"), Some(("one thread", count("1"))));
        });
    }
}

fn virus(suite: &Suite) {
    let against =
        |fasta: &Path| on_threads("2", &[&"specific", &files::lambda(), &"--against", &fasta]);
    suite
        .on(Source::Chromosome)
        .figure("specific/lambda", "ms", |case| {
            let fasta = data::chromosome_fasta();
            time_commands(case, against(&fasta), kmc(&fasta, "14"));
        });
    let suite = suite.without_peers();
    let large = LazyCell::new(files::Large::new);
    suite.figure("specific-memory/random-7*10^8", "MB", |case| {
        megabytes(case, against(&large.0))
    });
    suite.figure("words-memory/random-7*10^8", "MB", |case| {
        megabytes(case, words(&large.0, "12"))
    });
}

fn words(fasta: &Path, length: &str) -> Command {
    let set = paths::scratch().join("set.words");
    on_threads("2", &[&"words", &fasta, &"--length", &length, &"-o", &set])
}

/// Pairs that share long stretches, beside random texts of the same sizes.
fn hard_pairs(suite: &Suite) {
    let pairs = LazyCell::new(Pairs::new);
    let count = |[target, reference]: &[_; 2]| {
        on_threads(
            "2",
            &[&"specific", target, &"--against", reference, &"--count"],
        )
    };
    for (number, name) in Pairs::NAMES.into_iter().enumerate() {
        suite.figure(&format!("specific/{name}"), "ms", |case| {
            let unrelated = ("unrelated texts", count(&pairs.unrelated));
            time_commands(case, count(&pairs.hard[number]), Some(unrelated));
        });
    }
}

fn variants(suite: &Suite) {
    suite.figure("variants/10^6", "ms", |case| {
        let fasta = data::chromosome_fasta();
        let vcf = files::variants(&fasta, 1_000_000);
        let ours = on_threads(
            "2",
            &[&"variants", &fasta, &"--vcf", &vcf, &"--length", &"13"],
        );
        time_commands(case, ours, Some(("words", words(&fasta, "13"))));
    });
}
