//! Avoided words and distances, which read more from the walk that `maw --count` makes.

use std::cell::LazyCell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use harness::{Suite, data, random, random::Rng};

use crate::process::isaw;
use crate::{files, megabytes, time_commands};

/// The bacteria of one species.
const STRAINS: usize = 5;

pub(crate) fn cases(suite: &Suite) {
    let bacterium = LazyCell::new(|| files::fasta("bacterium.fa", [data::bacterium()]));
    let ask = |name: &str| isaw(&[&name, &*bacterium, &"--threads", &"2"]);
    let count = || {
        let mut count = ask("maw");
        count.arg("--count");
        Some(("maw --count", count))
    };
    suite.figure("avoided/K-12", "ms", |case| {
        time_commands(case, ask("avoided"), count())
    });
    suite.figure("distance/2-one-strand", "ms", |case| {
        time_commands(case, distance(&bacteria(2), "one"), count());
    });
    suite.figure("distance/20", "ms", |case| {
        let all = bacteria(20);
        time_commands(
            case,
            distance(&all, "both"),
            Some(("two of them", distance(&all[..2], "both"))),
        );
    });

    let alone = suite.without_peers();
    alone.figure("distance-memory/100", "MB", |case| {
        let all = bacteria(100);
        megabytes(case, distance(&all, "both"));
        all.iter().for_each(|path| drop(fs::remove_file(path)));
    });
    alone.figure("distance/1000*16000", "ms", |case| {
        // Each genome descends from an earlier one, so words have few holders, many or nearly all.
        let (mut rng, mut genomes) = (Rng::with_seed(1), vec![random::text(1, 16_000, b"ACGT")]);
        for number in 1..1000 {
            genomes.push(mutated(genomes[rng.usize(..number)].clone(), &mut rng));
        }
        time_commands(
            case,
            distance(&[files::fasta("small-genomes.fa", genomes)], "both"),
            None,
        );
    });
}

fn distance(files: &[PathBuf], strands: &str) -> Command {
    let mut command = isaw(&[&"distance", &"--strands", &strands, &"--threads", &"2"]);
    command.args(files);
    command
}

/// Draws one letter in 100 afresh.
fn mutated(mut letters: Vec<u8>, rng: &mut Rng) -> Vec<u8> {
    for _ in 0..letters.len() / 100 {
        let position = rng.usize(..letters.len());
        letters[position] = b"ACGT"[rng.usize(..4)];
    }
    letters
}

/// Strains of several species, each as long as the bacterium. The first species is the bacterium,
/// and the others are random.
fn bacteria(count: usize) -> Vec<PathBuf> {
    let (mut rng, mut species) = (Rng::with_seed(1), data::bacterium());
    let strain = |number: usize| {
        if number > 0 && number.is_multiple_of(STRAINS) {
            species = random::text(number as u64, species.len(), b"ACGT");
        }
        files::fasta(
            &format!("strain-{number}.fa"),
            [mutated(species.clone(), &mut rng)],
        )
    };
    (0..count).map(strain).collect()
}
