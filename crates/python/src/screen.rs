//! The job that looks for words in reads.

use std::path::PathBuf;

use pyo3::prelude::*;
use tasks::formats::WordColumns;
use tasks::{ReadCount, Screen, WordList};

use crate::arguments::{self, Input, Reading, choose};
use crate::errors::exception;
use crate::job::Job;
use crate::table::Table;

#[derive(FromPyObject)]
pub(crate) enum Words {
    File(PathBuf),
    /// A label and a word for each row.
    Rows(Vec<(String, String)>),
}

/// `Screening` of `_screen.py`.
#[derive(FromPyObject)]
pub(crate) struct Screening {
    rows: String,
    paired: bool,
    matched: Vec<PathBuf>,
    unmatched: Vec<PathBuf>,
    min_hits: u64,
}

#[derive(Clone, Copy)]
enum By {
    Word,
    Label,
    Read,
}

#[pyfunction]
pub(crate) fn screen(
    words: Words,
    reads: Vec<Input<'_>>,
    screening: Screening,
    reading: Reading,
) -> PyResult<Job> {
    let views = [
        ("by_word", By::Word),
        ("by_label", By::Label),
        ("by_read", By::Read),
    ];
    let by = choose("rows", &screening.rows, &views)?;
    let words = match words {
        Words::File(path) => WordList::open(path).map_err(exception)?,
        Words::Rows(rows) => WordList::labelled(rows),
    };
    let screen = Screen::new(words, arguments::inputs(reads)?)
        .paired(screening.paired)
        .matched(screening.matched)
        .unmatched(screening.unmatched)
        .min_hits(screening.min_hits);
    Job::start(reading.settings()?, move |settings, outlet| match by {
        By::Word => {
            let counts = screen.by_word(settings)?;
            outlet.send_list(&counts.blank(), counts.iter())
        }
        By::Label => {
            let counts = screen.by_label(settings)?;
            outlet.send_list(&counts.blank(), counts.iter())
        }
        By::Read => {
            let mut table = Table::like(outlet, &ReadCount::default());
            screen.by_read(settings, |read| table.push(&read))?;
            Ok(table.flush()?)
        }
    })
}

/// The place of the words in a table with these titles and this first row, as in a file.
#[pyfunction]
pub(crate) fn word_column(titles: Vec<String>, row: Vec<String>) -> PyResult<usize> {
    WordColumns::word_among(&titles, &row).map_err(|error| exception(error.into()))
}
