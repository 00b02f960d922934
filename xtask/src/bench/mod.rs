//! `cargo xtask bench`: builds a suite both ways, runs the two back to back, and merges the figures.

mod build;
mod chart;
mod report;

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Write},
    path::PathBuf,
    process::Stdio,
};

use anyhow::{Context, Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};

use crate::shell;
use build::Build;

const USUAL_SUITES: [&str; 6] = ["index", "compare", "rankselect", "rmq", "fusion", "suffix"];

/// Takes minutes and gigabytes, so it runs only when named.
const SCALE: &str = "scale";

/// One run of a suite: a build, and the flag that chooses the side that it measures.
type Pass = (Build, Option<&'static str>);

#[derive(Default)]
struct Options {
    suite: Option<String>,
    filters: Vec<String>,
    fasta: Option<PathBuf>,
    quick: bool,
    json: bool,
    portable: bool,
    ours: bool,
    no_run: bool,
    no_build: bool,
    update_docs: bool,
}

impl Options {
    fn parse(mut arguments: Parser) -> Result<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next()? {
            match argument {
                Arg::Long("quick") => options.quick = true,
                Arg::Long("json") => options.json = true,
                Arg::Long("portable") => options.portable = true,
                Arg::Long("ours") => options.ours = true,
                Arg::Long("no-run") => options.no_run = true,
                Arg::Long("no-build") => options.no_build = true,
                Arg::Long("update-docs") => options.update_docs = true,
                Arg::Long("fasta") => {
                    let path = std::path::absolute(arguments.value()?)?;
                    ensure!(path.is_file(), "{} is not a file", path.display());
                    options.fasta = Some(path);
                }
                Arg::Value(suite) if options.suite.is_none() => {
                    options.suite = Some(suite.string()?)
                }
                Arg::Value(filter) => options.filters.push(filter.string()?),
                other => bail!(other.unexpected()),
            }
        }
        ensure!(
            !(options.no_run && options.no_build),
            "--no-run with --no-build leaves nothing to do"
        );
        let draws_chart = options.suites()?.contains(&"index");
        ensure!(
            draws_chart || !options.update_docs,
            "--update-docs needs the index suite"
        );
        Ok(options)
    }

    fn suites(&self) -> Result<Vec<&str>> {
        match self.suite.as_deref() {
            None => Ok(USUAL_SUITES.to_vec()),
            Some(suite) if suite == SCALE || USUAL_SUITES.contains(&suite) => Ok(vec![suite]),
            Some(other) => bail!(
                "there is no suite `{other}`; choose {} or {SCALE}",
                USUAL_SUITES.join(", ")
            ),
        }
    }

    fn passes(&self, suite: &str) -> Vec<Pass> {
        if self.ours {
            vec![(Build::Portable, Some("--ours"))]
        } else if self.portable || [SCALE, "compare"].contains(&suite) {
            // These have no peer that a native build would speed up.
            vec![(Build::Portable, None)]
        } else {
            vec![
                (Build::Portable, Some("--ours")),
                (Build::Native, Some("--peers")),
            ]
        }
    }
}

pub(crate) fn run(arguments: Parser) -> Result<()> {
    let options = Options::parse(arguments)?;
    for suite in options.suites()? {
        let passes = options.passes(suite);
        if !options.no_build {
            build::compile(suite, passes.iter().map(|&(build, _)| build))?;
        }
        if options.no_run {
            continue;
        }
        for (build, _) in &passes {
            let executable = build.executable(suite);
            ensure!(
                executable.is_file(),
                "{} is not built; leave out --no-build",
                executable.display()
            );
        }
        let mut measurements = String::new();
        for pass in passes {
            measurements += &measure(suite, pass, &options)?;
        }
        let rows = report::merge(&measurements)?;
        ensure!(
            !rows.is_empty(),
            "no case of `{suite}` matches {:?}",
            options.filters
        );
        let print = if options.json {
            report::json
        } else {
            report::table
        };
        io::stdout().write_all(print(suite, &rows).as_bytes())?;
        if suite == "index" {
            save_chart(&rows, options.update_docs)?;
        }
    }
    Ok(())
}

fn save_chart(rows: &[report::Row], update_docs: bool) -> Result<()> {
    let Some(svg) = chart::draw(rows) else {
        ensure!(
            !update_docs,
            "no batch case ran beside its peer, so there is no chart"
        );
        return Ok(());
    };
    let folder = if update_docs {
        shell::root().join("docs")
    } else {
        build::folder()
    };
    let path = folder.join("queries.svg");
    fs::write(&path, svg).with_context(|| format!("cannot write {}", path.display()))?;
    eprintln!("the chart is {}", path.display());
    Ok(())
}

/// Runs one pass, and gives its measurements as JSON lines.
fn measure(suite: &str, (build, side): Pass, options: &Options) -> Result<String> {
    let executable = build.executable(suite);
    let (output, log) = (
        executable.with_extension("jsonl"),
        executable.with_extension("log"),
    );
    let mut command = shell::command(&executable);
    command
        .args(&options.filters)
        .args(side)
        .args(options.quick.then_some("--quick"))
        .arg("--output")
        .arg(&output)
        .env("CARGO_TARGET_DIR", shell::target_folder())
        .env("ISAW_DATA", shell::data_folder())
        .env("ISAW_BIN", build::isaw_binary())
        .envs(options.fasta.iter().map(|path| ("ISAW_FASTA", path)))
        .stdout(File::create(log)?)
        .stderr(Stdio::piped());

    let mut child = command
        .spawn()
        .with_context(|| format!("cannot start {}", executable.display()))?;
    let messages = BufReader::new(child.stderr.take().expect("standard error is piped"));
    for line in messages.split(b'\n') {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        if !is_criterion_progress(&line) {
            eprintln!("{line}");
        }
    }
    let status = child.wait()?;
    ensure!(status.success(), "the suite `{suite}` failed ({status})");
    Ok(fs::read_to_string(output)?)
}

fn is_criterion_progress(line: &str) -> bool {
    line.is_empty()
        || line.starts_with("Benchmarking ")
        || line.starts_with("Warning: Unable to complete")
}
