//! The arguments of `isaw screen`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};

use super::shared::{Reading, Rows};
use super::size;

#[derive(Debug, Args)]
#[command(
    // The reads would swallow a WORDS that came after them.
    override_usage = "isaw screen [OPTIONS] <WORDS> --in <READS>...",
    group(ArgGroup::new("saved").multiple(true)),
    mut_arg("engine", |engine| engine.hide(true)),
    mut_arg("strands", |strands| strands.help("With one, a DNA word's reverse complement is not looked for [default: both]")),
)]
pub(crate) struct Screen {
    /// Rows that isaw wrote, a word on each line, a table or FASTA; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) words: PathBuf,
    /// Sequence files or indexes, which together are one sample; - is standard input
    #[arg(long = "in", required = true, num_args = 1.., value_name = "READS", value_hint = ValueHint::FilePath)]
    pub(crate) reads: Vec<PathBuf>,
    /// Read two files of mates in step, and count a pair as one read
    #[arg(long)]
    pub(crate) paired: bool,
    /// Give a row for each label, the cells left of a word: words, found, reads
    #[arg(long, conflicts_with = "by_read")]
    pub(crate) by_label: bool,
    /// Give a row for each read: name, 0, length, occurrences
    #[arg(long)]
    pub(crate) by_read: bool,
    /// Also save the reads that hold words, in a file for each input, compressed as its name says
    #[arg(long, group = "saved", num_args = 1.., value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) matched: Vec<PathBuf>,
    /// Also save the other reads, in the same way
    #[arg(long, group = "saved", num_args = 1.., value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) unmatched: Vec<PathBuf>,
    /// The occurrences that make a read matched [default: 1]
    #[arg(long, requires = "saved", value_name = "N", value_parser = size::parse)]
    pub(crate) min_hits: Option<usize>,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}
