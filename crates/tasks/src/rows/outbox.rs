//! Rows on their way from a question to the caller.

use formats::ExtraCells;

use crate::error::Result;
use crate::selection::Place;

/// One answer about one range.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row<'a, A> {
    /// The record's name as it was asked, which may be an alias; `*` for a pool.
    pub name: &'a str,
    /// The first position in the record, counted from 0.
    pub start: usize,
    /// The position in the record after the last.
    pub end: usize,
    /// The further cells of the BED row.
    pub extra: ExtraCells<'a>,
    /// What the question found.
    pub answer: A,
}

/// A [`Row`] that owns its name and its cells, as [`Rows::collect`](crate::Rows::collect) gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OwnedRow<A> {
    /// The record's name as it was asked, which may be an alias; `*` for a pool.
    pub name: String,
    /// The first position in the record, counted from 0.
    pub start: usize,
    /// The position in the record after the last.
    pub end: usize,
    /// The further cells of the BED row.
    pub extra: Vec<String>,
    /// What the question found.
    pub answer: A,
}

impl<A> From<Row<'_, A>> for OwnedRow<A> {
    fn from(row: Row<'_, A>) -> Self {
        Self {
            name: row.name.into(),
            start: row.start,
            end: row.end,
            extra: row.extra.map(String::from).collect(),
            answer: row.answer,
        }
    }
}

impl<A> Row<'_, A> {
    /// Whether the two differ in their answers at most.
    #[inline]
    pub(super) fn is_at(&self, other: &Self) -> bool {
        (self.start, self.end) == (other.start, other.end)
            && std::ptr::eq(self.name, other.name)
            && self.extra == other.extra
    }
}

/// Rows that are held for no more than this in all are passed on. A row counts 1, and one that owns
/// a long word more.
const MOST_HELD: usize = 4096;
const LETTERS_A_ROW: usize = 64;

/// How far rows must go before [`Carrier`] returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Urgency {
    /// They may wait in a buffer.
    Later,
    /// They, and all rows before them, must have reached the caller.
    Now,
}

/// Empties the vector that it is given.
pub(super) type Carrier<'c, 'b, A> = dyn FnMut(&mut Vec<Row<'b, A>>, Urgency) -> Result + 'c;

/// Takes the rows of one batch. They are passed on many at a time, so the one call through a
/// pointer is shared among them.
pub(crate) struct Outbox<'c, 'b, A> {
    rows: Vec<Row<'b, A>>,
    /// What the rows own, in rows' worth.
    owned: usize,
    carrier: &'c mut Carrier<'c, 'b, A>,
}

impl<'c, 'b, A> Outbox<'c, 'b, A> {
    pub(super) fn new(carrier: &'c mut Carrier<'c, 'b, A>, expected: usize) -> Self {
        Self {
            rows: Vec::with_capacity(expected.min(MOST_HELD)),
            owned: 0,
            carrier,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, place: Place<'b>, answer: A) -> Result {
        self.rows.push(Row {
            name: place.name,
            start: place.range.start - place.origin,
            end: place.range.end - place.origin,
            extra: place.extra,
            answer,
        });
        if self.rows.len() + self.owned < MOST_HELD {
            return Ok(());
        }
        self.pass_on(Urgency::Later)
    }

    /// For an answer that owns a word of this many `letters`.
    pub(crate) fn push_owning(&mut self, place: Place<'b>, answer: A, letters: usize) -> Result {
        self.owned += letters / LETTERS_A_ROW;
        self.push(place, answer)
    }

    /// Returns when every earlier row, of this batch and the others, has reached the caller.
    pub(crate) fn flush(&mut self) -> Result {
        self.pass_on(Urgency::Now)
    }

    fn pass_on(&mut self, urgency: Urgency) -> Result {
        self.owned = 0;
        (self.carrier)(&mut self.rows, urgency)
    }
}
