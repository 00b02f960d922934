//! The letters of a target that are compared, numbered without the gaps between them.
//!
//! Each run of chosen letters is put after a break of its own. An index into that row is a *place*.
//! On both strands the reverse complement follows, so that places p and 2 · len − p are opposite:
//!
//! ```text
//! place    0 1 2 3 4 5 6 | 7 8 9 . . . 13
//! letter   $ A C C $ G A | $ T C $ G G T        len = 7
//! ```

use std::ops::Range;

use storage::fallible;

use crate::{Error, Strands, Text, TextBuilder, merge_ranges, suffixes};

/// Letters of the target with no break among them.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) positions: Range<usize>,
    /// The place of the first.
    pub(super) place: usize,
}

#[derive(Debug)]
pub(super) struct Selection {
    target: Text,
    strands: Strands,
    /// The union of the ranges, in order. No two touch.
    spans: Vec<Range<usize>>,
    /// The runs of the spans, in order.
    runs: Vec<Run>,
    len: usize,
}

impl Selection {
    pub(super) fn new(
        target: &Text,
        mut spans: Vec<Range<usize>>,
        strands: Strands,
    ) -> Result<Self, Error> {
        target.check_strands(strands)?;
        spans.iter().try_for_each(|span| target.check_range(span))?;
        spans.retain(|span| !span.is_empty());
        merge_ranges(&mut spans);
        spans.shrink_to_fit();

        let (mut runs, mut len) = (Vec::new(), 0);
        for positions in spans.iter().flat_map(|span| target.runs(span.clone())) {
            let place = len + 1;
            len = place + positions.len();
            fallible::push(&mut runs, Run { positions, place })?;
        }
        Ok(Self {
            target: target.clone(),
            strands,
            spans,
            runs,
            len,
        })
    }

    pub(super) fn target(&self) -> &Text {
        &self.target
    }

    pub(super) fn strands(&self) -> Strands {
        self.strands
    }

    /// The number of places on one strand.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The number of places on all the strands that are compared.
    pub(super) fn joined_len(&self) -> usize {
        self.strands.count() * self.len
    }

    /// Fails unless every position of `range` was chosen.
    pub(super) fn check(&self, range: &Range<usize>) -> Result<(), Error> {
        self.target.check_range(range)?;
        let first = self.spans.partition_point(|span| span.end < range.end);
        match self.spans.get(first) {
            Some(span) if span.start <= range.start => Ok(()),
            _ if range.is_empty() => Ok(()),
            _ => Err(Error::NotCompared(range.clone())),
        }
    }

    /// The parts of the runs that lie in `range`, in order.
    pub(super) fn runs(&self, range: Range<usize>) -> impl Iterator<Item = Run> + '_ {
        let Range { start, end } = range;
        let first = self.runs.partition_point(|run| run.positions.end <= start);
        self.runs[first..].iter().map_while(move |run| {
            let positions = run.positions.start.max(start)..run.positions.end.min(end);
            let place = run.place + (positions.start - run.positions.start);
            (!positions.is_empty()).then_some(Run { positions, place })
        })
    }

    /// The runs that have a letter among `places`, whole and in order.
    pub(super) fn runs_at(&self, places: Range<usize>) -> &[Run] {
        let end = self.runs.partition_point(|run| run.place < places.end);
        let is_before = |run: &Run| run.place + run.positions.len() <= places.start;
        &self.runs[self.runs[..end].partition_point(is_before)..end]
    }

    /// Fails if the suffixes of the [`joined`](Self::joined) text are too many to sort, or if there
    /// is no room for the sorting and for `more` bytes a place.
    pub(super) fn check_sortable(&self, more: u64) -> Result<(), Error> {
        let what = match self.strands {
            Strands::One => "letters to compare",
            Strands::Both => "letters to compare, counting both strands",
        };
        suffixes::check(&self.target, self.joined_len(), what, more)
    }

    /// The text whose positions are the places.
    pub(super) fn joined(&self) -> Result<Text, Error> {
        let mut joined = TextBuilder::new(self.target.alphabet().clone());
        let letters = |run: &Run| self.target.letters(run.positions.clone());
        for run in &self.runs {
            joined.push_breaks(1)?;
            joined.push_letters(letters(run))?;
        }
        if self.strands == Strands::Both {
            for run in self.runs.iter().rev() {
                joined.push_breaks(1)?;
                joined.push_letters(letters(run).rev().map(|letter| 3 - letter))?;
            }
        }
        Ok(joined.build())
    }
}
