//! What a letter of random DNA costs to index. It holds every short word, which a chromosome does not.

use std::path::Path;
use std::process::Command;

use harness::{FigureCase, data, files, paths, random::Rng};

use crate::process;

/// A seeded record, as letters 0 to 3.
pub(crate) fn fill_record(number: usize, record: &mut [u8]) {
    Rng::with_seed(number as u64).fill(record);
    record.iter_mut().for_each(|byte| *byte &= 3);
}

/// Writes the records of [`fill_record`].
pub(crate) fn write_fasta(path: &Path, records: usize, record_len: usize) {
    let record = |number| {
        let mut letters = vec![0; record_len];
        fill_record(number, &mut letters);
        for letter in &mut letters {
            *letter = b"ACGT"[usize::from(*letter)];
        }
        (format!("chr{}", number + 1), letters)
    };
    files::write_fasta(path, 80, (0..records).map(record));
}

pub(crate) fn build(fasta: &Path, index: &Path, threads: &str) -> Command {
    process::isaw(&[&"build", &fasta, &"-o", &index, &"--threads", &threads])
}

/// Nanoseconds a letter on one thread, for the `len` letters in the file that `fasta` gives and for
/// the chromosome. Ours leaves its index at `index`.
pub(crate) fn beside_chromosome<'a>(
    case: &FigureCase<'_>,
    fasta: impl FnOnce() -> &'a Path,
    len: usize,
    index: &Path,
) {
    let cost =
        |mut build: Command, len: usize| move || 1e9 * process::seconds(&mut build) / len as f64;
    if case.wants_ours() {
        case.ours_each_turn(cost(build(fasta(), index, "1"), len));
    }
    if case.wants_peers() {
        let len = data::chromosome().iter().map(Vec::len).sum();
        let index = paths::scratch().join("chromosome.isaw");
        let build = build(&data::chromosome_fasta(), &index, "1");
        case.peer_each_turn("a letter of chromosome 20", cost(build, len));
    }
}
