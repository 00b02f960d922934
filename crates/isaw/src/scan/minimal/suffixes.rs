//! Minimal absent words of any length, from sorted suffixes.

use suffix::SuffixArray;

use crate::error::within;
use crate::{Error, Scan, Strands, memory};

/// Two copies of the letter, a position and a common prefix.
const LEAST_BYTES_A_SUFFIX: u64 = 10;

/// Sorts the suffixes of the scan's letters, and of their reverse complement on both strands.
pub(super) fn sort(scan: &Scan<'_>) -> Result<SuffixArray, Error> {
    let strands = if scan.strands == Strands::Both { 2 } else { 1 };
    let len = scan
        .runs()
        .map(|run| strands * (run.len() + 1))
        .fold(0, usize::saturating_add);
    within(
        SuffixArray::MAX_LEN as u64,
        "letters to sort the suffixes of",
        len,
    )?;
    memory::require(LEAST_BYTES_A_SUFFIX * len as u64)?;
    if scan.text.alphabet().len() < 256 {
        sort_as(scan, len, |letter| letter as u8)
    } else {
        sort_as(scan, len, |letter| letter)
    }
}

fn sort_as<L: Copy + Into<u32>>(
    scan: &Scan<'_>,
    len: usize,
    narrow: impl Fn(u32) -> L + Copy,
) -> Result<SuffixArray, Error> {
    let size = scan.text.alphabet().len() as u32;
    let mut letters = memory::room_for(len as u64)?;
    // The first value past the alphabet is a break.
    for run in scan.runs() {
        letters.extend(scan.text.letters(run.clone()).map(narrow));
        letters.push(narrow(size));
        if scan.strands == Strands::Both {
            letters.extend(
                scan.text
                    .letters(run)
                    .rev()
                    .map(|letter| narrow(3 - letter)),
            );
            letters.push(narrow(size));
        }
    }
    let alphabet: Vec<_> = (0..size).map(narrow).collect();
    // The length has been checked, which leaves one cause.
    SuffixArray::with_alphabet(&letters, &alphabet).map_err(|_| Error::OutOfMemory)
}
