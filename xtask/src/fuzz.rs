//! `cargo xtask fuzz`: a campaign over the targets in `fuzz/`.

use std::{
    fs,
    io::{self, BufRead, BufReader, Write},
    process::{Command, Stdio},
};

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

    let (mut report, mut failed) = (String::new(), Vec::new());
    for target in &targets {
        sanitizer.cargo_fuzz("build", target)?.run()?;
        if no_run {
            continue;
        }
        eprintln!(
            "==> fuzzing {target} for {seconds} s, with sanitizer {}",
            sanitizer.name()
        );
        let mut fuzzer = campaign(sanitizer, target, seconds)?
            .stderr(Stdio::piped())
            .spawn()?;
        let log = BufReader::new(fuzzer.stderr.take().expect("it is piped"));
        let executions = relay(log, io::stderr())?;
        let is_clean = fuzzer.wait()?.success();
        let executions = executions.map_or("?".into(), |count| count.to_string());
        let outcome = if is_clean { "clean" } else { "FAILED" };
        report += &format!("{target:<16} {executions:>12} executions  {outcome}\n");
        failed.extend((!is_clean).then_some(target.as_str()));
    }
    print!("{report}");
    ensure!(
        failed.is_empty(),
        "{} failed; the inputs are in fuzz/artifacts/",
        failed.join(", ")
    );
    Ok(())
}

/// Copies libFuzzer's log as it comes, and gives the number of executions that it ends with.
fn relay(log: impl BufRead, mut copy: impl Write) -> Result<Option<u64>> {
    let mut executions = None;
    for line in log.split(b'\n') {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        writeln!(copy, "{line}")?;
        if let Some(count) = line.strip_prefix("stat::number_of_executed_units:") {
            executions = count.trim().parse().ok();
        }
    }
    Ok(executions)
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

#[cfg(test)]
mod tests {
    use super::relay;

    #[test]
    fn the_log_is_passed_on_and_gives_the_executions() {
        let log = b"\xff\nstat::number_of_executed_units: 4096\nstat::peak_rss_mb:   31\n";
        let mut copy = Vec::new();
        assert_eq!(relay(&log[..], &mut copy).unwrap(), Some(4096));
        assert!(copy.ends_with(&log[1..]));
        assert_eq!(relay(&b"killed"[..], &mut copy).unwrap(), None);
    }
}
