//! `isaw avoided`.

use tasks::{Row, ScoredWord, Scoring, Source};

use crate::args::{Avoided, lengths};
use crate::failure::Outcome;
use crate::output::Table;
use crate::plot::{self, AvoidedPlot};

pub(crate) fn run(args: &Avoided) -> Outcome {
    let scoring = Scoring::default().lengths(lengths(args.min, args.max)?);
    let scoring = args.threshold.into_iter().fold(scoring, Scoring::threshold);
    let scoring = match args.order.into_iter().fold(scoring, Scoring::order) {
        scoring if args.absent => scoring.absent(),
        scoring if args.overabundant => scoring.overabundant(),
        scoring => scoring,
    };
    if let Some(path) = &args.plot {
        let inputs = [&args.ranges.source].into_iter().chain(&args.bed.path);
        plot::check_path(path, &Vec::from_iter(inputs.map(|path| &**path)))?;
    }
    let ranges = args
        .ranges
        .select(&args.bed)?
        .circular(args.circular.is_set);
    let ranges = if args.pooled { ranges.pooled() } else { ranges };
    let source = Source::open(
        &args.ranges.source,
        &args.memory.bound(args.reading.settings()),
    )?;
    let rows = source.avoided_words(ranges, scoring)?;

    let table = Table::new(&args.rows, &source);
    let Some(path) = &args.plot else {
        return table.write(rows);
    };
    let mut plot = AvoidedPlot::new(args.overabundant, source.strands());
    let watch = |row: &Row<'_, ScoredWord<'_>>| plot.add(&row.answer);
    let written = table.write_watched(rows, ScoredWord::clone, watch)?;
    plot.save(path).and(written)
}
