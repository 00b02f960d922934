//! The tests on 64-bit ARM Linux, under qemu.
//!
//! The kernel is not told how to run ARM programs, so whatever starts one must name qemu. Cargo is
//! given a runner. Tests that start the command or themselves are compiled with the paths of two
//! scripts, in `ISAW_TEST_COMMAND` and `ISAW_TEST_RUNNER`.

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};

use super::toolchain::Toolchain;
use crate::shell::{self, Run};

pub(super) const TARGET: &str = "aarch64-unknown-linux-gnu";

const COMPILER: &str = "aarch64-linux-gnu-gcc";
const C_LIBRARY: &str = "/usr/aarch64-linux-gnu";
const EMULATOR: &str = "qemu-aarch64-static";

pub(super) fn require_tools() -> Result<()> {
    let has_headers = Path::new(C_LIBRARY).join("include/stdlib.h").is_file();
    let packages = [
        ("gcc-aarch64-linux-gnu", shell::has_program(COMPILER)),
        ("libc6-dev-arm64-cross", has_headers),
        ("qemu-user-static", shell::has_program(EMULATOR)),
    ];
    let missing = packages.iter().filter(|(_, is_present)| !is_present);
    let missing: Vec<&str> = missing.map(|&(package, _)| package).collect();
    ensure!(
        missing.is_empty(),
        "the ARM tests need {COMPILER}, a C library in {C_LIBRARY}, and {EMULATOR}. \
         On Debian or Ubuntu, run\n    sudo apt-get install --no-install-recommends {}",
        missing.join(" ")
    );
    Ok(())
}

/// Tests the workspace's default members. `arguments` are for `cargo test`.
pub(super) fn test(toolchain: &Toolchain, arguments: &[OsString]) -> Result<()> {
    let emulate = format!("exec {EMULATOR} -L {C_LIBRARY}");
    let runner = script("qemu", &emulate)?;
    let built = format!(r#""${{0%/*}}/../build/{TARGET}/debug/isaw""#);
    let command = script("isaw", &format!("{emulate} {built}"))?;
    toolchain
        .cargo("test", TARGET)?
        .arg("--no-fail-fast")
        .args(arguments)
        .env("CC_aarch64_unknown_linux_gnu", COMPILER)
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", COMPILER)
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", &runner)
        .env("ISAW_TEST_RUNNER", runner)
        .env("ISAW_TEST_COMMAND", command)
        .run()
}

/// Writes a program that runs the shell's `command` with its own arguments.
fn script(name: &str, command: &str) -> Result<PathBuf> {
    let folder = super::folder().join("bin");
    let path = folder.join(name);
    fs::create_dir_all(folder)?;
    fs::write(&path, format!("#!/bin/sh\n{command} \"$@\"\n"))?;
    shell::command("chmod").arg("+x").arg(&path).run()?;
    Ok(path)
}
