//! `isaw query`.

use crate::args::Query;
use crate::failure::{Failure, Outcome};
use crate::output::{Layout, Table};

pub(crate) fn run(args: &Query) -> Outcome {
    let limit = tasks::isaw::limits::WORD_LEN;
    if args.length.is_some_and(|length| length > limit) {
        return Err(Failure::call(format!(
            "--length is past the limit of {limit} letters"
        )));
    }
    let (source, ranges) = args.ranges.open(&args.bed, &args.reading)?;
    let ranges = if args.pooled { ranges.pooled() } else { ranges };
    let ranges = ranges.local(args.local);
    let (table, columns) = (Table::new(&args.rows, &source), ["length", "word"]);
    match args.length {
        length if args.count => {
            let rows = source.count_absent_words(ranges, length)?;
            table.write(rows, &["length", "count"], Layout::count)
        }
        length if args.all => {
            table.write(source.absent_words(ranges, length)?, &columns, Layout::word)
        }
        Some(length) => {
            let rows = source.absent_word(ranges, length)?;
            table.write(rows, &columns, |layout, out, word| {
                layout.word_or_none(out, length, word.as_ref());
            })
        }
        None if args.local => {
            let rows = source.shortest_absent_word(ranges)?;
            table.write(rows, &columns, |layout, out, word| {
                layout.word_or_none(out, 0, Some(word).filter(|word| !word.is_empty()));
            })
        }
        None => table.write(source.shortest_absent_word(ranges)?, &columns, Layout::word),
    }
}
