//! A column of strings, in which equal neighbours become one Python object.

use std::mem;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

/// A cell of this many bytes is also shared with the next parts of its table.
const LONG: usize = 1 << 10;

#[derive(Default)]
pub(crate) struct Texts {
    /// The short cells, end to end.
    text: String,
    cells: Vec<Cell>,
    /// In order.
    long_cells: Vec<Arc<LongCell>>,
    /// It may be one of an earlier part.
    last_long: Option<Arc<LongCell>>,
}

enum Cell {
    Missing,
    /// The same as the cell above it.
    Repeated,
    /// Where it ends in the text.
    Short(usize),
    Long,
}

struct LongCell {
    text: String,
    object: OnceLock<Py<PyString>>,
}

impl Texts {
    /// The bytes that any cell takes, beside its text.
    pub(crate) const CELL_BYTES: usize = size_of::<Cell>();

    /// An empty column that continues this one.
    pub(crate) fn continued(&self) -> Self {
        Self {
            last_long: self.last_long.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Returns the bytes of text that it has copied.
    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> usize {
        if text.len() < LONG {
            return self.push_with(|all| all.push_str(text));
        }
        let known = self.last_long.take().filter(|last| last.text == text);
        let copied = if known.is_some() { 0 } else { text.len() };
        let cell = known.unwrap_or_else(|| {
            let (text, object) = (text.into(), OnceLock::new());
            Arc::new(LongCell { text, object })
        });
        self.long_cells
            .push(Arc::clone(self.last_long.insert(cell)));
        self.cells.push(Cell::Long);
        copied
    }

    /// Adds the cell that `append` writes, and returns its bytes.
    #[inline]
    pub(crate) fn push_with(&mut self, append: impl FnOnce(&mut String)) -> usize {
        let start = self.text.len();
        append(&mut self.text);
        self.cells.push(Cell::Short(self.text.len()));
        self.text.len() - start
    }

    pub(crate) fn repeat_last(&mut self) {
        self.cells.push(Cell::Repeated);
    }

    /// Adds `None` until it has so many `rows`.
    pub(crate) fn fill_to(&mut self, rows: usize) {
        self.cells.resize_with(rows, || Cell::Missing);
    }

    pub(crate) fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (list, mut long_cells) = (PyList::empty(py), self.long_cells.iter());
        let (mut start, mut last_short, mut object) = (0, None, py.None().into_bound(py));
        for cell in &self.cells {
            match *cell {
                Cell::Repeated => {}
                Cell::Missing => (last_short, object) = (None, py.None().into_bound(py)),
                Cell::Short(end) => {
                    let text = &self.text[mem::replace(&mut start, end)..end];
                    if last_short.replace(text) != Some(text) {
                        object = PyString::from_bytes(py, text.as_bytes())?.into_any();
                    }
                }
                Cell::Long => {
                    let cell = long_cells.next().expect("each long cell has its text");
                    (last_short, object) = (None, cell.object(py)?.into_any());
                }
            }
            list.append(&object)?;
        }
        Ok(list)
    }
}

impl LongCell {
    fn object<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        if let Some(object) = self.object.get() {
            return Ok(object.bind(py).clone());
        }
        let object = PyString::from_bytes(py, self.text.as_bytes())?;
        Ok(self.object.get_or_init(|| object.unbind()).bind(py).clone())
    }
}
