//! The `isaw` command: arguments, the spelling of rows, progress bars and plots. The work is done by
//! `isaw-tasks`.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod failure;
mod output;
mod plot;
mod progress;
mod wording;

use std::process::ExitCode;

use args::{Cli, Command};
use failure::{Failure, Outcome};

fn main() -> ExitCode {
    args::parse()
        .and_then(run)
        .map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(cli: Cli) -> Outcome {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads())
        .build_global();
    pool.map_err(|error| Failure::input(format!("{error}; ask for fewer with --threads")))?;
    match &cli.command {
        Command::Build(args) => commands::build::run(args),
        Command::Query(args) => commands::query::run(args),
        Command::Windows(args) => commands::windows::run(args),
        Command::Fragments(args) => commands::fragments::run(args),
        Command::Maw(args) => commands::maw::run(args),
        Command::Specific(args) => commands::specific::run(args),
        Command::Words(args) => commands::words::run(args),
        Command::Variants(args) => commands::variants::run(args),
        Command::Info(args) => commands::info::run(args),
        Command::Verify { index } => commands::info::verify(index),
        Command::Completions { shell } => commands::manual::completions(*shell),
        Command::Man => commands::manual::man_page(),
    }
}
