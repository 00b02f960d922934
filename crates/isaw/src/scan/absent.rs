//! The absent words of one length.

use std::iter::FusedIterator;

use rayon::slice::ParallelSliceMut;

use super::Scan;
use crate::presence::{self, WordBits, WordSpace};
use crate::{Error, Strands, Word, memory};

/// The fewest codes that are sorted on the thread pool.
const LONG_LIST: u64 = 1 << 20;

/// The absent words of one length, in alphabetical order. [`len`](ExactSizeIterator::len) counts
/// them without listing them.
///
/// Made by [`Scan::absent_words`], [`Scan::shortest_absent_words`] and
/// [`WordSet::absent_words`](crate::WordSet::absent_words).
#[derive(Clone, Debug)]
pub struct AbsentWords {
    space: WordSpace,
    present: Present,
    next_code: u64,
    remaining: u64,
}

#[derive(Clone, Debug)]
enum Present {
    Bits(WordBits),
    /// For a range that is short beside the space: the codes not yet passed, in descending order.
    List(Vec<u64>),
}

impl AbsentWords {
    pub(super) fn new(scan: &Scan<'_>, space: WordSpace) -> Result<Self, Error> {
        let (present, remaining) = if space.length == 0 {
            // The empty word occurs in any range.
            (Present::List(Vec::new()), 0)
        } else if prefers_table(space, scan.most_words()) {
            let (bits, missing) = presence::fill(scan.text, &scan.ranges, scan.strands, space)?;
            (Present::Bits(bits), missing)
        } else {
            memory::require(scan.most_words().saturating_mul(8))?;
            let mut codes = memory::room_for(scan.most_words())?;
            for range in &scan.ranges {
                space
                    .occurrences(scan.text, range.clone())
                    .for_each(|word| {
                        codes.push(word.code);
                        if scan.strands == Strands::Both {
                            codes.push(word.mirror);
                        }
                    });
            }
            if (codes.len() as u64) < LONG_LIST {
                codes.sort_unstable_by(|a, b| b.cmp(a));
            } else {
                codes.par_sort_unstable_by(|a, b| b.cmp(a));
            }
            codes.dedup();
            let missing = space.size - codes.len() as u64;
            (Present::List(codes), missing)
        };
        Ok(Self {
            space,
            present,
            next_code: 0,
            remaining,
        })
    }

    /// The words that `table` lacks.
    pub(crate) fn of_table(table: WordBits) -> Self {
        Self {
            space: table.space,
            next_code: 0,
            remaining: if table.space.length == 0 {
                0
            } else {
                table.count_absent()
            },
            present: Present::Bits(table),
        }
    }

    /// The length of each word, known even when no word is absent.
    pub fn word_length(&self) -> usize {
        self.space.length
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.remaining == 0
    }

    fn next_code(&mut self) -> Option<u64> {
        self.remaining = self.remaining.checked_sub(1)?;
        let mut code = self.next_code;
        match &mut self.present {
            Present::Bits(bits) => code = bits.next_absent(code)?,
            Present::List(codes) => {
                while codes.pop_if(|present| *present == code).is_some() {
                    code += 1;
                }
            }
        }
        self.next_code = code + 1;
        Some(code)
    }
}

/// Whether to keep `words` codes as a table. Sorting a long list takes so much longer that a table
/// of twice its size is better, if there is room for that.
fn prefers_table(space: WordSpace, words: u64) -> bool {
    WordBits::suits(space, words)
        || words >= LONG_LIST
            && WordBits::suits(space, words.saturating_mul(2))
            && memory::require(space.size / 8).is_ok()
}

impl Iterator for AbsentWords {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let code = self.next_code()?;
        Some(self.space.word(code))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = usize::try_from(self.remaining).unwrap_or(usize::MAX);
        (remaining, Some(remaining))
    }

    fn count(self) -> usize {
        self.len()
    }
}

impl ExactSizeIterator for AbsentWords {}

impl FusedIterator for AbsentWords {}
