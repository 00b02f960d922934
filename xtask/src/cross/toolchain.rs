//! A Rust that can compile for another system.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{
    debian,
    shell::{self, Run, Scratch},
};

/// Debian's newest Rust, with the source of its standard library.
const PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

pub(super) enum Toolchain {
    /// The user's own, which has the target's standard library.
    Installed,
    /// Debian's, unpacked in this folder. It compiles the standard library from source. If it is
    /// older than the workspace's `rust-version`, its cargo refuses and says so.
    Debian(PathBuf),
}

impl Toolchain {
    /// The first that serves: the installed one as it is, a Debian one that is already unpacked,
    /// the installed one with a new target from rustup, and a new Debian one.
    pub(super) fn choose(target: &str, wants_debian: bool) -> Result<Self> {
        let unpacked = super::folder().join("rust");
        if !wants_debian && is_installed(target)? {
            return Ok(Self::Installed);
        }
        if !unpacked.is_dir() {
            let mut add = shell::command("rustup");
            add.args(["target", "add", target]);
            if !wants_debian && add.run().is_ok() && is_installed(target)? {
                return Ok(Self::Installed);
            }
            unpack(&unpacked).with_context(|| {
                format!("this needs `rustup target add {target}`, or else Debian's Rust")
            })?;
        }
        Ok(Self::Debian(unpacked.join("usr")))
    }

    /// Cargo's `subcommand`, for `target`.
    pub(super) fn cargo(&self, subcommand: &str, target: &str) -> Result<Command> {
        let mut cargo = match self {
            Self::Installed => shell::cargo(subcommand),
            Self::Debian(usr) => {
                let libraries = usr.join(format!("lib/{}-linux-gnu", env::consts::ARCH));
                let mut cargo = shell::command(usr.join("bin/cargo"));
                cargo
                    .args([subcommand, "-Zbuild-std"])
                    // Lets a stable release take that flag.
                    .env("RUSTC_BOOTSTRAP", "1")
                    .env("RUSTC", usr.join("bin/rustc"))
                    .env("RUSTDOC", usr.join("bin/rustdoc"))
                    .env(
                        "LD_LIBRARY_PATH",
                        env::join_paths([usr.join("lib"), libraries])?,
                    );
                cargo
            }
        };
        cargo
            .args(["--locked", "--target", target, "--target-dir"])
            .arg(super::folder().join("build"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        Ok(cargo)
    }
}

fn is_installed(target: &str) -> Result<bool> {
    let folder = shell::command("rustc")
        .args(["--print", "target-libdir", "--target", target])
        .read()?;
    Ok(Path::new(folder.trim_end()).is_dir())
}

/// It is made in a scratch folder and renamed, so a `folder` that exists is whole.
fn unpack(folder: &Path) -> Result<()> {
    ensure!(debian::is_available(), "this system lacks apt-get or dpkg");
    eprintln!("==> unpacking Debian's Rust into {}", folder.display());
    let scratch = Scratch::new_in(&super::folder())?;
    let packages = debian::with_missing_dependencies(&PACKAGES)?;
    debian::unpack(&packages, scratch.path())?;
    Ok(fs::rename(scratch.path().join("files"), folder)?)
}
