//! Real sequences, with stand-ins where `cargo xtask data` has not been run.
//!
//! Each function says on standard error when it gives something other than the sequence in its name.
//! Declare the cases that call one through [`Suite::on`](crate::Suite::on), so that their names say it too.

use std::{
    env,
    fs::File,
    io::{self, BufRead, BufReader},
    path::{Path, PathBuf},
};

use flate2::bufread::MultiGzDecoder;

use crate::{files, paths, random};

const CHROMOSOME_LETTERS: usize = 63_025_520;
const BACTERIUM_LETTERS: usize = 4_639_675;
const PROTEIN_RECORDS: u64 = 20_000;
const PROTEIN_LETTERS: usize = 450;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Real data that cases read.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// [`chromosome_fasta`], [`chromosome`] and [`dna`].
    Chromosome,
    /// [`bacterium`].
    Bacterium,
    /// [`proteins`].
    Proteins,
}

impl Source {
    fn file(self) -> Option<PathBuf> {
        file(match self {
            Self::Chromosome => "chr20.fa",
            Self::Bacterium => "k12.fa.gz",
            Self::Proteins => "proteins.fa.gz",
        })
    }

    fn origin(self) -> Origin {
        self.choose(self.file(), env::var_os("ISAW_FASTA").map(PathBuf::from))
    }

    fn choose(self, real: Option<PathBuf>, users: Option<PathBuf>) -> Origin {
        match (self, real, users) {
            (Self::Chromosome, _, Some(path)) | (Self::Bacterium, None, Some(path)) => {
                Origin::User(path)
            }
            (_, Some(path), _) => Origin::Real(path),
            _ => Origin::Random,
        }
    }

    /// What a case's name calls the data that takes the place of the real one, if any does.
    pub(crate) fn stand_in(self) -> Option<&'static str> {
        match self.origin() {
            Origin::Real(_) => None,
            Origin::User(_) => Some("user-fasta"),
            Origin::Random => Some("random-text"),
        }
    }
}

#[derive(Debug, PartialEq)]
enum Origin {
    Real(PathBuf),
    User(PathBuf),
    Random,
}

/// The file `name` of the data folder, if it is there.
pub fn file(name: &str) -> Option<PathBuf> {
    Some(paths::data().join(name)).filter(|path| path.is_file())
}

fn announce_random(name: &str) {
    eprintln!(
        "note: seeded random text stands in for {name}; `cargo xtask data` fetches the real one"
    );
}

/// A FASTA file of human chromosome 20, uncompressed. The user's file, which may be compressed,
/// takes its place when one is given.
pub fn chromosome_fasta() -> PathBuf {
    match Source::Chromosome.origin() {
        Origin::Real(path) => path,
        Origin::User(path) => {
            eprintln!("note: {} stands in for chromosome 20", path.display());
            path
        }
        Origin::Random => {
            announce_random("chromosome 20");
            let path = paths::scratch().join("random.fa");
            let letters = random::text(20, CHROMOSOME_LETTERS, b"ACGT");
            files::write_fasta(&path, 60, [("20", letters)]);
            path
        }
    }
}

/// The records of [`chromosome_fasta`], in upper case, with their N.
pub fn chromosome() -> Vec<Vec<u8>> {
    records(&chromosome_fasta())
}

/// The first `len` letters of [`chromosome`] that are A, C, G or T; fewer if it has fewer.
pub fn dna(len: usize) -> Vec<u8> {
    first_bases(&chromosome_fasta(), len)
}

/// The genome of *E. coli* K-12, or else as many bases of the user's file.
pub fn bacterium() -> Vec<u8> {
    match Source::Bacterium.origin() {
        Origin::Real(path) => records(&path).concat(),
        Origin::User(path) => {
            eprintln!("note: the start of {} stands in for K-12", path.display());
            first_bases(&path, BACTERIUM_LETTERS)
        }
        Origin::Random => {
            announce_random("K-12");
            random::text(12, BACTERIUM_LETTERS, b"ACGT")
        }
    }
}

/// 20,000 protein records, in upper case.
pub fn proteins() -> Vec<Vec<u8>> {
    if let Origin::Real(path) = Source::Proteins.origin() {
        return records(&path);
    }
    announce_random("the proteins");
    (0..PROTEIN_RECORDS)
        .map(|seed| random::text(seed, PROTEIN_LETTERS, b"ACDEFGHIKLMNPQRSTVWY"))
        .collect()
}

fn first_bases(path: &Path, len: usize) -> Vec<u8> {
    let letters = records(path).into_iter().flatten();
    let bases: Vec<u8> = letters
        .filter(|letter| b"ACGT".contains(letter))
        .take(len)
        .collect();
    if bases.len() < len {
        eprintln!(
            "note: {} has only {} of the {len} bases wanted",
            path.display(),
            bases.len()
        );
    }
    bases
}

/// The records of a FASTA file, which may be gzipped, in upper case.
pub fn records(path: &Path) -> Vec<Vec<u8>> {
    let read = || {
        let mut file = BufReader::new(File::open(path)?);
        if file.fill_buf()?.starts_with(&GZIP_MAGIC) {
            parse_fasta(BufReader::new(MultiGzDecoder::new(file)))
        } else {
            parse_fasta(file)
        }
    };
    read().unwrap_or_else(|error| {
        eprintln!("error: cannot read {}: {error}", path.display());
        std::process::exit(1)
    })
}

/// Not the reader of `isaw-formats`, which would make every suite compile every crate.
fn parse_fasta(input: impl BufRead) -> io::Result<Vec<Vec<u8>>> {
    let mut records: Vec<Vec<u8>> = Vec::new();
    for line in input.split(b'\n') {
        match (line?.trim_ascii(), records.last_mut()) {
            ([], _) => {}
            ([b'>', ..], _) => records.push(Vec::new()),
            (letters, Some(record)) => record.extend(letters.iter().map(u8::to_ascii_uppercase)),
            (_, None) => return Err(io::Error::other("FASTA must start with `>`")),
        }
    }
    if records.iter().all(Vec::is_empty) {
        return Err(io::Error::other("it holds no sequence"));
    }
    Ok(records)
}

#[cfg(test)]
mod tests {
    use super::{Origin, Source, parse_fasta};

    #[test]
    fn the_users_file_replaces_the_chromosome_and_a_missing_bacterium() {
        let (real, users) = (|| Some("real".into()), || Some("users".into()));
        let (is_real, is_users) = (Origin::Real("real".into()), Origin::User("users".into()));
        assert_eq!(Source::Chromosome.choose(real(), users()), is_users);
        assert_eq!(Source::Chromosome.choose(real(), None), is_real);
        assert_eq!(Source::Chromosome.choose(None, None), Origin::Random);
        assert_eq!(Source::Bacterium.choose(real(), users()), is_real);
        assert_eq!(Source::Bacterium.choose(None, users()), is_users);
        assert_eq!(Source::Proteins.choose(None, users()), Origin::Random);
    }

    #[test]
    fn records_are_joined_across_lines_and_upper_cased() {
        let records = parse_fasta(&b"\n>a\r\nac\r\nGN\n>b\nT"[..]).unwrap();
        assert_eq!(records, [&b"ACGN"[..], b"T"]);
    }

    #[test]
    fn other_files_are_refused() {
        assert!(parse_fasta(&b"@read\nACGT\n"[..]).is_err());
        assert!(parse_fasta(&b">empty\n"[..]).is_err());
    }
}
