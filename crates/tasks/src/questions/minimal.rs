//! Minimal absent words: absent, while every proper substring occurs.

use std::ops::{Range, RangeBounds, RangeInclusive};

use isaw::{Found, MinimalAbsentWords};

use super::lengths::check_lengths;
use super::listing::Listing;
use super::scanning::{Count, Footprint, Words};
use crate::error::{Result, about};
use crate::ranges::Ranges;
use crate::rows::Rows;
use crate::settings::Settings;
use crate::sorting::{Budget, advised, watcher};
use crate::source::Source;
use crate::word::Word;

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
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            let mut push = |word: Word<'s>| {
                let letters = word.owned_len();
                out.push_owning(place.clone(), word, letters)
            };
            for found in search.find(words)?.found() {
                match found.map_err(advised)? {
                    Found::Coded(words) => (words.into_iter())
                        .try_for_each(|word| push(Word::coded(self.alphabet(), word)))?,
                    Found::Spelled(symbols) => push(Word::of_symbols(symbols))?,
                }
            }
            Ok(())
        })
    }

    /// The [minimal absent words](Self::minimal_absent_words) of one range or pool.
    ///
    /// # Errors
    /// As those, or if there is not exactly one.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn minimal_absent_word_listing<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Listing> {
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        let rows = self.scan_each(ranges, footprint, move |words, place, out| {
            out.push(
                place,
                Listing::minimal(self.alphabet(), search.find(words)?),
            )
        })?;
        Listing::of_only(rows, &self.settings)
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
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            let counts = search.find(words)?.try_counts().map_err(advised)?;
            let mut counts = counts.into_iter();
            counts.try_for_each(|(length, count)| out.push(place.clone(), Count { length, count }))
        })
    }

    fn plan_minimal(
        &self,
        ranges: &Ranges<'_>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<(Search<'_>, Footprint)> {
        ranges.check_not_local("minimal absent words")?;
        let lengths = isaw::word_lengths(lengths);
        if let Some(set) = self.word_set() {
            let notice = check_lengths(set.length(), &lengths).map_err(about(&self.name))?;
            self.settings.tell(notice);
        }
        let (settings, budget) = (&self.settings, Budget::new(&self.settings));
        let footprint = Footprint::of_sorting(self.alphabet(), *lengths.end(), &budget);
        Ok((
            Search {
                settings,
                lengths,
                budget,
            },
            footprint,
        ))
    }
}

/// What the ranges of one question share.
struct Search<'s> {
    settings: &'s Settings,
    lengths: RangeInclusive<usize>,
    budget: Budget<'s>,
}

impl Search<'_> {
    fn find<'w>(&self, words: Words<'w>) -> Result<MinimalAbsentWords<'w>> {
        let lengths = self.lengths.clone();
        let letters = match words {
            Words::Set(set) => return Ok(set.minimal_absent_words(lengths)),
            Words::Scan(letters, _) => letters,
        };
        let (alphabet, memory) = (letters.text.alphabet(), self.budget.for_one_range());
        let watcher = watcher(
            self.settings,
            alphabet,
            letters.ranges.iter().map(Range::len),
        );
        let words = letters
            .scan()?
            .minimal_absent_words_with(lengths, memory, &watcher);
        let words = words.map_err(advised)?;
        self.budget.note(words.working_bytes());
        Ok(words)
    }
}
