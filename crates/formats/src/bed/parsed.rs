//! The rows of a block, whatever format its lines have.

use std::ops::Range;

use super::cells::Cells;
use super::genotype::Genotype;
use crate::error::Error;
use crate::names::{Place, backwards};

/// Separates the further cells of a rewritten row. No line holds it.
const CELL_MARK: char = '\n';

#[derive(Clone, Debug, Default)]
pub(super) struct Parsed {
    pub(super) ranges: Vec<Range<usize>>,
    pub(super) rows: Vec<Row>,
    /// One for each row, if the alleles are one sample's.
    pub(super) genotypes: Vec<Genotype>,
    /// The names and further cells of the rows that are not plain.
    pub(super) rewritten: String,
    /// Room to split a line in.
    pub(super) cells: Cells,
    pub(super) skipped: usize,
    pub(super) skipped_alleles: usize,
}

/// The spans are in the lines, or in the rewritten text. Neither comes near 2³² bytes.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) start: usize,
    pub(super) name: Range<u32>,
    pub(super) extra: Range<u32>,
    pub(super) is_rewritten: bool,
    pub(super) is_reverse: bool,
}

impl Parsed {
    pub(super) fn clear(&mut self) {
        self.ranges.clear();
        self.rows.clear();
        self.genotypes.clear();
        self.rewritten.clear();
        (self.skipped, self.skipped_alleles) = (0, 0);
    }

    /// A row whose text is not in the lines as it stands.
    #[inline]
    pub(super) fn rewrite<'c>(
        &mut self,
        name: &str,
        start: usize,
        extra: impl IntoIterator<Item = &'c str>,
    ) -> Row {
        let text = &mut self.rewritten;
        let name_start = text.len();
        text.push_str(name);
        let extra_start = text.len();
        for cell in extra {
            text.push(CELL_MARK);
            text.push_str(cell);
        }
        Row {
            start,
            name: span(name_start..extra_start),
            extra: span(extra_start..text.len()),
            is_rewritten: true,
            is_reverse: false,
        }
    }

    /// Adds a row on the record at `place`, or counts it as skipped if there is none.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        row: Row,
        end: usize,
        name: &str,
        place: Option<Place>,
    ) -> Result<(), Error> {
        match place {
            Some(place) => {
                self.ranges.push(place.in_text(name, row.start..end)?);
                self.rows.push(row);
            }
            None if row.start > end => return Err(backwards(row.start, end)),
            None => self.skipped += 1,
        }
        Ok(())
    }
}

pub(super) fn span(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}
