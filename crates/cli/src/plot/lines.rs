//! A track as a line of mean lengths, in a band from the least to the greatest.

use plotters::prelude::*;

use super::canvas::{Canvas, Chart, SCALE};
use super::picture::Drawn;
use super::track::{Bin, Track};

pub(super) const LINE: RGBColor = RGBColor(0x17, 0x4e, 0x86);
pub(super) const BAND: RGBColor = RGBColor(0xd4, 0xe5, 0xf6);

pub(super) fn draw(chart: &mut Chart<'_, '_>, track: &Track) -> Drawn {
    let stretches = track
        .bins
        .split(Option::is_none)
        .filter(|stretch| !stretch.is_empty());
    for stretch in stretches.clone() {
        let mut band = steps(stretch, |bin| bin.greatest as f64);
        let floor = steps(stretch, |bin| bin.least as f64);
        if band != floor {
            band.extend(floor.into_iter().rev());
            chart.draw_series([Polygon::new(band, BAND.filled())])?;
        }
    }
    Canvas::gaps(chart, &track.frame)?;
    let lines = stretches.map(|stretch| PathElement::new(means(stretch), LINE.stroke_width(2)));
    chart.draw_series(lines)?;
    Ok(())
}

/// Level over single windows, whose lengths are exact, and sloping between the means of several.
fn means(bins: &[Option<Bin>]) -> Vec<(i64, i64)> {
    let corners = steps(bins, Bin::mean);
    if bins.iter().flatten().all(|bin| bin.windows == 1) {
        return corners;
    }
    let middles = bins.iter().flatten().map(|bin| {
        (
            bin.span.start.midpoint(bin.span.end) as i64,
            scaled(bin.mean()),
        )
    });
    let (first, last) = (corners.first().copied(), corners.last().copied());
    first.into_iter().chain(middles).chain(last).collect()
}

fn scaled(length: f64) -> i64 {
    (length * SCALE as f64).round() as i64
}

/// The corners of a line that is level over each bin.
fn steps(bins: &[Option<Bin>], value: impl Fn(&Bin) -> f64) -> Vec<(i64, i64)> {
    let mut corners: Vec<(i64, i64)> = Vec::new();
    for bin in bins.iter().flatten() {
        let (end, y) = (bin.span.end as i64, scaled(value(bin)));
        match corners.last_mut() {
            Some(last) if last.1 == y => last.0 = end,
            Some(&mut (start, _)) => corners.extend([(start, y), (end, y)]),
            None => corners.extend([(bin.span.start as i64, y), (end, y)]),
        }
    }
    corners
}
