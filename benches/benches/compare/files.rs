//! The inputs of the cases, written to the scratch folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use harness::{data, files, paths, random};

use crate::process;

pub(crate) fn lambda() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples/lambda.fa")
}

pub(crate) fn lambda_letters() -> Vec<u8> {
    let fasta = fs::read_to_string(lambda()).expect("the sample is there");
    fasta.lines().skip(1).flat_map(str::bytes).collect()
}

pub(crate) fn fasta(name: &str, records: impl IntoIterator<Item = Vec<u8>>) -> PathBuf {
    let path = paths::scratch().join(name);
    files::write_fasta(&path, 60, records.into_iter().enumerate());
    path
}

/// 7·10⁸ random letters, removed when it is dropped.
pub(crate) struct Large(pub(crate) PathBuf);

impl Large {
    pub(crate) fn new() -> Self {
        Self(fasta(
            "large.fa",
            (0..7).map(|seed| random::text(seed, 100_000_000, b"ACGT")),
        ))
    }
}

impl Drop for Large {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// Targets and references, all as long as the bacterium.
pub(crate) struct Pairs {
    pub(crate) unrelated: [PathBuf; 2],
    pub(crate) hard: [[PathBuf; 2]; 5],
}

impl Pairs {
    pub(crate) const NAMES: [&str; 5] =
        ["itself", "near-twin", "repeat-1", "repeat-2", "repeat-171"];

    pub(crate) fn new() -> Self {
        let bacterium = data::bacterium();
        let len = bacterium.len();
        // One letter in `spacing` is changed, at random places.
        let mutated = |mut letters: Vec<u8>, spacing: usize| {
            for position in random::positions(3, len / spacing, len) {
                letters[position] = if letters[position] == b'C' {
                    b'G'
                } else {
                    b'C'
                };
            }
            letters
        };
        let pair = |name: &str, target: Vec<u8>, reference: Vec<u8>| {
            [("target", target), ("reference", reference)]
                .map(|(role, letters)| fasta(&format!("{name}-{role}.fa"), [letters]))
        };
        let repeats = |unit: &[u8]| {
            let letters: Vec<_> = unit.iter().copied().cycle().take(len).collect();
            pair(
                &format!("repeat-{}", unit.len()),
                letters.clone(),
                mutated(letters, 500_000),
            )
        };
        Self {
            unrelated: pair(
                "unrelated",
                random::text(1, len, b"ACGT"),
                random::text(2, len, b"ACGT"),
            ),
            hard: [
                pair("itself", bacterium.clone(), bacterium.clone()),
                pair("twin", bacterium.clone(), mutated(bacterium, 1000)),
                repeats(b"A"),
                repeats(b"AT"),
                repeats(&random::text(4, 171, b"ACGT")),
            ],
        }
    }
}

/// A sorted VCF file of random variants in the first record of `fasta`, which is the chromosome. One
/// in twenty is an insertion, and one a deletion.
pub(crate) fn variants(fasta: &Path, count: usize) -> PathBuf {
    let mut query = process::isaw(&[&"query", &fasta, &"--length", &"1", &"--count"]);
    let rows = process::output(&mut query);
    let name = rows.split('\t').next().expect("a row");
    let letters = data::chromosome().swap_remove(0);
    let is_known = |&start: &usize| {
        letters[start..start + 4]
            .iter()
            .all(|l| b"ACGT".contains(l))
    };
    let starts = random::positions(5, 2 * count, letters.len() - 4).into_iter();
    let mut starts: Vec<_> = starts.filter(is_known).take(count).collect();
    starts.sort_unstable();
    let path = paths::scratch().join("variants.vcf");
    files::write(&path, |out| {
        writeln!(
            out,
            "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO"
        )?;
        for (number, (start, choice)) in starts.into_iter().zip(random::words(6, count)).enumerate()
        {
            let four = str::from_utf8(&letters[start..start + 4]).expect("ASCII");
            let others = "ACGT".replace(&four[..1], "");
            let (reference, alternate) = match choice % 20 {
                0 => (four, &four[..1]),
                1 => (&four[..1], &*format!("{}{others}", &four[..1])),
                _ => (&four[..1], &others[(choice / 20 % 3) as usize..][..1]),
            };
            writeln!(
                out,
                "{name}\t{}\trs{number}\t{reference}\t{alternate}\t50\tPASS\tDP=30",
                start + 1
            )?;
        }
        Ok(())
    });
    path
}
