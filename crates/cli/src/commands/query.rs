//! `isaw query`.

use isaw::{Scan, Word};

use super::{LARGE_WORK_BYTES, positions, possible_words};
use crate::args::Query;
use crate::failure::{Failure, Outcome};
use crate::output::Layout;
use crate::selection::{Cost, Request, Selection};

pub(crate) fn run(args: &Query) -> Outcome {
    let limit = isaw::limits::WORD_LEN;
    if args.length.is_some_and(|length| length > limit) {
        return Err(Failure::call(format!(
            "--length is past the limit of {limit} letters"
        )));
    }
    let request = Request {
        ranges: &args.ranges,
        bed: args.bed.as_deref(),
    };
    if args.all || args.count || args.pooled {
        scan(args, request)
    } else {
        look_up(args, request)
    }
}

/// One word for each range, from the index.
fn look_up(args: &Query, request: Request<'_>) -> Outcome {
    let index = request.open_index(&args.reading)?;
    let layout = Layout::new(args.rows.format, index.text().alphabet());
    let selection = Selection::new(request, index.text());
    selection.answer_batches(
        &args.rows,
        &["length", "word"],
        Cost::LookUp,
        |batch, sink| {
            if let Some(length) = args.length {
                return batch.ranges.iter().enumerate().try_for_each(|(i, range)| {
                    let word = index.absent_word(range.clone(), length)?;
                    layout.row(sink, batch.head(i), |out| {
                        layout.word_or_none(out, length, word)
                    })
                });
            }
            let mut words = vec![Word::default(); batch.ranges.len()];
            index.shortest_absent_word_batch(&batch.ranges, &mut words)?;
            let mut words = words.into_iter().enumerate();
            words.try_for_each(|(i, word)| {
                layout.row(sink, batch.head(i), |out| layout.word(out, word))
            })
        },
    )
}

/// The questions that need only the text.
fn scan(args: &Query, request: Request<'_>) -> Outcome {
    let source = request.open_source(&args.reading)?;
    let (text, strands) = (source.text(), source.strands());
    let layout = Layout::new(args.rows.format, text.alphabet());
    let lists_words = args.all || args.count;
    let list = |scan: &Scan<'_>| {
        let words = match args.length {
            Some(length) => scan.absent_words(length),
            None => scan.shortest_absent_words(),
        };
        words.map_err(|error| match error {
            isaw::Error::PastLimit { .. } => Failure::input(format!(
                "{error}\nAsk for one word, without --all and --count, or for a --length up to {}.",
                isaw::limits::POSSIBLE_WORDS.ilog(text.alphabet().len() as u64)
            )),
            error => error.into(),
        })
    };
    if lists_words {
        // A length that is too long is refused before any row, and even with no range.
        list(&Scan::new(text, 0..0, strands)?)?;
    }
    let table_bytes = args
        .length
        .map_or(0, |length| possible_words(text, length) / 8);

    let columns = ["length", if args.count { "count" } else { "word" }];
    let selection = Selection::new(request, text);
    selection.answer_by_scanning(&args.rows, &columns, args.pooled, |head, ranges, sink| {
        let scan = Scan::pooled(text, ranges.iter().cloned(), strands)?;
        if !lists_words {
            let (length, word) = match args.length {
                Some(length) => (length, scan.absent_word(length)?),
                None => scan
                    .shortest_absent_word()
                    .map(|word| (word.len(), Some(word)))?,
            };
            return layout.row(sink, head, |out| layout.word_or_none(out, length, word));
        }
        if table_bytes.min(positions(ranges).saturating_mul(8)) > LARGE_WORK_BYTES {
            sink.flush()?;
        }
        let mut words = list(&scan)?;
        if args.count {
            layout.row(sink, head, |out| {
                layout.count(out, words.word_length(), words.len() as u64)
            })
        } else {
            words.try_for_each(|word| layout.row(sink, head, |out| layout.word(out, word)))
        }
    })
}
