//! The arguments of the commands that compare sequences.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::shared::{Bed, Ranges, Reading, Rows};
use super::size;

#[derive(Debug, Args)]
#[command(
    // The references would swallow a TARGET that came after them.
    override_usage = "isaw specific [OPTIONS] <TARGET> [REGION]... --against <REFERENCE>...",
    mut_args(|arg| match arg.get_id().as_str() {
        "source" => arg.value_name("TARGET").help("An index or a sequence file; - is standard input"),
        _ => arg,
    }),
)]
pub(crate) struct Specific {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    #[command(flatten)]
    pub(crate) bed: Bed,
    /// Sequence files, indexes or word sets; they are read once, and not kept
    #[arg(long, required = true, num_args = 1.., value_name = "REFERENCE", value_hint = ValueHint::FilePath)]
    pub(crate) against: Vec<PathBuf>,
    /// Only words of at least K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) min: Option<usize>,
    /// Only words of at most K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) max: Option<usize>,
    /// Only the least length that any range has
    #[arg(long, conflicts_with = "length")]
    pub(crate) shortest: bool,
    /// Every word of K letters that the references lack, minimal or not
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: Option<usize>,
    /// Give the number of occurrences of each length that has any
    #[arg(long, conflicts_with = "by_word")]
    pub(crate) count: bool,
    /// Give each distinct word once: length, word, ranges that hold it, occurrences
    #[arg(long)]
    pub(crate) by_word: bool,
    /// Also draw where the short words lie along each range
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
#[command(mut_arg("engine", |engine| engine.hide(true)))]
pub(crate) struct Words {
    /// Sequence files, indexes or word sets; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub(crate) inputs: Vec<PathBuf>,
    /// Take more inputs from a file with a path on each line
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath)]
    pub(crate) files_from: Option<PathBuf>,
    /// The longest words to keep: up to 18 letters of DNA, or 8 of protein
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: usize,
    /// Count a word as present within D substitutions of one that occurs [default: 0, or a set's own]
    #[arg(long, value_name = "D")]
    pub(crate) mismatches: Option<usize>,
    /// Where to save the set; only a file that isaw saved or an empty one is ever replaced
    #[arg(short, long, value_name = "SET", value_hint = ValueHint::FilePath)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Variants {
    /// The genome that the variants were called against: an index or a sequence file
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) source: PathBuf,
    /// The variants, compressed or not; - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) vcf: PathBuf,
    /// The length of the words, up to 64
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: usize,
    /// Sequence files, indexes or word sets that must lack the words too
    #[arg(long, num_args = 1.., value_name = "REFERENCE", value_hint = ValueHint::FilePath)]
    pub(crate) against: Vec<PathBuf>,
    /// Give each allele the number of its words, even if that is 0
    #[arg(long)]
    pub(crate) count: bool,
    /// Skip variants on unknown records, and say how many
    #[arg(long)]
    pub(crate) skip_missing: bool,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}
