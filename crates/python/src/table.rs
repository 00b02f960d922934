//! Rows, sent to Python as columns, a small part of the table at a time.
//!
//! So the memory that grows with an answer is all Python's, and running out of it is a `MemoryError`.

use std::{io, mem};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use tasks::{Error, Row, Rows, Word};

use crate::job::Outlet;

/// A part is sent once it holds about this many bytes.
const PART_BYTES: usize = 1 << 19;

/// The columns of a table.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// Whether it starts with `name`, `start`, `end` and the further cells of a file's row.
    pub(crate) has_places: bool,
    /// The titles of those cells. Any others are `extra1`, `extra2` and so on.
    pub(crate) extras: &'static [&'static str],
    /// The titles of the answer. All are numbers but `word`.
    pub(crate) answers: &'static [&'static str],
}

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

#[derive(Default)]
struct Part {
    names: Texts,
    starts: Vec<i64>,
    ends: Vec<i64>,
    extras: Vec<Texts>,
    /// The answers' numbers, a column for each.
    numbers: [Vec<i64>; 3],
    words: Texts,
    bytes: usize,
}

impl Part {
    fn push_place<A>(&mut self, row: &Row<'_, A>) {
        for (column, cell) in row.extra.clone().enumerate() {
            if column == self.extras.len() {
                self.extras.push(Texts::default());
            }
            self.extras[column].ends.resize(self.starts.len(), None);
            self.extras[column].push(cell);
            self.bytes += cell.len() + size_of::<Option<usize>>();
        }
        self.names.push(row.name);
        self.starts.push(row.start as i64);
        self.ends.push(row.end as i64);
        self.bytes += row.name.len() + 2 * size_of::<i64>();
    }

    fn into_columns(mut self, py: Python<'_>, layout: Layout) -> PyResult<Py<PyAny>> {
        let (columns, rows) = (PyDict::new(py), self.starts.len());
        if layout.has_places {
            columns.set_item("name", self.names.to_list(py)?)?;
            columns.set_item("start", PyArray1::from_vec(py, self.starts))?;
            columns.set_item("end", PyArray1::from_vec(py, self.ends))?;
        }
        let extras = self.extras.len().max(layout.extras.len());
        self.extras.resize_with(extras, Texts::default);
        for (number, cells) in self.extras.iter_mut().enumerate() {
            let title = match layout.extras.get(number) {
                Some(&title) => title.to_owned(),
                None => format!("extra{}", number + 1),
            };
            cells.ends.resize(rows, None);
            columns.set_item(title, cells.to_list(py)?)?;
        }
        let mut numbers = self.numbers.into_iter();
        for &title in layout.answers {
            match title {
                "word" => columns.set_item(title, self.words.to_list(py)?)?,
                _ => columns.set_item(title, numbers.next().map(|n| PyArray1::from_vec(py, n)))?,
            }
        }
        Ok(columns.into_any().unbind())
    }
}

/// Takes the cells of one row's answer, in the order of [`Layout::answers`].
pub(crate) struct Answer<'p> {
    part: &'p mut Part,
    numbers: usize,
}

impl Answer<'_> {
    pub(crate) fn number(&mut self, number: u64) -> &mut Self {
        self.part.numbers[self.numbers].push(number as i64);
        self.part.bytes += size_of::<i64>();
        self.numbers += 1;
        self
    }

    pub(crate) fn word(&mut self, word: &Word<'_>) -> &mut Self {
        let words = &mut self.part.words;
        spell(word, &mut words.text);
        words.ends.push(Some(words.text.len()));
        self.part.bytes += word.len() + size_of::<Option<usize>>();
        self
    }

    pub(crate) fn no_word(&mut self) -> &mut Self {
        self.part.words.ends.push(None);
        self.part.bytes += size_of::<Option<usize>>();
        self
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
    layout: Layout,
    outlet: &'o Outlet,
    part: Part,
}

impl<'o> Table<'o> {
    pub(crate) fn new(layout: Layout, outlet: &'o Outlet) -> Self {
        let part = Part::default();
        Self {
            layout,
            outlet,
            part,
        }
    }

    pub(crate) fn send<A>(
        mut self,
        rows: Rows<'_, A>,
        write: impl Fn(A, &mut Answer<'_>) + Sync,
    ) -> Result<(), Error> {
        rows.try_for_each(|row| {
            if self.layout.has_places {
                self.part.push_place(&row);
            }
            self.push(row.answer, &write)
        })?;
        Ok(self.flush()?)
    }

    /// For answers that are about no range.
    pub(crate) fn send_list<A>(
        mut self,
        mut answers: impl Iterator<Item = A>,
        write: impl Fn(A, &mut Answer<'_>),
    ) -> Result<(), Error> {
        answers.try_for_each(|answer| self.push(answer, &write))?;
        Ok(self.flush()?)
    }

    fn push<A>(&mut self, answer: A, write: &impl Fn(A, &mut Answer<'_>)) -> io::Result<()> {
        let part = &mut self.part;
        write(answer, &mut Answer { part, numbers: 0 });
        if self.part.bytes < PART_BYTES {
            return Ok(());
        }
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let (part, layout) = (mem::take(&mut self.part), self.layout);
        self.outlet
            .send_with(move |py| part.into_columns(py, layout))
    }
}
