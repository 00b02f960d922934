//! Minimal absent words: absent, while every proper substring occurs.

use std::ops::{RangeBounds, RangeInclusive};

use isaw::MinimalAbsentWords;

use super::lengths::check_lengths;
use super::scanning::{Count, Footprint, Words};
use crate::advice::Advice;
use crate::error::{Error, Result, about};
use crate::ranges::Ranges;
use crate::rows::Rows;
use crate::source::Source;
use crate::word::Word;

/// About what sorted suffixes and the words found in them take.
const SORTING_BYTES_A_LETTER: u64 = 32;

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
        let (lengths, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            find(words, &lengths)?.try_iter().try_for_each(|symbols| {
                let symbols = symbols.map_err(advised)?;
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
        let (lengths, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            let counts = find(words, &lengths)?.try_counts().map_err(advised)?;
            let mut counts = counts.into_iter();
            counts.try_for_each(|(length, count)| out.push(place.clone(), Count { length, count }))
        })
    }

    fn plan_minimal(
        &self,
        ranges: &Ranges<'_>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<(RangeInclusive<usize>, Footprint)> {
        ranges.check_not_local("minimal absent words")?;
        let lengths = isaw::word_lengths(lengths);
        if let Some(set) = self.word_set() {
            let notice = check_lengths(set.length(), &lengths).map_err(about(&self.name))?;
            self.settings.tell(notice);
        }
        let footprint = Footprint::new(self.alphabet(), *lengths.end(), SORTING_BYTES_A_LETTER);
        Ok((lengths, footprint))
    }
}

fn find<'s>(words: Words<'s>, lengths: &RangeInclusive<usize>) -> Result<MinimalAbsentWords<'s>> {
    match words {
        Words::Set(set) => Ok(set.minimal_absent_words(lengths.clone())),
        Words::Scan(letters, _) => {
            (letters.scan()?.minimal_absent_words(lengths.clone())).map_err(advised)
        }
    }
}

fn advised(error: isaw::Error) -> Error {
    Error::from(error).with_advice(Advice::ShortenRangeOrWords)
}
