//! `isaw fragments`.

use crate::args::{Bed, Fragments};
use crate::failure::Outcome;
use crate::output::Table;

pub(crate) fn run(args: &Fragments) -> Outcome {
    args.rows.check(false)?;
    let (source, ranges) = args.ranges.open(&Bed::default(), &args.reading)?;
    let rows = source.minimal_fragments(ranges, args.length)?;
    Table::new(&args.rows, &source).write(rows)
}
