//! The windows of one range, summed into as many bins as its panel can show.

use std::ops::Range;

use isaw::{Index, Text, Word};
use rayon::prelude::*;

use crate::commands::windows::Tiling;
use crate::failure::Outcome;
use crate::selection::{BATCH_ROWS, Place};

/// All its spans are in the record's coordinates.
pub(super) struct Track<'a> {
    pub(super) name: &'a str,
    pub(super) span: Range<usize>,
    /// `None` where every window is mostly breaks.
    pub(super) bins: Vec<Option<Bin>>,
    pub(super) gaps: Vec<Range<usize>>,
}

/// The lengths of some neighbouring windows.
pub(super) struct Bin {
    pub(super) span: Range<usize>,
    pub(super) least: usize,
    pub(super) greatest: usize,
    pub(super) mean: f64,
    pub(super) windows: usize,
}

impl<'a> Track<'a> {
    pub(super) fn new(
        index: &Index,
        place: Place<'a>,
        tiling: Tiling,
        width: usize,
    ) -> Outcome<Self> {
        // Three pixels a bin keep the line legible, and the file small.
        let bins = split(0..tiling.count(&place.range), width / 3).into_par_iter();
        let bins = bins.map(|numbers| Bin::new(index, &place, tiling, numbers));
        let mut gaps: Vec<Range<usize>> = Vec::new();
        for pixel in split(place.range.clone(), width) {
            if is_mostly_breaks(index.text(), &pixel) {
                let pixel = place.in_record(&pixel);
                match gaps.last_mut() {
                    Some(gap) if gap.end == pixel.start => gap.end = pixel.end,
                    _ => gaps.push(pixel),
                }
            }
        }
        let span = place.in_record(&place.range);
        Ok(Self {
            name: place.name,
            span,
            bins: bins.collect::<Outcome<_>>()?,
            gaps,
        })
    }
}

impl Bin {
    fn new(
        index: &Index,
        place: &Place<'_>,
        tiling: Tiling,
        numbers: Range<usize>,
    ) -> Outcome<Option<Self>> {
        let window = |number| tiling.window(&place.range, number);
        let (first, last) = (window(numbers.start), window(numbers.end - 1));
        let covered = first.start..last.end;
        let is_unbroken = index.text().runs(covered.clone()).next() == Some(covered);
        // A window in a gap lacks a letter for want of sequence, which would drag the line down.
        let counts = |window: &Range<usize>| is_unbroken || !is_mostly_breaks(index.text(), window);
        let mut windows = numbers.map(window).filter(counts);

        let (mut least, mut greatest, mut sum, mut count) = (usize::MAX, 0, 0.0, 0);
        loop {
            let batch: Vec<_> = windows.by_ref().take(BATCH_ROWS).collect();
            if batch.is_empty() {
                break;
            }
            let mut words = vec![Word::default(); batch.len()];
            index.shortest_absent_word_batch(&batch, &mut words)?;
            for length in words.iter().map(|word| word.len()) {
                (least, greatest) = (least.min(length), greatest.max(length));
                (sum, count) = (sum + length as f64, count + 1);
            }
        }
        // Where windows overlap, each is drawn over the step at its middle.
        let margin = |window: &Range<usize>| window.len().saturating_sub(tiling.step) / 2;
        let span = place.in_record(&(first.start + margin(&first)..last.end - margin(&last)));
        Ok((count > 0).then(|| Self {
            span,
            least,
            greatest,
            mean: sum / count as f64,
            windows: count,
        }))
    }
}

/// At most `parts` ranges of nearly equal length, none of them empty.
fn split(range: Range<usize>, parts: usize) -> Vec<Range<usize>> {
    let parts = parts.min(range.len());
    let edge = |i: usize| range.start + (range.len() as u128 * i as u128 / parts as u128) as usize;
    (0..parts).map(|i| edge(i)..edge(i + 1)).collect()
}

fn is_mostly_breaks(text: &Text, range: &Range<usize>) -> bool {
    let letters = text
        .runs(range.clone())
        .map(|run| run.len())
        .fold(0, usize::saturating_add);
    letters < range.len().div_ceil(2)
}
