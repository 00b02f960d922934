//! Words of one length: markers of a bacterium, and long words of many variants.

use std::cell::LazyCell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use harness::{Suite, data, data::Source, paths};

use crate::process::{self, command};
use crate::{files, megabytes, on_threads, time_commands};

pub(crate) fn cases(suite: &Suite) {
    against_a_chromosome(&suite.on(Source::Chromosome));
    strains(suite);
    long_variant_words(&suite.on(Source::Chromosome));
}

/// Beside the minimal words of that length, which need an index of the target.
fn against_a_chromosome(suite: &Suite) {
    let bacterium = LazyCell::new(|| files::fasta("bacterium.fa", [data::bacterium()]));
    let specific = |options: &[&str]| {
        let host = data::chromosome_fasta();
        let mut command = on_threads("2", &[&"specific", &*bacterium, &"--against", &host]);
        command.args(options).arg("--count");
        command
    };
    for (name, mismatches) in [("22", "0"), ("22-mismatches-1", "1")] {
        suite.figure(&format!("markers/{name}"), "ms", |case| {
            let ours = specific(&["--length", "22", "--mismatches", mismatches]);
            let indexed = ("minimal words", specific(&["--min", "22", "--max", "22"]));
            time_commands(case, ours, Some(indexed));
        });
    }
}

/// The 31-mers that three strains of *S. aureus* have, and four others lack.
fn strains(suite: &Suite) {
    let genomes = ["col", "usa300", "nctc8325", "n315", "rf122"];
    let genomes = genomes.map(|name| data::file(&format!("aureus-{name}.fa.gz")));
    let (Some(mut genomes), Some(several)) = (
        genomes.into_iter().collect::<Option<Vec<_>>>(),
        data::file("aureus-several.fa.gz"),
    ) else {
        return eprintln!(
            "note: the strains of S. aureus are missing; `cargo xtask data` fetches them"
        );
    };
    suite.figure("markers/aureus", "ms", |case| {
        // JH1 and MSSA476.
        let records = data::records(&several);
        genomes.extend(
            [0, 3].map(|at| files::fasta(&format!("aureus-{at}.fa"), [records[at].clone()])),
        );
        let ours = || {
            let mut ours = on_threads("2", &[&"specific", &genomes[0], &"--length", &"31"]);
            ours.arg("--in-all").args(&genomes[1..3]);
            ours.arg("--against").args(&genomes[3..]).arg("--by-word");
            ours
        };
        time_commands(case, ours(), None);
        if case.wants_peers() && process::is_installed("kmc", "kmc") {
            let (mut steps, dump) = kmc_markers(&genomes);
            case.peer_each_turn("KMC", || {
                1e3 * steps.iter_mut().map(process::seconds).sum::<f64>()
            });
            let theirs = fs::read_to_string(dump).map(|words| words.lines().count());
            let count = process::output(&mut ours()).lines().count();
            assert!(
                theirs.is_ok_and(|theirs| theirs == count),
                "KMC finds other markers"
            );
        }
    });
}

/// The commands that list the words of the first three `genomes` which the others lack, and their file.
fn kmc_markers(genomes: &[PathBuf]) -> (Vec<Command>, PathBuf) {
    let scratch = paths::scratch();
    let [counts, dump] = ["counts", "markers.txt"].map(|name| scratch.join(name));
    let so_far = |step: usize| scratch.join(format!("markers{step}"));
    let mut steps = Vec::new();
    // A close relative is taken away first, which leaves the least to do.
    for (step, number) in [0, 6, 3, 5, 4, 1, 2].into_iter().enumerate() {
        let out = if step == 0 { &so_far(0) } else { &counts };
        let mut count = command("kmc", &[&"-k31", &"-ci1", &"-fm", &"-hp", &"-t2"]);
        count.args([&genomes[number], out, &scratch]);
        steps.push(count);
        if step > 0 {
            let operation = if number < 3 {
                "intersect"
            } else {
                "kmers_subtract"
            };
            let mut combine = command("kmc_tools", &[&"-t2", &"-hp", &"simple", &so_far(step - 1)]);
            combine.arg(&counts).arg(operation).arg(so_far(step));
            steps.push(combine);
        }
    }
    steps.push(command(
        "kmc_tools",
        &[&"-t2", &"-hp", &"transform", &so_far(6), &"dump", &dump],
    ));
    (steps, dump)
}

fn long_variant_words(suite: &Suite) {
    let variants = || {
        let fasta = data::chromosome_fasta();
        let vcf = files::variants(&fasta, 2_000_000);
        on_threads(
            "2",
            &[&"variants", &fasta, &"--vcf", &vcf, &"--length", &"24"],
        )
    };
    let suite = suite.without_peers();
    suite.figure("variants-24/2*10^6", "ms", |case| {
        time_commands(case, variants(), None)
    });
    suite.figure("variants-24-memory/2*10^6", "MB", |case| {
        megabytes(case, variants())
    });
}
