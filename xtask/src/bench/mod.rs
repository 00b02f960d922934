//! `cargo xtask bench`: builds a suite both ways, runs the two in turns, and reports the figures.

mod build;
mod chart;
mod page;
mod report;
mod row;
mod side;
mod turns;

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};

use crate::shell;
use build::Build;
use row::Row;
use side::Process;

const USUAL_SUITES: [&str; 6] = ["index", "compare", "rankselect", "rmq", "fusion", "suffix"];

/// Takes minutes and gigabytes, so it runs only when named.
const SCALE: &str = "scale";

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
        ensure!(
            !(options.update_docs && (options.ours || options.portable)),
            "--update-docs needs the peers at their best; leave out --ours and --portable"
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

    /// The build that measures the peers, if they are measured.
    fn peers_build(&self, suite: &str) -> Option<Build> {
        if self.ours {
            None
        } else if self.portable || [SCALE, "compare"].contains(&suite) {
            // These have no peer that a native build would speed up.
            Some(Build::Portable)
        } else {
            Some(Build::Native)
        }
    }
}

pub(crate) fn run(arguments: Parser) -> Result<()> {
    let options = Options::parse(arguments)?;
    for suite in options.suites()? {
        if !options.no_build {
            let native = options
                .peers_build(suite)
                .filter(|&build| build == Build::Native);
            build::compile(suite, [Build::Portable].into_iter().chain(native))?;
        }
        if options.no_run {
            continue;
        }
        let rows = measure(suite, &options)?;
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
        if options.update_docs {
            update_docs(suite, &rows)?;
        } else if suite == "index" {
            save_chart(&rows, &build::folder())?;
        }
    }
    Ok(())
}

fn measure(suite: &str, options: &Options) -> Result<Vec<Row>> {
    let start = |build: Build, side: &str| {
        let executable = build.executable(suite);
        ensure!(
            executable.is_file(),
            "{} is not built; leave out --no-build",
            executable.display()
        );
        let mut command = shell::command(executable);
        command
            .args(&options.filters)
            .args(["--turns", &format!("--{side}")])
            .args(options.quick.then_some("--quick"))
            // Our large tables ask for huge pages. This makes every other allocation ask too.
            .env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1")
            .env("CARGO_TARGET_DIR", shell::target_folder())
            .env("ISAW_DATA", shell::data_folder())
            .env("ISAW_BIN", build::isaw_binary())
            .env("ISAW_SCRATCH", build::folder().join(side))
            .envs(options.fasta.iter().map(|path| ("ISAW_FASTA", path)));
        Process::start(command)
    };
    let mut ours = start(Build::Portable, "ours")?;
    let peers = options
        .peers_build(suite)
        .map(|build| start(build, "peers"));
    let plan = if options.quick {
        turns::QUICK
    } else {
        turns::FULL
    };
    turns::run(&mut ours, peers.transpose()?.as_mut(), &plan)
        .with_context(|| format!("the suite `{suite}` failed"))
}

fn update_docs(suite: &str, rows: &[Row]) -> Result<()> {
    let folder = shell::root().join("docs");
    let path = folder.join("performance.md");
    let old =
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    let (new, left_out) = page::update(&old, suite, rows)?;
    write(&path, &new)?;
    if !left_out.is_empty() {
        eprintln!("note: the page has no place for {}", left_out.join(", "));
    }
    if suite == "index" {
        // From the page, so that the chart agrees with it even if only some cases were run.
        save_chart(&page::rows(&new, suite), &folder)?;
    }
    Ok(())
}

fn save_chart(rows: &[Row], folder: &Path) -> Result<()> {
    chart::draw(rows).map_or(Ok(()), |svg| write(&folder.join("queries.svg"), &svg))
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}
