//! Rows, sent to Python as columns, a small part of the table at a time.
//!
//! So the memory that grows with an answer is all Python's, and running out of it is a `MemoryError`.

use std::{io, mem};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use tasks::columns::{CellWriter, Cells, WordOnly, titles};
use tasks::{Error, Listing, Rows, Word};

use crate::job::Outlet;
use crate::texts::Texts;

/// A part is sent once it holds about this many bytes.
const PART_BYTES: usize = 1 << 19;

/// The first part of an iterator's words has about this many bytes. Each later one has twice as many
/// as the last, up to a whole part, so an iterator that is hardly used holds little.
const FIRST_LISTED_BYTES: usize = 1 << 13;

enum Column {
    Texts(Texts),
    Numbers(Vec<i64>),
    Fractions(Vec<f64>),
    /// As many columns as the widest row so far has further cells.
    Extra(Vec<Texts>),
}

/// Some rows of a table. The first row that is written makes the columns.
#[derive(Default)]
struct Part {
    columns: Vec<(String, Column)>,
    /// The column that the next cell is for.
    next: usize,
    rows: usize,
    bytes: usize,
}

impl Part {
    #[inline(always)]
    fn column(&mut self, title: &str, bytes: usize, empty: fn() -> Column) -> &mut Column {
        if self.next == self.columns.len() {
            self.columns.push((title.into(), empty()));
        }
        (self.next, self.bytes) = (self.next + 1, self.bytes + bytes);
        &mut self.columns[self.next - 1].1
    }

    /// `push` returns the bytes of text that it has added.
    #[inline(always)]
    fn with_texts(&mut self, title: &str, push: impl FnOnce(&mut Texts) -> usize) {
        let empty = || Column::Texts(Texts::default());
        if let Column::Texts(texts) = self.column(title, Texts::CELL_BYTES, empty) {
            self.bytes += push(texts);
        }
    }

    /// Starts a row with the cells that the row above has in its first `count` columns.
    fn repeat(&mut self, count: usize) {
        for (_, column) in &mut self.columns[..count] {
            match column {
                Column::Texts(texts) => texts.repeat_last(),
                Column::Numbers(cells) => cells.extend_from_within(cells.len() - 1..),
                Column::Fractions(cells) => cells.extend_from_within(cells.len() - 1..),
                Column::Extra(columns) => {
                    let filled = columns.iter_mut().filter(|texts| texts.len() == self.rows);
                    filled.for_each(Texts::repeat_last);
                    self.bytes += columns.len() * Texts::CELL_BYTES;
                }
            }
        }
        (self.next, self.bytes) = (count, self.bytes + count * Texts::CELL_BYTES);
    }

    fn end_row(&mut self, cells: &impl Cells) {
        cells.write(self);
        (self.next, self.rows) = (0, self.rows + 1);
    }

    /// Hands over the rows, and keeps the columns for more.
    fn take(&mut self) -> Self {
        let emptied = |(title, column): &(String, Column)| {
            let empty = match column {
                Column::Texts(texts) => Column::Texts(texts.continued()),
                Column::Numbers(_) => Column::Numbers(Vec::new()),
                Column::Fractions(_) => Column::Fractions(Vec::new()),
                Column::Extra(all) => Column::Extra(all.iter().map(Texts::continued).collect()),
            };
            (title.clone(), empty)
        };
        let columns = self.columns.iter().map(emptied).collect();
        let next = Self {
            columns,
            ..Self::default()
        };
        mem::replace(self, next)
    }

    fn into_dict(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let dict = PyDict::new(py);
        for (title, column) in self.columns {
            match column {
                Column::Texts(texts) => dict.set_item(title, texts.to_list(py)?)?,
                Column::Numbers(cells) => dict.set_item(title, PyArray1::from_vec(py, cells))?,
                Column::Fractions(cells) => dict.set_item(title, PyArray1::from_vec(py, cells))?,
                Column::Extra(columns) => {
                    for (number, mut texts) in columns.into_iter().enumerate() {
                        texts.fill_to(self.rows);
                        dict.set_item(titles::extra(number), texts.to_list(py)?)?;
                    }
                }
            }
        }
        Ok(dict.into_any().unbind())
    }
}

// Every row of a table has the same kinds of cell, so each of these finds a column of its own kind.
impl CellWriter for Part {
    #[inline]
    fn text(&mut self, title: &str, text: &str) {
        self.with_texts(title, |texts| texts.push(text));
    }

    #[inline]
    fn number(&mut self, title: &str, number: u64) {
        let empty = || Column::Numbers(Vec::new());
        if let Column::Numbers(cells) = self.column(title, size_of::<i64>(), empty) {
            cells.push(number as i64);
        }
    }

    fn fraction(&mut self, title: &str, fraction: f64) {
        let empty = || Column::Fractions(Vec::new());
        if let Column::Fractions(cells) = self.column(title, size_of::<f64>(), empty) {
            cells.push(fraction);
        }
    }

    #[inline]
    fn word(&mut self, title: &str, word: Option<&Word<'_>>) {
        self.with_texts(title, |texts| match word {
            Some(word) => texts.push_with(|text| spell(word, text)),
            None => {
                texts.fill_to(texts.len() + 1);
                0
            }
        });
    }

    #[inline]
    fn extra<'c>(&mut self, cells: impl Iterator<Item = &'c str>) {
        let (row, mut bytes) = (self.rows, 0);
        if let Column::Extra(columns) = self.column("", 0, || Column::Extra(Vec::new())) {
            for (number, cell) in cells.enumerate() {
                if number == columns.len() {
                    columns.push(Texts::default());
                }
                columns[number].fill_to(row);
                bytes += columns[number].push(cell) + Texts::CELL_BYTES;
            }
        }
        self.bytes += bytes;
    }
}

/// Appends each symbol as the character of that number.
pub(crate) fn spell(word: &Word<'_>, text: &mut String) {
    word.for_each_symbol(|symbol| {
        text.push(char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER));
    });
}

/// A table on its way to Python. It sends at least one part, so that even an empty one has titles.
pub(crate) struct Table<'o> {
    outlet: &'o Outlet,
    part: Part,
}

impl<'o> Table<'o> {
    /// A table with the columns of the `blank` row.
    pub(crate) fn like(outlet: &'o Outlet, blank: &impl Cells) -> Self {
        Self::after(Part::default(), outlet, blank)
    }

    /// The same, after the columns that `part` has.
    fn after(mut part: Part, outlet: &'o Outlet, blank: &impl Cells) -> Self {
        blank.write(&mut part);
        part.take();
        Self { outlet, part }
    }

    /// Ends the row that is being written with these cells.
    pub(crate) fn push(&mut self, cells: &impl Cells) -> io::Result<()> {
        self.part.end_row(cells);
        if self.part.bytes < PART_BYTES {
            return Ok(());
        }
        self.flush()
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        let part = self.part.take();
        self.outlet.send_with(move |py| part.into_dict(py))
    }
}

impl Outlet {
    /// Sends each row's range and answer.
    pub(crate) fn send_rows<A: Cells + Default>(&self, rows: Rows<'_, A>) -> Result<(), Error> {
        let (head, mut part) = (rows.head(), Part::default());
        head.write_blank(0, &mut part);
        let head_columns = part.next;
        let mut table = Table::after(part, self, &A::default());
        // The cells of a range or an allele may be long, so they are not read again for each word.
        rows.try_for_each_run(|run| {
            (run.iter().enumerate()).try_for_each(|(number, row)| {
                match number > 0 && table.part.rows > 0 {
                    true => table.part.repeat(head_columns),
                    false => head.write(row, &mut table.part),
                }
                table.push(&row.answer)
            })
        })?;
        Ok(table.flush()?)
    }

    /// Sends only each row's word.
    pub(crate) fn send_words(&self, rows: Rows<'_, Option<Word<'_>>>) -> Result<(), Error> {
        let mut table = Table::like(self, &WordOnly::default());
        rows.try_for_each(|row| table.push(&WordOnly(row.answer)))?;
        Ok(table.flush()?)
    }

    /// Sends the words a part at a time, each when the caller asks for it.
    pub(crate) fn send_listing(&self, words: Listing) -> Result<(), Error> {
        self.send_listed(words, FIRST_LISTED_BYTES)
    }

    fn send_listed(&self, mut words: Listing, bytes: usize) -> Result<(), Error> {
        let mut table = Table::like(self, &WordOnly::default());
        let has_more = words.take_while(|word| {
            table.part.end_row(&WordOnly(Some(word)));
            table.part.bytes < bytes
        })?;
        table.flush()?;
        if has_more {
            self.pause(move |outlet| outlet.send_listed(words, PART_BYTES.min(2 * bytes)))?;
        }
        Ok(())
    }

    /// Sends rows that are about no range.
    pub(crate) fn send_list<R: Cells>(
        &self,
        blank: &R,
        mut rows: impl Iterator<Item = R>,
    ) -> Result<(), Error> {
        let mut table = Table::like(self, blank);
        rows.try_for_each(|row| table.push(&row))?;
        Ok(table.flush()?)
    }
}
