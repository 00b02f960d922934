//! The occurrences that a comparison has found, on whichever strand each range is read.

use std::ops::{Range, RangeInclusive};

use isaw::{Comparison, Strands, Text, WordTable};
use rayon::iter::Either::{Left, Right};
use storage::fallible;

use super::starts::Starts;
use crate::error::Result;
use crate::excerpt::Excerpt;
use crate::selection::{DirectedList, Place};
use crate::word::Word;

/// What is compared with the references: the source's text, or a copy of its ranges.
pub(super) struct Target<'s> {
    pub(super) text: &'s Text,
    copy: Option<Excerpt>,
}

impl<'s> Target<'s> {
    /// The ranges are copied if any is on the minus strand, or if it `must_be_compact` for tables
    /// that have an entry at each position.
    pub(super) fn new<'p>(
        text: &'s Text,
        mut places: impl Iterator<Item = Place<'p>>,
        must_be_compact: bool,
    ) -> Result<Self> {
        let mut list = DirectedList::default();
        places.try_for_each(|place| list.push(place))?;
        let copy = match list.ranges() {
            ranges if ranges.reverse.is_empty() && !must_be_compact => None,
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
    pub(super) strands: Strands,
    /// Where the words come from, unless they are of one length and `kept` has them.
    pub(super) comparison: Option<Comparison>,
    /// The starts of the words that are left, if any test has been made but that comparison.
    pub(super) kept: Option<Starts>,
    pub(super) lengths: RangeInclusive<usize>,
    /// Otherwise `lengths` has just one, and every absent word of that length counts.
    pub(super) are_specific: bool,
    /// If words at consecutive positions are merged, the least length of a stretch.
    pub(super) min_span: Option<usize>,
}

impl Found<'_> {
    /// Calls `visit` with each occurrence in a place, as a range of the compared text.
    #[inline]
    pub(super) fn try_for_each(
        &self,
        place: &Place<'_>,
        visit: impl FnMut(Range<usize>) -> Result,
    ) -> Result {
        self.words(self.target.range(place)?)?.try_for_each(visit)
    }

    /// The occurrences in a `range` of the compared text, by start.
    #[inline]
    pub(super) fn words(
        &self,
        range: Range<usize>,
    ) -> std::result::Result<impl Iterator<Item = Range<usize>>, isaw::Error> {
        let length = *self.lengths.start();
        let is_kept = |word: &Range<usize>| {
            self.lengths.contains(&word.len())
                && (self.kept.as_ref()).is_none_or(|kept| kept.contains(word.start))
        };
        let words = match &self.comparison {
            Some(comparison) if self.are_specific => {
                Left(Left(comparison.specific_words(range)?.filter(is_kept)))
            }
            Some(comparison) => Left(Right(
                comparison.absent_words(range, length)?.filter(is_kept),
            )),
            None => {
                let starts = range.start..(range.end + 1).saturating_sub(length);
                let starts = self
                    .kept
                    .iter()
                    .flat_map(move |kept| kept.within(starts.clone()));
                Right(starts.map(move |start| start..start + length))
            }
        };
        let Some(min_span) = self.min_span else {
            return Ok(Left(words));
        };
        let mut words = words.peekable();
        let stretches = std::iter::from_fn(move || {
            let mut stretch = words.next()?;
            while words.next_if(|next| next.end == stretch.end + 1).is_some() {
                stretch.end += 1;
            }
            Some(stretch)
        });
        Ok(Right(
            stretches.filter(move |stretch| stretch.len() >= min_span),
        ))
    }

    /// Each distinct word of these `ranges` of the compared text, by length and then alphabetically:
    /// where it is first met, the ranges that hold it, and its occurrences.
    pub(super) fn distinct(
        &self,
        ranges: &[Range<usize>],
    ) -> Result<impl ExactSizeIterator<Item = (Range<usize>, usize, u64)> + use<>> {
        let text = self.target.compared();
        if self.min_span.is_none() {
            let words = isaw::group_words(text, self.strands, ranges, |range| self.words(range))?;
            let words = words.into_iter();
            return Ok(Left(
                words.map(|word| (word.first(), word.ranges(), word.occurrences())),
            ));
        }
        // One stretch may start another, which that grouping does not allow for.
        let (mut stretches, mut numbers) = (Vec::new(), Vec::new());
        for (number, range) in ranges.iter().enumerate() {
            for stretch in self.words(range.clone())? {
                fallible::push(&mut stretches, (stretch, 1, 1))?;
                fallible::push(&mut numbers, number)?;
            }
        }
        let all = stretches.iter().map(|(stretch, ..)| stretch.clone());
        for (repeat, first) in WordTable::new(text, all, self.strands)?.repeats() {
            // The first now has the number of the last range that was counted for it.
            let number = numbers[repeat];
            stretches[first].1 +=
                usize::from(std::mem::replace(&mut numbers[first], number) != number);
            stretches[first].2 += std::mem::take(&mut stretches[repeat].2);
        }
        stretches.retain(|&(.., occurrences)| occurrences > 0);
        stretches.sort_unstable_by(|(a, ..), (b, ..)| {
            let alphabetically = || text.symbols(a.clone()).cmp(text.symbols(b.clone()));
            a.len().cmp(&b.len()).then_with(alphabetically)
        });
        Ok(Right(stretches.into_iter()))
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
