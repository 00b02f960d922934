//! `isaw fragments`.

use isaw::Scan;

use crate::args::Fragments;
use crate::failure::Outcome;
use crate::output::{self, Layout};
use crate::progress;
use crate::selection::{BATCH_LETTERS, BATCH_ROWS, Place, Request, Selection};

pub(crate) fn run(args: &Fragments) -> Outcome {
    let request = Request {
        ranges: &args.ranges,
        bed: None,
    };
    let source = request.open_source(&args.reading)?;
    let (text, strands) = (source.text(), source.strands());
    let layout = Layout::new(args.rows.format, text.alphabet());
    let selection = Selection::new(request, text);
    let mut places = selection.places()?;
    if args.rows.header {
        output::print(layout.header(0, &[]).as_bytes())?;
    }

    let bar = progress::counter("scanning", "ranges");
    let fill = |batch: &mut Vec<_>| {
        batch.clear();
        let mut letters = 0_usize;
        while batch.len() < BATCH_ROWS && letters < BATCH_LETTERS {
            let Some(place) = places.next() else {
                return Ok(false);
            };
            letters = letters.saturating_add(place.range.len());
            batch.push(place);
        }
        Ok(true)
    };
    output::stream(&bar, fill, |batch: &mut Vec<Place<'_>>, sink| {
        let mut name = Vec::new();
        for place in &*batch {
            name.clear();
            layout.name(&mut name, place.name);
            let scan = Scan::new(text, place.range.clone(), strands)?;
            for fragment in scan.minimal_fragments(args.length)? {
                layout.row(sink, &name, |out| {
                    layout.span(out, place.in_record(&fragment))
                })?;
            }
        }
        bar.inc(batch.len() as u64);
        Ok(())
    })?;
    selection.finish();
    Ok(())
}
