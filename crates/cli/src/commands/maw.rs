//! `isaw maw`.

use tasks::Source;

use crate::args::{Maw, lengths};
use crate::failure::Outcome;
use crate::output::Table;

pub(crate) fn run(args: &Maw) -> Outcome {
    let lengths = lengths(args.min, args.max)?;
    args.rows.check(!args.count)?;
    let ranges = args
        .ranges
        .select(&args.bed)?
        .circular(args.circular.is_set);
    let settings = args.memory.bound(args.reading.settings());
    let source = Source::open(&args.ranges.source, &settings)?;
    let ranges = if args.pooled { ranges.pooled() } else { ranges };
    let table = Table::new(&args.rows, &source);
    if args.count {
        let rows = source.count_minimal_absent_words(ranges, lengths)?;
        table.write(rows)
    } else {
        let rows = source.minimal_absent_words(ranges, lengths)?;
        table.write(rows)
    }
}
