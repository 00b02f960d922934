//! The files that a command saves beside its rows: plots and trees.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::failure::{Failure, Outcome};

/// Refuses, before any long work, a path that cannot be written or whose file would be a loss.
///
/// `is_same_kind` gets the first bytes of that file and its extension. If it is false, the message
/// says that the file is not `kind`.
pub(crate) fn check_replaceable(
    path: &Path,
    inputs: &[&Path],
    kind: &str,
    is_same_kind: impl Fn(&[u8], &str) -> bool,
) -> Outcome {
    tasks::check_not_an_input(path, inputs)?;
    let fault = |error| Failure::about(path.display(), error);
    if path
        .metadata()
        .is_ok_and(|old| old.is_file() && old.len() > 0)
    {
        let mut start = Vec::new();
        let read = File::open(path).and_then(|old| old.take(64).read_to_end(&mut start));
        read.map_err(fault)?;
        // A link's own name says nothing of the file that would be lost.
        if !is_same_kind(&start, &extension(&path.canonicalize().map_err(fault)?)) {
            return Err(Failure::about(
                path.display(),
                format!("exists, and is not {kind}"),
            ));
        }
    }
    storage::check_writable(path).map_err(fault)
}

/// Refuses a path that is standard output, or the file that it was redirected to.
pub(crate) fn check_not_stdout(path: &Path) -> Outcome {
    // Where the system has this link, it leads to that file.
    let link = Path::new("/dev/stdout");
    if path == link || tasks::is_same_file(path, link) {
        let cause = "is also standard output, which takes the rows; choose another name";
        return Err(Failure::about(path.display(), cause));
    }
    Ok(())
}

/// The extension of `path`, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// Saves `text` whole or not at all.
pub(crate) fn save(path: &Path, text: &str) -> Outcome {
    storage::replace_file(path, text.as_bytes())
        .map_err(|error| Failure::about(path.display(), error))
}
