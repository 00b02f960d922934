//! The two quick calls, which run on the caller's thread: one range, and arrays of ranges.

use numpy::PyReadwriteArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tasks::RangeColumns;

use crate::arguments::{Columns, cells};
use crate::errors::exception;
use crate::table::spell;
use crate::{threads, wording};

/// Rows between two looks for Ctrl-C: a fraction of a second, even for the slowest engine.
const ROWS_AT_A_TIME: usize = 1 << 19;

#[pyclass(frozen, module = "isaw._native")]
pub(crate) struct Lookup(pub(crate) tasks::Lookup);

#[pymethods]
impl Lookup {
    fn width(&self) -> usize {
        self.0.width()
    }

    fn take_notice(&self) -> Option<String> {
        self.0.take_notice().as_ref().map(wording::notice)
    }

    /// It keeps the GIL, since letting go would take longer than the query.
    fn shortest_absent_word(
        &self,
        name: &str,
        start: usize,
        end: Option<usize>,
    ) -> PyResult<String> {
        let word = self
            .0
            .shortest_absent_word(name, start, end)
            .map_err(exception)?;
        let mut text = String::with_capacity(word.len());
        spell(&word, &mut text);
        Ok(text)
    }

    /// Python allocates the two results, with `width` symbols for each row.
    fn fill(
        &self,
        py: Python<'_>,
        columns: Columns<'_>,
        skip_missing: bool,
        mut lengths: PyReadwriteArray1<'_, i64>,
        mut symbols: PyReadwriteArray1<'_, u32>,
    ) -> PyResult<()> {
        let names = Vec::from_iter(columns.names.iter().map(|name| &**name));
        let (numbers, is_reverse) = (cells(&columns.name_numbers)?, cells(&columns.is_reverse)?);
        let (starts, ends) = (columns.starts.as_slice()?, cells(&columns.ends)?);
        let ends = ends.ok_or_else(|| PyValueError::new_err("the ends are missing"))?;

        let lengths = lengths.as_slice_mut()?.chunks_mut(ROWS_AT_A_TIME);
        let symbols = (symbols.as_slice_mut()?).chunks_mut(ROWS_AT_A_TIME * self.0.width());
        for (part, (lengths, symbols)) in lengths.zip(symbols).enumerate() {
            let first_row = part * ROWS_AT_A_TIME;
            let rows = first_row..first_row + lengths.len();
            let ranges = RangeColumns {
                names: &names,
                name_numbers: numbers.map(|numbers| &numbers[rows.clone()]),
                starts: &starts[rows.clone()],
                ends: &ends[rows.clone()],
                is_reverse: is_reverse.map(|is_reverse| &is_reverse[rows]),
                first_row,
                skip_missing,
            };
            py.detach(|| {
                threads::run(|| self.0.fill(ranges, lengths, symbols).map_err(exception))
            })?;
            py.check_signals()?;
        }
        Ok(())
    }
}
