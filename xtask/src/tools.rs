//! Cargo subcommands that some tasks need, each at one known version.

use std::{path::PathBuf, process::Command};

use anyhow::Result;

use crate::shell::{self, Run};

pub(crate) struct Tool {
    subcommand: &'static str,
    version: &'static str,
}

pub(crate) const FUZZ: Tool = Tool {
    subcommand: "fuzz",
    version: "0.13.2",
};
pub(crate) const SEMVER_CHECKS: Tool = Tool {
    subcommand: "semver-checks",
    version: "0.51.0",
};

impl Tool {
    /// The user's copy if it is our version. Otherwise one under `target/`, installed on first use,
    /// so that the user's copy is never replaced.
    pub(crate) fn command(&self) -> Result<Command> {
        let package = format!("cargo-{}", self.subcommand);
        let folder = shell::target_folder().join("tools");
        let ours = folder.join("bin").join(&package);
        let candidates = [PathBuf::from(&package), ours.clone()];
        let found = candidates.into_iter().find(|program| {
            let output = shell::command(program)
                .args([self.subcommand, "--version"])
                .output();
            output.is_ok_and(|output| {
                String::from_utf8_lossy(&output.stdout)
                    .split_whitespace()
                    .any(|word| word == self.version)
            })
        });
        if found.is_none() {
            shell::cargo("install --locked --force")
                .args([&package, "--version", self.version, "--root"])
                .arg(folder)
                .run()?;
        }
        let mut command = shell::command(found.unwrap_or(ours));
        command.arg(self.subcommand);
        Ok(command)
    }
}
