//! Absent words: one, all, or their number.

use std::iter;

use isaw::{AbsentWords, Index, WordSet, limits};

use super::lengths::has_every_word;
use super::letters::Letters;
use super::listing::Listing;
use super::local::Local;
use super::scanning::{Count, Footprint, Words, list};
use super::stretches::{Builder, Stretches};
use crate::agreement::check_length;
use crate::error::{Error, ErrorKind, Result, about};
use crate::ranges::{Grouping, Ranges};
use crate::rows::Rows;
use crate::selection::{Cost, Directed, Place, Selection, Supply};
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
        let is_local = ranges.is_local;
        if self.needs_scan(&ranges) {
            self.check_set_knows(None, &ranges)?;
            return self.scan_each(ranges, Footprint::default(), move |words, place, out| {
                let word = match (local(words, is_local)?, words) {
                    (Some(local), _) => {
                        return out.push(place, local.word(None)?.unwrap_or_default());
                    }
                    (None, Words::Scan(letters, _)) => letters.scan()?.shortest_absent_word()?,
                    (None, Words::Set(set)) => shortest_of(set)?,
                };
                out.push(place, Word::coded(self.alphabet(), word))
            });
        }
        let is_plain = !is_local && !ranges.has_strands();
        let builder = is_local.then(|| Builder::new(&self.settings));
        let (index, selection, supply) = self.look_up(ranges)?;
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                let mut words = vec![isaw::Word::default(); batch.ranges().len()];
                index.shortest_absent_word_batch(batch.ranges(), &mut words)?;
                let mut words = words.into_iter();
                // A row takes so little time that the usual kind needs a loop of its own.
                if is_plain {
                    return batch.try_for_each(
                        selection,
                        #[inline(always)]
                        |place| {
                            out.push(
                                place,
                                Word::coded(self.alphabet(), words.next().unwrap_or_default()),
                            )
                        },
                    );
                }
                batch.try_for_each(selection, |place| {
                    let word = words.next().unwrap_or_default();
                    let at = (place.in_text(), place.is_reverse);
                    if let Some(builder) = builder
                        && let Some(local) = self.stretches.shortest(index, at, word, builder)?
                    {
                        return out.push(place, local.word(None).unwrap_or_default());
                    }
                    let word = self.directed(word, &place);
                    out.push(place, word)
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
        check_word_len(length)?;
        let is_local = ranges.is_local;
        if self.needs_scan(&ranges) {
            self.check_set_knows(Some(length), &ranges)?;
            return self.scan_each(ranges, Footprint::default(), move |words, place, out| {
                let word = match (local(words, is_local)?, words) {
                    (Some(local), _) => local.word(Some(length))?,
                    (None, Words::Scan(letters, _)) => (letters.scan()?.absent_word(length)?)
                        .map(|word| Word::coded(self.alphabet(), word)),
                    (None, Words::Set(set)) => lengthened(set, length),
                };
                out.push(place, word)
            });
        }
        let builder = is_local.then(|| Builder::new(&self.settings));
        let (index, selection, supply) = self.look_up(ranges)?;
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                let mut push = |place, word: Option<Word<'s>>| {
                    let letters = word.as_ref().map_or(0, Word::owned_len);
                    out.push_owning(place, word, letters)
                };
                batch.try_for_each(selection, |place| {
                    if let Some(builder) = builder {
                        let usual = index.shortest_absent_word(place.in_text())?;
                        let at = (place.in_text(), place.is_reverse);
                        if let Some(local) = self.stretches.shortest(index, at, usual, builder)? {
                            return push(place, local.word(Some(length)));
                        }
                    }
                    let word = index.absent_word(place.in_text(), length)?;
                    let word = word.map(|word| self.directed(word, &place));
                    push(place, word)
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
        let (footprint, is_local) = (self.plan_list(length, &ranges)?, ranges.is_local);
        self.scan_each(ranges, footprint, move |words, place, out| {
            if let Some(local) = local(words, is_local)? {
                return local.try_for_each(length, |word| out.push(place.clone(), word));
            }
            let mut words = self.list(words, length)?;
            words.try_for_each(|word| out.push(place.clone(), Word::coded(self.alphabet(), word)))
        })
    }

    /// The [absent words](Self::absent_words) of one range or pool.
    ///
    /// # Errors
    /// As those, or if there is not exactly one.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn absent_word_listing<'s>(
        &'s self,
        ranges: Ranges<'s>,
        length: Option<usize>,
    ) -> Result<Listing> {
        let (footprint, is_local) = (self.plan_list(length, &ranges)?, ranges.is_local);
        let rows = self.scan_each(ranges, footprint, move |words, place, out| {
            let listing = match local(words, is_local)? {
                Some(Local::Several(own)) => {
                    Listing::absent(own.text.alphabet(), list(&own, length)?)
                }
                Some(local) => Listing::at_most_one(self.alphabet(), local.word(length)?),
                None => Listing::absent(self.alphabet(), self.list(words, length)?),
            };
            out.push(place, listing)
        })?;
        Listing::of_only(rows, &self.settings)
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
        let (footprint, is_local) = (self.plan_list(length, &ranges)?, ranges.is_local);
        self.scan_each(ranges, footprint, move |words, place, out| {
            let count = match local(words, is_local)? {
                Some(local) => local.count(length)?,
                None => Count::of(&self.list(words, length)?),
            };
            out.push(place, count)
        })
    }

    fn look_up<'s>(&'s self, ranges: Ranges<'s>) -> Result<(&'s Index, Selection<'s>, Supply<'s>)> {
        // A slip in a region should not have to wait for the index.
        let selection = Selection::new(self.text()?, &self.settings, &ranges)?;
        let index = self.index()?;
        let cost = match ranges.is_local && !Stretches::suits(self.alphabet()) {
            true => Cost::Scan,
            false => Cost::LookUp,
        };
        let supply = Supply::new(&selection, ranges, cost)?;
        Ok((index, selection, supply))
    }

    /// The index's `word` for a place. A range lacks a word exactly when its reverse complement
    /// lacks that of the word.
    #[inline]
    fn directed(&self, word: isaw::Word, place: &Place<'_>) -> Word<'_> {
        match place.is_reverse {
            false => Word::coded(self.alphabet(), word),
            true => Word::opposite(self.alphabet(), word),
        }
    }

    /// Whether no index could give even one word for each of the `ranges`.
    fn needs_scan(&self, ranges: &Ranges<'_>) -> bool {
        ranges.grouping == Grouping::Pool || ranges.is_circular || self.word_set().is_some()
    }

    /// Refuses a length that is too long before any row, and even with no range. The possible words
    /// over a range's own letters can be counted only in its turn.
    fn plan_list(&self, length: Option<usize>, ranges: &Ranges<'_>) -> Result<Footprint> {
        self.check_set_knows(length, ranges)?;
        if ranges.is_local {
            check_word_len(length.unwrap_or(0))?;
        } else {
            let nothing = Letters::new(&self.text, Directed::default(), self.strands())?;
            list(&nothing, length)?;
        }
        let footprint = |length| Footprint::new(self.alphabet(), length, LIST_BYTES_A_LETTER);
        Ok(length.map(footprint).unwrap_or_default())
    }

    /// If it is a word set, fails unless it knows about words of `length`, or has a shortest one.
    fn check_set_knows(&self, length: Option<usize>, ranges: &Ranges<'_>) -> Result {
        // A longer set would not help a question that needs positions.
        if ranges.needs_positions() {
            return self.text().map(drop);
        }
        let lacks_a_letter = |set: &WordSet| {
            set.shortest_absent_word()
                .is_some_and(|word| word.len() == 1)
        };
        let known = match (self.word_set(), length) {
            (None, _) => Ok(()),
            (Some(set), _) if ranges.is_local && lacks_a_letter(set) => {
                let cause = "this word set lacks a letter, and cannot answer over only the others";
                Err(Error::new(ErrorKind::Input, cause))
            }
            (Some(set), None) => shortest_of(set).map(drop),
            (Some(set), Some(length)) => check_length(set.length(), length),
        };
        known.map_err(about(&self.name))
    }

    fn list(&self, words: Words<'_>, length: Option<usize>) -> Result<AbsentWords> {
        match (words, length) {
            // An index knows the length, so the letters are read once and not for each length.
            (Words::Scan(letters, Some(range)), None) if let Some(index) = self.index_at_hand() => {
                list(
                    letters,
                    Some(index.shortest_absent_word(range.clone())?.len()),
                )
            }
            (Words::Scan(letters, _), length) => list(letters, length),
            (Words::Set(set), Some(length)) => Ok(set.absent_words(length)?),
            (Words::Set(set), None) => Ok(set.absent_words(shortest_of(set)?.len())?),
        }
    }
}

/// `None` unless the local answer is wanted, and differs from the usual one.
fn local(words: Words<'_>, is_local: bool) -> Result<Option<Local>> {
    match words {
        Words::Scan(letters, _) if is_local => Local::of(letters),
        _ => Ok(None),
    }
}

fn check_word_len(length: usize) -> Result {
    let limit = limits::WORD_LEN;
    if length <= limit {
        return Ok(());
    }
    let cause = format!("the length is past the limit of {limit} letters");
    Err(Error::new(ErrorKind::Call, cause))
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
