//! Sorts the suffixes of a text, read in one or two directions.

use std::ops::Range;

use bytemuck::Pod;
use storage::fallible;
use suffix::SuffixArray;

use crate::{Error, Text};

/// Which way a text is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forwards,
    Backwards,
    /// As the reverse complement of DNA.
    OtherStrand,
}

/// Whether a byte holds any letter of `text`, or a break.
pub(crate) fn is_narrow(text: &Text) -> bool {
    text.alphabet().len() < 256
}

/// The row has `len` places, which is within [`SuffixArray::MAX_LEN`], and starts as breaks. The
/// whole text is copied into it in each of these `directions`: forwards from the row's start, and
/// otherwise from its end.
pub(crate) fn sort(
    text: &Text,
    len: usize,
    directions: &[Direction],
) -> Result<SuffixArray, Error> {
    if is_narrow(text) {
        sort_as(text, len, directions, |letter| letter as u8)
    } else {
        sort_as(text, len, directions, |letter| letter)
    }
}

fn sort_as<L: Pod + Into<u32>>(
    text: &Text,
    len: usize,
    directions: &[Direction],
    narrow: impl Fn(u32) -> L + Copy,
) -> Result<SuffixArray, Error> {
    let size = text.alphabet().len() as u32;
    let mut row = fallible::buffer(len)?;
    // The first value past the alphabet is a break.
    row.fill(narrow(size));
    let opposite = |run: &Range<usize>| len - run.end..len - run.start;
    for run in text.runs(0..text.len()) {
        for direction in directions {
            let letters = text.letters(run.clone());
            match direction {
                Direction::Forwards => copy(&mut row[run.clone()], letters.map(narrow)),
                Direction::Backwards => copy(&mut row[opposite(&run)], letters.rev().map(narrow)),
                Direction::OtherStrand => {
                    let paired = letters.rev().map(|letter| narrow(3 - letter));
                    copy(&mut row[opposite(&run)], paired);
                }
            }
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
