//! Where a plot may be saved.

use std::path::Path;

use crate::args::is_stdin;
use crate::failure::{Failure, Outcome};
use crate::saving::{check_replaceable, extension};

/// Refuses, before any long work, a path that is surely a slip or cannot be written.
pub(crate) fn check_path(path: &Path, inputs: &[&Path]) -> Outcome {
    if is_stdin(path) || ["png", "pdf", "jpg", "jpeg", "svgz"].contains(&&*extension(path)) {
        return Err(Failure::call(
            "--plot writes an SVG file; give it a name that ends in .svg",
        ));
    }
    let is_svg = |start: &[u8], extension: &str| {
        let is_data = matches!(start.first(), Some(b'>' | b'@')) || tasks::isaw::is_index(start);
        !is_data && (extension == "svg" || start.starts_with(b"<svg"))
    };
    check_replaceable(
        path,
        inputs,
        "an SVG file; choose another name for the plot",
        is_svg,
    )
}
