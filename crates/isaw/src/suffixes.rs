//! Sorts the suffixes of parts of texts, each read in one or two directions.

use std::iter;
use std::ops::Range;

use bytemuck::Pod;
use storage::fallible;
use suffix::SuffixArray;

use crate::error::within;
use crate::{Alphabet, Error, Strands, Text, memory};

/// Which way a text is read.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Forwards,
    Backwards,
    /// As the reverse complement of DNA.
    OtherStrand,
}

impl Direction {
    /// One for each strand.
    pub(crate) fn of(strands: Strands) -> &'static [Self] {
        &[Self::Forwards, Self::OtherStrand][..strands.count()]
    }
}

/// Whether a byte holds any letter of `alphabet`, or a break.
fn is_narrow(alphabet: &Alphabet) -> bool {
    alphabet.len() < 256
}

/// Fails if `len` places over the alphabet of `text` are too many to sort, or if there is no room
/// for the sorting and for `more` bytes a place. An error calls the places `what`.
pub(crate) fn check(text: &Text, len: usize, what: &'static str, more: u64) -> Result<(), Error> {
    within(SuffixArray::MAX_LEN as u64, what, len)?;
    // A position, a common prefix, and the letter twice.
    let sorting = if is_narrow(text.alphabet()) { 10 } else { 16 };
    memory::require((sorting + more) * len as u64)
}

/// [`sort_parts`] for the whole text, with no break after its last copy.
pub(crate) fn sort(text: &Text, directions: &[Direction]) -> Result<SuffixArray, Error> {
    let len = directions.len() * (text.len() + 1) - 1;
    sort_parts(
        text.alphabet(),
        iter::once((text, 0..text.len())),
        directions,
        len,
    )
}

/// Sorts a row that has each of `parts` in each of `directions`, with a break between neighbours.
/// Breaks fill it up to `len` places, which the caller has held to [`SuffixArray::MAX_LEN`].
pub(crate) fn sort_parts<'t>(
    alphabet: &Alphabet,
    parts: impl Iterator<Item = (&'t Text, Range<usize>)>,
    directions: &[Direction],
    len: usize,
) -> Result<SuffixArray, Error> {
    if is_narrow(alphabet) {
        sort_as(alphabet, parts, directions, len, |letter| letter as u8)
    } else {
        sort_as(alphabet, parts, directions, len, |letter| letter)
    }
}

fn sort_as<'t, L: Pod + Into<u32>>(
    alphabet: &Alphabet,
    parts: impl Iterator<Item = (&'t Text, Range<usize>)>,
    directions: &[Direction],
    len: usize,
    narrow: impl Fn(u32) -> L + Copy,
) -> Result<SuffixArray, Error> {
    let size = alphabet.len() as u32;
    let mut row = fallible::buffer(len)?;
    // The first value past the alphabet is a break.
    row.fill(narrow(size));
    let mut first = 0;
    for (text, part) in parts {
        for direction in directions {
            for run in text.runs(part.clone()) {
                let skipped = match direction {
                    Direction::Forwards => run.start - part.start,
                    Direction::Backwards | Direction::OtherStrand => part.end - run.end,
                };
                let (places, letters) = (&mut row[first + skipped..], text.letters(run));
                match direction {
                    Direction::Forwards => copy(places, letters.map(narrow)),
                    Direction::Backwards => copy(places, letters.rev().map(narrow)),
                    Direction::OtherStrand => copy(places, letters.rev().map(|l| narrow(3 - l))),
                }
            }
            first += part.len() + 1;
        }
    }
    let alphabet = fallible::collect((0..size).map(narrow))?;
    // The length has been checked, which leaves one cause.
    SuffixArray::with_alphabet(&row, &alphabet).map_err(|_| Error::OutOfMemory)
}

fn copy<L>(places: &mut [L], letters: impl Iterator<Item = L>) {
    for (place, letter) in places.iter_mut().zip(letters) {
        *place = letter;
    }
}
