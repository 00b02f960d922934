//! `cargo xtask fuzz`: a campaign over the targets in `fuzz/`.

use std::{fs, process::Command};

use anyhow::{Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};

use crate::{
    shell::{self, Run},
    tools,
};

const DEFAULT_SECONDS: u32 = 60;

/// One input that takes this many seconds counts as a hang.
const HANG_SECONDS: u32 = 20;

pub(crate) fn run(mut arguments: Parser) -> Result<()> {
    let mut seconds = DEFAULT_SECONDS;
    let mut sanitizer = None;
    let mut no_run = false;
    let mut targets = Vec::new();
    while let Some(argument) = arguments.next()? {
        match argument {
            Arg::Long("seconds") => seconds = arguments.value()?.parse()?,
            Arg::Long("sanitizer") => sanitizer = Some(arguments.value()?.string()?),
            Arg::Long("no-run") => no_run = true,
            Arg::Value(target) => targets.push(target.string()?),
            other => bail!(other.unexpected()),
        }
    }
    // libFuzzer takes 0 to mean for ever, and reads the number as a C `int`.
    ensure!(
        i32::try_from(seconds).is_ok_and(|seconds| seconds > 0),
        "--seconds must be from 1 to {}",
        i32::MAX
    );
    let sanitizer = Sanitizer::choose(sanitizer.as_deref())?;
    let targets = choose_targets(targets)?;

    let mut failed = Vec::new();
    for target in &targets {
        sanitizer.cargo_fuzz("build", target)?.run()?;
        if no_run {
            continue;
        }
        eprintln!(
            "==> fuzzing {target} for {seconds} s, with sanitizer {}",
            sanitizer.name()
        );
        if !campaign(sanitizer, target, seconds)?.status()?.success() {
            failed.push(target.as_str());
        }
    }
    ensure!(
        failed.is_empty(),
        "{} failed; the inputs are in fuzz/artifacts/",
        failed.join(", ")
    );
    if !no_run {
        eprintln!("==> clean for {seconds} s each: {}", targets.join(", "));
    }
    Ok(())
}

fn choose_targets(named: Vec<String>) -> Result<Vec<String>> {
    let list = tools::FUZZ.command()?.arg("list").read()?;
    let known: Vec<String> = list.lines().map(str::to_owned).collect();
    ensure!(!known.is_empty(), "fuzz/Cargo.toml lists no target");
    if let Some(unknown) = named.iter().find(|name| !known.contains(name)) {
        bail!(
            "there is no fuzz target `{unknown}`; choose from {}",
            known.join(", ")
        );
    }
    Ok(if named.is_empty() { known } else { named })
}

fn campaign(sanitizer: Sanitizer, target: &str, seconds: u32) -> Result<Command> {
    let corpus = shell::root().join("fuzz/corpus").join(target);
    let seeds = shell::root().join("fuzz/seeds").join(target);
    fs::create_dir_all(&corpus)?;
    let mut command = sanitizer.cargo_fuzz("run", target)?;
    // libFuzzer writes only to the first folder, so the committed seeds stay as they are.
    command
        .arg(corpus)
        .args(seeds.is_dir().then_some(seeds))
        .args(["--", "-verbosity=0", "-print_final_stats=1"])
        .arg(format!("-max_total_time={seconds}"))
        .arg(format!("-timeout={HANG_SECONDS}"));
    Ok(command)
}

#[derive(Clone, Copy, PartialEq)]
enum Sanitizer {
    None,
    /// Needs the nightly toolchain.
    Address,
}

impl Sanitizer {
    fn choose(name: Option<&str>) -> Result<Self> {
        let has_nightly = || {
            shell::succeeds(shell::command("rustup").args(["run", "nightly", "rustc", "--version"]))
        };
        match name {
            Some("address") | None if has_nightly() => Ok(Self::Address),
            Some("none") | None => Ok(Self::None),
            Some("address") => {
                bail!("the address sanitizer needs `rustup toolchain install nightly`")
            }
            Some(other) => bail!("there is no sanitizer `{other}`; choose none or address"),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Address => "address",
        }
    }

    fn cargo_fuzz(self, action: &str, target: &str) -> Result<Command> {
        let mut command = tools::FUZZ.command()?;
        command
            .args([action, "--sanitizer", self.name(), "--target-dir"])
            .arg(shell::target_folder().join("fuzz").join(self.name()))
            .arg(target);
        if self == Self::Address {
            command.env("RUSTUP_TOOLCHAIN", "nightly");
        }
        Ok(command)
    }
}
