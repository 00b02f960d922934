//! `cargo xtask package`: installs and uses the last commit as a user would, outside the checkout.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};
use serde_json::json;

use crate::{
    python::{self, Environment},
    sample,
    shell::{self, Run, Scratch},
};

type Check = fn(&Trial) -> Result<()>;

const CHECKS: [(&str, Check); 4] = [
    ("rmq", Trial::depend_on_rmq),
    ("git", Trial::install_from_git),
    ("files", Trial::install_from_packages),
    ("pip", Trial::install_with_pip),
];

const RMQ_USER: &str = include_str!("../templates/rmq_user.rs");

/// Prints what `isaw query` does for the file that it is given, which has one record.
const PYTHON_USER: &str = "import isaw, sys
genome = isaw.open(sys.argv[1])
((name, end),) = genome.records.items()
(length,), (word,) = genome.query(name, [0], [end])
print(name, 0, end, length, word, sep='\\t')";

/// The thread pool and the file parsers, which a user of one primitive must not have to compile.
const UNWANTED_BY_RMQ: [&str; 3] = ["rayon", "flate2", "isaw-formats"];

const IN_EVERY_PACKAGE: [&str; 3] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"];

pub(crate) fn run(mut arguments: Parser) -> Result<()> {
    let mut checks = Vec::new();
    while let Some(argument) = arguments.next()? {
        let Arg::Value(name) = argument else {
            bail!(argument.unexpected());
        };
        let name = name.string()?;
        let check = CHECKS.into_iter().find(|&(known, _)| known == name);
        checks.push(check.with_context(|| {
            format!("there is no check `{name}`; choose rmq, git, files or pip")
        })?);
    }
    if checks.is_empty() {
        checks.extend(CHECKS);
    }

    let trial = Trial::new()?;
    for (name, check) in checks {
        check(&trial).with_context(|| format!("the check `{name}` failed"))?;
        eprintln!("==> the check `{name}` passed");
    }
    Ok(())
}

/// A temporary folder with a clone of the repository, in which no uncommitted file can help.
struct Trial {
    scratch: Scratch,
    clone: PathBuf,
}

impl Trial {
    fn new() -> Result<Self> {
        if !shell::command("git")
            .args(["status", "--porcelain"])
            .read()?
            .is_empty()
        {
            eprintln!("note: uncommitted changes are not checked");
        }
        let scratch = Scratch::new_in(&env::temp_dir())?;
        let clone = scratch.path().join("repository");
        shell::command("git")
            .args(["clone", "--quiet", "."])
            .arg(&clone)
            .run()?;
        Ok(Self { scratch, clone })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn url(&self) -> String {
        format!("file://{}", self.clone.display())
    }

    /// All checks share a target folder, so that each dependency is compiled once.
    fn cargo(&self, folder: &Path, arguments: &str) -> Command {
        let mut cargo = shell::cargo(arguments);
        cargo
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", self.path("target"));
        cargo
    }

    fn depend_on_rmq(&self) -> Result<()> {
        let project = self.path("rmq-user");
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("src/main.rs"), RMQ_USER)?;
        let manifest = format!(
            r#"[package]
name = "rmq-user"
edition = "2024"

[features]
wide = ["rkyv/pointer_width_64"]

[dependencies]
isaw-rmq = {{ git = {} }}
rkyv = {{ version = "0.8", default-features = false, optional = true }}
"#,
            json!(self.url())
        );
        fs::write(project.join("Cargo.toml"), manifest)?;

        let tree = self.cargo(&project, "tree --prefix none").read()?;
        let mut packages = tree.lines().filter_map(|line| line.split(' ').next());
        if let Some(unwanted) = packages.find(|name| UNWANTED_BY_RMQ.contains(name)) {
            bail!("isaw-rmq brings in {unwanted}");
        }
        let archives = self.clone.join("crates/rmq/tests/archives");
        let plain = self.cargo(&project, "run --").arg(&archives).read()?;
        let wide = self
            .cargo(&project, "run --features wide --")
            .arg(&archives)
            .read()?;
        ensure!(
            !plain.is_empty(),
            "crates/rmq/tests/archives holds no archive"
        );
        ensure!(plain == wide, "pointer_width_64 changes the answers");
        Ok(())
    }

    fn install_from_git(&self) -> Result<()> {
        ensure!(
            self.clone.join("Cargo.lock").is_file(),
            "Cargo.lock is not committed"
        );
        let mut install = self.cargo(self.scratch.path(), "install --locked isaw-cli --git");
        self.install_and_query(install.arg(self.url()), "from-git")
    }

    fn install_from_packages(&self) -> Result<()> {
        // The installation below compiles every package, which is all that verifying would do.
        self.cargo(
            &self.clone,
            "package --workspace --exclude xtask --exclude isaw-benches --exclude isaw-python \
             --no-verify",
        )
        .run()?;
        let unpacked = self.path("packages");
        fs::create_dir_all(unpacked.join(".cargo"))?;

        // A packaged crate asks the registry for its siblings, so the unpacked ones stand in.
        let mut patches = String::from("[patch.crates-io]\n");
        let mut command_line = None;
        for entry in fs::read_dir(self.path("target/package"))? {
            let Some((name, folder)) = unpack(&entry?.path(), &unpacked)? else {
                continue;
            };
            if name == "isaw-cli" {
                command_line = Some(folder);
            } else {
                patches += &format!("{name} = {{ path = {} }}\n", json!(folder));
            }
        }
        fs::write(unpacked.join(".cargo/config.toml"), patches)?;
        let command_line = command_line.context("isaw-cli was not packaged")?;
        self.install_and_query(
            &mut self.cargo(&command_line, "install --path ."),
            "from-packages",
        )
    }

    fn install_and_query(&self, install: &mut Command, folder: &str) -> Result<()> {
        let root = self.path(folder);
        install.arg("--root").arg(&root).run()?;
        self.build_and_query(&root)
    }

    fn install_with_pip(&self) -> Result<()> {
        let run = |command: &mut Command| {
            let command = command.env("CARGO_TARGET_DIR", self.path("target"));
            command.current_dir(&self.clone).run()
        };
        let builder = Environment::at(self.path("builder"))?;
        run(&mut builder
            .module("pip install --quiet --constraint crates/python/requirements.txt maturin"))?;
        run(builder
            .module("maturin build --release --locked --out")
            .arg(self.path("wheel")))?;
        run(builder
            .module("maturin sdist --out")
            .arg(self.path("sdist")))?;
        let sources = [
            ("pip-wheel", python::only_file(&self.path("wheel"))?),
            ("pip-sdist", python::only_file(&self.path("sdist"))?),
            ("pip-git", format!("git+{}", self.url()).into()),
        ];
        for (folder, source) in sources {
            let user = Environment::at(self.path(folder))?;
            run(user.module("pip install --quiet --no-compile").arg(source))?;
            self.build_and_query(&self.path(folder))?;
            let mut python = Command::new(user.program("python"));
            python
                .args(["-c", PYTHON_USER])
                .arg(self.clone.join(sample::PATH));
            sample::check_answer(&python.current_dir(self.path(folder)).read()?)?;
        }
        Ok(())
    }

    /// Runs the command that is installed under `root`.
    fn build_and_query(&self, root: &Path) -> Result<()> {
        let isaw = || {
            let mut isaw = Command::new(root.join("bin/isaw"));
            isaw.current_dir(root);
            isaw
        };
        isaw()
            .arg("build")
            .arg(self.clone.join(sample::PATH))
            .args(["-o", "sample.isaw"])
            .run()?;
        sample::check_answer(&isaw().args(["query", "sample.isaw"]).read()?)
    }
}

/// If `file` is `NAME-VERSION.crate`, unpacks it under `parent` and gives its name and folder.
fn unpack(file: &Path, parent: &Path) -> Result<Option<(String, PathBuf)>> {
    let ending = concat!("-", env!("CARGO_PKG_VERSION"), ".crate");
    let Some(name) = file
        .file_name()
        .and_then(|name| name.to_str()?.strip_suffix(ending))
    else {
        return Ok(None);
    };
    shell::command("tar")
        .arg("-xzf")
        .arg(file)
        .current_dir(parent)
        .run()?;
    let folder = parent.join(format!("{name}-{}", env!("CARGO_PKG_VERSION")));
    for required in IN_EVERY_PACKAGE {
        ensure!(
            folder.join(required).is_file(),
            "the package {name} lacks {required}"
        );
    }
    Ok(Some((name.to_owned(), folder)))
}
