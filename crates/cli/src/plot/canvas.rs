//! The plots of ranges: a legend, and panels with position along and word length up.

use std::ops::RangeInclusive;
use std::path::Path;

use plotters::coord::combinators::WithKeyPoints;
use plotters::coord::types::RangedCoordi64;
use plotters::prelude::*;
use tasks::{AlphabetKind, Strands};

use super::frame::Frame;
use super::picture::{self, Area, Drawn, GRID, INK, font, legible};
use crate::failure::Outcome;

pub(super) type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordi64, WithKeyPoints<RangedCoordi64>>>;

const WIDTH: u32 = 1000;
const HEAD_HEIGHT: u32 = 62;
const GAP: RGBColor = RGBColor(0xc9, 0xc5, 0xbd);
/// Lengths are drawn in hundredths, so that both axes are whole numbers.
pub(super) const SCALE: i64 = 100;

fn columns(panels: usize) -> usize {
    if panels > 6 { 2 } else { 1 }
}

/// About how many pixels wide the data of each panel is.
pub(super) fn panel_width(panels: usize) -> usize {
    WIDTH as usize / columns(panels) - 100
}

/// An entry of the legend: a bar of this colour and half height at `x`, and then the text.
pub(super) struct Key<'a>(
    pub(super) i32,
    pub(super) RGBColor,
    pub(super) i32,
    pub(super) &'a str,
);

pub(super) struct Canvas<'a> {
    pub(super) title: String,
    pub(super) keys: Vec<Key<'a>>,
    pub(super) kind: AlphabetKind,
    pub(super) strands: Strands,
    /// The lengths on every panel's upright axis.
    pub(super) lengths: RangeInclusive<usize>,
    /// The ranges, with a panel or without.
    pub(super) total: usize,
}

impl Canvas<'_> {
    /// The legend's entry for the gaps.
    pub(super) fn gap_key(x: i32, kind: AlphabetKind) -> Key<'static> {
        let text = if kind == AlphabetKind::Dna {
            "gap (N)"
        } else {
            "gap (no letters)"
        };
        Key(x, GAP, 6, text)
    }

    /// Has `draw` fill the panel of each frame, given its number, and saves the picture.
    pub(super) fn save(
        &self,
        path: &Path,
        frames: &[&Frame],
        draw: impl Fn(usize, &mut Chart<'_, '_>) -> Drawn,
    ) -> Outcome {
        let mut title = self.title.clone() + picture::on(self.strands);
        if self.total > frames.len() {
            title += &format!(" (the {} longest of {} ranges)", frames.len(), self.total);
        }
        let columns = columns(frames.len());
        let rows = frames.len().div_ceil(columns).max(1);
        let height = HEAD_HEIGHT + rows as u32 * if rows == 1 { 290 } else { 170 };
        picture::save(path, (WIDTH, height), &title, |page| {
            let (head, body) = page.split_vertically(HEAD_HEIGHT);
            for &Key(x, colour, half, text) in &self.keys {
                let corners = [(x, 49 - half), (x + 20, 49 + half)];
                head.draw(&Rectangle::new(corners, colour.filled()))?;
                head.draw_text(text, &font(15), (x + 27, 44))?;
            }
            let areas = body.split_evenly((rows, columns));
            for (number, (area, frame)) in areas.iter().zip(frames).enumerate() {
                draw(number, &mut self.axes(area, frame)?)?;
            }
            Ok(())
        })
    }

    /// Shades the frame's gaps.
    pub(super) fn gaps(chart: &mut Chart<'_, '_>, frame: &Frame) -> Drawn {
        let (bottom, top) = (chart.y_range().start, chart.y_range().end);
        let gaps = frame.gaps.iter();
        let corners = gaps.map(|gap| [(gap.start as i64, top), (gap.end as i64, bottom)]);
        chart.draw_series(corners.map(|corners| Rectangle::new(corners, GAP.filled())))?;
        Ok(())
    }

    fn axes<'a, 'b>(&self, area: &'a Area<'b>, frame: &Frame) -> Drawn<Chart<'a, 'b>> {
        let (lengths, kind) = (self.lengths.clone(), self.kind);
        let (least, greatest) = (*lengths.start() as i64, *lengths.end() as i64);
        let (bottom, top) = (least * SCALE - SCALE / 2, greatest * SCALE + SCALE / 2);
        let stride = lengths
            .count()
            .div_ceil(area.dim_in_pixel().1 as usize / 34);
        let ticks = (least..=greatest)
            .step_by(stride)
            .map(|length| length * SCALE)
            .collect();
        let (left, right) = (frame.span.start as i64, frame.span.end as i64);
        let (unit, unit_name) = unit(frame.span.len(), kind);

        let mut chart = ChartBuilder::on(area)
            .margin(10)
            .margin_right(30)
            .x_label_area_size(42)
            .y_label_area_size(50)
            .build_cartesian_2d(left..right, (bottom..top).with_key_points(ticks))?;
        chart
            .configure_mesh()
            .disable_x_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID)
            .axis_style(INK)
            .label_style(font(15))
            .x_labels(area.dim_in_pixel().0 as usize / if right > 10_000 * unit { 90 } else { 60 })
            .x_label_formatter(&|&x| (x as f64 / unit as f64).to_string())
            .y_label_formatter(&|&y| (y / SCALE).to_string())
            .x_desc(format!(
                "position in record {} ({unit_name})",
                legible(&frame.name)
            ))
            .y_desc("word length")
            .draw()?;

        Ok(chart)
    }
}

/// The unit in which a stretch of this length is best read.
fn unit(length: usize, kind: AlphabetKind) -> (i64, &'static str) {
    match (kind, length) {
        (AlphabetKind::Dna, 1_000_000..) => (1_000_000, "Mb"),
        (AlphabetKind::Dna, 1_000..) => (1_000, "kb"),
        (AlphabetKind::Dna, _) => (1, "bp"),
        (_, 1_000_000..) => (1_000_000, "million letters"),
        (_, 10_000..) => (1_000, "thousand letters"),
        _ => (1, "letters"),
    }
}

pub(super) fn amount(length: usize, kind: AlphabetKind) -> String {
    let (unit, name) = unit(length, kind);
    format!("{} {name}", length as f64 / unit as f64)
}
