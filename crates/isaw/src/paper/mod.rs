//! The five engines of Badkobeh, Charalampopoulos, Kosolobov and Pissis, *Internal Shortest Absent
//! Word Queries in Constant Time and Linear Space*. `docs/algorithms.md` maps the paper to these files.
//!
//! ℓ is the length of the whole text's shortest absent word, and *level j*, for j below ℓ, is what is
//! known about words of j letters. The paper's range [a, b] is `a - 1..b`. Its arrays keep their
//! values here, so a position *stored* in one counts from 1, and 0 means none.

mod calls;
mod fragments;
mod fusion;
mod levels;
mod linear;
mod rmq;
mod succinct;
mod unary;

use std::ops::Range;

use storage::Le;

pub(crate) use self::fragments::FragmentSearch;
pub(crate) use self::fusion::FusionSearch;
use self::levels::Levels;
pub(crate) use self::linear::LinearSearch;
pub(crate) use self::rmq::RmqSearch;
pub(crate) use self::succinct::SuccinctSearch;
use crate::answer::Answer;
use crate::{Error, Options, Strands, Text, Witness, Word, limits, memory};

/// What sets one engine apart: how it finds the lowest level that lacks a word.
pub(crate) trait Search: Sized + Send + Sync {
    /// At most how many bits it takes for each position, while it is built and afterwards.
    fn bits_a_position(levels: usize) -> usize;

    fn build(levels: Levels<'_>) -> Result<Self, Error>;

    /// Where the text has a shortest word that `range` lacks, or `None` if no level lacks one.
    fn find(&self, range: Range<usize>) -> Option<Range<usize>>;

    fn size_in_bytes(&self) -> usize;
}

/// A shortest absent word of the whole text (Proposition 1).
#[derive(Clone, Copy, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct WholeText {
    #[rkyv(with = Le)]
    len: usize,
    #[rkyv(with = Le)]
    code: u64,
    /// Where all of it but the last letter occurs. On both strands it is 0, and unused.
    #[rkyv(with = Le)]
    stem: usize,
}

/// One of the paper's engines.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) struct Paper<S> {
    whole_text: WholeText,
    search: S,
}

impl<S: Search> Paper<S> {
    pub(crate) fn build(text: &Text, options: &Options) -> Result<Self, Error> {
        let needed = Self::memory_needed(text.len(), text.alphabet().len(), options)?;
        memory::check(options.engine, needed)?;
        let levels = Levels::new(text, options)?;
        let built = Self {
            whole_text: levels.whole_text(),
            search: S::build(levels)?,
        };
        options.report(1, 1);
        Ok(built)
    }

    /// An upper bound in bytes, from the lengths alone. It fails if positions would not fit.
    fn memory_needed(len: usize, letters: usize, options: &Options) -> Result<u64, Error> {
        let (strands, limit) = match options.strands {
            Strands::One => (1, limits::PAPER_TEXT_LEN),
            // A break stands between the strands.
            Strands::Both => (2, (limits::PAPER_TEXT_LEN - 1) / 2),
        };
        if len > limit {
            let engine = options.engine;
            return Err(Error::TextTooLong { engine, len, limit });
        }
        let levels = (strands * len).max(1).ilog(letters);
        let bits = S::bits_a_position(levels as usize) + Levels::bits_a_position(strands);
        // Tables with an entry for each letter, or for each word of a level. Those of all levels
        // together have at most twice the entries of the last.
        let words = letters.pow(levels.max(1));
        Ok(len as u64 * bits as u64 / 8 + 24 * words as u64)
    }

    fn find(&self, text: &Text, range: Range<usize>) -> Option<Range<usize>> {
        // Only a damaged file points outside the text.
        self.search
            .find(range)
            .filter(|word| word.end <= text.len())
    }
}

impl Paper<LinearSearch> {
    pub(crate) fn check(&self, text: &Text) -> Result<(), &'static str> {
        let WholeText { len, stem, .. } = self.whole_text;
        if !(1..=32).contains(&len) || stem.saturating_add(len - 1) > text.len() {
            return Err("its shortest absent word does not fit its text");
        }
        self.search.check(text.len(), len - 1)
    }
}

impl<S: Search> Answer for Paper<S> {
    fn shortest(&self, text: &Text, range: Range<usize>) -> Word {
        match self.find(text, range) {
            Some(word) => Word::new(word.len(), code_of(text, text.letters(word))),
            None => Word::new(self.whole_text.len, self.whole_text.code),
        }
    }

    fn witness(&self, text: &Text, range: Range<usize>) -> Option<Witness> {
        let WholeText { len, code, stem } = self.whole_text;
        Some(match self.find(text, range) {
            Some(word) => Witness::new(word, None),
            None => {
                let last = text.alphabet().spell(Word::new(len, code)).last();
                Witness::new(stem..stem + len - 1, last)
            }
        })
    }

    fn size_in_bytes(&self) -> usize {
        self.search.size_in_bytes()
    }
}

fn code_of(text: &Text, letters: impl DoubleEndedIterator<Item = u32>) -> u64 {
    let base = text.alphabet().len() as u64;
    letters.rfold(0, |code: u64, letter| {
        code.wrapping_mul(base).wrapping_add(letter.into())
    })
}

/// The answer of the lowest of levels `1..=levels` that has one. All above it have one too.
fn binary_search<T>(levels: usize, mut ask: impl FnMut(usize) -> Option<T>) -> Option<T> {
    let (mut open, mut lowest) = (1..levels + 1, None);
    while !open.is_empty() {
        let middle = open.start.midpoint(open.end);
        match ask(middle) {
            Some(answer) => (open.end, lowest) = (middle, Some(answer)),
            None => open.start = middle + 1,
        }
    }
    lowest
}

#[cfg(test)]
mod tests;
