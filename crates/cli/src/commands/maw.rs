//! `isaw maw`.

use isaw::Scan;

use super::{LARGE_WORK_BYTES, positions, possible_words};
use crate::args::Maw;
use crate::failure::{Failure, Outcome};
use crate::output::Layout;
use crate::selection::{Request, Selection};

/// About what sorted suffixes and the words found in them take.
const SORTING_BYTES_A_LETTER: u64 = 32;

pub(crate) fn run(args: &Maw) -> Outcome {
    let (min, max) = (args.min.unwrap_or(1), args.max.unwrap_or(usize::MAX));
    if min > max {
        return Err(Failure::call(format!(
            "--min {min} is greater than --max {max}"
        )));
    }
    let request = Request {
        ranges: &args.ranges,
        bed: args.bed.as_deref(),
    };
    let source = request.open_source(&args.reading)?;
    let (text, strands) = (source.text(), source.strands());
    let layout = Layout::new(args.rows.format, text.alphabet());
    let table_bytes = possible_words(text, max) / 8;

    let columns = ["length", if args.count { "count" } else { "word" }];
    let selection = Selection::new(request, text);
    selection.answer_by_scanning(&args.rows, &columns, args.pooled, |head, ranges, sink| {
        let scan = Scan::pooled(text, ranges.iter().cloned(), strands)?;
        let sorting_bytes = positions(ranges).saturating_mul(SORTING_BYTES_A_LETTER);
        if table_bytes.min(sorting_bytes) > LARGE_WORK_BYTES {
            sink.flush()?;
        }
        let words = scan.minimal_absent_words(min..=max).map_err(advise)?;
        if args.count {
            return words.counts().into_iter().try_for_each(|(length, count)| {
                layout.row(sink, head, |out| layout.count(out, length, count))
            });
        }
        words.iter().try_for_each(|word| {
            layout.row(sink, head, |out| {
                layout.spelled_word(out, word.len(), word.into_iter())
            })
        })
    })
}

fn advise(error: isaw::Error) -> Failure {
    Failure::input(format!(
        "{error}\nAsk for a shorter range, or a short --max such as 12."
    ))
}
