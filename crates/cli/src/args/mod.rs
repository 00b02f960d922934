//! The command line. The doc comments here are the text of `--help` and of the man page.

mod avoided;
mod compare;
mod distance;
mod examples;
mod maw;
mod screen;
mod shared;
mod size;

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::{process, thread};

use clap::builder::NonEmptyStringValueParser;
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueHint};

pub(crate) use avoided::Avoided;
pub(crate) use compare::{Specific, Variants, Words};
pub(crate) use distance::{Distance, DistanceFormat};
pub(crate) use maw::Maw;
pub(crate) use screen::Screen;
pub(crate) use shared::{
    Bed, Circular, Format, Memory, Ranges, Reading, RowFormat, Rows, check_no_engine,
    check_one_stdin, inputs, is_stdin, lengths,
};

use crate::failure::{Failure, Outcome};

const MAX_THREADS: usize = 1024;

/// Shortest absent words of any range of a genome, a proteome or a text
#[derive(Debug, Parser)]
#[command(name = "isaw", bin_name = "isaw", version, after_help = examples::ISAW)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Threads to use; the output is the same for any number [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = size::parse, display_order = 900)]
    threads: Option<usize>,
}

impl Cli {
    pub(crate) fn threads(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        self.threads.unwrap_or_else(cores).min(MAX_THREADS)
    }
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Index sequence files, and save the index
    #[command(after_help = examples::BUILD)]
    Build(Build),
    /// Find words that a range lacks: name, start, end, length, word
    #[command(after_help = examples::QUERY)]
    Query(Query),
    /// Give the length of each window's shortest absent word, as bedGraph
    #[command(after_help = examples::WINDOWS)]
    Windows(Windows),
    /// List the minimal fragments that hold every word of a length, as BED
    #[command(after_help = examples::FRAGMENTS)]
    Fragments(Fragments),
    /// List minimal absent words: absent, while every proper substring occurs
    #[command(after_help = examples::MAW)]
    Maw(Maw),
    /// Rank the words that occur far less often than expected, or far more
    #[command(after_help = examples::AVOIDED)]
    Avoided(Avoided),
    /// Compare genomes by their minimal absent words, and make their tree
    #[command(after_help = examples::DISTANCE)]
    Distance(Distance),
    /// List the words of a target that its references lack, where they occur
    #[command(after_help = examples::SPECIFIC)]
    Specific(Specific),
    /// Save which short words occur in any of the inputs, as a word set
    #[command(after_help = examples::WORDS)]
    Words(Words),
    /// List the absent words that each variant of a VCF file creates
    #[command(after_help = examples::VARIANTS)]
    Variants(Variants),
    /// Count given words in reads, and save the reads that hold them
    #[command(after_help = examples::SCREEN)]
    Screen(Screen),
    /// Describe an index, a word set or a sequence file
    #[command(after_help = examples::INFO)]
    Info(Info),
    /// Check every byte of an index or a word set against its checksum
    #[command(after_help = examples::VERIFY)]
    Verify {
        /// An index made by `isaw build`, or a set made by `isaw words`
        #[arg(value_hint = ValueHint::FilePath)]
        index: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = examples::MAN)]
    Man,
}

#[derive(Debug, Args)]
pub(crate) struct Build {
    /// FASTA, FASTQ, GenBank, EMBL, 2bit or plain text, compressed or not; - is standard input
    #[arg(required = true, value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub(crate) inputs: Vec<PathBuf>,
    /// Where to save the index; only a file that isaw saved or an empty one is ever replaced
    #[arg(short, long, value_name = "INDEX", value_hint = ValueHint::FilePath)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Query {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    #[command(flatten)]
    pub(crate) bed: Bed,
    /// List all the shortest absent words, in alphabetical order
    #[arg(long, conflicts_with = "count")]
    pub(crate) all: bool,
    /// Give their number in place of a word
    #[arg(long)]
    pub(crate) count: bool,
    /// Look for words of exactly K letters, not for the shortest
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: Option<usize>,
    /// Give one answer for all the ranges: words absent from every one
    #[arg(long)]
    pub(crate) pooled: bool,
    /// Make words of only the letters that the range itself has
    #[arg(long)]
    pub(crate) local: bool,
    #[command(flatten)]
    pub(crate) circular: Circular,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Windows {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    /// Positions in a window, such as 500, 10k or 2M
    #[arg(long, value_name = "N", value_parser = size::parse_nonzero)]
    pub(crate) size: NonZero<usize>,
    /// Positions from one window's start to the next [default: the size]
    #[arg(long, value_name = "N", value_parser = size::parse_nonzero)]
    pub(crate) step: Option<NonZero<usize>>,
    /// Leave out the windows with fewer than N letters, such as those in a run of N
    #[arg(long, value_name = "N", value_parser = size::parse)]
    pub(crate) min_letters: Option<usize>,
    /// Add a shortest absent word to each row
    #[arg(long)]
    pub(crate) words: bool,
    /// Start with a track line of this name, which the UCSC Genome Browser needs
    #[arg(long, value_name = "NAME", value_parser = NonEmptyStringValueParser::new())]
    pub(crate) track: Option<String>,
    /// Also draw the lengths along each range
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Fragments {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    /// The length of the words that a fragment must hold
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) length: usize,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Debug, Args)]
pub(crate) struct Info {
    /// An index, a word set or a sequence file; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) source: PathBuf,
    /// A line for each fact, or one JSON object
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// Reads the arguments. `--help` and `--version` end the process here.
pub(crate) fn parse(arguments: impl IntoIterator<Item = OsString>) -> Outcome<Cli> {
    // With this, `--length -1` is a bad length, and not an unknown option.
    let isaw = Cli::command().mut_subcommands(|command| command.allow_negative_numbers(true));
    let matches = isaw.try_get_matches_from(arguments);
    matches
        .and_then(|matches| Cli::from_arg_matches(&matches))
        .map_err(|error| match error.kind() {
            ErrorKind::DisplayHelp
            | ErrorKind::DisplayVersion
            | ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
                // As for any other output, a closed pipe is no fault.
                let _ = error.print();
                process::exit(error.exit_code())
            }
            _ => Failure::Call(in_two_lines(&error.render().to_string())),
        })
}

/// clap's cause, and then its tip or the way to the help.
fn in_two_lines(message: &str) -> String {
    let joined = |paragraph: &str| paragraph.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut paragraphs = message.split("\n\n").map(joined);
    let cause = paragraphs.next().unwrap_or_default();
    let tip = paragraphs.find(|paragraph| paragraph.starts_with("tip:"));
    let advice = tip.unwrap_or_else(|| "Add --help to see the options, with examples.".into());
    format!("{}\n{advice}", cause.trim_start_matches("error: "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_in_the_help_is_a_valid_call() {
        let isaw = Cli::command();
        isaw.clone().debug_assert();
        for command in isaw.get_subcommands().chain([&isaw]) {
            let help = command
                .get_after_help()
                .expect("each command has examples")
                .to_string();
            let calls: Vec<_> = help
                .lines()
                .filter_map(|line| line.strip_prefix("  isaw "))
                .collect();
            assert!(!calls.is_empty(), "{}", command.get_name());
            for call in calls {
                let words = call
                    .split(' ')
                    .take_while(|word| !["|", ">"].contains(word));
                let parsed = Cli::try_parse_from(["isaw"].into_iter().chain(words));
                assert!(parsed.is_ok(), "{call}: {parsed:?}");
            }
        }
    }
}
