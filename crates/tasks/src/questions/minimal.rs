//! Minimal absent words: absent, while every proper substring occurs.

use std::ops::{Bound, RangeBounds};

use isaw::{MinimalAbsentWords, Scan};

use super::scanning::{Count, Footprint};
use crate::advice::Advice;
use crate::error::{Error, Result};
use crate::ranges::Ranges;
use crate::rows::Rows;
use crate::source::Source;
use crate::word::Word;

/// About what sorted suffixes and the words found in them take.
const SORTING_BYTES_A_LETTER: u64 = 32;

type Lengths = (Bound<usize>, Bound<usize>);

impl Source {
    /// A row for each minimal absent word of a range that has one of these `lengths`, by length and
    /// then alphabetically. `..` means all; a short greatest length saves much time and memory.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad.
    pub fn minimal_absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Rows<'s, Word<'s>>> {
        let (lengths, footprint) = self.plan_minimal(lengths);
        self.scan_each(ranges, footprint, move |scan, place, out| {
            find(&scan, lengths)?.iter().try_for_each(|symbols| {
                let letters = symbols.len();
                out.push_owning(place.clone(), Word::of_symbols(symbols), letters)
            })
        })
    }

    /// A row for each length at which a range has [minimal absent
    /// words](Self::minimal_absent_words), with their number.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad.
    pub fn count_minimal_absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Rows<'s, Count>> {
        let (lengths, footprint) = self.plan_minimal(lengths);
        self.scan_each(ranges, footprint, move |scan, place, out| {
            let mut counts = find(&scan, lengths)?.counts().into_iter();
            counts.try_for_each(|(length, count)| out.push(place.clone(), Count { length, count }))
        })
    }

    fn plan_minimal(&self, lengths: impl RangeBounds<usize>) -> (Lengths, Footprint) {
        let lengths = (lengths.start_bound().cloned(), lengths.end_bound().cloned());
        let longest = match lengths.1 {
            Bound::Included(length) | Bound::Excluded(length) => length,
            Bound::Unbounded => usize::MAX,
        };
        let footprint = Footprint::new(self.alphabet(), longest, SORTING_BYTES_A_LETTER);
        (lengths, footprint)
    }
}

fn find<'t>(scan: &Scan<'t>, lengths: Lengths) -> Result<MinimalAbsentWords<'t>> {
    let words = scan.minimal_absent_words(lengths);
    words.map_err(|error| Error::from(error).with_advice(Advice::ShortenRangeOrWords))
}
