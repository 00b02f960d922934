//! What a letter of random DNA costs to index. It holds every short word, which a chromosome does not.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::Command;

use harness::{FigureCase, data, paths, random::Rng};

use crate::process;

/// A seeded record, as letters 0 to 3.
pub(crate) fn fill_record(number: usize, record: &mut [u8]) {
    Rng::with_seed(number as u64).fill(record);
    record.iter_mut().for_each(|byte| *byte &= 3);
}

/// Writes the records of [`fill_record`].
pub(crate) fn write_fasta(path: &Path, records: usize, record_len: usize) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 20, File::create(path)?);
    let mut record = vec![0; record_len];
    for number in 0..records {
        writeln!(out, ">chr{}", number + 1)?;
        fill_record(number, &mut record);
        record
            .iter_mut()
            .for_each(|letter| *letter = b"ACGT"[usize::from(*letter & 3)]);
        for line in record.chunks(80) {
            out.write_all(line)?;
            out.write_all(b"\n")?;
        }
    }
    out.into_inner()?.sync_all()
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
