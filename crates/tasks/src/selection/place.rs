//! A range with the name and the coordinates that its rows show.

use std::ops::Range;

use formats::{ExtraCells, Region};
use isaw::Text;
use storage::fallible;

use crate::error::Result;

/// A record, a region or a BED row.
#[derive(Clone, Debug)]
pub struct Place<'a> {
    pub(crate) name: &'a str,
    /// Where the record starts in the text.
    pub(crate) origin: usize,
    pub(crate) range: Range<usize>,
    pub(crate) is_reverse: bool,
    pub(crate) extra: ExtraCells<'a>,
}

/// The ranges of the text that get one answer together, by the direction in which they are read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Directed<'a> {
    pub(crate) forward: &'a [Range<usize>],
    /// Each of these stands for its reverse complement.
    pub(crate) reverse: &'a [Range<usize>],
}

/// The ranges of some places, kept until all are known.
#[derive(Default)]
pub(crate) struct DirectedList([Vec<Range<usize>>; 2]);

impl DirectedList {
    pub(crate) fn push(&mut self, place: Place<'_>) -> Result {
        let list = &mut self.0[usize::from(place.is_reverse)];
        Ok(fallible::push(list, place.range)?)
    }

    pub(crate) fn ranges(&self) -> Directed<'_> {
        let [forward, reverse] = &self.0;
        Directed { forward, reverse }
    }
}

impl<'a> Directed<'a> {
    pub(crate) fn iter(self) -> impl Iterator<Item = &'a Range<usize>> {
        self.forward.iter().chain(self.reverse)
    }
}

impl<'a> Place<'a> {
    /// The record's name as it was asked, which may be an alias.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// Its positions in the record, as rows give them.
    pub fn in_record(&self) -> Range<usize> {
        self.range.start - self.origin..self.range.end - self.origin
    }

    /// The same positions in the whole [text](crate::Source::text).
    pub fn in_text(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Whether it is all of its record, which is one of `text`.
    pub(crate) fn is_whole(&self, text: &Text) -> bool {
        // No position is in an empty record.
        let record = text.record_at(self.origin).map(|record| record.range());
        record.is_none_or(|record| record == self.range)
    }

    /// The same record and cells, at other positions of the text.
    #[inline]
    pub(crate) fn moved_to(&self, range: Range<usize>) -> Self {
        Self {
            range,
            ..self.clone()
        }
    }

    #[inline]
    pub(super) fn of_region(region: &Region<'a>) -> Self {
        Self {
            name: region.name(),
            origin: region.range().start - region.start(),
            range: region.range(),
            is_reverse: region.is_reverse(),
            extra: region.extra(),
        }
    }
}
