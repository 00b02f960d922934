//! Each question of `isaw-tasks`, by its name in Python.

use std::ops::RangeInclusive;

use pyo3::prelude::*;
use tasks::{Criteria, DistinctWord, Error, Inputs, Ranges, Sought, Source};

use crate::arguments::choose;
use crate::job::Outlet;

/// The least and the greatest length, if there is one.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Lengths(usize, Option<usize>);

impl Lengths {
    pub(crate) fn range(self) -> RangeInclusive<usize> {
        self.0..=self.1.unwrap_or(usize::MAX)
    }
}

/// `Scoring` of `_scanning.py`.
#[derive(FromPyObject)]
pub(crate) struct Scoring {
    lengths: Lengths,
    threshold: f64,
    absent: bool,
    overabundant: bool,
    order: Option<usize>,
}

impl From<Scoring> for tasks::Scoring {
    fn from(asked: Scoring) -> Self {
        let scoring = Self::default()
            .lengths(asked.lengths.range())
            .threshold(asked.threshold);
        match asked.order.into_iter().fold(scoring, Self::order) {
            scoring if asked.absent => scoring.absent(),
            scoring if asked.overabundant => scoring.overabundant(),
            scoring => scoring,
        }
    }
}

/// The questions that need only ranges and lengths.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Shortest,
    One,
    All,
    List,
    Count,
    Minimal,
    ListMinimal,
    CountMinimal,
    Fragments,
}

impl Question {
    pub(crate) fn named(name: &str) -> PyResult<Self> {
        let questions = [
            ("shortest_absent_word", Self::Shortest),
            ("absent_word", Self::One),
            ("absent_words", Self::All),
            ("list_absent_words", Self::List),
            ("count_absent_words", Self::Count),
            ("minimal_absent_words", Self::Minimal),
            ("list_minimal_absent_words", Self::ListMinimal),
            ("count_minimal_absent_words", Self::CountMinimal),
            ("minimal_fragments", Self::Fragments),
        ];
        choose("question", name, &questions)
    }

    pub(crate) fn ask<'s>(
        self,
        source: &'s Source,
        ranges: Ranges<'s>,
        lengths: Lengths,
        outlet: &Outlet,
    ) -> Result<(), Error> {
        let (length, lengths) = (lengths.1, lengths.range());
        let exactly = *lengths.end();
        match self {
            Self::Shortest => outlet.send_rows(source.shortest_absent_word(ranges)?),
            Self::One => outlet.send_words(source.absent_word(ranges, exactly)?),
            Self::All => outlet.send_listing(source.absent_word_listing(ranges, length)?),
            Self::List => outlet.send_rows(source.absent_words(ranges, length)?),
            Self::Count => outlet.send_rows(source.count_absent_words(ranges, length)?),
            Self::Minimal => {
                outlet.send_listing(source.minimal_absent_word_listing(ranges, lengths)?)
            }
            Self::ListMinimal => outlet.send_rows(source.minimal_absent_words(ranges, lengths)?),
            Self::CountMinimal => {
                outlet.send_rows(source.count_minimal_absent_words(ranges, lengths)?)
            }
            Self::Fragments => outlet.send_rows(source.minimal_fragments(ranges, exactly)?),
        }
    }
}

pub(crate) struct SpecificQuestion {
    sought: Sought,
    rows: SpecificRows,
}

#[derive(Clone, Copy)]
enum SpecificRows {
    Occurrences,
    Counts,
    CountsWithZeros,
    ByWord,
}

impl SpecificQuestion {
    pub(crate) fn named(sought: &str, lengths: Lengths, rows: &str) -> PyResult<Self> {
        let kinds = [
            ("specific", Sought::Specific(lengths.range())),
            ("shortest", Sought::Shortest(lengths.range())),
            ("absent", Sought::Absent(lengths.0)),
        ];
        let views = [
            ("occurrences", SpecificRows::Occurrences),
            ("counts", SpecificRows::Counts),
            ("counts_with_zeros", SpecificRows::CountsWithZeros),
            ("by_word", SpecificRows::ByWord),
        ];
        Ok(Self {
            sought: choose("sought", sought, &kinds)?,
            rows: choose("rows", rows, &views)?,
        })
    }

    pub(crate) fn ask<'s>(
        self,
        source: &'s Source,
        ranges: Ranges<'s>,
        against: Inputs<'_>,
        criteria: Criteria<'_>,
        outlet: &Outlet,
    ) -> Result<(), Error> {
        let found = source.specific_words_with(ranges, against, self.sought, criteria)?;
        match self.rows {
            SpecificRows::Occurrences => outlet.send_rows(found.occurrences()),
            SpecificRows::Counts => outlet.send_rows(found.counts()),
            SpecificRows::CountsWithZeros => outlet.send_rows(found.counts_with_zeros()),
            SpecificRows::ByWord => outlet.send_list(&DistinctWord::default(), found.by_word()?),
        }
    }
}
