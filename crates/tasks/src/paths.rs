//! Checks on paths, made before long work so that a slip does not have to wait for it.

use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result, about};

/// Whether the path is `-`.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn stdin_twice() -> Error {
    Error::new(ErrorKind::Call, "standard input can be read only once")
}

/// Fails if an input is missing, or standard input is named twice. It opens none, since opening a
/// named pipe waits for its writer.
pub(crate) fn check_inputs(paths: &[impl AsRef<Path>]) -> Result {
    let paths = paths.iter().map(AsRef::as_ref);
    if paths.clone().filter(|path| is_stdin(path)).count() > 1 {
        return Err(stdin_twice());
    }
    for path in paths.filter(|path| !is_stdin(path)) {
        path.metadata().map_err(about(path.display()))?;
    }
    Ok(())
}

/// Fails unless an index or a word set can be saved at `output` with nothing lost.
pub(crate) fn check_output(output: &Path, inputs: &[impl AsRef<Path>]) -> Result {
    check_not_an_input(output, inputs)?;
    isaw::Index::check_save_path(output).map_err(about(output.display()))
}

/// Whether two paths lead to one regular file, through any symbolic links.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let file = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    file(one).is_some_and(|one| Some(one) == file(other))
}

/// Checks that replacing `output` would lose none of the `inputs`, through any symbolic links.
///
/// # Errors
/// If it would.
pub fn check_not_an_input(output: &Path, inputs: &[impl AsRef<Path>]) -> Result {
    // Where the system has this link, it leads to the file that standard input was redirected from.
    let stdin = Path::new("/dev/stdin");
    let mut files =
        (inputs.iter().map(AsRef::as_ref)).map(|path| if is_stdin(path) { stdin } else { path });
    if files.any(|input| is_same_file(output, input)) {
        let cause = "is also the input, and would be overwritten; choose another name";
        return Err(Error::new(ErrorKind::Input, cause).in_file(output.display()));
    }
    Ok(())
}

/// What two names of one file share, whether or not it exists. A device such as `/dev/null` has none.
pub(crate) fn identity(path: &Path) -> Option<PathBuf> {
    if let Ok(found) = path.canonicalize() {
        return found.is_file().then_some(found);
    }
    let path = std::path::absolute(path).ok()?;
    Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
}

/// Whether saving to both paths would save to one file.
pub fn is_same_output(one: &Path, other: &Path) -> bool {
    identity(one).is_some_and(|one| Some(one) == identity(other))
}
