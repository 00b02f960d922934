//! Where the words of a table lie in its text.

use std::collections::BTreeMap;
use std::ops::Range;

use storage::fallible;

use super::letters::Letters;
use crate::error::within;
use crate::{Error, Options, Strands, Text};

/// A word's number fits in 32 bits.
const MOST_WORDS: u64 = 4_000_000_000;
/// A listed word is its start, of 37 bits, above a length of this many.
const LENGTH_BITS: u32 = 27;
const MOST_LETTERS: u64 = 100_000_000;
/// Words between two looks at whether to stop.
const STEP: u32 = 1 << 16;

#[derive(Debug)]
pub(super) struct Words {
    pub(super) text: Text,
    pub(super) strands: Strands,
    places: Places,
}

#[derive(Debug)]
enum Places {
    /// A word that can never be found has the length 0.
    Listed(Vec<u64>),
    /// A word's number is its start, and all have this length.
    Everywhere(usize),
}

impl Words {
    pub(super) fn listed(
        text: &Text,
        ranges: impl IntoIterator<Item = Range<usize>>,
        strands: Strands,
    ) -> Result<Self, Error> {
        let mut listed = Vec::new();
        for range in ranges {
            text.check_range(&range)?;
            within(MOST_WORDS, "words to look for", listed.len() + 1)?;
            within(MOST_LETTERS, "letters in a word to look for", range.len())?;
            let is_whole = text.breaks().next_break(range.start, range.end) == range.end;
            let place = (range.start as u64) << LENGTH_BITS | range.len() as u64;
            fallible::push(&mut listed, if is_whole { place } else { 0 })?;
        }
        Self::new(text, strands, Places::Listed(listed))
    }

    pub(super) fn of_length(text: &Text, length: usize, strands: Strands) -> Result<Self, Error> {
        within(MOST_WORDS, "words to look for", text.len())?;
        Self::new(text, strands, Places::Everywhere(length))
    }

    fn new(text: &Text, strands: Strands, places: Places) -> Result<Self, Error> {
        text.check_strands(strands)?;
        Ok(Self {
            text: text.clone(),
            strands,
            places,
        })
    }

    pub(super) fn letters(&self) -> Letters<'_> {
        Letters::new(&self.text, self.strands)
    }

    #[inline(always)]
    pub(super) fn range(&self, number: u32) -> Range<usize> {
        match &self.places {
            Places::Listed(listed) => {
                let place = listed[number as usize];
                let start = (place >> LENGTH_BITS) as usize;
                start..start + (place % (1 << LENGTH_BITS)) as usize
            }
            Places::Everywhere(length) => number as usize..number as usize + length,
        }
    }

    #[inline(always)]
    pub(super) fn prefetch_range(&self, number: u32) {
        if let Places::Listed(listed) = &self.places {
            cpu::prefetch(listed, number as usize);
        }
    }

    /// Calls `visit` with the number and the range of each word that can be found, in order. It
    /// ends early if `watcher` says to stop.
    #[inline(always)]
    pub(super) fn for_each(&self, watcher: &Options, mut visit: impl FnMut(u32, Range<usize>)) {
        let (listed, runs) = match self.places {
            Places::Listed(ref listed) => (Some(0..listed.len()), None),
            Places::Everywhere(length) => (None, Some(self.starts(length))),
        };
        for numbers in listed.into_iter().chain(runs.into_iter().flatten()) {
            for number in numbers.start as u32..numbers.end as u32 {
                if number.is_multiple_of(STEP) && watcher.check_stop().is_err() {
                    return;
                }
                let word = self.range(number);
                if !word.is_empty() {
                    visit(number, word);
                }
            }
        }
    }

    /// The number of words of each length that has any.
    pub(super) fn count_by_length(&self, watcher: &Options) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        if let Places::Everywhere(length) = self.places {
            counts.insert(length, self.starts(length).map(|starts| starts.len()).sum());
        } else {
            self.for_each(watcher, |_, word| {
                *counts.entry(word.len()).or_default() += 1
            });
        }
        counts.retain(|&length, &mut count| length > 0 && count > 0);
        counts
    }

    /// For each run of the text, the positions at which a word of `length` letters starts.
    fn starts(&self, length: usize) -> impl Iterator<Item = Range<usize>> {
        let runs = self.text.runs(0..self.text.len());
        runs.map(move |run| run.start..(run.end + 1).saturating_sub(length))
    }
}
