//! Words that occur far less often than their parts lead one to expect, or far more.
//!
//! If only one letter ever follows W, and W ends no run, then f(Wb) = f(W) and f(aWb) = f(aW). So
//! aWb occurs just as often as it is expected, and the same holds on the left. So aWb can score only
//! if W occurs in more than one context on each side, and such a W is a node of the suffix tree. The
//! shortest words, and all those of a Markov chain, come from tables of `counts`.

mod counts;
mod ranking;
mod scoring;

use std::sync::{Mutex, PoisonError};
use std::{fmt, iter};

use storage::fallible;

use self::counts::Counts;
use self::ranking::{Finding, Gatherer, Ranking};
use self::scoring::{expectation, ln_tail, score};
use super::shelf::{self, Shelf};
use super::sorted::{Branch, Entry, Reader, Sorted};
use crate::presence::WordSpace;
use crate::{Alphabet, Error, Options, Scan, Strands};

pub use self::scoring::Scoring;

/// No suffixes are sorted if the greatest length has at most this many possible words, and no more
/// than the scan has letters. Tables then hold all the counts.
const MOST_TABLED: u64 = 1 << 20;

/// A rank counts the findings of a share in this many low bits, and has the share's number in the rest.
const SHARE_SHIFT: u32 = 44;

/// How a word's occurrences compare with what is expected of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Surprise {
    /// Its occurrences, which add over the strands. So on both, a palindrome counts twice.
    pub occurrences: u64,
    /// The number that the [`Scoring`] expects.
    pub expected: f64,
    /// (occurrences − expected) / max(√expected, 1).
    pub score: f64,
    /// The Poisson chance of a count as extreme, times the number of possible words of its length,
    /// and at most 1. On both strands, a palindrome's two numbers are halved for it.
    pub p: f64,
}

/// The symbols of each word that a [`Scoring`] lists, with its [`Surprise`]. The most extreme score
/// comes first, and ties go by length and then alphabetically.
///
/// Made by [`Scan::avoided_words`]. An error, as of the temporary file, is its last item.
pub struct AvoidedWords<'t> {
    alphabet: &'t Alphabet,
    strands: Strands,
    /// The longest words that come from tables. Any others are spelled by `sorted`.
    in_tables: usize,
    sorted: Option<Sorted>,
    ranking: Option<Ranking>,
    working_bytes: u64,
}

impl<'t> AvoidedWords<'t> {
    pub(super) fn new(
        scan: &Scan<'t>,
        scoring: &Scoring,
        memory: Option<u64>,
        watcher: &Options,
    ) -> Result<Self, Error> {
        let (alphabet, scans) = (scan.text.alphabet(), std::slice::from_ref(scan));
        scoring.check(alphabet)?;
        let (shortest, longest) = scoring.scored_lengths().into_inner();
        let memory = Sorted::memory(scans, memory);
        let is_short = WordSpace::new(alphabet, longest)
            .is_some_and(|space| space.size <= MOST_TABLED.min(scan.most_words()));
        let needs_walk = scoring.order.is_none() && !is_short;
        let sorted = needs_walk.then(|| Sorted::new(scans, memory, usize::MAX, watcher));
        let sorted = sorted.transpose()?;
        let in_tables = (sorted.as_ref()).map_or(longest, |all| longest.min(all.shallowest() + 1));
        let space = WordSpace::new(alphabet, in_tables).filter(|_| shortest <= in_tables);
        let table_bytes = space.map_or(0, |space| Counts::bytes_for(scan, space));
        let working_bytes = table_bytes.max(sorted.as_ref().map_or(0, Sorted::bytes));

        // As for a listing of minimal absent words, a quarter of the room is for the threads.
        let len = scan.most_words();
        let room = shelf::room(
            memory.saturating_sub(working_bytes),
            len,
            len.saturating_mul(96),
        );
        let shelf = Mutex::new(Shelf::new(room / 4 * 3));
        if let Some(space) = space {
            let quiet = watcher.clone().progress(|_, _| {});
            let counts = Counts::new(scan, space, if needs_walk { &quiet } else { watcher })?;
            let mut gatherer = Gatherer::new(&shelf, room / 4);
            counts.score(scoring, &mut gatherer, watcher)?;
            gatherer.shelve()?;
        }
        if let Some(sorted) = &sorted {
            let start = || {
                Ok(Scorer {
                    scoring,
                    letters: alphabet.len(),
                    rank: 0,
                    gatherer: Gatherer::new(&shelf, room / 4 / sorted.threads() as u64),
                })
            };
            let depths = shortest.max(in_tables + 1) - 2..longest.saturating_sub(1);
            let mut scorers = sorted.walk(depths, watcher, start)?.into_iter();
            scorers.try_for_each(|mut scorer| scorer.gatherer.shelve())?;
        }
        let shelf = shelf.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self {
            alphabet,
            strands: scan.strands,
            in_tables,
            sorted,
            ranking: Some(Ranking::new(shelf)?),
            working_bytes,
        })
    }

    /// About the most memory that finding the words took, beside the words themselves.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn working_bytes(&self) -> u64 {
        self.working_bytes
    }

    fn spell(&self, finding: Finding) -> Result<(Vec<u32>, Surprise), Error> {
        let Finding {
            length,
            place,
            occurrences,
            expected,
            ..
        } = finding;
        let mut word = fallible::with_capacity(length)?;
        match &self.sorted {
            Some(sorted) if length > self.in_tables => {
                let rest = (place as usize..)
                    .take(length - 1)
                    .map(|at| sorted.letter(at));
                word.extend(iter::once(finding.first).chain(rest));
            }
            _ => {
                let digits =
                    WordSpace::new(self.alphabet, length).map(|all| all.digits_from_last(place));
                word.extend(digits.into_iter().flatten().map(|letter| letter as u32));
                word.reverse();
            }
        }
        // Each place of a palindrome is counted on both strands, and is one event.
        let is_palindrome = self.strands == Strands::Both
            && iter::zip(&word, word.iter().rev()).all(|(a, b)| a + b == 3);
        let times = 1 + u64::from(is_palindrome);
        let ln_words = length as f64 * (self.alphabet.len() as f64).ln();
        let ln_p = ln_tail(occurrences / times, expected / times as f64) + ln_words;
        let surprise = Surprise {
            occurrences,
            expected,
            score: score(occurrences, expected),
            // A number below the normal range has too few digits left.
            p: Some(ln_p.exp().min(1.0))
                .filter(|p| p.is_normal())
                .unwrap_or(0.0),
        };
        let symbols = self.alphabet.symbols();
        word.iter_mut()
            .for_each(|letter| *letter = symbols[*letter as usize]);
        Ok((word, surprise))
    }
}

impl Iterator for AvoidedWords<'_> {
    type Item = Result<(Vec<u32>, Surprise), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let finding = self.ranking.as_mut()?.next().transpose()?;
        let word = finding.and_then(|finding| self.spell(finding));
        if word.is_err() {
            self.ranking = None;
        }
        Some(word)
    }
}

impl fmt::Debug for AvoidedWords<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AvoidedWords").finish_non_exhaustive()
    }
}

/// Scores the words of each node. A key is the letter before a suffix, and its value a count.
struct Scorer<'a> {
    scoring: &'a Scoring,
    letters: usize,
    rank: u64,
    gatherer: Gatherer<'a>,
}

impl Reader for Scorer<'_> {
    fn keys(&self) -> usize {
        self.letters + 1
    }

    fn fewest(&self) -> u64 {
        self.scoring.fewest().ceil() as u64
    }

    #[inline(always)]
    fn entry(&self, _: usize, before: u32) -> Entry {
        let key = before as usize;
        Entry { key, value: 1 }
    }

    #[inline(always)]
    fn add(earlier: u64, later: u64) -> u64 {
        earlier + later
    }

    fn start_share(&mut self, number: usize) {
        self.rank = (number as u64) << SHARE_SHIFT;
    }

    #[inline(always)]
    fn visit(&mut self, branch: Branch<'_>) -> Result<(), Error> {
        let [middle, suffix] = branch.counts;
        for &Entry { key, value: prefix } in branch.whole {
            let (occurrences, expected) = (branch.sums[key], expectation(prefix, suffix, middle));
            if self.scoring.lists(occurrences, expected, 1.0) && key < self.letters {
                self.rank += 1;
                self.gatherer.push(Finding {
                    length: branch.depth + 2,
                    first: key as u32,
                    rank: self.rank,
                    place: branch.position as u64,
                    occurrences,
                    expected,
                })?;
            }
        }
        Ok(())
    }
}
