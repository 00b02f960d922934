//! `isaw build`.

use crate::args::{Build, is_stdin};
use crate::failure::{Failure, Outcome};

pub(crate) fn run(args: &Build) -> Outcome {
    if is_stdin(&args.output) {
        return Err(Failure::call(
            "an index is saved to a file, not to standard output",
        ));
    }
    tasks::build(&args.inputs, &args.output, &args.reading.settings())?;
    Ok(())
}
