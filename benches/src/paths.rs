//! Where a suite finds its files.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

fn from_environment(variable: &str, default: &str) -> PathBuf {
    let in_workspace = || Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(default);
    env::var_os(variable).map_or_else(in_workspace, PathBuf::from)
}

fn target() -> PathBuf {
    from_environment("CARGO_TARGET_DIR", "target")
}

/// The folder that `cargo xtask data` fills. It may not exist.
pub fn data() -> PathBuf {
    from_environment("ISAW_DATA", "data")
}

/// The portable release build of the `isaw` command.
pub fn isaw_binary() -> PathBuf {
    env::var_os("ISAW_BIN").map_or_else(|| target().join("release/isaw"), PathBuf::from)
}

/// A folder on disk for the files that a suite writes. In turns, each side has its own.
pub fn scratch() -> PathBuf {
    let folder = env::var_os("ISAW_SCRATCH").map_or_else(|| target().join("bench"), PathBuf::from);
    fs::create_dir_all(&folder).expect("the target folder can be written");
    folder
}
