//! Puts scored words in order, however many there are.
//!
//! Each thread sorts what it has found, and puts it on the [`Shelf`] as a batch. The batches are then
//! merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::sync::{Mutex, PoisonError};

use storage::fallible;

use super::scoring::score;
use crate::Error;
use crate::scan::shelf::Shelf;

/// The words that are read from a batch at once.
const READ: usize = 64;

/// The bits for a word's first letter, in a number whose higher bits hold the word's length.
const LETTER_WIDTH: u32 = 26;

/// A word that is listed.
#[derive(Clone, Copy)]
pub(super) struct Finding {
    pub(super) length: usize,
    pub(super) first: u32,
    /// It orders the words of one length and first letter alphabetically.
    pub(super) rank: u64,
    /// The word's code if it comes from a table, and otherwise a position of its other letters.
    pub(super) place: u64,
    pub(super) occurrences: u64,
    pub(super) expected: f64,
}

/// A finding as numbers, which sort as the findings are listed.
type Packed = [u64; 6];

impl Finding {
    fn pack(self) -> Packed {
        // The bits of positive numbers sort as the numbers do.
        let extremity = !score(self.occurrences, self.expected).abs().to_bits();
        let class = (self.length as u64) << LETTER_WIDTH | u64::from(self.first);
        let expected = self.expected.to_bits();
        [
            extremity,
            class,
            self.rank,
            self.place,
            self.occurrences,
            expected,
        ]
    }

    fn unpack([_, class, rank, place, occurrences, expected]: Packed) -> Self {
        Self {
            length: (class >> LETTER_WIDTH) as usize,
            first: (class % (1 << LETTER_WIDTH)) as u32,
            rank,
            place,
            occurrences,
            expected: f64::from_bits(expected),
        }
    }
}

/// The findings of one thread since its last batch.
pub(super) struct Gatherer<'a> {
    held: Vec<Packed>,
    most: usize,
    shelf: &'a Mutex<Shelf>,
}

impl<'a> Gatherer<'a> {
    /// It takes up to about `bytes`. Findings fill only half, since a vector doubles as it grows.
    pub(super) fn new(shelf: &'a Mutex<Shelf>, bytes: u64) -> Self {
        let most = crate::memory::saturated(bytes / 2) / size_of::<Packed>();
        let held = Vec::new();
        Self { held, most, shelf }
    }

    pub(super) fn push(&mut self, finding: Finding) -> Result<(), Error> {
        fallible::push(&mut self.held, finding.pack())?;
        if self.held.len() > self.most {
            self.shelve()?;
        }
        Ok(())
    }

    pub(super) fn shelve(&mut self) -> Result<(), Error> {
        let mut held = std::mem::take(&mut self.held);
        held.sort_unstable();
        let mut shelf = self.shelf.lock().unwrap_or_else(PoisonError::into_inner);
        shelf.put(0, held.into_flattened())
    }
}

/// The findings of all the batches, the most extreme first.
pub(super) struct Ranking {
    shelf: Shelf,
    /// The next finding of each batch that has one, with the batch's number.
    queue: BinaryHeap<Reverse<(Packed, usize)>>,
    /// For each batch, the findings after that one that have been read, the last first.
    ahead: Vec<Vec<Packed>>,
}

impl Ranking {
    pub(super) fn new(mut shelf: Shelf) -> Result<Self, Error> {
        let mut ahead = fallible::filled(Vec::new(), shelf.put_in_order())?;
        let mut queue = BinaryHeap::from(fallible::with_capacity(ahead.len())?);
        for (batch, ahead) in ahead.iter_mut().enumerate() {
            queue.extend(take(&mut shelf, batch, ahead)?.map(|first| Reverse((first, batch))));
        }
        Ok(Self {
            shelf,
            queue,
            ahead,
        })
    }

    pub(super) fn next(&mut self) -> Result<Option<Finding>, Error> {
        let Some(mut top) = self.queue.peek_mut() else {
            return Ok(None);
        };
        let Reverse((packed, batch)) = *top;
        match take(&mut self.shelf, batch, &mut self.ahead[batch])? {
            Some(next) => *top = Reverse((next, batch)),
            None => drop(PeekMut::pop(top)),
        }
        Ok(Some(Finding::unpack(packed)))
    }
}

/// The next finding of a `batch`.
fn take(shelf: &mut Shelf, batch: usize, ahead: &mut Vec<Packed>) -> Result<Option<Packed>, Error> {
    if ahead.is_empty() {
        let count = (shelf.unread(batch) / 6).min(READ as u64) as usize;
        fallible::reserve(ahead, count)?;
        ahead.resize(count, Packed::default());
        shelf.read(batch, ahead.as_flattened_mut())?;
        ahead.reverse();
    }
    Ok(ahead.pop())
}
