//! `cargo xtask cross`: tests ARM Linux under an emulator, and type-checks Windows and macOS.

mod arm;
mod toolchain;

use std::{ffi::OsString, path::PathBuf, time::Instant};

use anyhow::{Context, Result, bail, ensure};
use lexopt::{Arg, Parser, ValueExt};

use crate::shell::{self, Run};
use toolchain::Toolchain;

/// Each system's name and target. Our code is the same for both of Windows's toolchains, and only
/// the GNU one lets its C libraries be skipped.
const SYSTEMS: [(&str, &str); 3] = [
    ("arm", arm::TARGET),
    ("windows", "x86_64-pc-windows-gnu"),
    ("macos", "aarch64-apple-darwin"),
];

pub(crate) fn run(mut arguments: Parser) -> Result<()> {
    let (mut systems, mut wants_debian) = (Vec::new(), false);
    let mut for_cargo = Vec::new();
    loop {
        if crate::takes(&mut arguments, "--")? {
            for_cargo.extend(arguments.raw_args()?);
        }
        match arguments.next()? {
            None => break,
            Some(Arg::Long("debian")) => wants_debian = true,
            Some(Arg::Value(name)) => {
                let name = name.string()?;
                let system = SYSTEMS.into_iter().find(|&(known, _)| known == name);
                systems.push(system.with_context(|| {
                    format!("there is no system `{name}`; choose arm, windows or macos")
                })?);
            }
            Some(other) => bail!(other.unexpected()),
        }
    }
    if systems.is_empty() {
        systems.extend(SYSTEMS);
    }
    if systems.iter().any(|&(_, target)| target == arm::TARGET) {
        arm::require_tools()?;
    }

    let mut failed = Vec::new();
    for (name, target) in systems {
        let start = Instant::now();
        let toolchain = Toolchain::choose(target, wants_debian)?;
        eprintln!("==> {name}: {target}");
        let outcome = match target {
            arm::TARGET => arm::test(&toolchain, &for_cargo),
            _ => type_check(&toolchain, target, &for_cargo),
        };
        match outcome {
            Ok(()) => eprintln!("==> {name} passed in {} s", start.elapsed().as_secs()),
            Err(error) => {
                eprintln!("==> {name}: {error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(failed.is_empty(), "{} failed", failed.join(", "));
    Ok(())
}

/// Holds all that this task makes.
fn folder() -> PathBuf {
    shell::target_folder().join("cross")
}

/// Checks every crate under `crates/`, with its tests and examples. Nothing is linked, so the C
/// libraries need not exist, and `true` stands for their compiler and archiver.
fn type_check(toolchain: &Toolchain, target: &str, arguments: &[OsString]) -> Result<()> {
    // Cargo compiles the standard library in full even for a check, with its imports from Windows.
    let needs_dlltool =
        target.ends_with("windows-gnu") && matches!(toolchain, Toolchain::Debian(_));
    ensure!(
        !needs_dlltool || shell::has_program("x86_64-w64-mingw32-dlltool"),
        "Debian's Rust needs MinGW's dlltool for this. Run\n    \
         sudo apt-get install --no-install-recommends binutils-mingw-w64-x86-64"
    );
    let suffix = target.replace('-', "_");
    toolchain
        .cargo("check", target)?
        .args("--workspace --exclude xtask --exclude isaw-benches".split(' '))
        .args(["--all-targets", "--keep-going"])
        .args(arguments)
        .env(format!("CC_{suffix}"), "true")
        .env(format!("AR_{suffix}"), "true")
        .run()
}
