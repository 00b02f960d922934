//! The grammar of GFF3, and of GFF 2 and GTF, which differ from it only inside the attributes.
//!
//! ```text
//! chr1  source  gene  11  90  .  -  phase  ID=g1    counts from 1, and includes its end
//! chr1  10  90  gene  .  -  ID=g1                   the row that it becomes
//! ```

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::cells::{Cells, SEPARATORS};
use super::parsed::Row;
use super::parser::Parser;
use super::remarks::is_remark;
use super::strand::{is_reverse, strand_cell};
use super::tally::Tally;
use super::titles::Titles;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};
use crate::names::{backwards, position_zero};
use crate::number::{MISSING, Notation, is_numeric, parse_position};

const SEQID: usize = 0;
const SOURCE: usize = 1;
const TYPE: usize = 2;
const START: usize = 3;
const END: usize = 4;
const SCORE: usize = 5;
const STRAND: usize = 6;
const PHASE: usize = 7;
const ATTRIBUTES: usize = 8;

#[derive(Debug)]
pub(super) struct Gff {
    /// A row of titles, which a spreadsheet's user may have added.
    titles: Option<String>,
    /// The features that are skipped because they cross the origin.
    crossing: Tally,
}

impl Gff {
    /// `None` unless the file declares its version, or its first row is GFF's titles, or that row is
    /// a feature and none of the `comments` above it titles its columns otherwise.
    pub(super) fn of<'c>(
        comments: impl Iterator<Item = &'c str>,
        first_row: &str,
        is_declared: bool,
    ) -> Option<Self> {
        let are_own = |titles: &Titles| {
            // pyranges has the same columns, but counts from 0 and titles the first `Chromosome`.
            let is_name_own = matches!(titles.key(SEQID), "seqid" | "seqname")
                || titles.key(SEQID) != "chromosome"
                    && matches!(titles.key(PHASE), "phase" | "frame");
            (is_declared || is_name_own && titles.key(SOURCE) == "source")
                && (titles.key(START), titles.key(END)) == ("start", "end")
        };
        let is_titles = Titles::of(first_row).is_some_and(|titles| are_own(&titles));
        let mut others = comments
            .filter_map(Titles::of)
            .filter(|titles| !are_own(titles));
        let mut cells = Cells::default();
        let is_feature = split(first_row, &mut cells).is_some() && {
            // Attributes such as `color=255,0,0` make a row too, whose name is most of the line.
            let mut row = Cells::default();
            let is_row =
                row.split_as_row(first_row).is_some() && row.get(0).len() <= cells.get(SEQID).len();
            let phase = cells.get(PHASE);
            is_reverse(cells.get(STRAND)).is_ok()
                && (["0", "1", "2", ".", ""].contains(&phase) || MISSING.contains(&phase))
                && !is_row
                && !others
                    .any(|titles| titles.cells.len() == cells.len() && titles.columns().is_some())
        };
        (is_declared || is_titles || is_feature).then(|| Self {
            titles: is_titles.then(|| first_row.trim().to_owned()),
            crossing: Tally::default(),
        })
    }

    pub(super) fn notice(&self, file: &str) -> Option<Notice> {
        let message = "a feature that crosses the origin or the end of its record is skipped";
        self.crossing.notice(file, message)
    }
}

/// Splits a line at the first separator under which it has a feature's columns. One number is
/// enough to tell them, so that the other's fault can be named.
fn split(line: &str, cells: &mut Cells) -> Option<u8> {
    SEPARATORS.into_iter().find(|&separator| {
        cells.split(line, separator);
        let is_number = |column| is_numeric(cells.get(column));
        cells.len() > PHASE && (is_number(START) || is_number(END)) && !is_number(TYPE)
    })
}

impl Parser<'_, '_, Gff> {
    pub(super) fn lines(&mut self, text: &str) -> Result<()> {
        let mut cells = Cells::default();
        for line in text.split_terminator('\n') {
            if !is_remark(line) && self.dialect.titles.as_deref() != Some(line.trim()) {
                let separator = split(line, &mut cells).ok_or_else(|| no_feature(line))?;
                cells.check_quotes(separator)?;
                self.feature(&cells, separator)?;
            }
            self.line += 1;
        }
        Ok(())
    }

    fn feature(&mut self, cells: &Cells, separator: u8) -> Result<()> {
        let notation = Notation::between(separator);
        let first = parse_position(cells.get(START), "start", notation)?;
        let end = parse_position(cells.get(END), "end", notation)?;
        if first == 0 {
            return Err(position_zero("GFF counts from 1"));
        }
        if first > end {
            return Err(backwards(first, end));
        }
        let name = self.unescaped(cells.get(SEQID));
        let place = self.find(&name)?;
        // GFF3 writes a feature that crosses the origin with the record's length added to its end.
        if let Some(place) = place.filter(|place| first <= place.len && end > place.len) {
            if self.options.skips_missing {
                self.dialect.crossing.add(self.line);
                return Ok(());
            }
            let error = place.past_the_end(&name, "end", end);
            return Err(error.with_advice(Advice::SplitOrSkip));
        }
        let attributes = attributes(cells, separator);
        let extra = [
            cells.get(TYPE),
            cells.get(SCORE),
            cells.get(STRAND),
            &attributes,
        ];
        let extra = extra.map(|cell| if cell.is_empty() { "." } else { cell });
        let row = Row {
            is_reverse: self.options.is_stranded
                && is_reverse(strand_cell(cells.iter(), STRAND, None)?)?,
            ..self.parsed.rewrite(&name, first - 1, extra)
        };
        self.parsed.push(row, end, &name, place)
    }

    /// GFF3 writes odd characters as `%2C`. GTF does not, so a record's name as it stands wins.
    fn unescaped<'c>(&self, seqid: &'c str) -> Cow<'c, str> {
        if !seqid.contains('%') || self.names.knows(seqid) {
            return seqid.into();
        }
        percent_decode_str(seqid).decode_utf8_lossy()
    }
}

/// The rest of the line, since attributes hold the spaces, commas and semicolons that may part it.
fn attributes(cells: &Cells, separator: u8) -> Cow<'_, str> {
    match cells.filled_len() {
        len if len <= ATTRIBUTES + 1 => cells.get(ATTRIBUTES).into(),
        len => {
            let pieces: Vec<_> = cells.iter().take(len).skip(ATTRIBUTES).collect();
            pieces.join(&char::from(separator).to_string()).into()
        }
    }
}

#[cold]
fn no_feature(line: &str) -> Error {
    let cause = format!("the line {} is no GFF feature", quote(line));
    Error::new(ErrorKind::Syntax, cause)
        .advise("A feature is name, source, type, start, end, score, strand, phase and attributes.")
}
