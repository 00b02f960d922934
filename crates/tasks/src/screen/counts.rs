//! The rows that a screen gives, and their columns.

use formats::titles::{FOUND, OCCURRENCES, READS, WORDS};
use isaw::Alphabet;

use super::sheet::{Sheet, SheetRow};
use super::tally::{ByLabel, ByWord};
use crate::columns::{CellWriter, Cells, write_range};
use crate::error::Result;

/// What [`Screen::by_word`](crate::Screen::by_word) finds.
#[derive(Debug)]
pub struct WordCounts {
    sheet: Sheet,
    tally: ByWord,
}

/// A row of the list, and how often the reads have its word.
#[derive(Clone, Copy, Debug)]
pub struct WordCount<'c> {
    /// The word, as the list spells it.
    pub word: &'c str,
    /// The positions at which it starts.
    pub occurrences: u64,
    /// The reads that hold it.
    pub reads: u64,
    sheet: &'c Sheet,
    row: SheetRow<'c>,
}

impl WordCounts {
    pub(super) fn new(mut sheet: Sheet, tally: ByWord) -> Self {
        sheet.make_way_for(&[OCCURRENCES, READS]);
        Self { sheet, tally }
    }

    /// The rows, in the order of the list.
    pub fn iter(&self) -> impl Iterator<Item = WordCount<'_>> {
        let rows = self.sheet.rows().zip(self.tally.counts());
        rows.map(|(row, counts)| self.row(row, counts))
    }

    /// The alphabet that the reads chose, unless there were none.
    pub fn alphabet(&self) -> Option<&Alphabet> {
        self.sheet.alphabet()
    }

    /// A row that shows the columns.
    #[doc(hidden)] // For the command and the Python package; no stable interface.
    pub fn blank(&self) -> WordCount<'_> {
        self.row(SheetRow::default(), [0; 2])
    }

    fn row<'c>(&'c self, row: SheetRow<'c>, [occurrences, reads]: [u64; 2]) -> WordCount<'c> {
        WordCount {
            word: self.sheet.split(row).1,
            occurrences,
            reads,
            sheet: &self.sheet,
            row,
        }
    }
}

impl<'c> WordCount<'c> {
    /// The row's cells in the list, with the word among them.
    pub fn cells(&self) -> impl Iterator<Item = &'c str> + use<'c> {
        self.row.cells()
    }
}

impl Cells for WordCount<'_> {
    fn write(&self, writer: &mut impl CellWriter) {
        self.sheet.write(self.row, false, writer);
        writer.number(OCCURRENCES, self.occurrences);
        writer.number(READS, self.reads);
    }
}

/// What [`Screen::by_label`](crate::Screen::by_label) finds.
#[derive(Debug)]
pub struct LabelCounts {
    sheet: Sheet,
    tally: ByLabel,
    found: Vec<u32>,
}

/// The rows of the list that share a label, and how many of their words the reads have.
#[derive(Clone, Copy, Debug)]
pub struct LabelCount<'c> {
    /// The number of those rows.
    pub words: usize,
    /// How many of them have a word that occurs.
    pub found: usize,
    /// The reads that hold any of the words.
    pub reads: u64,
    sheet: &'c Sheet,
    first_row: SheetRow<'c>,
}

impl LabelCounts {
    pub(super) fn new(mut sheet: Sheet, tally: ByLabel) -> Result<Self> {
        sheet.make_way_for(&[WORDS, FOUND, READS]);
        Ok(Self {
            sheet,
            found: tally.found()?,
            tally,
        })
    }

    /// The labels, in order of first appearance.
    pub fn iter(&self) -> impl Iterator<Item = LabelCount<'_>> {
        (self.sheet.rows().zip(self.tally.counts())).filter_map(|(first_row, counts)| {
            let (label, words, reads) = counts?;
            Some(LabelCount {
                words,
                found: self.found[label] as usize,
                reads,
                sheet: &self.sheet,
                first_row,
            })
        })
    }

    /// A row that shows the columns.
    #[doc(hidden)] // For the command and the Python package; no stable interface.
    pub fn blank(&self) -> LabelCount<'_> {
        LabelCount {
            words: 0,
            found: 0,
            reads: 0,
            sheet: &self.sheet,
            first_row: SheetRow::default(),
        }
    }
}

impl<'c> LabelCount<'c> {
    /// The cells left of the word.
    pub fn label(&self) -> impl Iterator<Item = &'c str> + use<'c> {
        self.sheet.split(self.first_row).0.cells()
    }
}

impl Cells for LabelCount<'_> {
    fn write(&self, writer: &mut impl CellWriter) {
        self.sheet.write(self.first_row, true, writer);
        writer.number(WORDS, self.words as u64);
        writer.number(FOUND, self.found as u64);
        writer.number(READS, self.reads);
    }
}

/// A read or a pair, as [`Screen::by_read`](crate::Screen::by_read) gives it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadCount<'r> {
    /// Its name; for a pair, that of the first mate.
    pub name: &'r str,
    /// Its positions, breaks included; for a pair, those of both mates.
    pub length: u64,
    /// The occurrences of all the distinct words in it.
    pub occurrences: u64,
}

impl Cells for ReadCount<'_> {
    #[inline]
    fn write(&self, writer: &mut impl CellWriter) {
        write_range(self.name, 0, self.length, writer);
        writer.number(OCCURRENCES, self.occurrences);
    }
}
