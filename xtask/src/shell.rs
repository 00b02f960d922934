//! Running programs, and the folders that they work in.

use std::{
    env,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The workspace's folder.
pub(crate) fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is inside the workspace")
}

/// A folder that `variable` names, or else `default` in the workspace.
fn folder(variable: &str, default: &str) -> PathBuf {
    let chosen = env::var_os(variable).and_then(|path| std::path::absolute(path).ok());
    chosen.unwrap_or_else(|| root().join(default))
}

pub(crate) fn target_folder() -> PathBuf {
    folder("CARGO_TARGET_DIR", "target")
}

pub(crate) fn data_folder() -> PathBuf {
    folder("ISAW_DATA", "data")
}

/// A new folder that is removed, with all that it holds, when this is dropped.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub(crate) fn new_in(parent: &Path) -> Result<Self> {
        let path = parent.join(format!("isaw-xtask-{}", std::process::id()));
        fs::create_dir_all(parent)
            .and_then(|()| fs::create_dir(&path))
            .with_context(|| format!("cannot create {}", path.display()))?;
        Ok(Self(path))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if let Err(error) = fs::remove_dir_all(&self.0) {
            eprintln!("warning: cannot remove {}: {error}", self.0.display());
        }
    }
}

/// `program`, to be run in the workspace's folder.
pub(crate) fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // `cargo run` describes this package in the environment. Build scripts that watch those
    // variables would run again whenever cargo is called from here and from a shell in turn.
    for (name, _) in env::vars_os() {
        let is_ours =
            |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
        if name.to_str().is_some_and(is_ours) {
            command.env_remove(name);
        }
    }
    command
}

/// Cargo with the space-separated `arguments`.
pub(crate) fn cargo(arguments: &str) -> Command {
    let mut cargo = command("cargo");
    cargo.args(arguments.split_whitespace());
    cargo
}

/// Runs a cargo command that builds one benchmark, and gives the executable.
pub(crate) fn built_benchmark(cargo: &mut Command) -> Result<PathBuf> {
    let messages = cargo
        .arg("--message-format=json-render-diagnostics")
        .read()?;
    messages
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["target"]["kind"][0] == "bench")
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo named no benchmark executable")
}

/// Ways to run a command that fail, naming it, unless it succeeds.
pub(crate) trait Run {
    fn run(&mut self) -> Result<()>;

    /// Gives the standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| cannot_start(self))?;
        ensure!(status.success(), "`{}` failed ({status})", spell(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self
            .stderr(Stdio::inherit())
            .output()
            .with_context(|| cannot_start(self))?;
        ensure!(
            output.status.success(),
            "`{}` failed ({})",
            spell(self),
            output.status
        );
        Ok(String::from_utf8(output.stdout)?)
    }
}

/// Whether the command starts and succeeds. It prints nothing.
pub(crate) fn succeeds(command: &mut Command) -> bool {
    command.output().is_ok_and(|output| output.status.success())
}

pub(crate) fn has_program(program: &str) -> bool {
    succeeds(command(program).arg("--version"))
}

fn cannot_start(command: &Command) -> String {
    format!("cannot start `{}`", command.get_program().display())
}

/// The command as one would type it.
pub(crate) fn spell(command: &Command) -> String {
    let settings = command
        .get_envs()
        .filter_map(|(name, value)| Some(format!("{}={:?} ", name.display(), value?)));
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    settings.collect::<String>()
        + &words
            .map(OsStr::to_string_lossy)
            .collect::<Vec<_>>()
            .join(" ")
}
