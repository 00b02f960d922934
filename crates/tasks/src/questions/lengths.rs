//! The lengths of words that a word set can answer for.

use std::ops::RangeInclusive;

use crate::advice::Advice;
use crate::agreement::check_length;
use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;

/// Fails if a length that was named is past `known`. If no greatest was named, the answer stops
/// there, and this is the notice that says so.
pub(super) fn check_lengths(
    known: usize,
    lengths: &RangeInclusive<usize>,
) -> Result<Option<Notice>> {
    check_length(known, *lengths.start())?;
    if *lengths.end() != usize::MAX {
        return check_length(known, *lengths.end()).map(|()| None);
    }
    let message =
        format!("a word set stops at {known} letters, so longer words are not looked for");
    Ok(Some(Notice::new(message)))
}

/// The error for a shortest word that is longer than a set knows. `what` starts the sentence.
pub(super) fn has_every_word(what: &str, known: usize) -> Error {
    let cause = format!("{what} of up to {known} letters, so the shortest is not known");
    Error::new(ErrorKind::Input, cause).with_advice(Advice::LengthenSet(known))
}
