//! `isaw windows`.

use std::ops::Range;
use std::slice;

use isaw::Word;

use super::build::check_not_an_input;
use crate::args::Windows;
use crate::failure::Outcome;
use crate::output::{self, Layout};
use crate::selection::{BATCH_ROWS, Place, Request, Selection};
use crate::{plot, progress};

/// Where windows lie in a range: one starts at every step, and is cut at the range's end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    pub(crate) size: usize,
    pub(crate) step: usize,
}

impl Tiling {
    pub(crate) fn count(self, range: &Range<usize>) -> usize {
        range.len().div_ceil(self.step)
    }

    #[inline]
    pub(crate) fn window(self, range: &Range<usize>, number: usize) -> Range<usize> {
        let start = range.start + number * self.step;
        start..start.saturating_add(self.size).min(range.end)
    }
}

/// Some windows of some places, by their numbers, and room for the answers.
#[derive(Default)]
struct Batch<'a> {
    parts: Vec<(Place<'a>, Range<usize>)>,
    windows: Vec<Range<usize>>,
    words: Vec<Word>,
}

pub(crate) fn run(args: &Windows) -> Outcome {
    if let Some(path) = &args.plot {
        check_not_an_input(path, slice::from_ref(&args.ranges.source))?;
        plot::check_path(path)?;
    }
    let tiling = Tiling {
        size: args.size,
        step: args.step.unwrap_or(args.size),
    };
    let request = Request {
        ranges: &args.ranges,
        bed: None,
    };
    let index = request.open_index(&args.reading)?;
    let layout = Layout::new(args.rows.format, index.text().alphabet());
    let selection = Selection::new(request, index.text());
    let mut places = selection.places()?;
    if let Some(path) = &args.plot {
        // Before the rows, so that it is whole even if their reader leaves early.
        plot::save(path, &index, places.clone(), tiling)?;
    }
    if args.rows.header {
        let columns: &[_] = if args.words {
            &["length", "word"]
        } else {
            &["length"]
        };
        output::print(layout.header(0, columns).as_bytes())?;
    }

    let counts = places
        .clone()
        .map(|place| tiling.count(&place.range) as u64);
    let bar = progress::fraction("answering", counts.fold(0, u64::saturating_add));
    let mut unfinished = None;
    let fill = |batch: &mut _| {
        let Batch { parts, .. } = batch;
        parts.clear();
        let mut room = BATCH_ROWS;
        while room > 0 {
            let next = unfinished.take().or_else(|| Some((places.next()?, 0)));
            let Some((place, first)) = next else {
                return Ok(false);
            };
            let left = tiling.count(&place.range) - first;
            let taken = left.min(room);
            unfinished = (taken < left).then(|| (place.clone(), first + taken));
            parts.push((place, first..first + taken));
            room -= taken.max(1);
        }
        Ok(true)
    };
    output::stream(
        &bar,
        fill,
        |Batch {
             parts,
             windows,
             words,
         },
         sink| {
            windows.clear();
            for (place, numbers) in &*parts {
                windows.extend(
                    numbers
                        .clone()
                        .map(|number| tiling.window(&place.range, number)),
                );
            }
            words.resize(windows.len(), Word::default());
            index.shortest_absent_word_batch(windows, words)?;

            let (mut answers, mut name) = (windows.iter().zip(&*words), Vec::new());
            for (place, numbers) in &*parts {
                name.clear();
                layout.name(&mut name, place.name);
                for (window, &word) in answers.by_ref().take(numbers.len()) {
                    layout.row(sink, &name, |out| {
                        layout.span(out, place.in_record(window));
                        if args.words {
                            layout.word(out, word);
                        } else {
                            layout.number(out, "length", word.len() as u64);
                        }
                    })?;
                }
            }
            bar.inc(windows.len() as u64);
            Ok(())
        },
    )?;
    selection.finish();
    Ok(())
}
