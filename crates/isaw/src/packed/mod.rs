//! The `packed` engine.
//!
//! Level j lists the maximal fragments of the text that lack a word of length j, each with that
//! word. None contains another, so a range lacks a j-word exactly when the last fragment that starts
//! at or before it also covers it. A query probes levels until it has two neighbours of which only
//! the upper lacks a word.
//!
//! Nearly all fragments are short, and are not kept: a range that could fit in one is answered from
//! the text.

mod batch;
mod build;
mod chunk;
mod lanes;
mod levels;
mod long;
mod search;
mod short;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cpu::Cpu;
use storage::Le;

use crate::answer::Answer;
use crate::{Strands, Text, Word};
use levels::Levels;
pub use long::LongIndex;
use search::{Guesses, Search, class_of};

/// The longest range that is answered from the text. One load of 32 bytes holds this many DNA
/// letters, wherever in a byte the first one lies.
const SHORT: usize = 125;

#[derive(Clone, Debug, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) struct Packed {
    strands: Strands,
    /// The code of a word absent from the whole text, one letter longer than the last level's.
    #[rkyv(with = Le)]
    absent_everywhere: u64,
    levels: Levels,
    guesses: Guesses,
}

impl Packed {
    pub(crate) fn check(&self) -> Result<(), &'static str> {
        self.levels.check()
    }

    #[inline(always)]
    fn shortest_on(&self, cpu: Cpu, text: &Text, range: Range<usize>) -> Word {
        if range.len() <= SHORT {
            return short::shortest(cpu, text, self.strands, range);
        }
        let (levels, mut code, mut round) = (self.levels.view(), self.absent_everywhere, 0);
        let mut search = Search::new(
            self.levels.len(),
            self.guesses.level_for_class(class_of(range.len())),
        );
        while !search.is_done() {
            let verdict = levels.probe(cpu, search.level(), range.start, range.end);
            code = std::hint::select_unpredictable(verdict.lacks, verdict.code, code);
            search = search.learn(verdict.lacks, round);
            round += 1;
        }
        Word::new(search.lacking(), code)
    }
}

impl Answer for Packed {
    fn shortest(&self, text: &Text, range: Range<usize>) -> Word {
        Cpu::best().run(
            #[inline(always)]
            |cpu| self.shortest_on(cpu, text, range),
        )
    }

    fn shortest_batch(&self, text: &Text, ranges: &[Range<usize>], answers: &mut [Word]) {
        self.batch_on(Cpu::best(), text, ranges, answers);
    }

    fn size_in_bytes(&self) -> usize {
        self.levels.size_in_bytes() + self.guesses.size_in_bytes()
    }
}
