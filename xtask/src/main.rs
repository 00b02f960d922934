//! The project's chores, run as `cargo xtask TASK`.

#![forbid(unsafe_code)]

mod bench;
mod ci;
mod cross;
mod data;
mod debian;
mod fuzz;
mod package;
mod python;
mod sample;
mod semver;
mod shell;
mod tools;

use std::process::ExitCode;

use anyhow::{Result, bail};
use lexopt::{Arg, Parser, ValueExt};

const USAGE: &str = include_str!("usage.txt");

fn main() -> ExitCode {
    match run_task() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run_task() -> Result<()> {
    let wants_help = std::env::args_os().any(|argument| argument == "--help" || argument == "-h");
    let mut arguments = Parser::from_env();
    let task = match arguments.next()? {
        Some(Arg::Value(task)) if !wants_help => task.string()?,
        Some(other) if !wants_help => bail!(other.unexpected()),
        _ => "help".to_owned(),
    };
    match task.as_str() {
        "bench" if takes(&mut arguments, "python")? => python::bench(arguments),
        "bench" => bench::run(arguments),
        "ci" => expect_no_more(arguments).and_then(|()| ci::run()),
        "cross" => cross::run(arguments),
        "data" => expect_no_more(arguments).and_then(|()| data::run()),
        "fuzz" => fuzz::run(arguments),
        "package" => package::run(arguments),
        "python" => expect_no_more(arguments).and_then(|()| python::run()),
        "semver" => semver::run(arguments),
        "help" => {
            print!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no task `{task}`\n\n{USAGE}"),
    }
}

/// Whether the next argument is `word`, which is then taken.
fn takes(arguments: &mut Parser, word: &str) -> Result<bool> {
    Ok(arguments.raw_args()?.next_if(|next| next == word).is_some())
}

fn expect_no_more(mut arguments: Parser) -> Result<()> {
    arguments
        .next()?
        .map_or(Ok(()), |extra| Err(extra.unexpected().into()))
}
