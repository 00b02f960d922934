//! Absent words: one, all, or their number.

use std::iter;

use isaw::{AbsentWords, Scan, WordSet, limits};

use super::lengths::has_every_word;
use super::scanning::{Count, Footprint, Words};
use crate::advice::Advice;
use crate::agreement::check_length;
use crate::error::{Error, ErrorKind, Result, about};
use crate::limits::longest_listed;
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
use crate::selection::{Cost, Selection, Supply};
use crate::source::Source;
use crate::word::Word;

/// A range that is short beside the number of possible words keeps a list of its own.
const LIST_BYTES_A_LETTER: u64 = 8;

impl Source {
    /// One row for each range, with a shortest word that it lacks. Which one depends on the engine.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad, if a word set has every word, or as
    /// [`index`](Self::index).
    pub fn shortest_absent_word<'s>(&'s self, ranges: Ranges<'s>) -> Result<Rows<'s, Word<'s>>> {
        let spell = |word| Word::coded(self.alphabet(), word);
        if ranges.grouping == Grouping::Pool || self.word_set().is_some() {
            self.check_set_knows(None)?;
            return self.scan_each(ranges, Footprint::default(), move |words, place, out| {
                let word = match words {
                    Words::Scan(scan, _) => scan.shortest_absent_word()?,
                    Words::Set(set) => shortest_of(set)?,
                };
                out.push(place, spell(word))
            });
        }
        let (index, selection, supply) = self.look_up(ranges)?;
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                let mut words = vec![isaw::Word::default(); batch.ranges().len()];
                index.shortest_absent_word_batch(batch.ranges(), &mut words)?;
                let mut words = words.into_iter();
                batch.try_for_each(selection, |place, _| {
                    out.push(place, spell(words.next().unwrap_or_default()))
                })
            },
        ))
    }

    /// One row for each range, with a word of exactly `length` letters that it lacks, if there is
    /// one.
    ///
    /// # Errors
    /// As [`shortest_absent_word`](Self::shortest_absent_word), or if `length` is past
    /// [`limits::WORD_LEN`].
    pub fn absent_word<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: usize,
    ) -> Result<Rows<'s, Option<Word<'s>>>> {
        if length > limits::WORD_LEN {
            let cause = format!(
                "the length is past the limit of {} letters",
                limits::WORD_LEN
            );
            return Err(Error::new(ErrorKind::Call, cause));
        }
        let spell = |word: Option<_>| word.map(|word| Word::coded(self.alphabet(), word));
        if ranges.grouping == Grouping::Pool || self.word_set().is_some() {
            self.check_set_knows(Some(length))?;
            return self.scan_each(ranges, Footprint::default(), move |words, place, out| {
                let word = match words {
                    Words::Scan(scan, _) => spell(scan.absent_word(length)?),
                    Words::Set(set) => lengthened(set, length),
                };
                out.push(place, word)
            });
        }
        let (index, selection, supply) = self.look_up(ranges)?;
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                batch.try_for_each(selection, |place, _| {
                    let word = index.absent_word(place.in_text(), length)?;
                    out.push(place, spell(word))
                })
            },
        ))
    }

    /// A row for each word of `length` letters that a range lacks, in alphabetical order; or for
    /// each of its shortest absent words, if `length` is `None`.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad, or there are more than
    /// [`limits::POSSIBLE_WORDS`] of that length.
    pub fn absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: Option<usize>,
    ) -> Result<Rows<'s, Word<'s>>> {
        self.scan_each(ranges, self.plan_list(length)?, move |words, place, out| {
            let mut words = self.list(words, length)?;
            words.try_for_each(|word| out.push(place.clone(), Word::coded(self.alphabet(), word)))
        })
    }

    /// One row for each range, with the number of rows that [`absent_words`](Self::absent_words)
    /// would give it.
    ///
    /// # Errors
    /// As that.
    pub fn count_absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: Option<usize>,
    ) -> Result<Rows<'s, Count>> {
        self.scan_each(ranges, self.plan_list(length)?, move |words, place, out| {
            let words = self.list(words, length)?;
            let (length, count) = (words.word_length(), words.len() as u64);
            out.push(place, Count { length, count })
        })
    }

    fn look_up<'s>(
        &'s self,
        ranges: Ranges<'s>,
    ) -> Result<(&'s isaw::Index, Selection<'s>, Supply<'s>)> {
        // A slip in a region should not have to wait for the index.
        let selection = Selection::new(self.text()?, &self.settings, &ranges)?;
        let index = self.index()?;
        let supply = Supply::new(&selection, ranges, Cost::LookUp)?;
        Ok((index, selection, supply))
    }

    /// Refuses a length that is too long before any row, and even with no range.
    fn plan_list(&self, length: Option<usize>) -> Result<Footprint> {
        self.check_set_knows(length)?;
        self.list(
            Words::Scan(Scan::new(&self.text, 0..0, self.strands())?, None),
            length,
        )?;
        let footprint = |length| Footprint::new(self.alphabet(), length, LIST_BYTES_A_LETTER);
        Ok(length.map(footprint).unwrap_or_default())
    }

    /// If it is a word set, fails unless it knows about words of `length`, or has a shortest one.
    fn check_set_knows(&self, length: Option<usize>) -> Result {
        let known = match (self.word_set(), length) {
            (None, _) => Ok(()),
            (Some(set), None) => shortest_of(set).map(drop),
            (Some(set), Some(length)) => check_length(set.length(), length),
        };
        known.map_err(about(&self.name))
    }

    fn list(&self, words: Words<'_>, length: Option<usize>) -> Result<AbsentWords> {
        let words = match (words, length) {
            (Words::Scan(scan, _), Some(length)) => scan.absent_words(length),
            // An index knows the length, so the letters are read once and not for each length.
            (Words::Scan(scan, range), None) => match range.zip(self.index_at_hand()) {
                Some((range, index)) => scan.absent_words(index.shortest_absent_word(range)?.len()),
                None => scan.shortest_absent_words(),
            },
            (Words::Set(set), Some(length)) => set.absent_words(length),
            (Words::Set(set), None) => set.absent_words(shortest_of(set)?.len()),
        };
        words.map_err(|error| match Error::from(error) {
            error if error.kind() == ErrorKind::Limit => {
                error.with_advice(Advice::ListUpTo(longest_listed(self.alphabet())))
            }
            error => error,
        })
    }
}

fn shortest_of(set: &WordSet) -> Result<isaw::Word> {
    (set.shortest_absent_word())
        .ok_or_else(|| has_every_word("the word set has every word", set.length()))
}

/// Whatever starts with an absent word is absent, so this is the shortest and then first letters.
fn lengthened(set: &WordSet, length: usize) -> Option<Word<'static>> {
    let shortest = set
        .shortest_absent_word()
        .filter(|word| word.len() <= length)?;
    let (alphabet, rest) = (set.alphabet(), iter::repeat(set.alphabet().symbols()[0]));
    Some(Word::of_symbols(
        alphabet.spell(shortest).chain(rest).take(length).collect(),
    ))
}
