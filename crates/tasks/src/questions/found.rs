//! The occurrences that a comparison has found, on whichever strand each range is read.

use std::ops::{Range, RangeInclusive};

use isaw::{Comparison, Text};
use storage::fallible;

use crate::error::Result;
use crate::excerpt::Excerpt;
use crate::selection::{DirectedList, Place};
use crate::word::Word;

/// What is compared with the references: the source's text, or a copy of its ranges if any of them
/// is on the minus strand.
pub(super) struct Target<'s> {
    pub(super) text: &'s Text,
    copy: Option<Excerpt>,
}

impl<'s> Target<'s> {
    pub(super) fn new<'p>(
        text: &'s Text,
        mut places: impl Iterator<Item = Place<'p>>,
    ) -> Result<Self> {
        let mut list = DirectedList::default();
        places.try_for_each(|place| list.push(place))?;
        let copy = match list.ranges() {
            ranges if ranges.reverse.is_empty() => None,
            ranges => Some(Excerpt::new(text, text.alphabet().clone(), ranges)?),
        };
        Ok(Self { text, copy })
    }

    pub(super) fn compared(&self) -> &Text {
        self.copy.as_ref().map_or(self.text, |copy| &copy.text)
    }

    /// Where the `places` lie in the compared text.
    pub(super) fn ranges<'p>(
        &self,
        places: impl Iterator<Item = Place<'p>>,
    ) -> Result<Vec<Range<usize>>> {
        places.map(|place| self.range(&place)).collect()
    }

    /// The word at a range of the compared text.
    pub(super) fn word(&self, range: Range<usize>) -> Word<'s> {
        let (range, is_reverse) = self.original(range);
        Word::in_text(self.text, range, is_reverse)
    }

    fn range(&self, place: &Place<'_>) -> Result<Range<usize>> {
        let Some(copy) = &self.copy else {
            return Ok(place.in_text());
        };
        let range = copy.find(&place.range, place.is_reverse);
        range.ok_or_else(|| isaw::Error::NotCompared(place.in_text()).into())
    }

    #[inline]
    fn original(&self, range: Range<usize>) -> (Range<usize>, bool) {
        match &self.copy {
            Some(copy) => copy.original(range),
            None => (range, false),
        }
    }
}

pub(super) struct Found<'s> {
    pub(super) target: Target<'s>,
    pub(super) comparison: Comparison,
    pub(super) lengths: RangeInclusive<usize>,
    /// Otherwise `lengths` has just one, and every absent word of that length counts.
    pub(super) are_specific: bool,
}

impl Found<'_> {
    /// Calls `visit` with each occurrence in a place, as a range of the compared text.
    #[inline]
    pub(super) fn try_for_each(
        &self,
        place: &Place<'_>,
        visit: impl FnMut(Range<usize>) -> Result,
    ) -> Result {
        let range = self.target.range(place)?;
        if !self.are_specific {
            return (self.comparison.absent_words(range, *self.lengths.start())?)
                .try_for_each(visit);
        }
        let words = self.comparison.specific_words(range)?;
        words
            .filter(|word| self.lengths.contains(&word.len()))
            .try_for_each(visit)
    }

    /// The same, as ranges of the source's text, from left to right.
    #[inline]
    pub(super) fn try_for_each_by_start(
        &self,
        place: &Place<'_>,
        mut visit: impl FnMut(Range<usize>) -> Result,
    ) -> Result {
        if !place.is_reverse {
            return self.try_for_each(place, |word| visit(self.target.original(word).0));
        }
        // No occurrence contains another, so from the other end their order is just reversed.
        let mut words = Vec::new();
        self.try_for_each(place, |word| {
            let word = self.target.original(word).0;
            Ok(fallible::push(&mut words, word)?)
        })?;
        words.into_iter().rev().try_for_each(visit)
    }

    pub(super) fn least_length<'p>(
        &self,
        places: impl Iterator<Item = Place<'p>>,
    ) -> Result<Option<usize>> {
        let mut least = None;
        for place in places {
            self.try_for_each(&place, |word| {
                least = Some(word.len().min(least.unwrap_or(usize::MAX)));
                Ok(())
            })?;
        }
        Ok(least)
    }
}
