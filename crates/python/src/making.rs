//! The jobs that open or make a source.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use tasks::{Error, Sequence, Settings};

use crate::arguments::{self, Counted, Input, Reading};
use crate::job::Job;
use crate::source::{Source, not_a_set};

fn making(
    reading: Reading,
    make: impl FnOnce(&Settings) -> Result<tasks::Source, Error> + Send + 'static,
) -> PyResult<Job> {
    Job::start(reading.settings()?, |settings, outlet| {
        // Each question brings its own watch, and this job's would outlive it.
        let source = make(settings)?.watched_by(&Settings::default());
        Ok(outlet.send(Source(source))?)
    })
}

#[pyfunction]
pub(crate) fn open(paths: Vec<PathBuf>, reading: Reading) -> PyResult<Job> {
    making(reading, move |settings| match &paths[..] {
        [path] => tasks::Source::open(path, settings),
        paths => tasks::Source::open_all(paths, settings),
    })
}

pub(crate) enum Letters {
    Chars(PyBackedStr),
    Bytes(PyBackedBytes),
}

// A derived one would bury the error of a `str` that has a lone surrogate in a `TypeError`.
impl FromPyObject<'_, '_> for Letters {
    type Error = PyErr;

    fn extract(letters: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        (letters.extract().map(Self::Bytes)).or_else(|_| letters.extract().map(Self::Chars))
    }
}

#[pyfunction]
pub(crate) fn from_sequences(records: Vec<(String, Letters)>, reading: Reading) -> PyResult<Job> {
    making(reading, move |settings| {
        let records = records.iter().map(|(name, letters)| match letters {
            Letters::Chars(chars) => (&**name, Sequence::Chars(chars)),
            Letters::Bytes(bytes) => (&**name, Sequence::Bytes(bytes)),
        });
        tasks::Source::from_sequences(&Vec::from_iter(records), settings)
    })
}

#[pyfunction]
pub(crate) fn from_bytes(data: PyBackedBytes, reading: Reading) -> PyResult<Job> {
    making(reading, move |settings| {
        tasks::Source::from_bytes(&data, settings)
    })
}

#[pyfunction]
pub(crate) fn word_set(
    inputs: Counted<'_>,
    length: usize,
    mismatches: Option<usize>,
    reading: Reading,
) -> PyResult<Job> {
    let inputs = inputs.open()?;
    making(reading, move |settings| {
        tasks::word_set(inputs, length, mismatches, settings)
    })
}

#[pyfunction]
pub(crate) fn word_set_model(
    inputs: Vec<Input<'_>>,
    mismatches: Option<usize>,
    reading: Reading,
) -> PyResult<Job> {
    let inputs = arguments::inputs(inputs)?;
    making(reading, move |settings| {
        tasks::word_set_model(inputs, mismatches, settings)
    })
}

#[pyfunction]
pub(crate) fn word_set_like(
    model: &Source,
    inputs: Vec<Input<'_>>,
    length: usize,
    reading: Reading,
) -> PyResult<Job> {
    let model = model.0.word_set().ok_or_else(not_a_set)?.clone();
    let inputs = arguments::inputs(inputs)?;
    making(reading, move |settings| {
        tasks::word_set_like(&model, inputs, length, settings)
    })
}

#[pyfunction]
pub(crate) fn verify(path: PathBuf) -> PyResult<Job> {
    Job::start(Settings::default(), |settings, _| {
        tasks::verify(path, settings)
    })
}
