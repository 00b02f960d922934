//! `isaw windows`.

use tasks::Word;

use crate::args::{Bed, Format, Windows};
use crate::failure::{Failure, Outcome};
use crate::output::{Layout, Table};
use crate::plot::{self, WindowPlot};

pub(crate) fn run(args: &Windows) -> Outcome {
    if args.track.is_some() && args.rows.format != Format::Tsv {
        return Err(Failure::call(
            "--track starts a bedGraph file, so it cannot go with --format jsonl",
        ));
    }
    if let Some(path) = &args.plot {
        plot::check_path(path, &[&args.ranges.source])?;
    }
    let (size, step) = (args.size, args.step.unwrap_or(args.size));
    let (source, ranges) = args.ranges.open(&Bed::default(), &args.reading)?;
    let rows = source.shortest_absent_word(ranges.windows(size, step))?;

    let table = Table::new(&args.rows, &source).with_track(args.track.as_deref());
    let columns: &[_] = if args.words {
        &["length", "word"]
    } else {
        &["length"]
    };
    let answer = |layout: &Layout, out: &mut _, word: &Word<'_>| match args.words {
        true => layout.word(out, word),
        false => layout.number(out, "length", word.len() as u64),
    };
    let Some(path) = &args.plot else {
        return table.write(rows, columns, answer);
    };
    let mut plot = WindowPlot::new(&source, rows.places(), size.get(), step.get())?;
    let written = table.write_watched(rows, columns, answer, |row| {
        plot.add(row.start..row.end, row.answer.len());
    })?;
    plot.save(path).and(written)
}
