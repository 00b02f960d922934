//! `isaw specific`.

use tasks::{Criteria, DistinctWord, Sought};

use crate::args::{Specific, check_one_stdin, inputs, lengths};
use crate::failure::{Failure, Outcome};
use crate::output::Table;
use crate::plot;

pub(crate) fn run(args: &Specific) -> Outcome {
    let sought = sought(args)?;
    args.rows.check(!args.count)?;
    let mut paths = vec![("TARGET", &*args.ranges.source)];
    paths.extend(args.bed.path.iter().map(|bed| ("--bed", &**bed)));
    paths.extend(args.references.paths());
    paths.extend(args.in_all.iter().map(|path| ("--in-all", &**path)));
    paths.extend(
        args.in_all_from
            .iter()
            .map(|list| ("--in-all-from", &**list)),
    );
    check_one_stdin(paths.iter().copied())?;
    if let Some(path) = &args.plot {
        plot::check_path(path, &Vec::from_iter(paths.iter().map(|input| input.1)))?;
    }
    let (references, criteria) = (
        args.references.open()?.circular(args.circular),
        criteria(args)?,
    );
    let (target, ranges) = args.ranges.open(&args.bed, &args.reading)?;
    let found = target.specific_words_with(ranges, references, sought, criteria)?;
    if let Some(path) = &args.plot {
        // Before the rows, so that it is whole even if their reader leaves early.
        plot::save_specific(path, &target, &found)?;
    }

    let table = Table::new(&args.rows, &target);
    if args.zeros {
        table.write(found.counts_with_zeros())
    } else if args.count {
        table.write(found.counts())
    } else if args.by_word {
        table.write_list(&DistinctWord::default(), found.by_word()?)
    } else {
        table.write(found.occurrences())
    }
}

fn criteria(args: &Specific) -> Outcome<Criteria<'static>> {
    let mut criteria = Criteria::default();
    if !args.in_all.is_empty() || args.in_all_from.is_some() {
        criteria = criteria
            .in_all(inputs(&args.in_all, args.in_all_from.as_deref())?.circular(args.circular));
    }
    let criteria = args.at_least.into_iter().fold(criteria, Criteria::at_least);
    let criteria = args
        .mismatches
        .into_iter()
        .fold(criteria, Criteria::mismatches);
    let min_span = args.min_span.or(args.merge.then_some(0));
    Ok(min_span.into_iter().fold(criteria, Criteria::merge))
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
