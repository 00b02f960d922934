//! Python's arguments, as the values that `isaw-tasks` takes.

use std::io::Cursor;
use std::num::NonZero;
use std::path::PathBuf;

use numpy::{Element, PyReadonlyArray1};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use tasks::{AlphabetChoice, Engine, Inputs, Ranges, Settings, Strands};

use crate::errors::exception;
use crate::source::Source;

/// `Reading` of `_arguments.py`.
#[derive(FromPyObject)]
pub(crate) struct Reading {
    alphabet: String,
    letters: Option<String>,
    strands: Option<String>,
    engine: Option<String>,
    mask_lower: bool,
}

impl Reading {
    pub(crate) fn settings(self) -> PyResult<Settings> {
        let alphabets = [
            ("auto", AlphabetChoice::Auto),
            ("dna", AlphabetChoice::Dna),
            ("protein", AlphabetChoice::Protein),
            ("text", AlphabetChoice::Text),
            ("bytes", AlphabetChoice::Bytes),
        ];
        let alphabet = choose("alphabet", &self.alphabet, &alphabets)?;
        let settings = Settings::default().alphabet(alphabet);
        let mut settings = settings.mask_lower(self.mask_lower);
        if let Some(letters) = self.letters {
            settings = settings.letters(letters);
        }
        if let Some(name) = self.strands {
            let strands = [("one", Strands::One), ("both", Strands::Both)];
            settings = settings.strands(choose("strands", &name, &strands)?);
        }
        if let Some(name) = self.engine {
            let engines = Vec::from_iter(Engine::ALL.iter().map(|&engine| (engine.name(), engine)));
            settings = settings.engine(choose("engine", &name, &engines)?);
        }
        Ok(settings)
    }
}

/// The value of the choice that `argument` names.
pub(crate) fn choose<T: Clone>(argument: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|choice| choice.0 == name);
    found.map(|choice| choice.1.clone()).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|choice| format!("'{}'", choice.0)));
        let names = names.join(", ");
        PyValueError::new_err(format!("{argument} must be one of {names}, not '{name}'"))
    })
}

/// A reference, or an input of a word set.
#[derive(FromPyObject)]
pub(crate) enum Input<'py> {
    Open(Bound<'py, Source>),
    File(PathBuf),
}

/// Inputs, the occurrences that they need in order to have a word, and whether they are circular.
#[derive(FromPyObject)]
pub(crate) struct Counted<'py>(Vec<Input<'py>>, u32, bool);

impl Counted<'_> {
    pub(crate) fn open(self) -> PyResult<Inputs<'static>> {
        Ok(inputs(self.0)?.min_count(self.1).circular(self.2))
    }
}

pub(crate) fn inputs(given: Vec<Input<'_>>) -> PyResult<Inputs<'static>> {
    let add = |inputs: Inputs<'static>, input| match input {
        Input::Open(source) => Ok(inputs.source(&source.get().0)),
        Input::File(path) => inputs.path(path).map_err(exception),
    };
    given.into_iter().try_fold(Inputs::default(), add)
}

/// `Criteria` of `_comparing.py`.
#[derive(FromPyObject)]
pub(crate) struct Criteria<'py> {
    in_all: Option<Counted<'py>>,
    at_least: Option<usize>,
    mismatches: Option<usize>,
    min_span: Option<usize>,
}

impl Criteria<'_> {
    pub(crate) fn open(self) -> PyResult<tasks::Criteria<'static>> {
        use tasks::Criteria;
        let genomes = self.in_all.map(Counted::open).transpose()?;
        let criteria = (genomes.into_iter()).fold(Criteria::default(), Criteria::in_all);
        let criteria = self.at_least.into_iter().fold(criteria, Criteria::at_least);
        let criteria = self
            .mismatches
            .into_iter()
            .fold(criteria, Criteria::mismatches);
        Ok(self.min_span.into_iter().fold(criteria, Criteria::merge))
    }
}

/// `Variants` of `_variants.py`.
#[derive(FromPyObject)]
pub(crate) struct Variants<'py> {
    file: Option<PathBuf>,
    text: Option<PyBackedBytes>,
    ranges: Option<Selection<'py>>,
    sample: Option<String>,
    passing: bool,
    haplotypes: bool,
    skip_missing: bool,
}

impl Variants<'_> {
    pub(crate) fn open(self) -> PyResult<tasks::Variants<'static>> {
        use tasks::Variants;
        let variants = match (self.file, self.text, self.ranges) {
            (Some(file), ..) => Variants::open(file).map_err(exception)?,
            (_, Some(text), _) => Variants::read(tasks::Input::new("the table", Cursor::new(text))),
            (.., Some(ranges)) => Variants::all_snvs(ranges.ranges()?),
            _ => Variants::all_snvs(Ranges::default()),
        };
        let variants = variants.skip_missing(self.skip_missing).pass(self.passing);
        let variants = variants.with_shared_cells();
        Ok((self.sample.into_iter()).fold(variants.haplotypes(self.haplotypes), Variants::sample))
    }
}

/// `Columns` of `_ranges.py`.
#[derive(FromPyObject)]
pub(crate) struct Columns<'py> {
    pub(crate) names: Vec<PyBackedStr>,
    pub(crate) name_numbers: Option<PyReadonlyArray1<'py, u32>>,
    pub(crate) starts: PyReadonlyArray1<'py, i64>,
    pub(crate) ends: Option<PyReadonlyArray1<'py, i64>>,
    pub(crate) is_reverse: Option<PyReadonlyArray1<'py, bool>>,
}

/// The cells of a column that may be left out.
pub(crate) fn cells<'a, T: Element>(
    column: &'a Option<PyReadonlyArray1<'_, T>>,
) -> PyResult<Option<&'a [T]>> {
    Ok(column.as_ref().map(|cells| cells.as_slice()).transpose()?)
}

impl Columns<'_> {
    fn ranges(&self) -> PyResult<Ranges<'static>> {
        /// About what `isaw-tasks` keeps for a named range, beside two copies of its name.
        const BYTES_A_RANGE: usize = 160;
        let (starts, ends) = (self.starts.as_slice()?, cells(&self.ends)?);
        let (numbers, is_reverse) = (cells(&self.name_numbers)?, cells(&self.is_reverse)?);
        // Those allocations are many and small, and the one that failed would abort.
        let room = Vec::<u8>::new().try_reserve_exact(starts.len().saturating_mul(BYTES_A_RANGE));
        room.map_err(|_| PyMemoryError::new_err("not enough memory for the ranges"))?;

        let mut ranges = Ranges::none();
        for (row, &start) in starts.iter().enumerate() {
            let position = |role, position: i64| {
                usize::try_from(position).map_err(|_| {
                    PyValueError::new_err(format!("row {row}: the {role} {position} is negative"))
                })
            };
            let name = &*self.names[numbers.map_or(0, |numbers| numbers[row] as usize)];
            let start = position("start", start)?;
            ranges = match ends {
                Some(ends) if is_reverse.is_some_and(|is_reverse| is_reverse[row]) => {
                    ranges.reverse_range(name, start..position("end", ends[row])?)
                }
                Some(ends) => ranges.range(name, start..position("end", ends[row])?),
                None => ranges.range_from(name, start),
            };
        }
        Ok(ranges)
    }
}

/// `Selection` of `_ranges.py`. With neither columns nor a file, it is every record.
#[derive(FromPyObject)]
pub(crate) struct Selection<'py> {
    columns: Option<Columns<'py>>,
    bed: Option<PathBuf>,
    skip_missing: bool,
    pooled: bool,
    stranded: bool,
    local: bool,
    circular: bool,
    windows: Option<(NonZero<usize>, NonZero<usize>)>,
    min_letters: usize,
}

impl Selection<'_> {
    pub(crate) fn ranges(&self) -> PyResult<Ranges<'static>> {
        let ranges = match (&self.columns, &self.bed) {
            (Some(columns), _) => columns.ranges()?,
            (None, Some(bed)) => Ranges::default().bed(bed).map_err(exception)?,
            (None, None) => Ranges::default(),
        };
        let ranges = ranges
            .skip_missing(self.skip_missing)
            .circular(self.circular);
        let ranges = ranges.stranded(self.stranded).local(self.local);
        Ok(match self.windows {
            Some((size, step)) => ranges.windows(size, step).min_letters(self.min_letters),
            None if self.pooled => ranges.pooled(),
            None => ranges,
        })
    }
}
