//! Circular sequences, unrolled so that they can be read as any text is.
//!
//! A range with a break is only rotated, to start at that break. One without is a *ring*, whose words
//! are those of its endless repetition. It is copied for one *turn* and then as far again as any
//! question can need:
//!
//! ```text
//! ring       A C G
//! unrolled   A C G A C G A C G A …
//!              └───┘ the turn, where each of the ring's words starts once
//! ```
//!
//! The turn leaves out the first position, so that each of its own has the right letter before it.

use std::array;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use storage::fallible;

use super::Scan;
use crate::{Error, Strands, Text, TextBuilder};

/// A copy always has the words of this length, which no table of words and no shortest absent word
/// exceeds.
const LEAST_REACH: usize = 64;

/// A copy of circular sequences, such as plasmids, each of which has the words of its endless
/// repetition.
///
/// ```
/// use isaw::{Alphabet, Rings, Strands, Text};
///
/// let text = Text::new(Alphabet::dna(), b"ACACAC")?;
/// let rings = Rings::new(&text, [0..6], usize::MAX)?;
/// let words = rings.scan(Strands::One)?.minimal_absent_words(..)?;
/// assert!(words.strings().eq(["G", "T", "AA", "CC"]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rings {
    text: Text,
    /// The turn of each ring in the copy, in order.
    turns: Vec<Range<usize>>,
}

impl Rings {
    /// Copies each of the `ranges`, for questions about words of up to `longest` letters. For
    /// `usize::MAX`, which means any length, that is as a rule two to five times over.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::OutOfMemory`], or if the copy is past
    /// [`limits::TEXT_LEN`](crate::limits::TEXT_LEN).
    pub fn new(
        text: &Text,
        ranges: impl IntoIterator<Item = Range<usize>>,
        longest: usize,
    ) -> Result<Self, Error> {
        let Scan { ranges, .. } = Scan::pooled(text, ranges, Strands::One)?;
        let mut periods = Periods::new(text, &ranges)?;
        let longest_range = ranges.iter().map(Range::len).max().unwrap_or(0);
        let (mut copy, mut turns) = (TextBuilder::new(text.alphabet().clone()), Vec::new());
        let mut end = 0;
        for range in ranges.iter().filter(|range| !range.is_empty()) {
            let (len, first_break) = (
                range.len(),
                text.breaks().next_break(range.start, range.end),
            );
            if first_break < range.end {
                copy.push_text(text, first_break..range.end)?;
                copy.push_text(text, range.start..first_break)?;
                end += len;
            } else {
                // aWb can be minimal absent, or other than expected, only if W also stands in
                // another context, so the copy must reach past every such W. In the ring itself, on
                // either strand, that is less than a turn. With another sequence it is less than
                // their two lengths together (Fine and Wilf). There it is also a stretch with the
                // ring's period, which that sequence's own origin may cut in two.
                let shared = match ranges.len() {
                    1 => len,
                    _ if longest <= len.max(LEAST_REACH) => longest,
                    _ => {
                        (len + longest_range).min(2 * periods.longest_stretch(text, range.clone()))
                    }
                };
                let unrolled = 1 + len + (shared + 2).min(longest).max(LEAST_REACH);
                copy.push_cycle(text, range.clone(), unrolled)?;
                fallible::push(&mut turns, end + 1..end + 1 + len)?;
                end += unrolled;
            }
            copy.push_breaks(1)?;
            end += 1;
        }
        let text = copy.build();
        Ok(Self { text, turns })
    }

    /// All the sequences as one pool. Its answers are exact up to the length that was named, but the
    /// positions of [`Scan::minimal_fragments`] are those of the copy.
    ///
    /// # Errors
    /// [`Error::NoStrands`].
    pub fn scan(&self, strands: Strands) -> Result<Scan<'_>, Error> {
        Ok(Scan {
            turns: &self.turns,
            ..Scan::new(&self.text, 0..self.text.len(), strands)?
        })
    }
}

/// The turn of a `run`, if it is one of the rings that have these `turns`.
#[inline]
pub(super) fn turn_of(turns: &[Range<usize>], run: &Range<usize>) -> Option<Range<usize>> {
    let number = turns.binary_search_by_key(&(run.start + 1), |turn| turn.start);
    Some(turns[number.ok()?].clone())
}

/// Tells how long a word some ranges of a text can share with a ring.
/// It is for the other isaw crates, and is no stable interface.
#[derive(Debug)]
pub struct Periods {
    text: Text,
    /// The longest first.
    runs: Vec<Range<usize>>,
    /// For each period that has been asked about, the longest stretch of each [`signature`].
    known: HashMap<usize, HashMap<u64, usize>>,
}

impl Periods {
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn new(text: &Text, ranges: &[Range<usize>]) -> Result<Self, Error> {
        let mut runs = fallible::collect(ranges.iter().flat_map(|range| text.runs(range.clone())))?;
        runs.sort_unstable_by_key(|run| Reverse(run.len()));
        let (text, known) = (text.clone(), HashMap::new());
        Ok(Self { text, runs, known })
    }

    /// The length of the longest stretch without a break.
    pub fn longest_run(&self) -> usize {
        self.runs.first().map_or(0, Range::len)
    }

    /// A bound on the longest stretch that repeats a `ring` of `other`, from any start and on either
    /// strand. It is at least two turns. The ring must not be empty.
    pub fn longest_stretch(&mut self, other: &Text, ring: Range<usize>) -> usize {
        let (Self { text, runs, known }, period) = (self, ring.len());
        let stretches = known.entry(period).or_insert_with(|| {
            let repeats = |&at: &usize| text.letter(at) == text.letter(at + period);
            let mut stretches = HashMap::new();
            for run in runs.iter().take_while(|run| run.len() > 2 * period) {
                // A stretch of two periods has a whole period of letters that repeat. So it is
                // enough to look at one position in each period.
                let (mut at, end) = (run.start, run.end - period);
                while at < end {
                    let before = (run.start..at).rev().take_while(repeats).count();
                    let after = (at..end).take_while(repeats).count();
                    if before + after > period {
                        let unit = signature(text, at - before..at - before + period);
                        let longest = stretches.entry(unit).or_default();
                        *longest = (before + after + period).max(*longest);
                    }
                    at += after + period;
                }
            }
            stretches
        });
        let longest = (!stretches.is_empty()).then(|| stretches.get(&signature(other, ring)));
        longest.flatten().copied().unwrap_or(2 * period)
    }
}

/// A number that a ring shares with its rotations and its reverse complement, and seldom with another.
/// It is a sum over the ring's words of eight letters, each read in both directions.
fn signature(text: &Text, ring: Range<usize>) -> u64 {
    let last = text.alphabet().len() as u32 - 1;
    let word_at = |start| {
        let word: [u32; 8] =
            array::from_fn(|at| text.letter(ring.start + (start + at) % ring.len()));
        let mirror = array::from_fn(|at| last - word[7 - at]);
        BuildHasherDefault::<DefaultHasher>::new().hash_one(word.min(mirror))
    };
    (0..ring.len()).map(word_at).fold(0, u64::wrapping_add)
}
