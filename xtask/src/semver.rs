//! `cargo xtask semver REV`: finds changes that would break a user of the libraries at `REV`.

use std::fs;

use anyhow::{Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};

use crate::{
    shell::{self, Run},
    tools,
};

pub(crate) fn run(mut arguments: Parser) -> Result<()> {
    let Some(Arg::Value(revision)) = arguments.next()? else {
        bail!("name the revision to compare with, as in `cargo xtask semver main`");
    };
    let revision = revision.string()?;
    crate::expect_no_more(arguments)?;
    // Before the tool's long installation, not after it.
    let commit = format!("{revision}^{{commit}}");
    let is_known = shell::succeeds(shell::command("git").args(["rev-parse", "--verify", &commit]));
    ensure!(is_known, "git knows no commit `{revision}`");

    tools::SEMVER_CHECKS
        .command()?
        .args(["--workspace", "--baseline-rev", &revision])
        // Its library is only the command's `main`, for the Python package.
        .args(["--exclude", "isaw-cli"])
        .args(
            added_since(&revision)?
                .iter()
                .flat_map(|name| ["--exclude", name]),
        )
        // Otherwise a new version number would excuse any break.
        .args(["--release-type", "minor"])
        .run()
}

/// The packages that `revision` lacks. They have no users to break, and the tool fails on them.
fn added_since(revision: &str) -> Result<Vec<String>> {
    let mut added = Vec::new();
    for entry in fs::read_dir(shell::root().join("crates"))? {
        let folder = entry?.file_name().to_string_lossy().into_owned();
        let manifest = format!("{revision}:crates/{folder}/Cargo.toml");
        if !shell::succeeds(shell::command("git").args(["cat-file", "-e", &manifest])) {
            added.push(format!("isaw-{folder}"));
        }
    }
    Ok(added)
}
