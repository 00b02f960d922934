//! Whole lines, and the rows that they are parsed into.

use std::ops::Range;
use std::sync::Arc;

use super::genotype::Genotype;
use super::grammar::Grammar;
use super::parsed::{Parsed, Row};
use super::parser::{Options, Parser};
use crate::error::Error;
use crate::names::Names;
use crate::region::Region;

/// Some whole lines of a BED file, and their rows once they are parsed.
///
/// Blocks can be parsed on any threads, in any order, and their errors have the file's line
/// numbers. A block that is used again allocates nothing for plain rows. See [`BedReader`] for an
/// example.
///
/// [`BedReader`]: super::BedReader
#[derive(Clone, Debug, Default)]
pub struct BedBlock {
    source: Option<Arc<Source>>,
    first_line: u64,
    options: Options,
    /// Ends in a line end.
    lines: String,
    parsed: Parsed,
}

/// What all the blocks of a file share.
#[derive(Debug)]
pub(super) struct Source {
    pub(super) file: String,
    pub(super) grammar: Grammar,
}

impl BedBlock {
    /// Parses the lines, and finds each row's record.
    ///
    /// # Errors
    /// At the first row that is malformed, names no record or several, or does not lie inside its
    /// record. The rows before it can still be had.
    pub fn parse(&mut self, names: &Names<'_>) -> Result<(), Error> {
        self.parsed.clear();
        let Some(source) = self.source.clone() else {
            return Ok(());
        };
        let parsed = match &source.grammar {
            Grammar::Table(dialect) => self.parse_as(dialect, names, |p, text| p.lines(text)),
            Grammar::Gff(gff) => self.parse_as(gff, names, |p, text| p.lines(text)),
            Grammar::Vcf(vcf) => self.parse_as(vcf, names, |p, text| p.lines(text)),
        };
        parsed.map_err(|error| error.in_file(&source.file))
    }

    fn parse_as<'a, 't, D>(
        &'a mut self,
        dialect: &'a D,
        names: &'a Names<'t>,
        lines: fn(&mut Parser<'a, 't, D>, &str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let parser = Parser {
            dialect,
            names,
            options: &self.options,
            parsed: &mut self.parsed,
            line: self.first_line,
        };
        parser.run(&self.lines, lines)
    }

    /// The rows' ranges in the whole text, as a batch of queries takes them.
    pub fn ranges(&self) -> &[Range<usize>] {
        &self.parsed.ranges
    }

    /// The rows, in the order of the file and of [`BedBlock::ranges`].
    #[inline]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Region<'_>> {
        let rows = self.parsed.rows.iter().zip(&self.parsed.ranges);
        rows.map(|(row, range)| self.region(row, range))
    }

    /// The row with this number in the block, from 0.
    #[inline]
    pub fn row(&self, number: usize) -> Option<Region<'_>> {
        let row = self.parsed.rows.get(number)?;
        Some(self.region(row, &self.parsed.ranges[number]))
    }

    #[inline]
    fn region(&self, row: &Row, range: &Range<usize>) -> Region<'_> {
        let text = if row.is_rewritten {
            &self.parsed.rewritten
        } else {
            &self.lines
        };
        let cut = |span: &Range<u32>| &text[span.start as usize..span.end as usize];
        Region {
            name: cut(&row.name),
            start: row.start,
            range: range.clone(),
            extra: cut(&row.extra),
            is_reverse: row.is_reverse,
        }
    }

    /// The number of rows that were skipped because no record has their name.
    pub fn skipped(&self) -> usize {
        self.parsed.skipped
    }

    /// In a [VCF file](super::BedReader::vcf), the number of ALT alleles that were skipped because
    /// they are no sequence of letters.
    pub fn skipped_alleles(&self) -> usize {
        self.parsed.skipped_alleles
    }

    /// In a VCF file of which one [sample](super::BedReader::sample) is read, each row's genotype.
    #[doc(hidden)]
    pub fn genotypes(&self) -> &[Genotype] {
        &self.parsed.genotypes
    }

    /// Adds a row that no file has, which starts at `start` of its record and has this `range` of the
    /// text. No cell may hold a line end.
    #[doc(hidden)]
    pub fn push_row(&mut self, name: &str, start: usize, range: Range<usize>, extra: [&str; 3]) {
        let row = self.parsed.rewrite(name, start, extra);
        self.parsed.rows.push(row);
        self.parsed.ranges.push(range);
    }

    /// Frees what the rows do not need, for a block that is kept. Parsing it again gives no rows.
    #[doc(hidden)]
    pub fn shrink_to_rows(&mut self) {
        if self.parsed.rows.iter().all(|row| row.is_rewritten) {
            self.lines = String::new();
        }
        self.source = None;
        self.parsed.cells = Default::default();
        self.parsed.rows.shrink_to_fit();
        self.parsed.ranges.shrink_to_fit();
        self.parsed.rewritten.shrink_to_fit();
    }

    /// Empties the block, and returns the buffer for its new lines.
    pub(super) fn reset(
        &mut self,
        source: &Arc<Source>,
        first_line: u64,
        options: &Options,
    ) -> &mut String {
        self.source = Some(Arc::clone(source));
        self.first_line = first_line;
        self.options.clone_from(options);
        self.parsed.clear();
        self.lines.clear();
        &mut self.lines
    }
}
