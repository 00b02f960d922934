//! `isaw query`.

use tasks::Source;
use tasks::columns::OfLength;

use crate::args::Query;
use crate::failure::{Failure, Outcome};
use crate::output::Table;

pub(crate) fn run(args: &Query) -> Outcome {
    let limit = tasks::isaw::limits::WORD_LEN;
    if args.length.is_some_and(|length| length > limit) {
        return Err(Failure::call(format!(
            "--length is past the limit of {limit} letters"
        )));
    }
    args.rows.check(!args.count)?;
    let ranges = args.ranges.select(&args.bed)?;
    // A range's own letters may be fewer than the source's, and so allow a greater length.
    let listed = (args.length).filter(|_| (args.all || args.count) && !args.local);
    let settings = args.reading.settings().for_listing(listed);
    let source = Source::open(&args.ranges.source, &settings)?;
    let ranges = if args.pooled { ranges.pooled() } else { ranges };
    let ranges = ranges.local(args.local).circular(args.circular.is_set);
    let table = Table::new(&args.rows, &source);
    match args.length {
        length if args.count => table.write(source.count_absent_words(ranges, length)?),
        length if args.all => table.write(source.absent_words(ranges, length)?),
        Some(length) => table.write_as(source.absent_word(ranges, length)?, |word| {
            OfLength(length, word.clone())
        }),
        None => table.write(source.shortest_absent_word(ranges)?),
    }
}
