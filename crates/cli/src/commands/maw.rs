//! `isaw maw`.

use crate::args::{Maw, lengths};
use crate::failure::Outcome;
use crate::output::Table;
use crate::progress;

pub(crate) fn run(args: &Maw) -> Outcome {
    let lengths = lengths(args.min, args.max)?;
    args.rows.check(!args.count)?;
    let (source, ranges) = args.ranges.open(&args.bed, &args.reading)?;
    let source = match args.memory {
        Some(bytes) => source.watched_by(&progress::settings().memory(bytes as u64)),
        None => source,
    };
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
