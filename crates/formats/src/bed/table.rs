//! The grammar of BED and of the tables that stand for it. A plain row takes a short cut, and any
//! other the full rules.

use super::cells::{Cells, likely_separator};
use super::dialect::Dialect;
use super::parsed::{Row, span};
use super::parser::Parser;
use super::plain_row::PlainRow;
use super::remarks::{is_instruction, is_remark};
use super::strand::{is_reverse, strand_cell};
use super::titles::PLAIN;
use crate::error::{Error, ErrorKind, quote};
use crate::foreign::Foreign;
use crate::names::Place;
use crate::number::{Notation, is_numeric, parse_position};
use crate::region::ExtraCells;

impl Parser<'_, '_, Dialect> {
    pub(super) fn lines(&mut self, text: &str) -> Result<(), Error> {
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
                    is_reverse: self.options.is_stranded
                        && self.is_reverse(ExtraCells(&text[plain.extra.clone()]))?,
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

    #[inline(never)]
    fn any_line(&mut self, line: &str) -> Result<(), Error> {
        let is_titles = self.dialect.titles.as_deref() == Some(line.trim());
        if is_titles || is_remark(line) && self.skips_remark(line) {
            return Ok(());
        }
        let mut cells = std::mem::take(&mut self.parsed.cells);
        let separator = self.split(line, &mut cells);
        let result = separator.and_then(|separator| self.rewrite(&cells, separator));
        self.parsed.cells = cells;
        result
    }

    /// Where the record's name is not the first cell, any text may be, so a row can look like a
    /// remark. One that starts with `track 1` is kept. One that starts with `#` may as well have been
    /// commented out, and so is skipped, with a notice.
    fn skips_remark(&self, line: &str) -> bool {
        let [name, start, end] = self.dialect.columns;
        let is_row = name > 0 && {
            let cells = Cells::of(line, self.dialect.separator);
            cells.has_numbers(start, end) && self.names.knows(cells.get(name))
        };
        if is_row {
            if is_instruction(line) {
                return false;
            }
            self.dialect.commented_rows.add(self.line);
        }
        true
    }

    fn split(&self, line: &str, cells: &mut Cells) -> Result<u8, Error> {
        let [name, start, end] = self.dialect.columns;
        let is_plain = self.dialect.columns == PLAIN;
        let own = is_plain.then(|| cells.split_as_row(line)).flatten();
        let separator = own.unwrap_or_else(|| {
            let separator = if is_plain {
                likely_separator(line)
            } else {
                self.dialect.separator
            };
            cells.split(line, separator);
            separator
        });
        if !cells.has_numbers(start, end) || cells.get(name).is_empty() {
            return Err(self.malformed(line, cells));
        }
        cells.check_quotes(separator)?;
        Ok(separator)
    }

    fn rewrite(&mut self, cells: &Cells, separator: u8) -> Result<(), Error> {
        let [name, start, end] = self.dialect.columns.map(|column| cells.get(column));
        let notation = Notation::between(separator);
        let start = parse_position(start, "start", notation)?;
        let end = parse_position(end, "end", notation)?;
        let place = self.find(name)?;

        let width = match separator {
            b',' | b';' => cells.filled_len().max(self.dialect.width.min(cells.len())),
            _ => cells.len(),
        };
        let columns = usize::from(self.dialect.has_row_names)..width;
        let extra = columns.filter(|column| !self.dialect.columns.contains(column));
        let extra = extra.map(|column| cells.get(column));
        let row = Row {
            is_reverse: self.options.is_stranded && self.is_reverse(extra.clone())?,
            ..self.parsed.rewrite(name, start, extra)
        };
        self.parsed.push(row, end, name, place)
    }

    #[inline(never)]
    fn is_reverse<'c>(&self, extra: impl Iterator<Item = &'c str>) -> Result<bool, Error> {
        let strand = self
            .dialect
            .strand
            .map(|column| strand_cell(extra, column, self.dialect.titled));
        let strand = strand.transpose()?.unwrap_or_default();
        if strand == "1" && self.dialect.titled.is_none() {
            self.dialect.strands_of_one.add(self.line);
        }
        is_reverse(strand)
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
            "If the first column holds row names or UCSC's bins, drop it, or give the columns titles."
        } else if cells.len() < 3 && cells.get(0).contains(':') {
            "A BED row is name, start and end; give NAME:START-END as an argument instead."
        } else {
            "A row is name, start and end. Start any other line with '#', or remove it."
        };
        Error::new(ErrorKind::Syntax, faults.next().unwrap_or_default()).advise(advice)
    }
}
