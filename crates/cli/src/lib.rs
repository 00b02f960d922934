//! The `isaw` command: arguments, the spelling of rows, progress bars and plots. The work is done by
//! `isaw-tasks`.

mod args;
mod commands;
mod failure;
mod memory;
mod output;
mod plot;
mod progress;
mod saving;
mod wording;

use std::ffi::OsString;

use args::{Cli, Command};
use failure::{Failure, Outcome};

/// Runs the command on its `arguments`, of which the first is its own name, and gives its status.
///
/// It is all that a process does: it sets up the global thread pool and the panic hook, and may exit.
/// It is here for the binary and the Python package, and is no stable interface.
#[doc(hidden)]
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    memory::watch();
    args::parse(arguments)
        .and_then(run)
        .map_or_else(Failure::report, |()| 0)
}

fn start_threads(count: usize) -> Outcome {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    let started = pool.build_global().map_err(tasks::Error::no_thread);
    started.map_err(|error| match count {
        1 => error.into(),
        _ => Failure::input(format!(
            "{error}\nAsk for fewer than {count} with --threads."
        )),
    })
}

fn run(cli: Cli) -> Outcome {
    start_threads(cli.threads())?;
    match &cli.command {
        Command::Build(args) => commands::build::run(args),
        Command::Query(args) => commands::query::run(args),
        Command::Windows(args) => commands::windows::run(args),
        Command::Fragments(args) => commands::fragments::run(args),
        Command::Maw(args) => commands::maw::run(args),
        Command::Avoided(args) => commands::avoided::run(args),
        Command::Distance(args) => commands::distance::run(args),
        Command::Specific(args) => commands::specific::run(args),
        Command::Words(args) => commands::words::run(args),
        Command::Variants(args) => commands::variants::run(args),
        Command::Screen(args) => commands::screen::run(args),
        Command::Info(args) => commands::info::run(args),
        Command::Verify { index } => commands::info::verify(index),
        Command::Completions { shell } => commands::manual::completions(*shell),
        Command::Man => commands::manual::man_page(),
    }
}
