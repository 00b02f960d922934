//! An index or a word set: its facts, and the jobs that start from it.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use tasks::isaw::WordSet;
use tasks::{Error, Settings};

use crate::arguments::{Counted, Criteria, Selection, Variants};
use crate::errors::exception;
use crate::job::{Job, Outlet};
use crate::lookup::Lookup;
use crate::questions::{Lengths, Question, Scoring, SpecificQuestion};

#[pyclass(frozen, module = "isaw._native")]
pub(crate) struct Source(pub(crate) tasks::Source);

pub(crate) fn not_a_set() -> PyErr {
    PyValueError::new_err("this is not a word set")
}

impl Source {
    /// The same source, with any bound on its working `memory`.
    fn within(&self, memory: Option<u64>) -> Self {
        let bound = memory
            .into_iter()
            .fold(Settings::default(), Settings::memory);
        Self(self.0.watched_by(&bound))
    }

    fn job(
        &self,
        work: impl FnOnce(&tasks::Source, &Outlet) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Job> {
        let source = self.0.watched_by(&Settings::default());
        Job::start(Settings::default(), move |watch, outlet| {
            work(&source.watched_by(watch), outlet)
        })
    }

    fn set(&self) -> PyResult<&WordSet> {
        self.0.word_set().ok_or_else(not_a_set)
    }
}

#[pymethods]
impl Source {
    fn alphabet(&self) -> String {
        self.0.alphabet().kind().to_string()
    }

    /// An index that Rust built over numbers may have symbols that no string can hold.
    fn letters(&self) -> Option<String> {
        let symbols = self.0.alphabet().symbols().iter();
        symbols.map(|&symbol| char::from_u32(symbol)).collect()
    }

    fn strands(&self) -> String {
        self.0.strands().to_string()
    }

    fn engine(&self) -> &'static str {
        self.0.engine().name()
    }

    fn is_word_set(&self) -> bool {
        self.0.word_set().is_some()
    }

    /// The number of records, and their total length.
    fn extent(&self) -> PyResult<(usize, usize)> {
        let records = self.0.text().map_err(exception)?.records();
        let lengths = records.map(|record| record.range().len());
        Ok((lengths.len(), lengths.fold(0, usize::saturating_add)))
    }

    /// Each name with the length of the first record that has it.
    fn records<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let records = PyDict::new(py);
        for record in self.0.text().map_err(exception)?.records() {
            if !records.contains(record.name())? {
                records.set_item(record.name(), record.range().len())?;
            }
        }
        Ok(records)
    }

    /// A word set's length, mismatches, positions and bytes.
    fn set_facts(&self) -> PyResult<(usize, usize, u64, usize)> {
        let set = self.set()?;
        Ok((
            set.length(),
            set.mismatches(),
            set.positions(),
            set.size_in_bytes(),
        ))
    }

    fn set_shortest_absent_length(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        let set = self.set()?;
        Ok(py.detach(|| set.shortest_absent_word().map(|word| word.len())))
    }

    fn contains(&self, word: &str) -> PyResult<bool> {
        let symbols = Vec::from_iter(word.chars().map(u32::from));
        (self.set()?.contains(&symbols)).map_err(|error| exception(error.into()))
    }

    fn has_same_words(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        let (set, other) = (self.set()?, other.set()?);
        Ok(py.detach(|| set.has_same_words(other)))
    }

    /// An index's breaks, the length of its shortest absent words, and its bytes.
    fn index_facts(&self) -> PyResult<Job> {
        self.job(|source, outlet| {
            let info = source.info()?;
            Ok(outlet.send((info.breaks, info.shortest_absent_length, info.bytes))?)
        })
    }

    fn lookup(&self) -> PyResult<Job> {
        self.job(|source, outlet| Ok(outlet.send(Lookup(source.lookup()?))?))
    }

    fn save(&self, path: PathBuf) -> PyResult<Job> {
        self.job(|source, _| source.save(path))
    }

    fn to_bytes(&self) -> PyResult<Job> {
        self.job(|source, outlet| {
            let bytes = source.to_bytes()?;
            Ok(outlet.send_with(move |py| {
                // Unlike `PyBytes::new`, this raises if there is no memory.
                let copy = PyBytes::new_with(py, bytes.len(), |copy| {
                    copy.copy_from_slice(&bytes);
                    Ok(())
                });
                Ok(copy?.into_any().unbind())
            })?)
        })
    }

    /// `lengths` are the least and the greatest; a question about one length takes the greatest.
    #[pyo3(signature = (question, selection, lengths, memory=None))]
    fn ask(
        &self,
        question: &str,
        selection: Selection<'_>,
        lengths: Lengths,
        memory: Option<u64>,
    ) -> PyResult<Job> {
        let (question, ranges) = (Question::named(question)?, selection.ranges()?);
        (self.within(memory))
            .job(move |source, outlet| question.ask(source, ranges, lengths, outlet))
    }

    fn avoided_words(
        &self,
        selection: Selection<'_>,
        scoring: Scoring,
        memory: Option<u64>,
    ) -> PyResult<Job> {
        let (ranges, scoring) = (selection.ranges()?, scoring.into());
        (self.within(memory))
            .job(move |source, outlet| outlet.send_rows(source.avoided_words(ranges, scoring)?))
    }

    fn specific_words(
        &self,
        selection: Selection<'_>,
        against: Counted<'_>,
        sought: &str,
        lengths: Lengths,
        criteria: Criteria<'_>,
        rows: &str,
    ) -> PyResult<Job> {
        let question = SpecificQuestion::named(sought, lengths, rows)?;
        let (ranges, against, criteria) = (selection.ranges()?, against.open()?, criteria.open()?);
        self.job(move |source, outlet| question.ask(source, ranges, against, criteria, outlet))
    }

    fn variant_words(
        &self,
        variants: Variants<'_>,
        against: Counted<'_>,
        length: usize,
        counts: bool,
    ) -> PyResult<Job> {
        let (variants, against) = (variants.open()?, against.open()?);
        self.job(move |source, outlet| match counts {
            true => outlet.send_rows(source.count_variant_words(variants, against, length)?),
            false => outlet.send_rows(source.variant_words(variants, against, length)?),
        })
    }
}
