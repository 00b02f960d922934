//! Which words of one length in a text the references lack, with no index of that text.
//!
//! | words | how the references are read |
//! |---|---|
//! | short, and not counted | into a word set, which is then asked |
//! | with mismatches | past a `NearSearch` |
//! | any others | past a `WordTable` |

use std::cell::OnceCell;
use std::ops::Range;

use isaw::{Alphabet, NearSearch, Text, WordSearch, WordSet, WordSetBuilder, WordTable};
use storage::fallible;

use super::comparing::{Terms, too_large};
use super::starts::Starts;
use crate::circular::Wanted;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::Inputs;
use crate::progress::Stage;
use crate::references::{Gatherer, STEP_LEN, gather};

/// A set is made if it has at most this many words for each position of the text, so that it
/// costs about as much as reading that; but always for few words, and never for very many.
const WORDS_A_POSITION: u64 = 128;
const SET_WORDS: Range<u64> = 1 << 26..1 << 32;
/// The largest set is quicker than a search with mismatches that takes more steps than this.
const QUICK_STEPS: u64 = 300;

fn possible_words(text: &Text, length: usize) -> u64 {
    (text.alphabet().len() as u64).saturating_pow(length.try_into().unwrap_or(u32::MAX))
}

/// Whether a word set is the quick way to know the words of `length` letters, beside `text`.
pub(super) fn suits_a_set(text: &Text, length: usize) -> bool {
    let most = (WORDS_A_POSITION * text.len() as u64).clamp(SET_WORDS.start, SET_WORDS.end);
    possible_words(text, length) <= most
}

impl Terms<'_> {
    /// The starts of the words of `length` letters in `text` that each of these `groups` of
    /// references lacks. A group counts its occurrences by itself.
    pub(super) fn absent_starts(
        self,
        text: &Text,
        length: usize,
        groups: Vec<Inputs<'_>>,
        suits_a_set: bool,
    ) -> Result<Starts> {
        let is_search_slow = |mismatches| {
            let steps = NearSearch::steps(text, length, mismatches, self.strands);
            mismatches > 0 && steps > QUICK_STEPS && possible_words(text, length) <= SET_WORDS.end
        };
        if groups.iter().all(|group| group.min_count <= 1)
            && (suits_a_set || self.mismatches.is_some_and(is_search_slow))
        {
            return absent_from_all(&self.gather_sets(groups, length)?, text, length);
        }
        // A letter of a search with mismatches may take thousands of steps.
        let steps = (self.mismatches.filter(|&mismatches| mismatches > 0))
            .map_or(1, |mismatches| {
                NearSearch::steps(text, length, mismatches, self.strands)
            });
        let step_len = STEP_LEN / (steps / 8).clamp(1, 256) as usize;
        let (mut absent, table) = (Starts::of_length(text, length)?, OnceCell::new());
        for group in groups {
            let mut searching = Searching {
                terms: self,
                text,
                length,
                absent: &mut absent,
                min_count: group.min_count,
                step_len,
                table: &table,
                search: None,
            };
            gather(group, self.settings, &mut searching)?;
            if let Some(Search::Near(near)) = searching.search {
                near.found().for_each(|start| absent.remove(start));
            }
        }
        for (start, first) in table.get().into_iter().flat_map(WordTable::repeats) {
            if !absent.contains(first) {
                absent.remove(start);
            }
        }
        Ok(absent)
    }

    /// One set of all the sequences, and then any that cannot be joined to it for their mismatches.
    pub(super) fn gather_sets(
        self,
        groups: Vec<Inputs<'_>>,
        length: usize,
    ) -> Result<Vec<WordSet>> {
        let builder = WordSetBuilder::new(self.alphabet.clone(), length, self.strands)?;
        let mut sets = Sets {
            terms: self,
            builder: builder.mismatches(self.mismatches.unwrap_or(0)),
            length,
            apart: Vec::new(),
        };
        (groups.into_iter()).try_for_each(|group| gather(group, self.settings, &mut sets))?;
        let _stage = self.settings.start(Stage::Scanning, None);
        let joined = sets.builder.build_until(&self.settings.watcher())?;
        sets.apart.insert(0, joined);
        Ok(sets.apart)
    }
}

/// The starts of the words of `text` that no set has.
pub(super) fn absent_from_all(sets: &[WordSet], text: &Text, length: usize) -> Result<Starts> {
    let mut absent = Starts::of_length(text, length)?;
    (sets.iter()).try_for_each(|set| absent.keep_absent(set, text, length))?;
    Ok(absent)
}

struct Sets<'s> {
    terms: Terms<'s>,
    builder: WordSetBuilder,
    length: usize,
    apart: Vec<WordSet>,
}

impl Gatherer for Sets<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn push(&mut self, piece: &Text) -> Result {
        Ok(self.builder.push(piece)?)
    }

    fn push_break(&mut self) -> Result {
        self.builder.push_break();
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        Ok(Wanted::UpTo(self.length))
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        match set.mismatches() {
            0 => self.builder.join(set)?,
            _ => self.apart.push(set.clone()),
        }
        Ok(())
    }
}

struct Searching<'a> {
    terms: Terms<'a>,
    text: &'a Text,
    length: usize,
    absent: &'a mut Starts,
    min_count: u32,
    step_len: usize,
    /// These are made for the first sequence, so that word sets alone need neither.
    table: &'a OnceCell<WordTable>,
    search: Option<Search<'a>>,
}

// One is made for each group of references, so its size does not matter.
#[allow(clippy::large_enum_variant)]
enum Search<'t> {
    /// With the occurrences so far of the word at each start, unless one is enough.
    Exact(WordSearch<'t>, Vec<u32>),
    Near(NearSearch),
}

impl<'a> Searching<'a> {
    fn start(&self) -> Result<Search<'a>> {
        let (text, length, strands) = (self.text, self.length, self.terms.strands);
        let _stage = self.terms.settings.start(Stage::Indexing, None);
        if let Some(mismatches @ 1..) = self.terms.mismatches {
            let advice = "Ask for longer words, fewer mismatches or shorter ranges, or compare with \
                          a word set that has the mismatches.";
            return match NearSearch::new(text, length, mismatches, strands).map_err(Error::from) {
                Err(error) if error.kind() == ErrorKind::Limit => Err(error.mend(advice)),
                near => near.map(Search::Near).map_err(too_large),
            };
        }
        let table = match self.table.get() {
            Some(table) => table,
            None => {
                let watcher = self.terms.settings.watcher();
                let table = WordTable::of_length_until(text, length, strands, &watcher);
                let table = table.map_err(|error| too_large(error.into()))?;
                self.table.get_or_init(|| table)
            }
        };
        let counts = fallible::zeros(if self.min_count > 1 { text.len() } else { 0 })?;
        Ok(Search::Exact(WordSearch::new(table), counts))
    }
}

impl Gatherer for Searching<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn step_len(&self) -> usize {
        self.step_len
    }

    fn push(&mut self, piece: &Text) -> Result {
        let search = self.search.take().map_or_else(|| self.start(), Ok)?;
        let (search, counts) = match self.search.insert(search) {
            Search::Exact(search, counts) => (search, counts),
            Search::Near(near) => return Ok(near.push(piece)?),
        };
        search.push(piece)?;
        search.for_each_before(piece.len(), |start| {
            let count = counts.get_mut(start).map_or(u32::MAX, |count| {
                *count = count.saturating_add(1);
                *count
            });
            if count >= self.min_count {
                self.absent.remove(start);
            }
        });
        Ok(())
    }

    fn push_break(&mut self) -> Result {
        match &mut self.search {
            Some(Search::Exact(search, _)) => search.push_break(),
            Some(Search::Near(near)) => near.push_break(),
            None => {}
        }
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        Ok(Wanted::UpTo(self.length))
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        self.absent.keep_absent(set, self.text, self.length)
    }
}
