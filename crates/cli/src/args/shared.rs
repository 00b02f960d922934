//! Arguments that several commands take.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use formats::AlphabetChoice;
use isaw::{Engine, Strands};

#[derive(Debug, Args)]
pub(crate) struct Ranges {
    /// An index, or a sequence file; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) source: PathBuf,
    /// As for samtools, from 1 with both ends included: chr1:100-200 [default: each record]
    #[arg(value_name = "REGION", value_hint = ValueHint::Other)]
    pub(crate) regions: Vec<String>,
    /// Skip ranges on unknown records, and say how many
    #[arg(long, display_order = 800)]
    pub(crate) skip_missing: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Rows {
    /// Tab-separated columns, or a JSON object a line
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Start TSV with a line of column names
    #[arg(long)]
    pub(crate) header: bool,
}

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
    /// The index's structure; only packed and linear can be saved [default: packed]
    #[arg(long, value_parser = engines())]
    pub(crate) engine: Option<Engine>,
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
    PossibleValuesParser::new(Engine::ALL.iter().map(|engine| engine.name())).try_map(|name| {
        Engine::ALL
            .iter()
            .copied()
            .find(|engine| engine.name() == name)
            .ok_or("no such engine")
    })
}
