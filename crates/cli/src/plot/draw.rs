//! Tracks as panels of one picture.

use std::io;
use std::ops::RangeInclusive;

use plotters::coord::Shift;
use plotters::prelude::*;
use tasks::{AlphabetKind, Source, Strands};

use super::track::{Bin, Tiling, Track};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;

const WIDTH: u32 = 1000;
const HEAD_HEIGHT: u32 = 62;
const FONT: &str = "sans-serif";
const LINE: RGBColor = RGBColor(0x17, 0x4e, 0x86);
const BAND: RGBColor = RGBColor(0xd4, 0xe5, 0xf6);
const GAP: RGBColor = RGBColor(0xc9, 0xc5, 0xbd);
const GRID: RGBColor = RGBColor(0xec, 0xec, 0xec);
const INK: RGBColor = RGBColor(0x33, 0x33, 0x33);
/// Lengths are drawn in hundredths, so that both axes are whole numbers.
const SCALE: i64 = 100;

fn columns(panels: usize) -> usize {
    if panels > 6 { 2 } else { 1 }
}

/// About how many pixels wide the data of each panel is.
pub(super) fn panel_width(panels: usize) -> usize {
    WIDTH as usize / columns(panels) - 100
}

/// `total` counts the ranges that have no track too.
pub(super) fn svg(
    source: &Source,
    tracks: &[Track],
    tiling: Tiling,
    total: usize,
) -> Drawn<String> {
    let kind = source.alphabet().kind();
    let bins = || tracks.iter().flat_map(|track| track.bins.iter().flatten());
    let least = bins().map(|bin| bin.least).min().unwrap_or(1);
    let greatest = bins().map(|bin| bin.greatest).max().unwrap_or(1);

    let mut title = format!(
        "Shortest absent word in windows of {}",
        amount(tiling.size, kind)
    );
    if tiling.step != tiling.size {
        title += &format!(", every {}", amount(tiling.step, kind));
    }
    if source.strands() == Strands::Both {
        title += ", on both strands";
    }
    if total > tracks.len() {
        title += &format!(" (the {} longest of {total} ranges)", tracks.len());
    }

    let columns = columns(tracks.len());
    let rows = tracks.len().div_ceil(columns).max(1);
    let height = HEAD_HEIGHT + rows as u32 * if rows == 1 { 290 } else { 170 };
    let mut svg = String::new();
    let picture = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
    picture.fill(&WHITE)?;
    let (head, body) = picture.split_vertically(HEAD_HEIGHT);
    head.draw_text(&title, &(FONT, 22).into_font().color(&INK), (20, 14))?;
    legend(&head, kind)?;
    for (area, track) in body.split_evenly((rows, columns)).iter().zip(tracks) {
        panel(area, track, least..=greatest, kind)?;
    }
    picture.present()?;
    drop((picture, head, body));
    Ok(svg)
}

fn legend(area: &Area<'_>, kind: AlphabetKind) -> Drawn {
    let gap = if kind == AlphabetKind::Dna {
        "gap (N)"
    } else {
        "gap (no letters)"
    };
    let keys = [
        (20, LINE, 1, "mean length"),
        (150, BAND, 6, "least to greatest"),
        (305, GAP, 6, gap),
    ];
    for (x, colour, half, text) in keys {
        area.draw(&Rectangle::new(
            [(x, 49 - half), (x + 20, 49 + half)],
            colour.filled(),
        ))?;
        area.draw_text(text, &(FONT, 15).into_font().color(&INK), (x + 27, 44))?;
    }
    Ok(())
}

fn panel(
    area: &Area<'_>,
    track: &Track,
    lengths: RangeInclusive<usize>,
    kind: AlphabetKind,
) -> Drawn {
    let (least, greatest) = (*lengths.start() as i64, *lengths.end() as i64);
    let (bottom, top) = (least * SCALE - SCALE / 2, greatest * SCALE + SCALE / 2);
    let stride = lengths
        .count()
        .div_ceil(area.dim_in_pixel().1 as usize / 34);
    let ticks = (least..=greatest)
        .step_by(stride)
        .map(|length| length * SCALE)
        .collect();
    let (left, right) = (track.span.start as i64, track.span.end as i64);
    let (unit, unit_name) = unit(track.span.len(), kind);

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
        .label_style((FONT, 15).into_font().color(&INK))
        .x_labels(area.dim_in_pixel().0 as usize / if right > 10_000 * unit { 90 } else { 60 })
        .x_label_formatter(&|&x| (x as f64 / unit as f64).to_string())
        .y_label_formatter(&|&y| (y / SCALE).to_string())
        .x_desc(format!(
            "position in record {} ({unit_name})",
            legible(&track.name)
        ))
        .y_desc("word length")
        .draw()?;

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
    let gaps = track
        .gaps
        .iter()
        .map(|gap| [(gap.start as i64, top), (gap.end as i64, bottom)]);
    chart.draw_series(gaps.map(|corners| Rectangle::new(corners, GAP.filled())))?;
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

fn amount(length: usize, kind: AlphabetKind) -> String {
    let (unit, name) = unit(length, kind);
    format!("{} {name}", length as f64 / unit as f64)
}

/// A name cut to fit a panel, without the characters that XML forbids. plotters escapes the rest.
fn legible(name: &str) -> String {
    const MOST: usize = 30;
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let kept = name
        .chars()
        .take(MOST)
        .map(|c| if is_forbidden(c) { '\u{fffd}' } else { c });
    kept.chain(name.chars().nth(MOST).map(|_| '…')).collect()
}
