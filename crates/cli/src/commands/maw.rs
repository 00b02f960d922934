//! `isaw maw`.

use crate::args::Maw;
use crate::failure::{Failure, Outcome};
use crate::output::{Layout, Table};

pub(crate) fn run(args: &Maw) -> Outcome {
    let (min, max) = (args.min.unwrap_or(1), args.max.unwrap_or(usize::MAX));
    if min > max {
        return Err(Failure::call(format!(
            "--min {min} is greater than --max {max}"
        )));
    }
    let (source, ranges) = args.ranges.open(args.bed.as_deref(), &args.reading)?;
    let ranges = if args.pooled { ranges.pooled() } else { ranges };
    let table = Table::new(&args.rows, &source);
    if args.count {
        let rows = source.count_minimal_absent_words(ranges, min..=max)?;
        table.write(rows, &["length", "count"], Layout::count)
    } else {
        let rows = source.minimal_absent_words(ranges, min..=max)?;
        table.write(rows, &["length", "word"], Layout::word)
    }
}
