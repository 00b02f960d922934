//! `avoided --plot`: each listed word's occurrences against its expectation.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use tasks::{ScoredWord, Strands};

use super::picture::{self, Area, Drawn, GRID, INK, font, legible, text_width};
use crate::failure::Outcome;

const SIZE: (u32, u32) = (820, 760);
const DOT: RGBColor = RGBColor(0x45, 0x88, 0xc2);
const NAMED: RGBColor = RGBColor(0xd1, 0x49, 0x1f);
/// The words that get a name.
const MOST_NAMED: usize = 12;
/// A point is in hundredths of a power of ten. Words on one point are drawn once, so neither memory
/// nor the file grows with their number.
const STEPS: f64 = 100.0;

/// The expectation and the occurrences.
type Point = (i32, i32);

/// Counts are drawn by the logarithm of one more, so that 0 has a place.
fn scaled(count: f64) -> i32 {
    ((count + 1.0).log10() * STEPS).round() as i32
}

pub(crate) struct AvoidedPlot {
    is_overabundant: bool,
    strands: Strands,
    words: u64,
    points: BTreeSet<Point>,
    /// The most extreme words first, with the sizes of their scores.
    extremes: Vec<(f64, Point, String)>,
}

impl AvoidedPlot {
    pub(crate) fn new(is_overabundant: bool, strands: Strands) -> Self {
        Self {
            is_overabundant,
            strands,
            words: 0,
            points: BTreeSet::new(),
            extremes: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, ScoredWord { word, surprise, .. }: &ScoredWord<'_>) {
        let point = (
            scaled(surprise.expected),
            scaled(surprise.occurrences as f64),
        );
        self.words += 1;
        self.points.insert(point);
        let size = surprise.score.abs();
        let rank = self.extremes.partition_point(|other| other.0 >= size);
        if rank < MOST_NAMED {
            self.extremes
                .insert(rank, (size, point, legible(&word.to_string())));
            self.extremes.truncate(MOST_NAMED);
        }
    }

    pub(crate) fn save(&self, path: &Path) -> Outcome {
        let kind = if self.is_overabundant {
            "overabundant"
        } else {
            "avoided"
        };
        let words = match self.words {
            0 => format!("No {kind} word"),
            1 => format!("1 {kind} word"),
            count => format!("{count} {kind} words"),
        };
        picture::save(path, SIZE, &(words + picture::on(self.strands)), |page| {
            self.draw(page)
        })
    }

    fn draw(&self, page: &Area<'_>) -> Drawn {
        // Both axes are the same, so that the diagonal is what is expected.
        let coordinates = || self.points.iter().flat_map(|&(x, y)| [x, y]);
        let (least, greatest) = (
            coordinates().min().unwrap_or(0),
            coordinates().max().unwrap_or(100),
        );
        let margin = ((greatest - least) / 12).max(12);
        let span = (least - margin).max(-margin / 3)..greatest + margin;
        let multiples: &[u64] = if span.len() > 350 { &[1] } else { &[1, 2, 5] };
        let counts =
            (0..12).flat_map(|power| multiples.iter().map(move |times| times * 10u64.pow(power)));
        let ticks = [0]
            .into_iter()
            .chain(counts)
            .map(|count| (scaled(count as f64), count));
        let ticks = Vec::from_iter(ticks.filter(|(at, _)| span.contains(at)));
        let axis = || (span.clone()).with_key_points(ticks.iter().map(|tick| tick.0).collect());
        let label = |at: &i32| {
            ticks
                .iter()
                .find(|tick| tick.0 == *at)
                .map_or(String::new(), |tick| short(tick.1))
        };

        let mut chart = ChartBuilder::on(page)
            .margin(20)
            .margin_top(56)
            .x_label_area_size(46)
            .y_label_area_size(66)
            .build_cartesian_2d(axis(), axis())?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID)
            .axis_style(INK)
            .label_style(font(15))
            .x_label_formatter(&label)
            .y_label_formatter(&label)
            .x_desc("expected occurrences (the grey line is where the two are equal)")
            .y_desc("observed occurrences")
            .draw()?;
        let diagonal = vec![(span.start, span.start), (span.end, span.end)];
        chart.draw_series([PathElement::new(diagonal, INK.mix(0.45))])?;
        let radius = if self.points.len() > 2000 { 2 } else { 3 };
        chart.draw_series(
            self.points
                .iter()
                .map(|&at| Circle::new(at, radius, DOT.mix(0.6).filled())),
        )?;

        // Each name goes to the nearest free place on the side of its point away from the diagonal.
        let pixels = Vec::from_iter(self.extremes.iter().map(|own| chart.backend_coord(&own.1)));
        let mut taken = Vec::from_iter(pixels.iter().map(|&(x, y)| [x - 4, x + 4, y]));
        let (across, down) = chart.plotting_area().get_pixel_range();
        let side = if self.is_overabundant { -1 } else { 1 };
        for (&(x, y), (_, _, name)) in pixels.iter().zip(&self.extremes) {
            let width = text_width(name, 15);
            let steps =
                |steps: Range<i32>, way| steps.flat_map(move |step| [(way, step), (way, -step)]);
            let places = steps(0..6, side).chain(steps(0..6, -side));
            let places = places.chain(steps(6..40, side)).chain(steps(6..40, -side));
            let mut places = places.map(|(way, step): (i32, i32)| {
                let near = x + way * (9 + 5 * step.abs().min(6));
                (
                    near,
                    [
                        near.min(near + way * width),
                        near.max(near + way * width),
                        y + side * 8 * step,
                    ],
                )
            });
            let is_free = |[left, right, y]: [i32; 3]| {
                let overlaps = |other: &[i32; 3]| {
                    left < other[1] && other[0] < right && (y - other[2]).abs() < 14
                };
                let is_inside =
                    across.start < left && right < across.end + 18 && down.contains(&(y + 7));
                is_inside && !taken.iter().any(overlaps)
            };
            page.draw(&Circle::new((x, y), 4, NAMED.filled()))?;
            if let Some((near, place)) = places.find(|&(_, place)| is_free(place)) {
                page.draw(&PathElement::new(
                    [(x, y), (near, place[2])],
                    NAMED.mix(0.5),
                ))?;
                let anchor = Pos::new(
                    if near > x { HPos::Left } else { HPos::Right },
                    VPos::Center,
                );
                page.draw_text(
                    name,
                    &font(15).pos(anchor),
                    (near + (near - x).signum(), place[2]),
                )?;
                taken.push(place);
            }
        }
        Ok(())
    }
}

fn short(count: u64) -> String {
    match count {
        1_000_000.. => format!("{}M", count / 1_000_000),
        10_000.. => format!("{}k", count / 1_000),
        _ => count.to_string(),
    }
}
