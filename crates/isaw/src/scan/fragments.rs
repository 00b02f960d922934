//! Minimal fragments: stretches that hold every word of a length, and would not with a letter less.

use std::iter;
use std::ops::Range;

use storage::fallible;

use super::Scan;
use crate::presence::{Occurrence, WordSpace};
use crate::{Error, Strands, memory};

/// The caller has seen every word of `space` in the scan, so there are no more counters than words.
pub(super) fn minimal_fragments<'t>(
    scan: &Scan<'t>,
    space: WordSpace,
) -> Result<impl Iterator<Item = Range<usize>> + use<'t>, Error> {
    let (text, both) = (scan.text, scan.strands == Strands::Both);
    // On both strands a word and its reverse complement share the counter of the lesser code.
    let class = move |word: Occurrence| {
        if both {
            word.code.min(word.mirror)
        } else {
            word.code
        }
    };
    let palindromes = if space.length.is_multiple_of(2) {
        space.size.isqrt()
    } else {
        0
    };
    let mut missing = if both {
        (space.size + palindromes) / 2
    } else {
        space.size
    };
    let mut counts: Vec<usize> = memory::zeros(space.size)?;

    // The window is the words that the head has passed and the tail has not.
    let mut ranges = fallible::collect(scan.ranges.iter().cloned())?.into_iter();
    let mut head = space.occurrences(text, 0..0);
    let mut tail = space.occurrences(text, 0..0);
    Ok(iter::from_fn(move || {
        loop {
            let completing = head.find(|&word| {
                let count = &mut counts[class(word) as usize];
                missing -= u64::from(*count == 0);
                *count += 1;
                missing == 0
            });
            let leaves_last = |word: &Occurrence| {
                let count = &mut counts[class(*word) as usize];
                *count -= 1;
                *count == 0
            };
            if let Some(last) = completing {
                let first = tail.find(leaves_last)?;
                missing = 1;
                return Some(first.start..last.start + space.length);
            }
            let range = ranges.next()?;
            missing += tail.by_ref().filter(leaves_last).count() as u64;
            head = space.occurrences(text, range.clone());
            tail = space.occurrences(text, range);
        }
    }))
}
