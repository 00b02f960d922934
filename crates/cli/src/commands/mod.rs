//! A module for each command.

pub(crate) mod build;
pub(crate) mod fragments;
pub(crate) mod info;
pub(crate) mod manual;
pub(crate) mod maw;
pub(crate) mod query;
pub(crate) mod windows;

use std::ops::Range;

use isaw::Text;

/// Work that holds more bytes than this waits for the work before it to end, so that the memory of
/// a run does not grow with the number of threads.
const LARGE_WORK_BYTES: u64 = 1 << 28;

/// The number of words of this length, or `u64::MAX` if there are more.
fn possible_words(text: &Text, length: usize) -> u64 {
    (text.alphabet().len() as u64).saturating_pow(length.try_into().unwrap_or(u32::MAX))
}

fn positions(ranges: &[Range<usize>]) -> u64 {
    ranges
        .iter()
        .map(|range| range.len() as u64)
        .fold(0, u64::saturating_add)
}
