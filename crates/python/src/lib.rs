//! `isaw._native`, the compiled and private part of the Python package.
//!
//! The classes that users see are in `python/isaw/`. They check their arguments and call this module,
//! which calls `isaw-tasks`. `python/isaw/_native.pyi` describes it from Python's side.

#![forbid(unsafe_code)]

mod arguments;
mod distance;
mod errors;
mod job;
mod lookup;
mod making;
mod questions;
mod screen;
mod source;
mod table;
mod texts;
mod threads;
mod wording;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};
    use std::panic;

    use pyo3::prelude::*;
    use tasks::columns::titles;

    #[pymodule_export]
    use crate::{
        distance::{distances, newick},
        job::Job,
        lookup::Lookup,
        making::{
            from_bytes, from_sequences, open, verify, word_set, word_set_like, word_set_model,
        },
        screen::{screen, word_column},
        source::Source,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("RANGE_TITLES", (titles::NAME, titles::START, titles::END))?;
        module.add("LENGTH_TITLE", titles::LENGTH)?;
        module.add("WORD_TITLE", titles::WORD)?;
        module.add(
            "MEASURES",
            Vec::from_iter(tasks::Measure::ALL.iter().map(|measure| measure.name())),
        )?;
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }

    /// Whether a file that starts with these bytes was saved by isaw.
    #[pyfunction]
    fn is_saved(start: &[u8]) -> bool {
        tasks::isaw::is_index(start)
    }

    /// Whether a strand is the reverse one, as in a BED file; `None` if it is no strand.
    #[pyfunction]
    fn is_reverse(strand: &str) -> Option<bool> {
        tasks::formats::is_reverse(strand).ok()
    }

    /// Runs the `isaw` command, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        /// What a Rust program exits with after a panic.
        const PANICKED: u8 = 101;
        py.detach(|| {
            let status = panic::catch_unwind(|| isaw_cli::main(arguments));
            // In the binary, Rust's own exit does this.
            let _ = io::stdout().flush();
            status.unwrap_or(PANICKED)
        })
    }
}
