//! The letters that one answer is about.

use std::borrow::Cow;
use std::ops::Range;

use isaw::{Alphabet, Rings, Scan, Strands, Text};

use crate::error::Result;
use crate::excerpt::Excerpt;
use crate::selection::Directed;

/// Ranges that are all read forwards: those of the source, or of a copy of them.
pub(super) struct Letters<'a> {
    pub(super) text: Cow<'a, Text>,
    pub(super) ranges: Cow<'a, [Range<usize>]>,
    pub(super) strands: Strands,
    /// What is scanned in their place, if they are circular.
    rings: Option<Rings>,
}

impl<'a> Letters<'a> {
    pub(super) fn new(text: &'a Text, ranges: Directed<'a>, strands: Strands) -> Result<Self> {
        let ranges = match (ranges.reverse, strands) {
            ([], _) => Cow::Borrowed(ranges.forward),
            // On both strands, a range has the same words as its reverse complement.
            (_, Strands::Both) => Cow::Owned(ranges.iter().cloned().collect()),
            _ => return Self::copied(text, text.alphabet().clone(), ranges),
        };
        Ok(Self {
            text: Cow::Borrowed(text),
            ranges,
            strands,
            rings: None,
        })
    }

    /// One strand of each range, over `alphabet`.
    pub(super) fn copied(text: &Text, alphabet: Alphabet, ranges: Directed<'_>) -> Result<Self> {
        let excerpt = Excerpt::new(text, alphabet, ranges)?;
        let forward = ranges
            .forward
            .iter()
            .map(|range| excerpt.find(range, false));
        let reverse = ranges.reverse.iter().map(|range| excerpt.find(range, true));
        Ok(Self {
            ranges: forward.chain(reverse).flatten().collect(),
            text: Cow::Owned(excerpt.text),
            strands: Strands::One,
            rings: None,
        })
    }

    /// Makes a circle of each range, which must be a record or the whole text, for words of up to
    /// `longest` letters.
    pub(super) fn closed(self, longest: usize) -> Result<Self> {
        let rings = match &self.ranges[..] {
            [all] if all.len() == self.text.len() => Rings::new(
                &self.text,
                self.text.records().map(|record| record.range()),
                longest,
            ),
            records => Rings::new(&self.text, records.iter().cloned(), longest),
        };
        let rings = Some(rings?);
        Ok(Self { rings, ..self })
    }

    pub(super) fn scan(&self) -> Result<Scan<'_>> {
        if let Some(rings) = &self.rings {
            return Ok(rings.scan(self.strands)?);
        }
        let ranges = self.ranges.iter().cloned();
        Ok(Scan::pooled(&self.text, ranges, self.strands)?)
    }

    /// The stretches without a break.
    pub(super) fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        (self.ranges.iter()).flat_map(|range| self.text.runs(range.clone()))
    }
}
