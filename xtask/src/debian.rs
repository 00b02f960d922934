//! The files of Debian packages, taken without installing them and without root.

use std::{fs, path::Path};

use anyhow::{Context, Result};

use crate::shell::{self, Run};

const UPDATE_HINT: &str = "has `apt-get update` been run?";

/// Whether this system has the tools that the other functions run.
pub(crate) fn is_available() -> bool {
    ["apt-get", "dpkg"].into_iter().all(shell::has_program)
}

/// `packages`, and those that they need and this system lacks.
pub(crate) fn with_missing_dependencies(packages: &[&str]) -> Result<Vec<String>> {
    let plan = shell::command("apt-get")
        .args("install --simulate --reinstall --no-install-recommends".split(' '))
        .args(packages)
        .read()
        .with_context(|| format!("cannot find {} ({UPDATE_HINT})", packages.join(", ")))?;
    let names = plan
        .lines()
        .filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next());
    Ok(names.map(str::to_owned).collect())
}

/// Downloads `packages` into the empty `folder`, and unpacks them all into `folder/files`.
pub(crate) fn unpack(packages: &[impl AsRef<str>], folder: &Path) -> Result<()> {
    let packages: Vec<&str> = packages.iter().map(AsRef::as_ref).collect();
    shell::command("apt-get")
        .arg("download")
        .args(&packages)
        .current_dir(folder)
        .run()
        .with_context(|| format!("cannot download {} ({UPDATE_HINT})", packages.join(", ")))?;
    // Listed first, because the folder gains an entry below.
    for archive in fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()? {
        shell::command("dpkg")
            .arg("-x")
            .args([archive.path(), folder.join("files")])
            .run()?;
    }
    Ok(())
}
