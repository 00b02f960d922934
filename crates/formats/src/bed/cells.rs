//! Cuts one line into cells.

use std::ops::Range;

use crate::error::{Error, ErrorKind, Result};
use crate::number::is_numeric;

/// A space stands for any run of spaces and tabs.
pub(crate) const SEPARATORS: [u8; 4] = *b"\t;, ";

/// The cells of a line, without quotes and the spaces around them. The buffers serve many lines.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    text: String,
    spans: Vec<Range<usize>>,
    /// Whether a cell starts with a quote and does not end with its partner.
    has_open_quote: bool,
}

impl Cells {
    pub(crate) fn of(line: &str, separator: u8) -> Self {
        let mut cells = Self::default();
        cells.split(line, separator);
        cells
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// A cell past the last is empty.
    pub(crate) fn get(&self, column: usize) -> &str {
        (self.spans.get(column)).map_or("", |span| &self.text[span.clone()])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }

    pub(crate) fn push(&mut self, cell: &str) {
        self.spans.push(0..0);
        self.replace(self.len() - 1, cell);
    }

    /// Lengthens the cell that was pushed last.
    pub(crate) fn extend_last(&mut self, more: &str) {
        self.text.push_str(more);
        if let Some(span) = self.spans.last_mut() {
            span.end = self.text.len();
        }
    }

    /// A cell past the last stays empty.
    pub(crate) fn replace(&mut self, column: usize, cell: &str) {
        if let Some(span) = self.spans.get_mut(column) {
            *span = self.text.len()..self.text.len() + cell.len();
            self.text.push_str(cell);
        }
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.spans.truncate(len);
        if len == 0 {
            self.text.clear();
        }
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn filled_len(&self) -> usize {
        let last = self.spans.iter().rposition(|span| !span.is_empty());
        last.map_or(0, |last| last + 1)
    }

    pub(crate) fn has_numbers(&self, start: usize, end: usize) -> bool {
        is_numeric(self.get(start)) && is_numeric(self.get(end))
    }

    /// Between tabs or spaces a quote may be only a character, since BED has no quoting.
    pub(crate) fn check_quotes(&self, separator: u8) -> Result<()> {
        if !self.has_open_quote || !matches!(separator, b',' | b';') {
            return Ok(());
        }
        let cause = "a quoted cell does not end with its quote";
        Err(Error::new(ErrorKind::Syntax, cause)
            .advise("Close the quote, or take the line break out of the cell."))
    }

    pub(crate) fn split(&mut self, line: &str, separator: u8) {
        self.text.clear();
        self.spans.clear();
        self.has_open_quote = false;
        let separates = |byte: u8| byte == separator || separator == b' ' && byte == b'\t';
        let pads = |c: char| c.is_whitespace() && (c != '\t' || separator != b'\t');
        let mut rest = line;
        loop {
            rest = rest.trim_start_matches(pads);
            if separator == b' ' && rest.is_empty() {
                return;
            }
            let start = self.text.len();
            // No quote reaches past a tab that parts cells.
            let tab = (separator == b'\t').then(|| memchr::memchr(b'\t', rest.as_bytes()));
            let reach = tab.flatten().unwrap_or(rest.len());
            // CSV doubles a quote inside a cell, and R's `write.table` puts a backslash before it.
            let quoted = ["\"\"", "\\\""].into_iter().find_map(|escape| {
                self.text.truncate(start);
                let after = self.push_quoted(&rest[..reach], escape)?;
                let after = &rest[reach - after.len()..];
                let ends = |text: &str| text.bytes().next().is_none_or(separates);
                (ends(after) || ends(after.trim_start_matches(pads))).then_some(after)
            });
            self.has_open_quote |= quoted.is_none() && rest.starts_with('"');
            let cell = quoted.unwrap_or(rest);
            let len = cell.bytes().position(separates).unwrap_or(cell.len());
            if quoted.is_none() {
                self.text.truncate(start);
                self.text.push_str(cell[..len].trim_end_matches(pads));
            }
            self.spans.push(start..self.text.len());
            match cell.get(len + 1..) {
                Some(after) => rest = after,
                None => return,
            }
        }
    }

    /// Appends what stands between the quotes that `cell` starts with, and returns what follows.
    fn push_quoted<'a>(&mut self, cell: &'a str, escape: &str) -> Option<&'a str> {
        let mut rest = cell.strip_prefix('"')?;
        loop {
            let next = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\'))?;
            self.text.push_str(&rest[..next]);
            rest = &rest[next..];
            let (character, len) = match rest.as_bytes()[0] {
                _ if rest.starts_with(escape) => ('"', escape.len()),
                b'"' => return Some(&rest[1..]),
                _ => ('\\', 1),
            };
            self.text.push(character);
            rest = &rest[len..];
        }
    }

    /// Splits a line at the separator under which it starts with a name and two numbers. If
    /// several do, the shortest name wins: a longer one has swallowed the true columns.
    pub(super) fn split_as_row(&mut self, line: &str) -> Option<u8> {
        let mut best: Option<(usize, u8)> = None;
        // A space stands for tabs too, so it is tried on any line.
        let occurs = |&separator: &u8| separator == b' ' || line.as_bytes().contains(&separator);
        for separator in SEPARATORS.into_iter().filter(occurs) {
            self.split(line, separator);
            let name = self.get(0);
            if !self.has_numbers(1, 2) {
                continue;
            }
            if best.is_none() && !name.bytes().any(|byte| SEPARATORS.contains(&byte)) {
                return Some(separator);
            }
            if best.is_none_or(|(least, _)| name.len() < least) {
                best = Some((name.len(), separator));
            }
        }
        let (_, separator) = best?;
        self.split(line, separator);
        Some(separator)
    }
}

/// The separator that a line seems to use, whatever its cells hold.
pub(super) fn likely_separator(line: &str) -> u8 {
    let gives_columns = |&separator: &u8| Cells::of(line, separator).len() >= 3;
    SEPARATORS.into_iter().find(gives_columns).unwrap_or(b' ')
}
