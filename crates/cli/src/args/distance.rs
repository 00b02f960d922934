//! The arguments of `isaw distance`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use tasks::Measure;

use super::{Circular, Memory, Reading, size};

#[derive(Debug, Args)]
#[command(mut_args(|arg| match arg.get_id().as_str() {
    "engine" => arg.hide(true),
    "strands" => arg.help("With both, a DNA word is present if it or its reverse complement occurs [default: both]"),
    _ => arg,
}))]
pub(crate) struct Distance {
    /// A sequence file or an index for each genome, or one with a record for each; - is standard input
    #[arg(required_unless_present = "files_from", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) files: Vec<PathBuf>,
    /// Take more genomes from a file with a path on each line
    #[arg(long, value_name = "LIST", value_hint = ValueHint::FilePath)]
    pub(crate) files_from: Option<PathBuf>,
    /// Only words of at least K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) min: Option<usize>,
    /// Only words of at most K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) max: Option<usize>,
    #[command(flatten)]
    pub(crate) circular: Circular,
    #[command(flatten)]
    pub(crate) memory: Memory,
    /// The distance in the PHYLIP matrix, the tree and the plot
    #[arg(long, help_heading = "Output", value_parser = measures(), default_value = Measure::default().name())]
    pub(crate) measure: Measure,
    /// A row for each pair, as tab-separated columns or a JSON object; or a square matrix
    #[arg(long, help_heading = "Output", value_enum, default_value_t)]
    pub(crate) format: DistanceFormat,
    /// Start TSV with a line of column names
    #[arg(long, help_heading = "Output")]
    pub(crate) header: bool,
    /// Also save the neighbour-joining tree, in Newick format
    #[arg(long, help_heading = "Output", value_name = "FILE.nwk", value_hint = ValueHint::FilePath)]
    pub(crate) tree: Option<PathBuf>,
    /// Also draw that tree beside a heat map
    #[arg(long, help_heading = "Output", value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum DistanceFormat {
    #[default]
    Tsv,
    Jsonl,
    Phylip,
}

fn measures() -> impl TypedValueParser<Value = Measure> {
    let all = || Measure::ALL.iter().copied();
    let names = PossibleValuesParser::new(all().map(Measure::name));
    names.map(move |name| {
        all()
            .find(|measure| measure.name() == name)
            .unwrap_or_default()
    })
}
