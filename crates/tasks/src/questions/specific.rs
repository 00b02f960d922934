//! The words of a target that its references lack.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Range, RangeInclusive};

use isaw::{Comparison, Strands};
use storage::fallible;

use super::absence::suits_a_set;
use super::comparing::Terms;
use super::criteria::Criteria;
use super::found::{Found, Target};
use super::lengths::{check_lengths, has_every_word};
use super::scanning::Count;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::{Inputs, none_given};
use crate::progress::Stage;
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
use crate::selection::{Cost, Place, Selection, Supply};
use crate::source::Source;
use crate::word::Word;

/// A table hashes each word whole, so for longer ones an index of the target is quicker.
const LONGEST_TABLED: usize = 256;

/// Which words of a target are looked for. The default is every specific word.
///
/// A word is *specific* if the references lack it, and have both the word without its first letter
/// and the word without its last. A greatest length of `usize::MAX` means none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sought {
    /// The specific words with one of these lengths.
    Specific(RangeInclusive<usize>),
    /// Of those, only the ones of the least length that any range has.
    Shortest(RangeInclusive<usize>),
    /// Every word of this length that the references lack, specific or not.
    Absent(usize),
}

impl Default for Sought {
    fn default() -> Self {
        Self::Specific(1..=usize::MAX)
    }
}

/// A word that the references lack, and how often the ranges have it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DistinctWord<'s> {
    /// The word, spelled as it is first met.
    pub word: Word<'s>,
    /// The number of ranges that hold it.
    pub ranges: usize,
    /// Its occurrences in them all.
    pub occurrences: u64,
}

/// A target that has been compared with its references, by [`Source::specific_words`].
#[must_use]
pub struct Specific<'s> {
    selection: Selection<'s>,
    supply: Supply<'s>,
    found: Found<'s>,
}

impl Source {
    /// Compares these `ranges` with the `references`, which are read once and not kept. Memory
    /// follows the ranges; [`isaw::ComparisonBuilder`] has the figures.
    ///
    /// Words are spelled in this source's alphabet. The strands are those of the settings, or else
    /// a word set's own among the references, or else the source's.
    ///
    /// ```
    /// use tasks::{Input, Inputs, Ranges, Settings, Sought, Source};
    ///
    /// let virus = Source::read(Input::new("-", &b">v\nATTAGAT\n"[..]), &Settings::default())?;
    /// let host = Inputs::default().input(Input::new("-", &b">h\nGATTAC\n"[..]));
    /// let found = virus.specific_words(Ranges::default(), host, Sought::default())?;
    /// found.occurrences().try_for_each(|row| {
    ///     assert_eq!((row.start, row.end, &*row.answer.to_string()), (3, 5, "AG"));
    ///     Ok(())
    /// })?;
    /// # Ok::<(), tasks::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a range is bad, or the ranges are pooled or windows; if there is no reference, or one is
    /// unreadable, damaged or of another alphabet; or if a word set stops short of a length that
    /// is named, or of the shortest word.
    pub fn specific_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        references: Inputs<'_>,
        sought: Sought,
    ) -> Result<Specific<'s>> {
        self.specific_words_with(ranges, references, sought, Criteria::default())
    }

    /// Like [`specific_words`](Self::specific_words), for words that must also meet these `criteria`.
    ///
    /// # Errors
    /// As that; or if the criteria do not suit what is sought, or are past the [`limits`](crate::limits)
    /// or [`isaw::limits::NEAR_STEPS`].
    pub fn specific_words_with<'s>(
        &'s self,
        ranges: Ranges<'s>,
        mut references: Inputs<'_>,
        sought: Sought,
        mut criteria: Criteria<'_>,
    ) -> Result<Specific<'s>> {
        criteria.check(&sought, &references)?;
        if ranges.grouping != Grouping::EachRange {
            let cause = "specific words are found in ranges, not in windows or a pool";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        ranges.check_not_local("specific words")?;
        if references.len() == 0 {
            return Err(none_given());
        }
        let lengths = match &sought {
            Sought::Specific(lengths) | Sought::Shortest(lengths) => lengths.clone(),
            &Sought::Absent(length) => length..=length,
        };
        let named = [*lengths.start(), *lengths.end()].into_iter();
        let needed = named.filter(|&length| length != usize::MAX).max();

        let text = self.text()?;
        let selection = Selection::new(text, &self.settings, &ranges)?;
        let mut supply = Supply::new(&selection, ranges, Cost::Scan)?;
        supply.read_ahead(&selection)?;
        let tabled = match sought {
            Sought::Absent(length @ 1..)
                if length <= LONGEST_TABLED || references.min_count > 1 =>
            {
                Some(length)
            }
            _ => None,
        };
        let must_be_compact = tabled.is_some() || criteria.in_all.is_some();
        let target = Target::new(text, supply.places(&selection), must_be_compact)?;
        let ranges = target.ranges(supply.places(&selection))?;
        let (genomes, needed) = (criteria.in_all.as_mut(), needed.unwrap_or(0));
        let terms = Terms::settle(self, &mut references, genomes, needed, criteria.mismatches)?;
        let compared = target.compared();
        let (comparison, kept) = match tabled {
            Some(length) => {
                let is_short = suits_a_set(compared, length);
                (
                    None,
                    Some(terms.absent_starts(compared, length, vec![references], is_short)?),
                )
            }
            None => (Some(terms.compare(compared, &ranges, references)?), None),
        };
        let known = comparison.as_ref().and_then(Comparison::longest_known);
        let mut found = Found {
            target,
            strands: terms.strands,
            comparison,
            kept,
            lengths,
            are_specific: !matches!(sought, Sought::Absent(_)),
            min_span: None,
        };
        if let Some(genomes) = criteria.in_all {
            let (mut union, mut words) = (ranges, Vec::new());
            isaw::merge_ranges(&mut union);
            for range in union {
                (found.words(range)?).try_for_each(|word| fallible::push(&mut words, word))?;
            }
            let (text, at_least) = (
                found.target.compared(),
                criteria.at_least.unwrap_or(genomes.len()),
            );
            found.kept = Some(
                terms
                    .exact()
                    .shared_starts(text, &words, genomes, at_least)?,
            );
        }
        found.min_span = criteria.min_span;
        let stop = known
            .map(|known| check_lengths(known, &found.lengths))
            .transpose()?
            .flatten();
        if !matches!(sought, Sought::Shortest(_)) {
            self.settings.tell(stop);
        } else if let Some(least) = found.least_length(supply.places(&selection))? {
            found.lengths = least..=least;
        } else if let (Some(known), Some(_)) = (known, stop) {
            return Err(has_every_word(
                "the references have every word of the ranges",
                known,
            ));
        }
        Ok(Specific {
            selection,
            supply,
            found,
        })
    }
}

impl<'s> Specific<'s> {
    /// A row for each occurrence, by range and then by start. Its start and end are the word's own.
    /// In a range on the minus strand, the word is spelled as that strand has it.
    pub fn occurrences(self) -> Rows<'s, Word<'s>> {
        let found = self.found;
        Rows::new(self.selection, self.supply, move |batch, selection, out| {
            batch.try_for_each(selection, |place| {
                found.try_for_each_by_start(&place, |range| {
                    let word = Word::in_text(found.target.text, range.clone(), place.is_reverse);
                    out.push(place.moved_to(range), word)
                })
            })
        })
    }

    /// For each range, a row for each length that has occurrences, with their number.
    pub fn counts(self) -> Rows<'s, Count> {
        self.count_rows(None)
    }

    /// Like [`counts`](Self::counts), and a range with no occurrence gets a row with the count 0. Its
    /// length is the one that was sought, or 0 if there may be several.
    pub fn counts_with_zeros(self) -> Rows<'s, Count> {
        let (&least, &greatest) = (self.found.lengths.start(), self.found.lengths.end());
        let has_one_length = least == greatest && self.found.min_span.is_none();
        self.count_rows(Some(if has_one_length { least } else { 0 }))
    }

    /// A range with no occurrence gets a row only if there is a `zero_length` for it.
    fn count_rows(self, zero_length: Option<usize>) -> Rows<'s, Count> {
        let found = self.found;
        Rows::new(self.selection, self.supply, move |batch, selection, out| {
            batch.try_for_each(selection, |place| {
                let mut counts = BTreeMap::new();
                found.try_for_each(&place, |word| {
                    *counts.entry(word.len()).or_default() += 1;
                    Ok(())
                })?;
                let zero = zero_length.filter(|_| counts.is_empty());
                let mut counts = counts.into_iter().chain(zero.map(|length| (length, 0)));
                counts.try_for_each(|(length, count)| {
                    out.push(place.clone(), Count { length, count })
                })
            })
        })
    }

    /// Each distinct word once, by length and then alphabetically. On both strands a word and its
    /// reverse complement are one.
    ///
    /// # Errors
    /// As [`isaw::Comparison::distinct_specific_words`].
    pub fn by_word(
        self,
    ) -> Result<impl ExactSizeIterator<Item = DistinctWord<'s>> + Send + use<'s>> {
        let stage = self.selection.settings.start(Stage::Comparing, None);
        let ranges = self.found.target.ranges(self.places())?;
        let (words, target) = (self.found.distinct(&ranges)?, self.found.target);
        drop(stage);
        self.supply.finish(&self.selection);
        Ok(words.map(move |(first, ranges, occurrences)| DistinctWord {
            word: target.word(first),
            ranges,
            occurrences,
        }))
    }

    /// The strands that were compared.
    pub fn strands(&self) -> Strands {
        self.found.strands
    }

    /// All the ranges, in order.
    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        self.supply.places(&self.selection)
    }

    /// Calls `visit` with each occurrence in one of the [`places`](Self::places), in its record's
    /// coordinates. It reads what the comparison has found, and compares nothing again.
    ///
    /// # Errors
    /// If `place` is not among the ranges that were compared.
    pub fn for_each_in(&self, place: &Place<'_>, mut visit: impl FnMut(Range<usize>)) -> Result {
        self.found.try_for_each_by_start(place, |word| {
            visit(place.moved_to(word).in_record());
            Ok(())
        })
    }
}

impl fmt::Debug for Specific<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Specific")
            .field("lengths", &self.found.lengths)
            .finish_non_exhaustive()
    }
}
