//! Which letters a long range lacks, and how far the record around it lacks them too.
//!
//! A *gap* of a letter is a longest part of the record without it. A range lacks the letter exactly
//! when a gap contains it, and its stretch is where all such gaps overlap. On both strands a letter
//! and its complement count as one.

use std::ops::Range;
use std::sync::OnceLock;

use isaw::{Index, Strands, Text};
use storage::fallible;

use super::{Kept, MOST_LETTERS, MOST_SCANNED, SHORTEST_INDEXED, covering};
use crate::error::Result;
use crate::word::complement;

/// For each letter, those of its gaps in one record that have room for a long range, in order. On
/// both strands only A and C have a list.
pub(super) struct Gaps(Vec<Vec<Gap>>);

struct Gap {
    range: Range<usize>,
    /// For the stretches that start where it does, by their number of letters. Of two stretches
    /// with one start, the longer has more letters, so no two share a place.
    kept: [OnceLock<Box<Kept>>; MOST_LETTERS],
}

pub(super) struct Stretch<'a> {
    pub(super) range: Range<usize>,
    /// Its letters, in increasing order.
    pub(super) symbols: Vec<u32>,
    pub(super) kept: &'a Kept,
}

impl Gaps {
    pub(super) fn new(index: &Index, record: Range<usize>) -> Result<Self> {
        let symbols = index.text().alphabet().symbols();
        let listed = match index.strands() {
            Strands::One => symbols,
            Strands::Both => &symbols[..2],
        };
        let of_letter = |&symbol| find(index.text(), record.clone(), pair(index, symbol));
        Ok(Self(listed.iter().map(of_letter).collect::<Result<_>>()?))
    }

    /// The stretch of a long `range` of the record; `None` if that is too short to index.
    pub(super) fn around(&self, index: &Index, range: &Range<usize>) -> Option<Stretch<'_>> {
        let all = index.text().alphabet().symbols();
        let (mut symbols, mut end) = (all.to_vec(), usize::MAX);
        let mut latest: Option<&Gap> = None;
        for (gaps, &symbol) in self.0.iter().zip(all) {
            if let Some(gap) = covering(gaps, |gap| &gap.range, range) {
                let lacked = pair(index, symbol);
                symbols.retain(|symbol| !lacked.contains(symbol));
                end = end.min(gap.range.end);
                latest = latest
                    .filter(|latest| latest.range.start >= gap.range.start)
                    .or(Some(gap));
            }
        }
        let latest = latest.filter(|gap| end - gap.range.start >= SHORTEST_INDEXED)?;
        Some(Stretch {
            range: latest.range.start..end,
            kept: latest.kept[symbols.len()].get_or_init(Box::default),
            symbols,
        })
    }
}

/// The symbols that count as `symbol`.
fn pair(index: &Index, symbol: u32) -> [u32; 2] {
    match index.strands() {
        Strands::One => [symbol; 2],
        Strands::Both => [symbol, complement(index.text().alphabet(), symbol)],
    }
}

/// The long gaps of a `pair`. Where it is common, only a few of each thousand letters are read.
fn find(text: &Text, record: Range<usize>, pair: [u32; 2]) -> Result<Vec<Gap>> {
    let is_it = |symbol| symbol == pair[0] || symbol == pair[1];
    let first_in = |run: Range<usize>| Some(run.start + text.symbols(run).position(is_it)?);
    let last_in = |run: Range<usize>| Some(run.start + text.symbols(run).rposition(is_it)?);
    let mut gaps = Vec::new();
    // `start` is the record's, or follows an occurrence. A long gap from there would cover the window,
    // and no gap that ends inside the window is long.
    let mut start = record.start;
    while start + MOST_SCANNED < record.end {
        let window = start..start + MOST_SCANNED + 1;
        if let Some(last) = text.runs(window.clone()).filter_map(last_in).last() {
            start = last + 1;
            continue;
        }
        let end = text.runs(window.end..record.end).find_map(first_in);
        let (range, kept) = (start..end.unwrap_or(record.end), Default::default());
        start = range.end + 1;
        fallible::push(&mut gaps, Gap { range, kept })?;
    }
    gaps.shrink_to_fit();
    Ok(gaps)
}
