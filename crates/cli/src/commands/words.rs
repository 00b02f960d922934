//! `isaw words`.

use crate::args::{Words, check_no_engine, inputs, is_stdin};
use crate::failure::{Failure, Outcome};

pub(crate) fn run(args: &Words) -> Outcome {
    if is_stdin(&args.output) {
        return Err(Failure::call(
            "a word set is saved to a file, not to standard output",
        ));
    }
    check_no_engine(&args.reading, "a word set")?;
    let inputs = inputs(&args.inputs, args.files_from.as_deref())?;
    let inputs = inputs
        .min_count(args.min_count.unwrap_or(1))
        .circular(args.circular.is_set);
    let settings = args.reading.settings();
    tasks::save_word_set(
        inputs,
        args.length,
        args.mismatches,
        &args.output,
        &settings,
    )?;
    Ok(())
}
