//! Where a plot may be saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::args::is_stdin;
use crate::failure::{Failure, Outcome};

/// Refuses, before any long work, a path that is surely a slip or cannot be written.
pub(crate) fn check_path(path: &Path, inputs: &[&Path]) -> Outcome {
    tasks::check_not_an_input(path, inputs)?;
    let extension = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    };
    if is_stdin(path) || ["png", "pdf", "jpg", "jpeg", "svgz"].contains(&&*extension(path)) {
        return Err(Failure::call(
            "--plot writes an SVG file; give it a name that ends in .svg",
        ));
    }
    let fault = |error| Failure::about(path.display(), error);
    if has_content(path) {
        let mut start = Vec::new();
        let read = File::open(path).and_then(|old| old.take(64).read_to_end(&mut start));
        read.map_err(fault)?;
        // A link's own name says nothing of the file that would be lost.
        let is_named_svg = extension(&path.canonicalize().map_err(fault)?) == "svg";
        let is_data = matches!(start.first(), Some(b'>' | b'@')) || tasks::isaw::is_index(&start);
        if is_data || !(is_named_svg || start.starts_with(b"<svg")) {
            let cause = "exists, and is not an SVG file; choose another name for the plot";
            return Err(Failure::about(path.display(), cause));
        }
    }
    storage::check_writable(path).map_err(fault)
}

fn has_content(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|old| old.is_file() && old.len() > 0)
}
