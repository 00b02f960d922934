//! Parses whole lines into rows. A plain row takes a short cut, and any other the full rules.

use std::ops::Range;
use std::sync::Arc;

use super::cells::{Cells, likely_separator};
use super::dialect::{Dialect, PLAIN, is_skipped};
use super::plain_row::PlainRow;
use crate::error::{Error, ErrorKind, quote};
use crate::foreign::Foreign;
use crate::names::{Names, Place, backwards};
use crate::number::{Notation, is_numeric, parse_position};
use crate::region::Region;

/// Separates the further cells of a rewritten row. No line holds it.
const CELL_MARK: char = '\n';

/// Some whole lines of a BED file, and their rows once they are parsed.
///
/// Blocks can be parsed on any threads, in any order, and their errors have the file's line
/// numbers. A block that is used again allocates nothing for plain rows. See [`BedReader`] for an
/// example.
///
/// [`BedReader`]: super::BedReader
#[derive(Clone, Debug, Default)]
pub struct BedBlock {
    dialect: Option<Arc<Dialect>>,
    first_line: u64,
    skips_missing: bool,
    /// Ends in a line end.
    lines: String,
    parsed: Parsed,
}

#[derive(Clone, Debug, Default)]
struct Parsed {
    ranges: Vec<Range<usize>>,
    rows: Vec<Row>,
    /// The names and further cells of the rows that are not plain.
    rewritten: String,
    cells: Cells,
    skipped: usize,
}

/// The spans are in the lines, or in the rewritten text. Neither comes near 2³² bytes.
#[derive(Clone, Debug)]
struct Row {
    start: usize,
    name: Range<u32>,
    extra: Range<u32>,
    is_rewritten: bool,
}

impl BedBlock {
    /// Parses the lines, and finds each row's record.
    ///
    /// # Errors
    /// At the first row that is malformed, names no record or several, or does not lie inside its
    /// record. The rows before it can still be had.
    pub fn parse(&mut self, names: &Names<'_>) -> Result<(), Error> {
        self.parsed.clear();
        let Some(dialect) = &self.dialect else {
            return Ok(());
        };
        let mut parser = Parser {
            dialect,
            names,
            skips_missing: self.skips_missing,
            parsed: &mut self.parsed,
            line: self.first_line,
        };
        let result = parser.lines(&self.lines);
        result.map_err(|error| error.at_line(parser.line).in_file(&dialect.file))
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
        }
    }

    /// The number of rows that were skipped because no record has their name.
    pub fn skipped(&self) -> usize {
        self.parsed.skipped
    }

    /// Empties the block, and returns the buffer for its new lines.
    pub(super) fn reset(
        &mut self,
        dialect: &Arc<Dialect>,
        first_line: u64,
        skips_missing: bool,
    ) -> &mut String {
        self.dialect = Some(Arc::clone(dialect));
        self.first_line = first_line;
        self.skips_missing = skips_missing;
        self.parsed.clear();
        self.lines.clear();
        &mut self.lines
    }
}

impl Parsed {
    fn clear(&mut self) {
        self.ranges.clear();
        self.rows.clear();
        self.rewritten.clear();
        self.skipped = 0;
    }
}

struct Parser<'a, 't> {
    dialect: &'a Dialect,
    names: &'a Names<'t>,
    skips_missing: bool,
    parsed: &'a mut Parsed,
    line: u64,
}

impl Parser<'_, '_> {
    fn lines(&mut self, text: &str) -> Result<(), Error> {
        // A crash leaves zeros where rows were, and in a further cell they would pass for text.
        let Some(zero) = memchr::memchr(0, text.as_bytes()) else {
            return self.text_lines(text);
        };
        self.text_lines(&text[..text[..zero].rfind('\n').map_or(0, |end| end + 1)])?;
        Err(Error::binary(0))
    }

    fn text_lines(&mut self, text: &str) -> Result<(), Error> {
        let bytes = text.as_bytes();
        let has_plain_rows = self.dialect.columns == PLAIN;
        // Sorted files name the same record in row after row.
        let mut last: (&str, Option<Place>) = ("", None);
        let mut at = 0;
        while at < bytes.len() {
            let plain = has_plain_rows.then(|| PlainRow::at(bytes, at, self.dialect.separator));
            if let Some(plain) = plain.flatten() {
                let name = &text[at..plain.name_end];
                if name != last.0 {
                    last = (name, self.find(name)?);
                }
                let row = Row {
                    start: plain.start,
                    name: span(at..plain.name_end),
                    extra: span(plain.extra.clone()),
                    is_rewritten: false,
                };
                self.parsed.push(row, plain.end, name, last.1)?;
                at = plain.extra.end + 1;
            } else {
                let len = memchr::memchr(b'\n', &bytes[at..]).unwrap_or(bytes.len() - at);
                self.any_line(&text[at..at + len])?;
                at += len + 1;
            }
            self.line += 1;
        }
        Ok(())
    }

    #[inline]
    fn find(&self, name: &str) -> Result<Option<Place>, Error> {
        match self.names.find(name)? {
            None if !self.skips_missing => Err(self.names.unknown(name)),
            place => Ok(place),
        }
    }

    #[inline(never)]
    fn any_line(&mut self, line: &str) -> Result<(), Error> {
        if is_skipped(line) || self.dialect.titles.as_deref() == Some(line.trim()) {
            return Ok(());
        }
        let mut cells = std::mem::take(&mut self.parsed.cells);
        let separator = self.split(line, &mut cells);
        let result = separator.and_then(|separator| self.rewrite(&cells, separator));
        self.parsed.cells = cells;
        result
    }

    fn split(&self, line: &str, cells: &mut Cells) -> Result<u8, Error> {
        let [name, start, end] = self.dialect.columns;
        let mut separator = self.dialect.separator;
        cells.split(line, separator);
        let has_swallowed = cells.get(name).contains(['\t', ' ', ',', ';']);
        if self.dialect.columns == PLAIN && (has_swallowed || !cells.has_numbers(start, end)) {
            separator = cells.split_as_row(line).unwrap_or_else(|| {
                let likely = likely_separator(line);
                cells.split(line, likely);
                likely
            });
        }
        if !cells.has_numbers(start, end) || cells.get(name).is_empty() {
            return Err(self.malformed(line, cells));
        }
        // Between tabs or spaces a quote may be only a character, since BED has no quoting.
        if cells.has_open_quote && matches!(separator, b',' | b';') {
            return Err(Error::new(
                ErrorKind::Syntax,
                "a quoted cell does not end with its quote",
            )
            .advise("Close the quote, or take the line break out of the cell."));
        }
        Ok(separator)
    }

    fn rewrite(&mut self, cells: &Cells, separator: u8) -> Result<(), Error> {
        let [name, start, end] = self.dialect.columns.map(|column| cells.get(column));
        let notation = match separator {
            b';' => Notation::DecimalComma,
            _ => Notation::Table,
        };
        let start = parse_position(start, "start", notation)?;
        let end = parse_position(end, "end", notation)?;
        let place = self.find(name)?;

        let text = &mut self.parsed.rewritten;
        let name_start = text.len();
        text.push_str(name);
        let extra_start = text.len();
        let width = cells.filled_len().max(self.dialect.width.min(cells.len()));
        let columns = usize::from(self.dialect.has_row_names)..width;
        for column in columns.filter(|column| !self.dialect.columns.contains(column)) {
            text.push(CELL_MARK);
            text.push_str(cells.get(column));
        }
        let row = Row {
            start,
            name: span(name_start..extra_start),
            extra: span(extra_start..text.len()),
            is_rewritten: true,
        };
        self.parsed.push(row, end, name, place)
    }

    #[cold]
    fn malformed(&self, line: &str, cells: &Cells) -> Error {
        if let Some(format) = Foreign::of_row(line) {
            return format.refuse_as_bed();
        }
        let columns = ["name", "start", "end"]
            .into_iter()
            .zip(self.dialect.columns);
        let mut faults = columns.filter_map(|(role, column)| match cells.get(column) {
            "" => Some(format!("the row {} has no {role}", quote(line))),
            cell if role == "name" || is_numeric(cell) => None,
            cell => Some(format!("the {role} {} is not a number", quote(cell))),
        });
        let advice = if self.dialect.columns == PLAIN && cells.has_numbers(2, 3) {
            "If the first column holds row names, drop it (in R, row.names = FALSE)."
        } else if cells.len() < 3 && cells.get(0).contains(':') {
            "A BED row is name, start and end; give NAME:START-END as an argument instead."
        } else {
            "A row is name, start and end. Start any other line with '#', or remove it."
        };
        Error::new(ErrorKind::Syntax, faults.next().unwrap_or_default()).advise(advice)
    }
}

impl Parsed {
    /// Adds a row on the record at `place`, or counts it as skipped if there is none.
    #[inline(always)]
    fn push(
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

fn span(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}
