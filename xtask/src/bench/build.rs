//! The two builds of a suite.

use std::{env, fs, path::PathBuf, process::Command};

use anyhow::Result;

use crate::shell::{self, Run};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Build {
    /// What `cargo install` gives a user. Our figures come from it.
    Portable,
    /// Everything that this CPU offers, for the peers.
    Native,
}

impl Build {
    /// A fixed place for the executable, so that it can be run without asking cargo.
    pub(super) fn executable(self, suite: &str) -> PathBuf {
        let build = match self {
            Self::Portable => "portable",
            Self::Native => "native",
        };
        folder().join(format!("{suite}-{build}{}", env::consts::EXE_SUFFIX))
    }

    fn cargo(self, arguments: &str) -> Command {
        let mut cargo = shell::cargo(arguments);
        // This variable outranks RUSTFLAGS and every configuration file of the user's.
        let flags = "CARGO_ENCODED_RUSTFLAGS";
        match self {
            Self::Portable => cargo
                .env(flags, "")
                .env("CARGO_TARGET_DIR", shell::target_folder()),
            Self::Native => cargo
                .env(flags, "-Ctarget-cpu=native")
                .env("CFLAGS", "-march=native")
                .env("CARGO_TARGET_DIR", shell::target_folder().join("native")),
        };
        cargo
    }
}

pub(super) fn folder() -> PathBuf {
    shell::target_folder().join("bench")
}

pub(super) fn isaw_binary() -> PathBuf {
    let built = || shell::target_folder().join(format!("release/isaw{}", env::consts::EXE_SUFFIX));
    env::var_os("ISAW_BIN").map_or_else(built, PathBuf::from)
}

pub(super) fn compile(suite: &str, builds: impl Iterator<Item = Build>) -> Result<()> {
    fs::create_dir_all(folder())?;
    // An executable left from older code must not be paired with a new one.
    for old in [Build::Portable, Build::Native].map(|build| build.executable(suite)) {
        if old.exists() {
            fs::remove_file(old)?;
        }
    }
    if matches!(suite, "index" | "compare" | "scale") && env::var_os("ISAW_BIN").is_none() {
        Build::Portable
            .cargo("build --release --package isaw-cli")
            .run()?;
    }
    for build in builds {
        let mut cargo = build.cargo("bench --no-run --package isaw-benches");
        let executable =
            shell::built_benchmark(cargo.args(["--bench", suite, "--features", suite]))?;
        fs::copy(executable, build.executable(suite))?;
    }
    Ok(())
}
