//! Writing the input files of a case.

use std::{
    fmt::Display,
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

/// Writes a file and syncs it, so that the disk is idle when the timing starts.
pub fn write(path: &Path, content: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
    let written = File::create(path).and_then(|file| {
        let mut out = BufWriter::with_capacity(1 << 20, file);
        content(&mut out)?;
        out.into_inner()?.sync_all()
    });
    written.unwrap_or_else(|error| panic!("cannot write {}: {error}", path.display()));
}

/// Writes each name and its letters as a FASTA record, in lines of `width`.
pub fn write_fasta(
    path: &Path,
    width: usize,
    records: impl IntoIterator<Item = (impl Display, impl AsRef<[u8]>)>,
) {
    write(path, |out| {
        for (name, letters) in records {
            writeln!(out, ">{name}")?;
            for line in letters.as_ref().chunks(width) {
                out.write_all(line)?;
                out.write_all(b"\n")?;
            }
        }
        Ok(())
    });
}
