//! `cargo xtask semver REV`: finds changes that would break a user of the libraries at `REV`.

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
        // Otherwise a new version number would excuse any break.
        .args(["--release-type", "minor"])
        .run()
}
