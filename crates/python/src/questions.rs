//! Each question of `isaw-tasks`, with the columns of its answer.

use std::ops::RangeInclusive;

use pyo3::prelude::*;
use tasks::{Count, Error, Inputs, Ranges, Sought, Source, Variants, Word};

use crate::arguments::choose;
use crate::job::Outlet;
use crate::table::{Answer, Layout, Table};

/// The least and the greatest length, if there is one.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Lengths(usize, Option<usize>);

impl Lengths {
    fn range(self) -> RangeInclusive<usize> {
        self.0..=self.1.unwrap_or(usize::MAX)
    }
}

const WORDS: Layout = Layout {
    has_places: false,
    extras: &[],
    answers: &["word"],
};
const PLACES: Layout = Layout {
    has_places: true,
    answers: &[],
    ..WORDS
};
const PLACED_WORDS: Layout = Layout {
    answers: &["length", "word"],
    ..PLACES
};
const COUNTS: Layout = Layout {
    answers: &["length", "count"],
    ..PLACES
};
const DISTINCT_WORDS: Layout = Layout {
    answers: &["length", "word", "ranges", "occurrences"],
    ..WORDS
};

fn word_only(word: Word<'_>, answer: &mut Answer<'_>) {
    answer.word(&word);
}

fn length_and_word(word: Word<'_>, answer: &mut Answer<'_>) {
    answer.number(word.len() as u64).word(&word);
}

fn length_and_count(count: Count, answer: &mut Answer<'_>) {
    answer.number(count.length as u64).number(count.count);
}

/// The questions that need only ranges and lengths.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Shortest,
    One,
    All,
    Count,
    Minimal,
    CountMinimal,
    Fragments,
}

impl Question {
    pub(crate) fn named(name: &str) -> PyResult<Self> {
        let questions = [
            ("shortest_absent_word", Self::Shortest),
            ("absent_word", Self::One),
            ("absent_words", Self::All),
            ("count_absent_words", Self::Count),
            ("minimal_absent_words", Self::Minimal),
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
        let table = |layout| Table::new(layout, outlet);
        let (length, exactly) = (lengths.1, *lengths.range().end());
        match self {
            Self::Shortest => {
                table(PLACED_WORDS).send(source.shortest_absent_word(ranges)?, length_and_word)
            }
            Self::One => table(WORDS).send(source.absent_word(ranges, exactly)?, |word, answer| {
                match word {
                    Some(word) => answer.word(&word),
                    None => answer.no_word(),
                };
            }),
            Self::All => table(WORDS).send(source.absent_words(ranges, length)?, word_only),
            Self::Count => {
                table(COUNTS).send(source.count_absent_words(ranges, length)?, length_and_count)
            }
            Self::Minimal => table(WORDS).send(
                source.minimal_absent_words(ranges, lengths.range())?,
                word_only,
            ),
            Self::CountMinimal => {
                let rows = source.count_minimal_absent_words(ranges, lengths.range())?;
                table(COUNTS).send(rows, length_and_count)
            }
            Self::Fragments => {
                table(PLACES).send(source.minimal_fragments(ranges, exactly)?, |(), _| {})
            }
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
        outlet: &Outlet,
    ) -> Result<(), Error> {
        let found = source.specific_words(ranges, against, self.sought)?;
        let table = |layout| Table::new(layout, outlet);
        match self.rows {
            SpecificRows::Occurrences => {
                table(PLACED_WORDS).send(found.occurrences(), length_and_word)
            }
            SpecificRows::Counts => table(COUNTS).send(found.counts(), length_and_count),
            SpecificRows::ByWord => {
                table(DISTINCT_WORDS).send_list(found.by_word()?, |distinct, answer| {
                    length_and_word(distinct.word, answer);
                    (answer.number(distinct.ranges as u64)).number(distinct.occurrences);
                })
            }
        }
    }
}

pub(crate) fn variant_words<'s>(
    source: &'s Source,
    variants: Variants<'s>,
    against: Inputs<'_>,
    length: usize,
    counts: bool,
    outlet: &Outlet,
) -> Result<(), Error> {
    let extras = &["id", "ref", "alt"];
    let table = |layout| Table::new(Layout { extras, ..layout }, outlet);
    if counts {
        let rows = source.count_variant_words(variants, against, length)?;
        table(COUNTS).send(rows, length_and_count)
    } else {
        table(PLACED_WORDS).send(
            source.variant_words(variants, against, length)?,
            length_and_word,
        )
    }
}
