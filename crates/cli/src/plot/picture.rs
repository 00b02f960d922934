//! What every plot has: a white page with a title, and its text.

use std::io;
use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;
use tasks::Strands;

use crate::failure::{Failure, Outcome};
use crate::saving;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<io::Error>>;

pub(super) const GRID: RGBColor = RGBColor(0xec, 0xec, 0xec);
pub(super) const INK: RGBColor = RGBColor(0x33, 0x33, 0x33);

pub(super) fn font(size: i32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

/// Has `draw` fill a page of this `size` below its `title`, and saves the picture.
pub(super) fn save(
    path: &Path,
    size: (u32, u32),
    title: &str,
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Outcome {
    let mut svg = String::new();
    let drawn = (|| {
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        page.draw_text(title, &font(22), (20, 14))?;
        draw(&page)?;
        page.present()
    })();
    drawn.map_err(|error| Failure::about(path.display(), error))?;
    saving::save(path, &svg)
}

/// What a title says about the strands.
pub(super) fn on(strands: Strands) -> &'static str {
    match strands {
        Strands::One => "",
        Strands::Both => ", on both strands",
    }
}

/// A name cut to fit, without the characters that XML forbids. plotters escapes the rest.
pub(super) fn legible(name: &str) -> String {
    const MOST: usize = 30;
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let kept = name
        .chars()
        .take(MOST)
        .map(|c| if is_forbidden(c) { '\u{fffd}' } else { c });
    kept.chain(name.chars().nth(MOST).map(|_| '…')).collect()
}

/// About the pixels that `text` takes at the most in a font of this `size`.
pub(super) fn text_width(text: &str, size: i32) -> i32 {
    let tenths = text.chars().map(|c| if c.is_ascii() { 6 } else { 9 });
    tenths.sum::<i32>() * size / 10
}
