//! Standard output.

mod escape;
mod pipeline;
mod row;

use std::io::{self, IsTerminal, Write};

use indicatif::ProgressBar;

pub(crate) use pipeline::Sink;
pub(crate) use row::Layout;

use crate::failure::{Failure, Outcome};

/// Writes a short text in one piece.
pub(crate) fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout().lock();
    stdout
        .write_all(bytes)
        .and_then(|()| stdout.flush())
        .map_err(Failure::of_output)
}

/// Writes the answers to the batches that `fill` makes, in order, on as many threads as were asked.
pub(crate) fn stream<B: Default>(
    bar: &ProgressBar,
    fill: impl FnMut(&mut B) -> Outcome<bool> + Send,
    answer: impl Fn(&mut B, &mut Sink<'_, '_>) -> Outcome + Sync,
) -> Outcome {
    let mut stdout = Stdout {
        bar: io::stdout().is_terminal().then_some(bar),
    };
    let outcome = pipeline::run(rayon::current_num_threads(), &mut stdout, fill, answer);
    bar.finish_and_clear();
    outcome
}

struct Stdout<'a> {
    /// A bar that shares the screen with the rows, and gives way to the first.
    bar: Option<&'a ProgressBar>,
}

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
