//! The arguments of the commands that compare sequences.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueHint};
use tasks::Inputs;

use super::shared::{Bed, Circular, Ranges, Reading, Rows, inputs};
use super::size;
use crate::failure::{Failure, Outcome};

#[derive(Debug, Args)]
#[command(group(ArgGroup::new("references").multiple(true)))]
pub(crate) struct References {
    /// Sequence files, indexes or word sets that must lack the words; they are read once, and not kept
    #[arg(long, group = "references", num_args = 1.., value_name = "REFERENCE", value_hint = ValueHint::FilePath)]
    against: Vec<PathBuf>,
    /// Take more references from a file with a path on each line
    #[arg(long, group = "references", value_name = "LIST", value_hint = ValueHint::FilePath)]
    against_from: Option<PathBuf>,
    /// The references have a word only if it occurs N times in them together, as in noisy reads
    #[arg(long, requires_all = ["length", "references"], value_name = "N", value_parser = parse_count)]
    min_count: Option<u32>,
}

impl References {
    /// Each path, with the name of its argument.
    pub(crate) fn paths(&self) -> impl Iterator<Item = (&str, &Path)> {
        let list = self
            .against_from
            .iter()
            .map(|list| ("--against-from", &**list));
        (self.against.iter().map(|path| ("--against", &**path))).chain(list)
    }

    pub(crate) fn open(&self) -> Outcome<Inputs<'static>> {
        let is_region = |path: &&PathBuf| !path.exists() && path.to_string_lossy().contains(':');
        if let Some(region) = self.against.iter().find(is_region) {
            let cause = "there is no such file\nIf it is a region, put it before --against.";
            return Err(Failure::about(region.display(), cause));
        }
        let inputs = inputs(&self.against, self.against_from.as_deref())?;
        Ok(inputs.min_count(self.min_count.unwrap_or(1)))
    }
}

fn parse_count(text: &str) -> Result<u32, String> {
    u32::try_from(size::parse(text)?).map_err(|_| format!("the limit is {}", u32::MAX))
}

#[derive(Debug, Args)]
#[command(
    // The references would swallow a TARGET that came after them.
    override_usage = "isaw specific [OPTIONS] <TARGET> [REGION]... --against <REFERENCE>...",
    group(ArgGroup::new("genomes").multiple(true)),
    mut_args(|arg| match arg.get_id().as_str() {
        "source" => arg.value_name("TARGET").help("An index or a sequence file; - is standard input"),
        "against" => arg.required_unless_present("against_from"),
        _ => arg,
    }),
)]
pub(crate) struct Specific {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    #[command(flatten)]
    pub(crate) bed: Bed,
    #[command(flatten)]
    pub(crate) references: References,
    /// Keep only the words that each of these files has; a file is one genome
    #[arg(long, group = "genomes", num_args = 1.., value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) in_all: Vec<PathBuf>,
    /// Take more of those genomes from a file with a path on each line
    #[arg(long, group = "genomes", value_name = "LIST", value_hint = ValueHint::FilePath)]
    pub(crate) in_all_from: Option<PathBuf>,
    /// N of those genomes are enough
    #[arg(long, requires = "genomes", value_name = "N", value_parser = size::parse)]
    pub(crate) at_least: Option<usize>,
    /// Read each record of --against and --in-all as a circle, such as a plasmid
    #[arg(long)]
    pub(crate) circular: bool,
    /// Only minimal words of at least K letters; for every word of one length, see --length
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) min: Option<usize>,
    /// Only minimal words of at most K letters; for every word of one length, see --length
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) max: Option<usize>,
    /// Only the least length that any range has
    #[arg(long, conflicts_with = "length")]
    pub(crate) shortest: bool,
    /// Every word of K letters that the references lack, minimal or not
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: Option<usize>,
    /// The references must have no word within D substitutions, up to 3
    #[arg(
        long,
        requires = "length",
        conflicts_with = "min_count",
        value_name = "D"
    )]
    pub(crate) mismatches: Option<usize>,
    /// Make one row of the words that start at consecutive positions, with their whole stretch
    #[arg(long, requires = "length")]
    pub(crate) merge: bool,
    /// Merge, and keep the stretches of N letters or more
    #[arg(long, requires = "length", value_name = "N", value_parser = size::parse)]
    pub(crate) min_span: Option<usize>,
    /// Give the number of occurrences of each length that has any
    #[arg(long, conflicts_with = "by_word")]
    pub(crate) count: bool,
    /// Make --count give a range that has no word a row too, with the count 0
    #[arg(long, requires = "count", conflicts_with = "by_word")]
    pub(crate) zeros: bool,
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
    /// Keep only the words of K letters that occur N times, and the shorter words inside those
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub(crate) min_count: Option<u32>,
    #[command(flatten)]
    pub(crate) circular: Circular,
    /// Where to save the set; only a file that isaw saved or an empty one is ever replaced
    #[arg(short, long, value_name = "SET", value_hint = ValueHint::FilePath)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
#[command(mut_args(|arg| match arg.get_id().as_str() {
    "source" => arg.help("The genome that the variants were called against: an index or a sequence file"),
    "regions" | "bed" => arg.conflicts_with("vcf"),
    "stranded" => arg.hide(true),
    "skip_missing" => arg.help("Skip variants and ranges on unknown records, and say how many"),
    _ => arg,
}))]
pub(crate) struct Variants {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    /// The variants, compressed or not; - is standard input
    #[arg(long, required_unless_present = "all_snvs", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) vcf: Option<PathBuf>,
    /// Take every substitution in the regions or the rows of --bed in place of a VCF file
    #[arg(long, conflicts_with_all = ["vcf", "sample", "pass"])]
    pub(crate) all_snvs: bool,
    #[command(flatten)]
    pub(crate) bed: Bed,
    /// Only the alleles in this sample's genotype
    #[arg(long, value_name = "NAME")]
    pub(crate) sample: Option<String>,
    /// Only the rows whose FILTER is PASS or a dot
    #[arg(long)]
    pub(crate) pass: bool,
    /// Apply each allele together with the homozygous ones, and those that are phased with it
    #[arg(long, requires = "sample")]
    pub(crate) haplotypes: bool,
    /// The length of the words, up to 64
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: usize,
    #[command(flatten)]
    pub(crate) references: References,
    /// Give each allele the number of its words, even if that is 0
    #[arg(long)]
    pub(crate) count: bool,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}
