//! Runs the references' sequences past the index of the target.
//!
//! A piece is cut into *stretches*, and each is matched as if the stream began there. That lets
//! threads share the work, and lets one thread wait for many cache misses at once. What it misses
//! are the words that span a cut:
//!
//! ```text
//! stretches   |-----------|-----------|-----------|
//! matches        ===   ======= ===  ==================
//! seams                   ^^^^        ^^^^^^^^^^^^^^^^
//! ```
//!
//! So the true match is then carried over each cut, in order, until it starts after that cut. From
//! there on the stretch had it right. No letter is matched more than twice.
//!
//! `survey` matches stretches. It has the `sieve` pass over most letters, and gives the rest to
//! `marks`, which takes them through the index. `seen` reads the sieve when the stream has ended.

mod heads;
mod marks;
mod seen;
mod sieve;
mod survey;
mod words;

use std::ops::Range;

use rayon::prelude::*;
use storage::{Buffer, fallible};

use super::matches;
use super::prefixes::{Match, Prefixes};
use super::selection::Selection;
use crate::{Error, Options, Text};
use marks::Marks;
use sieve::Sieve;
use survey::{STRETCH, Survey};

/// Positions that a thread takes at a time.
const TASK: usize = 16 * STRETCH;

/// Tasks for each thread between two passes over the seams.
const TASKS_A_ROUND: usize = 8;

/// A match this long will probably span the next stretches too, so that matching them apart would
/// be wasted.
const LONG: u32 = 4 * STRETCH as u32;

#[derive(Debug)]
pub(super) struct Stream {
    joined: Text,
    prefixes: Prefixes,
    sieve: Option<Sieve>,
    /// For each row, the longest match that has been found at it.
    marks: Buffer<u32>,
    /// The longest word of the target that ends the stream so far.
    current: Match,
}

impl Stream {
    /// Indexes a selection that has a letter.
    pub(super) fn new(selection: &Selection, watcher: &Options) -> Result<Self, Error> {
        let letters = selection.target().alphabet().len();
        selection.check_sortable(1 + Prefixes::extra_bytes_a_row(letters))?;
        let joined = selection.joined()?;
        watcher.check_stop()?;
        let prefixes = Prefixes::new(&joined, watcher)?;
        watcher.check_stop()?;
        Ok(Self {
            sieve: Sieve::new(&joined, &prefixes)?,
            marks: fallible::buffer(joined.len())?,
            current: Match::default(),
            joined,
            prefixes,
        })
    }

    pub(super) fn push(&mut self, piece: &Text) {
        let survey = Survey {
            piece,
            marks: Marks::new(&self.prefixes, &mut self.marks),
            sieve: self.sieve.as_mut().map(Sieve::share),
        };
        let marks = &survey.marks;
        let round = TASK * TASKS_A_ROUND * rayon::current_num_threads();
        let mut start = 0;
        while start < piece.len() {
            start = marks.follow(piece, &mut self.current, start..piece.len(), |len, _| {
                len >= LONG
            });
            let end = piece.len().min(start + round);
            let tasks: Vec<_> = cut(start..end, TASK).collect();
            let last_matches: Vec<_> = tasks
                .into_par_iter()
                .map(|task| survey.last_matches(cut(task, STRETCH)))
                .collect();
            for (stretch, &last) in cut(start..end, STRETCH).zip(last_matches.iter().flatten()) {
                let spans_cut = |len, position| len as usize > position - stretch.start;
                if marks.follow(piece, &mut self.current, stretch.clone(), spans_cut) < stretch.end
                {
                    self.current = last;
                }
            }
            start = end;
        }
    }

    pub(super) fn push_break(&mut self) {
        self.current = Match::default();
    }

    /// The match of each place of the joined text, on its own strand alone.
    pub(super) fn finish(mut self, watcher: &Options) -> Result<Buffer<u32>, Error> {
        let order = self.prefixes.spread(&mut self.marks);
        watcher.check_stop()?;
        let mut matches = matches::in_text_order(&self.joined, &order, &self.marks)?;
        drop((order, self.marks));
        watcher.check_stop()?;
        if let Some(sieve) = self.sieve {
            sieve.into_seen()?.raise_matches(&self.joined, &mut matches);
        }
        Ok(matches)
    }
}

/// A range in parts of `len`, of which the last may be shorter.
fn cut(range: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    let end = range.end;
    range
        .step_by(len)
        .map(move |start| start..end.min(start + len))
}
