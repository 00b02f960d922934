//! `cargo xtask python` and `cargo xtask bench python`: the wheel, in an environment of its own.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail};
use lexopt::{Arg, Parser};

use crate::shell::{self, Run};

/// A virtual environment.
pub(crate) struct Environment(PathBuf);

impl Environment {
    /// Made by `python3`, or by the interpreter that `PYTHON` names, unless it is already there.
    pub(crate) fn at(folder: PathBuf) -> Result<Self> {
        let environment = Self(folder);
        if !environment.program("pip").is_file() {
            shell::command(env::var_os("PYTHON").unwrap_or("python3".into()))
                .args(["-m", "venv", "--clear"])
                .arg(&environment.0)
                .run()
                .context("this needs Python, with its venv module")?;
        }
        Ok(environment)
    }

    /// The one under `target/`, which has the pinned tools.
    fn for_checks() -> Result<Self> {
        Self::at(shell::target_folder().join("python"))
    }

    pub(crate) fn program(&self, name: &str) -> PathBuf {
        self.0.join("bin").join(name)
    }

    /// `python -m` with the space-separated `arguments`. Caches stay out of the checkout.
    pub(crate) fn module(&self, arguments: &str) -> Command {
        let mut python = shell::command(self.program("python"));
        python
            .arg("-m")
            .args(arguments.split_whitespace())
            .env("RUFF_CACHE_DIR", self.0.join("cache/ruff"))
            .env("MYPY_CACHE_DIR", self.0.join("cache/mypy"));
        python
    }

    fn install_tools(&self) -> Result<()> {
        self.module("pip install --quiet --no-compile --requirement crates/python/requirements.txt")
            .run()
    }

    /// The release profile is the one that users get, and CI has compiled most of it already.
    fn install_wheel(&self) -> Result<()> {
        let wheels = self.0.join("wheels");
        if wheels.exists() {
            fs::remove_dir_all(&wheels)?;
        }
        self.module("maturin build --release --locked --out")
            .arg(&wheels)
            .run()?;
        self.module("pip install --quiet --force-reinstall --no-deps")
            .arg(only_file(&wheels)?)
            .run()
    }
}

pub(crate) fn only_file(folder: &Path) -> Result<PathBuf> {
    let entry = fs::read_dir(folder)?.next();
    Ok((entry.with_context(|| format!("{} is empty", folder.display()))??).path())
}

pub(crate) fn run() -> Result<()> {
    let environment = Environment::for_checks()?;
    environment.install_tools()?;
    environment.module("ruff format --check").run()?;
    environment.module("ruff check").run()?;
    environment.module("mypy").run()?;
    environment.install_wheel()?;
    environment.module("mypy.stubtest isaw._native").run()?;
    environment.module("pytest -p no:cacheprovider").run()
}

/// `arguments` are those after the suite's name.
pub(crate) fn bench(mut arguments: Parser) -> Result<()> {
    let (mut builds, mut runs) = (true, true);
    let mut fasta = shell::data_folder().join("chr20.fa.gz");
    while let Some(argument) = arguments.next()? {
        match argument {
            Arg::Long("no-build") => builds = false,
            Arg::Long("no-run") => runs = false,
            Arg::Long("fasta") => fasta = std::path::absolute(arguments.value()?)?,
            other => bail!(other.unexpected()),
        }
    }
    let environment = Environment::for_checks()?;
    let rust_side = environment.program("batch");
    if builds {
        environment.install_tools()?;
        let mut build = shell::cargo("build --release --package isaw-python --bench batch");
        fs::copy(shell::built_benchmark(&mut build)?, &rust_side)?;
        environment.install_wheel()?;
    }
    if !runs {
        return Ok(());
    }
    if !fasta.is_file() {
        bail!("{} is missing; run `cargo xtask data`", fasta.display());
    }
    shell::command(environment.program("python"))
        .arg("crates/python/benches/query.py")
        .args([fasta, rust_side])
        .run()
}
