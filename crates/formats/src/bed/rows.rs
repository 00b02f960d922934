//! A BED file one row at a time, for callers that need no threads.

use std::iter::FusedIterator;
use std::ops::Range;

use super::block::BedBlock;
use super::reader::BedReader;
use crate::error::Error;
use crate::names::Names;
use crate::region::ExtraCells;

/// A row of a BED file that owns its text. It lies inside its record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BedRow {
    name: String,
    start: usize,
    range: Range<usize>,
    extra: String,
    is_reverse: bool,
}

impl BedRow {
    /// The record's name as the row has it, which may be an alias.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first position in the record, counted from 0.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The position in the record after the last.
    pub fn end(&self) -> usize {
        self.start + self.range.len()
    }

    /// The same positions in the whole text, as an index takes them.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Whether the row's strand is `-`. It never is unless the reader is
    /// [`stranded`](crate::BedReader::stranded).
    pub fn is_reverse(&self) -> bool {
        self.is_reverse
    }

    /// The further cells.
    pub fn extra(&self) -> ExtraCells<'_> {
        ExtraCells(&self.extra)
    }
}

/// The iterator of [`BedReader::rows`]. It ends after an error.
#[derive(Debug)]
pub struct BedRows<'r, 'a> {
    reader: &'r mut BedReader<'a>,
    names: &'r Names<'r>,
    block: BedBlock,
    next_row: usize,
    skipped: usize,
    /// What follows the rows of `block`: an error, or the end. `None` while there may be more.
    ending: Option<Option<Error>>,
}

impl<'a> BedReader<'a> {
    /// The remaining rows, one by one. Each allocates; [`read_block`](Self::read_block) is faster.
    ///
    /// ```
    /// # use formats::{BedReader, Input, Names};
    /// # let mut builder = isaw::TextBuilder::new(isaw::Alphabet::dna());
    /// # builder.start_record("chr1")?;
    /// # builder.push_bytes(b"ACGTACGT")?;
    /// # let text = builder.build();
    /// let names = Names::new(&text);
    /// let mut bed = BedReader::new(Input::new("a.bed", &b"chr1\t2\t5\tpeak\n"[..]), &names)?;
    /// for row in bed.rows(&names) {
    ///     let row = row?;
    ///     assert_eq!((row.name(), row.start(), row.end()), ("chr1", 2, 5));
    ///     assert!(row.extra().eq(["peak"]));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rows<'r>(&'r mut self, names: &'r Names<'r>) -> BedRows<'r, 'a> {
        BedRows {
            reader: self,
            names,
            block: BedBlock::default(),
            next_row: 0,
            skipped: 0,
            ending: None,
        }
    }
}

impl BedRows<'_, '_> {
    /// The number of rows on unknown records in the lines read so far.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    fn read_on(&mut self) -> Result<bool, Error> {
        self.next_row = 0;
        let has_lines = self.reader.read_block(&mut self.block)?;
        let parsed = self.block.parse(self.names);
        self.skipped += self.block.skipped();
        parsed.map(|()| has_lines)
    }
}

impl Iterator for BedRows<'_, '_> {
    type Item = Result<BedRow, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(row) = self.block.row(self.next_row) {
                self.next_row += 1;
                return Some(Ok(BedRow {
                    name: row.name.to_owned(),
                    start: row.start,
                    range: row.range,
                    extra: row.extra.to_owned(),
                    is_reverse: row.is_reverse,
                }));
            }
            if let Some(ending) = &mut self.ending {
                return ending.take().map(Err);
            }
            self.ending = match self.read_on() {
                Ok(true) => None,
                ended => Some(ended.err()),
            };
        }
    }
}

impl FusedIterator for BedRows<'_, '_> {}
