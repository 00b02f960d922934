//! Section 3's arrays, from which every engine is built, one level at a time.

use std::ops::Range;

use storage::fallible;
use suffix::{SubstringRanks, SuffixArray};

use super::{WholeText, code_of};
use crate::suffixes::{self, Direction};
use crate::{Error, Options, Strands, Text};

/// In PRE, where the word would span a break. It is never a minimum.
const NO_WORD: u32 = u32::MAX;

/// A text's sorted suffixes, which give each level in linear time.
pub(crate) struct Levels<'a> {
    text: &'a Text,
    options: &'a Options,
    /// On both strands, of the text, a break and the reverse complement.
    suffixes: SuffixArray,
    /// The letters of a shortest absent word of the whole text.
    absent: Vec<u32>,
}

impl<'a> Levels<'a> {
    /// A strand's suffix array and ranks; PRE, a row of FTR, and a range-minimum builder's stack.
    pub(super) fn bits_a_position(strands: usize) -> usize {
        strands * (96 + 32) + 32 + 32 + 64
    }

    pub(super) fn new(text: &'a Text, options: &'a Options) -> Result<Self, Error> {
        options.report(0, 1);
        let suffixes = suffixes::sort(text, Direction::of(options.strands))?;
        let absent = suffixes.shortest_absent_word();
        let absent = absent.expect("an alphabet has letters").symbols().collect();
        Ok(Self {
            text,
            options,
            suffixes,
            absent,
        })
    }

    /// The paper's n.
    pub(super) fn text_len(&self) -> usize {
        self.text.len()
    }

    /// The number of levels, ℓ − 1.
    pub(super) fn len(&self) -> usize {
        self.absent.len() - 1
    }

    pub(super) fn whole_text(&self) -> WholeText {
        let stems = self.suffixes.find(&self.absent[..self.len()]);
        let stem = match self.options.strands {
            Strands::One => self.suffixes.positions()[stems].first().copied(),
            Strands::Both => None,
        };
        WholeText {
            len: self.absent.len(),
            code: code_of(self.text, self.absent.iter().copied()),
            stem: stem.unwrap_or(0) as usize,
        }
    }

    /// Turns each level, from 1 up, into what an engine keeps of it. Then the suffixes are freed.
    pub(super) fn map<T, All: FromIterator<T>>(
        self,
        mut keep: impl FnMut(Level) -> Result<T, Error>,
    ) -> Result<All, Error> {
        // Sorting the suffixes, and what an engine does afterwards, each count as two levels.
        let total = self.len() as u64 + 4;
        let kept = (1..=self.len()).map(|length| {
            self.options.report(length as u64 + 1, total);
            keep(self.level(length)?)
        });
        kept.collect()
    }

    /// The paper's RNK_j, from 0. Below ℓ every word occurs, so a substring's rank among the text's
    /// substrings is its rank among all words.
    pub(super) fn ranks(&self, length: usize) -> Result<SubstringRanks, Error> {
        (self.suffixes.try_substring_ranks(length)).map_err(|_| Error::OutOfMemory)
    }

    /// The paper's APP_j, from 0: the text's ranks, and then every rank once more.
    pub(super) fn appended(
        &self,
        ranks: &SubstringRanks,
        length: usize,
    ) -> impl Iterator<Item = Option<usize>> {
        let in_text = ranks.iter().take(self.text_len() + 1 - length);
        in_text.chain((0..ranks.distinct()).map(Some))
    }

    pub(super) fn level(&self, length: usize) -> Result<Level, Error> {
        let (ranks, text_len) = (self.ranks(length)?, self.text_len());
        let mut last = fallible::zeros(ranks.distinct())?;
        let previous = self
            .appended(&ranks, length)
            .enumerate()
            .map(|(index, rank)| {
                let Some(rank) = rank else { return NO_WORD };
                let previous = std::mem::replace(&mut last[rank], index as u32 + 1);
                // On both strands it is an occurrence of the reverse complement too.
                if self.options.strands == Strands::Both
                    && index + length <= text_len
                    && let Some(mirrored) = ranks.get(2 * text_len + 1 - index - length)
                {
                    last[mirrored] = index as u32 + 1;
                }
                previous
            });
        Ok(Level {
            length,
            text_len,
            previous: fallible::collect(previous)?,
        })
    }
}

/// What the text holds of the words of one length.
pub(super) struct Level {
    pub(super) length: usize,
    pub(super) text_len: usize,
    /// The paper's PRE_j: for each entry of APP_j, the one before it with the same rank.
    pub(super) previous: Vec<u32>,
}

impl Level {
    /// A row of the paper's FTR, with a column 0 in front: for each `end`, the latest start from
    /// which the text up to `end` holds every word.
    pub(super) fn latest_starts(&self) -> Result<Vec<u32>, Error> {
        let appended = self.previous[first_outside(self.text_len, self.length)..].iter();
        let mut least = appended.copied().min().unwrap_or(0);
        let mut starts = fallible::zeros(self.text_len + 1)?;
        for (end, start) in starts.iter_mut().enumerate().rev() {
            least = least.min(self.previous[first_outside(end, self.length)]);
            *start = least;
        }
        Ok(starts)
    }
}

/// The index in PRE of the first word that ends after `end`: the paper's b − j + 2, clamped.
///
/// Every word has an entry from there on, and its first one points to its last occurrence before.
/// So a range holds every word exactly when none of those entries points before its start (Fact 7).
pub(super) fn first_outside(end: usize, length: usize) -> usize {
    (end + 1).saturating_sub(length)
}

/// Section 3's witness, for a range whose `least` entry of PRE points before it. If that is 0, the
/// word first occurs at the entry's own `index`.
pub(super) fn witness(
    length: usize,
    least: usize,
    index: impl FnOnce() -> Option<usize>,
) -> Option<Range<usize>> {
    let start = least.checked_sub(1).or_else(index)?;
    Some(start..start.checked_add(length)?)
}
