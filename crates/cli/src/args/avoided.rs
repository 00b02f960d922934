//! The arguments of `isaw avoided`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::{Bed, Circular, Memory, Ranges, Reading, Rows, size};

#[derive(Debug, Args)]
#[command(mut_args(|arg| match arg.get_id().as_str() {
    "source" => arg.help("An index or a sequence file; - is standard input"),
    "engine" => arg.hide(true),
    _ => arg,
}))]
pub(crate) struct Avoided {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    #[command(flatten)]
    pub(crate) bed: Bed,
    /// Only words of at least K letters [default: 3, or the order plus 2]
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) min: Option<usize>,
    /// Only words of at most K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) max: Option<usize>,
    /// List the words whose score is -T or less [default: 3]
    #[arg(long, value_name = "T", value_parser = parse_threshold)]
    pub(crate) threshold: Option<f64>,
    /// Only the words that never occur
    #[arg(long, conflicts_with = "overabundant")]
    pub(crate) absent: bool,
    /// List the words whose score is T or more
    #[arg(long)]
    pub(crate) overabundant: bool,
    /// Expect words from their parts of M + 1 letters, and not from their longest parts
    #[arg(long, requires = "max", value_name = "M")]
    pub(crate) order: Option<usize>,
    /// Give one answer for all the ranges together
    #[arg(long)]
    pub(crate) pooled: bool,
    #[command(flatten)]
    pub(crate) circular: Circular,
    #[command(flatten)]
    pub(crate) memory: Memory,
    /// Also draw the words' occurrences against their expectations, and name the extremes
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

fn parse_threshold(text: &str) -> Result<f64, &'static str> {
    let threshold = text
        .parse()
        .ok()
        .filter(|&number: &f64| number > 0.0 && number.is_finite());
    threshold.ok_or("it must be a number above 0; 3 lists the scores of -3 or less")
}
