//! `cargo xtask ci`: everything that a change must pass, the quickest checks first.

use std::{fs, process::Command, time::Instant};

use anyhow::{Context, Result, ensure};

use crate::{
    python, sample,
    shell::{self, Run, cargo},
};

const TEST: &str = "test --workspace";

/// The features turn on the benchmark suites.
const ALL_CODE: &str = "--workspace --all-targets --all-features";
const FUZZ_TARGETS: &str = "--manifest-path fuzz/Cargo.toml --bins";

pub(crate) fn run() -> Result<()> {
    let start = Instant::now();
    let main_job = format!("run --release -- query {}", sample::PATH);
    let readme =
        fs::read_to_string(shell::root().join("README.md")).context("cannot read README.md")?;
    for arguments in [TEST, &main_job] {
        let command = format!("cargo {arguments}");
        ensure!(
            shows_command(&readme, &command),
            "README.md does not show `{command}`, which CI runs for it"
        );
    }

    check_fuzz_targets_are_listed()?;

    let step = |command: &mut Command| announce(command, start).run();
    step(&mut cargo("fmt --all --check"))?;
    step(&mut cargo("fmt --check --manifest-path fuzz/Cargo.toml"))?;
    step(&mut cargo(&format!("check {ALL_CODE}")))?;
    step(&mut cargo(&format!("clippy {ALL_CODE} -- --deny warnings")))?;
    step(cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "--deny warnings"))?;
    step(&mut cargo(&format!(
        "clippy {FUZZ_TARGETS} -- --deny warnings"
    )))?;
    // Linked with libFuzzer, but without the coverage counters that only a campaign needs.
    step(&mut cargo(&format!("build {FUZZ_TARGETS}")))?;
    step(cargo(TEST).env_remove("ISAW_CPU"))?;
    step(cargo(TEST).env("ISAW_CPU", "portable"))?;
    sample::check_answer(&announce(&mut cargo(&main_job), start).read()?)?;
    check_example_matches_command()?;
    eprintln!("==> [{} s] cargo xtask python", start.elapsed().as_secs());
    python::run()?;

    eprintln!("==> all checks passed in {} s", start.elapsed().as_secs());
    Ok(())
}

/// The tests have built both.
fn check_example_matches_command() -> Result<()> {
    let built = shell::target_folder().join("debug");
    let bed = "samples/parts.bed";
    let example = shell::command(built.join("examples/query"))
        .args([sample::PATH, bed])
        .read()?;
    let command = shell::command(built.join("isaw"))
        .args(["query", sample::PATH, "--bed", bed])
        .read()?;
    ensure!(
        !command.is_empty() && example == command,
        "the example `query` prints\n{example}and the command\n{command}"
    );
    Ok(())
}

/// Cargo does not look in that folder, so a target without its entry would never be built.
fn check_fuzz_targets_are_listed() -> Result<()> {
    let fuzz = shell::root().join("fuzz");
    let manifest = fs::read_to_string(fuzz.join("Cargo.toml"))?;
    for entry in fs::read_dir(fuzz.join("fuzz_targets"))? {
        let path = format!("fuzz_targets/{}", entry?.file_name().display());
        ensure!(
            !path.ends_with(".rs") || manifest.contains(&path),
            "fuzz/Cargo.toml has no [[bin]] for {path}"
        );
    }
    Ok(())
}

fn announce(command: &mut Command, start: Instant) -> &mut Command {
    eprintln!(
        "==> [{} s] {}",
        start.elapsed().as_secs(),
        shell::spell(command)
    );
    command
}

/// Whether a line of `page` is `command`, apart from a prompt and a comment.
fn shows_command(page: &str, command: &str) -> bool {
    page.lines().any(|line| {
        let code = line.split_once(" #").map_or(line, |(code, _)| code);
        code.trim().trim_start_matches("$ ") == command
    })
}

#[cfg(test)]
mod tests {
    use super::shows_command;

    #[test]
    fn the_page_must_show_the_whole_command() {
        assert!(shows_command(
            "```\n$ cargo test   # a minute\n```",
            "cargo test"
        ));
        assert!(!shows_command(
            "```\ncargo test --release\n```",
            "cargo test"
        ));
    }
}
