//! Arguments that several commands take.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use tasks::{AlphabetChoice, Engine, Inputs, Settings, Source, Strands};

pub(crate) use tasks::is_stdin;

use super::size;
use crate::failure::{Failure, Outcome};
use crate::progress;

#[derive(Debug, Args)]
pub(crate) struct Ranges {
    /// An index or a sequence file, or for query and maw a word set; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) source: PathBuf,
    /// As for samtools, from 1 with both ends included: chr1:100-200 [default: each record]
    #[arg(value_name = "REGION", value_hint = ValueHint::Other)]
    pub(crate) regions: Vec<String>,
    /// Skip ranges on unknown records, and say how many
    #[arg(long, display_order = 800)]
    pub(crate) skip_missing: bool,
}

#[derive(Debug, Default, Args)]
pub(crate) struct Bed {
    /// Take ranges from a BED, GFF or GTF file; - is standard input
    #[arg(id = "bed", long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) path: Option<PathBuf>,
    /// Answer a row whose strand is - for its reverse complement
    #[arg(long, requires = "bed")]
    stranded: bool,
}

impl Ranges {
    /// The source, and its regions followed by the rows of `bed`.
    pub(crate) fn open(
        &self,
        bed: &Bed,
        reading: &Reading,
    ) -> Outcome<(Source, tasks::Ranges<'static>)> {
        let ranges = self.select(bed)?;
        Ok((Source::open(&self.source, &reading.settings())?, ranges))
    }

    /// Those ranges alone.
    pub(crate) fn select(&self, bed: &Bed) -> Outcome<tasks::Ranges<'static>> {
        let bed_path = bed.path.as_deref().map(|path| ("--bed", path));
        check_one_stdin([("SOURCE", &*self.source)].into_iter().chain(bed_path))?;
        let ranges = tasks::Ranges::default().skip_missing(self.skip_missing);
        let ranges = self.regions.iter().fold(ranges, tasks::Ranges::region);
        let ranges = bed.path.iter().try_fold(ranges, tasks::Ranges::bed)?;
        Ok(ranges.stranded(bed.stranded))
    }
}

#[derive(Debug, Args)]
pub(crate) struct Circular {
    /// Read each whole record as a circle, such as a plasmid or a mitochondrion
    #[arg(id = "circular", long)]
    pub(crate) is_set: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Memory {
    /// Working memory for DNA, such as 500M or 4G [default: 250M, and 0.75 bytes a letter and strand]
    #[arg(long, value_name = "SIZE", value_parser = size::parse)]
    memory: Option<usize>,
}

impl Memory {
    pub(crate) fn bound(&self, settings: Settings) -> Settings {
        (self.memory.iter()).fold(settings, |settings, &bytes| settings.memory(bytes as u64))
    }
}

/// The files at `paths`, and then those that the `list` names.
pub(crate) fn inputs(paths: &[PathBuf], list: Option<&Path>) -> Outcome<Inputs<'static>> {
    let inputs = paths.iter().try_fold(Inputs::default(), Inputs::path)?;
    Ok(list.into_iter().try_fold(inputs, Inputs::files_from)?)
}

/// Each path comes with the name of its argument.
pub(crate) fn check_one_stdin<'a>(paths: impl Iterator<Item = (&'a str, &'a Path)>) -> Outcome {
    let mut readers = paths.filter(|(_, path)| is_stdin(path));
    match (readers.next(), readers.next()) {
        (Some((first, _)), Some((second, _))) if first != second => Err(Failure::call(format!(
            "{first} and {second} cannot both be standard input"
        ))),
        _ => Ok(()),
    }
}

/// For a command that hides `--engine`, since `what` it makes has none.
pub(crate) fn check_no_engine(reading: &Reading, what: &str) -> Outcome {
    match reading.engine {
        Some(_) => Err(Failure::call(format!(
            "{what} has no engine; leave --engine out"
        ))),
        None => Ok(()),
    }
}

/// The lengths from `--min` to `--max`.
pub(crate) fn lengths(min: Option<usize>, max: Option<usize>) -> Outcome<RangeInclusive<usize>> {
    let (min, max) = (min.unwrap_or(1), max.unwrap_or(usize::MAX));
    if min > max {
        return Err(Failure::call(format!(
            "--min {min} is greater than --max {max}"
        )));
    }
    Ok(min..=max)
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Rows {
    /// Tab-separated columns, a JSON object a line, or a FASTA record for each word
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: RowFormat,
    /// Start TSV with a line of column names
    #[arg(long)]
    pub(crate) header: bool,
}

impl Rows {
    /// Fails if FASTA is asked of rows that list no words.
    pub(crate) fn check(&self, have_words: bool) -> Outcome {
        if self.format == RowFormat::Fasta && !have_words {
            return Err(Failure::call(
                "--format fasta is for words, and these rows have none",
            ));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum RowFormat {
    #[default]
    Tsv,
    Jsonl,
    Fasta,
}

/// How cells are spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Tsv,
    Jsonl,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Settings that an index remembers")]
pub(crate) struct Reading {
    /// How to read the letters; any other character is a break that no word spans
    #[arg(long, value_enum, default_value_t)]
    pub(crate) alphabet: AlphabetName,
    /// The alphabet spelled out, such as abc; case is then kept
    #[arg(long)]
    pub(crate) letters: Option<String>,
    /// With both, a DNA word is present if it or its reverse complement occurs [default: one]
    #[arg(long, value_enum)]
    pub(crate) strands: Option<StrandsChoice>,
    /// Read lower-case letters of sequence files as breaks, to leave masked repeats out
    #[arg(long, help_heading = None)]
    mask_lower: bool,
    /// The index's structure; only packed and linear can be saved [default: packed]
    #[arg(long, value_parser = engines())]
    pub(crate) engine: Option<Engine>,
}

impl Reading {
    pub(crate) fn settings(&self) -> Settings {
        let settings = progress::settings().alphabet(self.alphabet.into());
        let settings = settings.mask_lower(self.mask_lower);
        let settings = self.letters.iter().fold(settings, Settings::letters);
        let settings = self.engine.into_iter().fold(settings, Settings::engine);
        let strands = self.strands.map(Strands::from);
        strands.into_iter().fold(settings, Settings::strands)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum AlphabetName {
    #[default]
    Auto,
    Dna,
    Protein,
    Text,
    Bytes,
}

impl From<AlphabetName> for AlphabetChoice {
    fn from(name: AlphabetName) -> Self {
        match name {
            AlphabetName::Auto => Self::Auto,
            AlphabetName::Dna => Self::Dna,
            AlphabetName::Protein => Self::Protein,
            AlphabetName::Text => Self::Text,
            AlphabetName::Bytes => Self::Bytes,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum StrandsChoice {
    One,
    Both,
}

impl From<StrandsChoice> for Strands {
    fn from(choice: StrandsChoice) -> Self {
        match choice {
            StrandsChoice::One => Self::One,
            StrandsChoice::Both => Self::Both,
        }
    }
}

fn engines() -> impl TypedValueParser<Value = Engine> {
    let names = Engine::ALL.iter().map(|engine| engine.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}
