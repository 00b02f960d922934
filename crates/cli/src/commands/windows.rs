//! `isaw windows`.

use tasks::columns::LengthOnly;
use tasks::{Row, Settings, Word};

use crate::args::{Bed, RowFormat, Windows};
use crate::failure::{Failure, Outcome};
use crate::output::Table;
use crate::plot::{self, WindowPlot};

pub(crate) fn run(args: &Windows) -> Outcome {
    if args.track.is_some() && args.rows.format != RowFormat::Tsv {
        return Err(Failure::call(
            "--track starts a bedGraph file, so it cannot go with --format jsonl or fasta",
        ));
    }
    args.rows.check(args.words)?;
    if let Some(path) = &args.plot {
        plot::check_path(path, &[&args.ranges.source])?;
    }
    let (size, step) = (args.size, args.step.unwrap_or(args.size));
    let (source, ranges) = args.ranges.open(&Bed::default(), &args.reading)?;
    let ranges = ranges.windows(size, step);
    let rows = source.shortest_absent_word(ranges.min_letters(args.min_letters.unwrap_or(0)))?;

    let table = Table::new(&args.rows, &source).with_track(args.track.as_deref());
    let length = |word: &Word<'_>| LengthOnly(word.len());
    let write = |rows| match args.words {
        true => table.write(rows),
        false => table.write_as(rows, length),
    };
    let Some(path) = &args.plot else {
        return write(rows);
    };
    let mut plot = WindowPlot::new(&source, rows.places(), size.get(), step.get())?;
    let mut watch = |row: &Row<'_, Word<'_>>| plot.add(row.start..row.end, row.answer.len());
    let written = match args.words {
        // The plot needs every window, so it has a pass of its own, which repeats no notice.
        _ if args.min_letters.is_some() => {
            let silent = source.watched_by(&Settings::default());
            let every = args.ranges.select(&Bed::default())?.windows(size, step);
            silent.shortest_absent_word(every)?.try_for_each(|row| {
                watch(&row);
                Ok(())
            })?;
            write(rows)
        }
        true => table.write_watched(rows, Word::clone, watch)?,
        false => table.write_watched(rows, length, watch)?,
    };
    plot.save(path).and(written)
}
