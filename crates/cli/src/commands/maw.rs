//! `isaw maw`.

use tasks::{Settings, Source};

use crate::args::{Maw, lengths};
use crate::failure::Outcome;
use crate::output::Table;

pub(crate) fn run(args: &Maw) -> Outcome {
    let lengths = lengths(args.min, args.max)?;
    args.rows.check(!args.count)?;
    let (ranges, memory) = (
        args.ranges.select(&args.bed)?,
        args.memory.map(|bytes| bytes as u64),
    );
    let settings = memory
        .into_iter()
        .fold(args.reading.settings(), Settings::memory);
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
