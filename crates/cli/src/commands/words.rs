//! `isaw words`.

use tasks::Inputs;

use crate::args::{Words, check_no_engine, is_stdin};
use crate::failure::{Failure, Outcome};

pub(crate) fn run(args: &Words) -> Outcome {
    if is_stdin(&args.output) {
        return Err(Failure::call(
            "a word set is saved to a file, not to standard output",
        ));
    }
    check_no_engine(&args.reading, "a word set")?;
    let inputs = args
        .inputs
        .iter()
        .try_fold(Inputs::default(), Inputs::path)?;
    let inputs = args
        .files_from
        .iter()
        .try_fold(inputs, Inputs::files_from)?;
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
