//! `isaw build`.

use std::path::Path;

use isaw::Index;

use crate::args::Build;
use crate::failure::{Failure, Outcome};
use crate::progress;
use crate::source::{self, Source};

pub(crate) fn run(args: &Build) -> Outcome {
    let Build {
        inputs,
        output,
        reading,
    } = args;
    if let Some(engine) = reading.engine.filter(|engine| !engine.is_saved()) {
        return Err(Failure::call(format!(
            "the {0} engine cannot be saved; only packed and linear can\n\
             To use it, query the sequence file itself: isaw query INPUT --engine {0}",
            engine.name()
        )));
    }
    if source::is_stdin(output) {
        return Err(Failure::call(
            "an index is saved to a file, not to standard output",
        ));
    }
    if inputs
        .iter()
        .filter(|input| source::is_stdin(input))
        .count()
        > 1
    {
        return Err(Failure::call("standard input can be read only once"));
    }
    inputs
        .iter()
        .try_for_each(|input| source::check_exists(input))?;
    check_not_an_input(output, inputs)?;
    Index::check_save_path(output).map_err(|error| Failure::about(output.display(), error))?;

    let index = Source::of_sequences(inputs, reading)?.into_index()?;
    let _bar = progress::spinner("saving");
    index
        .save(output)
        .map_err(|error| Failure::about(output.display(), error))
}

pub(crate) fn check_not_an_input(output: &Path, inputs: &[impl AsRef<Path>]) -> Outcome {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    if inputs.iter().any(|input| {
        input
            .as_ref()
            .canonicalize()
            .is_ok_and(|input| input == target)
    }) {
        let cause = "is also the input, and would be overwritten; choose another name";
        return Err(Failure::about(output.display(), cause));
    }
    Ok(())
}
