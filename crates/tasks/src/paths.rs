//! Checks on paths, made before long work so that a slip does not have to wait for it.

use std::path::Path;

use crate::error::{Error, ErrorKind, Result, about};

pub(crate) fn is_stdin(path: &Path) -> bool {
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

/// Checks that writing to `output` would overwrite none of the `inputs`, under any name.
///
/// # Errors
/// If it would.
pub fn check_not_an_input(output: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result {
    let output = output.as_ref();
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    let mut inputs = inputs
        .iter()
        .flat_map(|input| input.as_ref().canonicalize());
    if inputs.any(|input| input == target) {
        let cause = "is also the input, and would be overwritten; choose another name";
        return Err(Error::new(ErrorKind::Input, cause).in_file(output.display()));
    }
    Ok(())
}
