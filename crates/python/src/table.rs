//! Rows, sent to Python as columns, a small part of the table at a time.
//!
//! So the memory that grows with an answer is all Python's, and running out of it is a `MemoryError`.

use std::{io, mem};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use tasks::columns::{CellWriter, Cells, WordOnly, titles};
use tasks::{Error, Rows, Word};

use crate::job::Outlet;

/// A part is sent once it holds about this many bytes.
const PART_BYTES: usize = 1 << 19;

/// A column of strings, end to end.
#[derive(Default)]
struct Texts {
    text: String,
    /// Where each cell ends; `None` for a row that has no such cell.
    ends: Vec<Option<usize>>,
}

impl Texts {
    fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(Some(self.text.len()));
    }

    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        // Neighbours that are equal, as names mostly are, share one object.
        let (mut start, mut last) = (0, ("", PyString::new(py, "")));
        for &end in &self.ends {
            let Some(end) = end else {
                list.append(py.None())?;
                continue;
            };
            let cell = &self.text[mem::replace(&mut start, end)..end];
            if cell != last.0 {
                last = (cell, PyString::from_bytes(py, cell.as_bytes())?);
            }
            list.append(&last.1)?;
        }
        Ok(list)
    }
}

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

    #[inline(always)]
    fn with_texts(&mut self, title: &str, len: usize, push: impl FnOnce(&mut Texts)) {
        let bytes = len + size_of::<Option<usize>>();
        if let Column::Texts(texts) = self.column(title, bytes, || Column::Texts(Texts::default()))
        {
            push(texts);
        }
    }

    /// Hands over the rows, and keeps the columns for more.
    fn take(&mut self) -> Self {
        let emptied = |(title, column): &(String, Column)| {
            let empty = match column {
                Column::Texts(_) => Column::Texts(Texts::default()),
                Column::Numbers(_) => Column::Numbers(Vec::new()),
                Column::Fractions(_) => Column::Fractions(Vec::new()),
                Column::Extra(_) => Column::Extra(Vec::new()),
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
                        texts.ends.resize(self.rows, None);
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
        self.with_texts(title, text.len(), |texts| texts.push(text));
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
        self.with_texts(title, word.map_or(0, Word::len), |texts| {
            word.inspect(|word| spell(word, &mut texts.text));
            texts.ends.push(word.map(|_| texts.text.len()));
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
                columns[number].ends.resize(row, None);
                columns[number].push(cell);
                bytes += cell.len() + size_of::<Option<usize>>();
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
        cells.write(&mut self.part);
        (self.part.next, self.part.rows) = (0, self.part.rows + 1);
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
        let mut table = Table::after(part, self, &A::default());
        rows.try_for_each(|row| {
            head.write(&row, &mut table.part);
            table.push(&row.answer)
        })?;
        Ok(table.flush()?)
    }

    /// Sends only each row's word.
    pub(crate) fn send_words<'s>(
        &self,
        rows: Rows<'s, impl Into<Option<Word<'s>>>>,
    ) -> Result<(), Error> {
        let mut table = Table::like(self, &WordOnly::default());
        rows.try_for_each(|row| table.push(&WordOnly(row.answer.into())))?;
        Ok(table.flush()?)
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
