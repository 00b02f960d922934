//! `specific --plot`: a row of cells for each short length, shaded by the words that lie in each.

use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;
use tasks::{Source, Specific};

use super::canvas::{self, Canvas, Chart, Key, SCALE};
use super::frame::{Frame, split};
use super::panels;
use super::picture::Drawn;
use crate::failure::Outcome;

/// How many lengths are drawn, from the least. Longer words lie nearly everywhere.
const MOST_LENGTHS: usize = 8;
/// From few words in a cell to many. Even one must show, since the rare words matter most.
const SHADES: [RGBColor; 4] = [
    RGBColor(0x7f, 0xb2, 0xdd),
    RGBColor(0x45, 0x88, 0xc2),
    RGBColor(0x17, 0x4e, 0x86),
    RGBColor(0x08, 0x22, 0x40),
];

struct Grid {
    frame: Frame,
    /// The positions of each column of cells, and the words of each length whose middle is there.
    columns: Vec<(Range<usize>, [u64; MOST_LENGTHS])>,
}

pub(crate) fn save_specific(path: &Path, source: &Source, found: &Specific<'_>) -> Outcome {
    let (places, total) = panels::longest(found.places(), |place| place.in_text().len());
    let (mut least, mut greatest) = (usize::MAX, 1);
    for place in &places {
        found.for_each_in(place, |word| {
            (least, greatest) = (least.min(word.len()), greatest.max(word.len()));
        })?;
    }
    let has_words = least <= greatest;
    let least = least.min(greatest);
    let last = greatest.min(least + MOST_LENGTHS - 1);

    let (width, mut grids) = (canvas::panel_width(places.len()), Vec::new());
    for place in &places {
        let spans = split(place.in_record(), width / 3).into_iter();
        let mut columns: Vec<_> = spans.map(|span| (span, [0; MOST_LENGTHS])).collect();
        found.for_each_in(place, |word| {
            if word.len() <= last {
                let middle = word.start + word.len() / 2;
                let column = columns.partition_point(|(span, _)| span.end <= middle);
                columns[column].1[word.len() - least] += 1;
            }
        })?;
        let frame = Frame::new(source.text()?, place, width);
        grids.push(Grid { frame, columns });
    }

    let cells = grids.iter().flat_map(|grid| &grid.columns);
    let floors = floors(cells.flat_map(|(_, counts)| *counts).max().unwrap_or(0));
    let labels = labels(&floors);
    let keys = (0..).zip(SHADES.into_iter().zip(&labels));
    let mut keys: Vec<_> = keys
        .map(|(i, (shade, label))| Key(20 + 190 * i, shade, 6, label))
        .collect();
    let kind = source.alphabet().kind();
    keys.push(Canvas::gap_key(20 + 190 * keys.len() as i32, kind));
    let canvas = Canvas {
        title: match (has_words, last < greatest) {
            (false, _) => "The references lack no word".into(),
            (true, false) => "Words that the references lack".into(),
            (true, true) => format!("Words of up to {last} letters that the references lack"),
        },
        keys,
        kind,
        strands: found.strands(),
        lengths: least..=last,
        total,
    };
    let frames: Vec<_> = grids.iter().map(|grid| &grid.frame).collect();
    canvas.save(path, &frames, |number, chart| {
        draw(chart, &grids[number], least, &floors)
    })
}

/// The least count of each shade that is used: the powers of a number, up to `most`.
fn floors(most: u64) -> Vec<u64> {
    let covers = |base: &u64| base.saturating_pow(SHADES.len() as u32) > most;
    let base = [2, 3, 5, 10, 20, 50]
        .into_iter()
        .find(covers)
        .unwrap_or(100);
    let powers = (0..SHADES.len() as u32).map(|power| base.pow(power));
    powers.take_while(|&floor| floor <= most).collect()
}

fn labels(floors: &[u64]) -> Vec<String> {
    let label = |(i, &floor): (usize, &u64)| match floors.get(i + 1) {
        None => format!("{floor} or more in a cell"),
        Some(2) => "1 word".into(),
        Some(next) => format!("{floor} to {} words", next - 1),
    };
    floors.iter().enumerate().map(label).collect()
}

fn draw(chart: &mut Chart<'_, '_>, grid: &Grid, least: usize, floors: &[u64]) -> Drawn {
    Canvas::gaps(chart, &grid.frame)?;
    for row in 0..MOST_LENGTHS {
        let shade = |(_, counts): &(_, [u64; MOST_LENGTHS])| {
            floors.iter().rposition(|&floor| floor <= counts[row])
        };
        let middle = (least + row) as i64 * SCALE;
        // Neighbours of one shade are one rectangle, which keeps the file small.
        let stretches = grid.columns.chunk_by(|a, b| shade(a) == shade(b));
        chart.draw_series(stretches.filter_map(|cells| {
            let (left, right) = (cells.first()?.0.start as i64, cells.last()?.0.end as i64);
            let corners = [
                (left, middle + SCALE * 2 / 5),
                (right, middle - SCALE * 2 / 5),
            ];
            Some(Rectangle::new(corners, SHADES[shade(&cells[0])?].filled()))
        }))?;
    }
    Ok(())
}
