//! The range that a panel shows.

use std::ops::Range;

use tasks::Place;
use tasks::isaw::Text;

/// Its spans are in the record's coordinates.
pub(super) struct Frame {
    pub(super) name: String,
    pub(super) span: Range<usize>,
    /// The stretches that are mostly breaks.
    pub(super) gaps: Vec<Range<usize>>,
    /// Where the record starts in the text.
    pub(super) origin: usize,
}

impl Frame {
    /// The panel is `width` pixels wide.
    pub(super) fn new(text: &Text, place: &Place<'_>, width: usize) -> Self {
        let origin = place.in_text().start - place.in_record().start;
        let mut gaps: Vec<Range<usize>> = Vec::new();
        for pixel in split(place.in_record(), width) {
            if is_mostly_breaks(text, origin + pixel.start..origin + pixel.end) {
                match gaps.last_mut() {
                    Some(gap) if gap.end == pixel.start => gap.end = pixel.end,
                    _ => gaps.push(pixel),
                }
            }
        }
        Self {
            name: place.name().to_owned(),
            span: place.in_record(),
            gaps,
            origin,
        }
    }
}

/// At most `parts` ranges of nearly equal length, none of them empty.
pub(super) fn split(range: Range<usize>, parts: usize) -> Vec<Range<usize>> {
    let parts = parts.min(range.len());
    let edge = |i: usize| range.start + (range.len() as u128 * i as u128 / parts as u128) as usize;
    (0..parts).map(|i| edge(i)..edge(i + 1)).collect()
}

pub(super) fn is_mostly_breaks(text: &Text, range: Range<usize>) -> bool {
    let runs = text.runs(range.clone()).map(|run| run.len());
    runs.fold(0, usize::saturating_add) < range.len().div_ceil(2)
}
