//! The jobs that compare genomes, and that make their tree.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tasks::{Pair, Settings, Tree};

use crate::arguments::{Counted, Reading};
use crate::job::Job;
use crate::questions::Lengths;

#[pyfunction]
pub(crate) fn distances(
    genomes: Counted<'_>,
    lengths: Lengths,
    memory: Option<u64>,
    reading: Reading,
) -> PyResult<Job> {
    let genomes = genomes.open()?;
    let settings = memory
        .into_iter()
        .fold(reading.settings()?, Settings::memory);
    Job::start(settings, move |settings, outlet| {
        let matrix = tasks::distances(genomes, lengths.range(), settings)?;
        outlet.send_list(&Pair::default(), matrix.pairs())
    })
}

/// The `matrix` is square, row after row.
#[pyfunction]
pub(crate) fn newick(names: Vec<String>, matrix: PyReadonlyArray1<'_, f64>) -> PyResult<Job> {
    let (count, cells) = (names.len(), matrix.as_slice()?.to_vec());
    if count < 2 || cells.len() != count * count || !cells.iter().all(|cell| cell.is_finite()) {
        return Err(PyValueError::new_err(
            "a tree needs two names, and a distance for each pair",
        ));
    }
    Job::start(Settings::default(), move |settings, outlet| {
        let tree = Tree::new(names, |a, b| cells[a * count + b], settings)?;
        Ok(outlet.send(tree.newick())?)
    })
}
