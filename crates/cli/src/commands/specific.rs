//! `isaw specific`.

use std::path::PathBuf;

use tasks::{DistinctWord, Inputs, Sought};

use crate::args::{Specific, check_one_stdin, lengths};
use crate::failure::{Failure, Outcome};
use crate::output::Table;
use crate::plot;

pub(crate) fn run(args: &Specific) -> Outcome {
    let sought = sought(args)?;
    let mut inputs = vec![("TARGET", &*args.ranges.source)];
    inputs.extend(args.bed.path.iter().map(|bed| ("--bed", &**bed)));
    inputs.extend(args.against.iter().map(|path| ("--against", &**path)));
    check_one_stdin(inputs.iter().copied())?;
    if let Some(path) = &args.plot {
        plot::check_path(path, &Vec::from_iter(inputs.iter().map(|input| input.1)))?;
    }
    let is_region = |path: &&PathBuf| !path.exists() && path.to_string_lossy().contains(':');
    if let Some(region) = args.against.iter().find(is_region) {
        let cause = "there is no such file\nIf it is a region, put it before --against.";
        return Err(Failure::about(region.display(), cause));
    }
    let references = args
        .against
        .iter()
        .try_fold(Inputs::default(), Inputs::path)?;
    let (target, ranges) = args.ranges.open(&args.bed, &args.reading)?;
    let found = target.specific_words(ranges, references, sought)?;
    if let Some(path) = &args.plot {
        // Before the rows, so that it is whole even if their reader leaves early.
        plot::save_specific(path, &target, &found)?;
    }

    let table = Table::new(&args.rows, &target);
    if args.count {
        table.write(found.counts())
    } else if args.by_word {
        table.write_list(&DistinctWord::default(), found.by_word()?)
    } else {
        table.write(found.occurrences())
    }
}

fn sought(args: &Specific) -> Outcome<Sought> {
    let lengths = lengths(args.min, args.max)?;
    match args.length {
        Some(length) if lengths.contains(&length) => Ok(Sought::Absent(length)),
        Some(length) => Err(Failure::call(format!(
            "--length {length} is outside --min and --max"
        ))),
        None if args.shortest => Ok(Sought::Shortest(lengths)),
        None => Ok(Sought::Specific(lengths)),
    }
}
