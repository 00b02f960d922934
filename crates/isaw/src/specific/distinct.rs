//! Groups occurrences into words, without reading any word letter by letter.
//!
//! The letters that the occurrences cover have their suffixes sorted. One pass then gives each word
//! a *name*, a number that ascends with the alphabet, and the rest is counting.

use std::ops::Range;

use storage::{Buffer, fallible};

use super::selection::Selection;
use crate::suffixes::{self, Direction};
use crate::{Error, Strands, Text};

/// How many suffixes ahead the naming asks for the memory that it will need.
const AHEAD: usize = 32;

/// A word that the references lack, and how often some ranges of the target have it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DistinctWord {
    start: usize,
    len: u32,
    /// Orders words alphabetically, as they are first spelled.
    name: u32,
    ranges: usize,
    occurrences: u64,
}

impl DistinctWord {
    /// Its first occurrence in the first range that holds it, by which it is spelled.
    pub fn first(&self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }

    /// The number of ranges that hold it.
    pub fn ranges(&self) -> usize {
        self.ranges
    }

    /// The sum of its occurrences in each range.
    pub fn occurrences(&self) -> u64 {
        self.occurrences
    }
}

/// Groups the `occurrences` of each range. They must come by start, and no word among them may be a
/// proper prefix of another or of its reverse complement. It is for the other isaw crates, and is no
/// stable interface.
///
/// # Errors
/// As [`Comparison::distinct_specific_words`](crate::Comparison::distinct_specific_words).
pub fn group_words<I: Iterator<Item = Range<usize>>>(
    target: &Text,
    strands: Strands,
    ranges: &[Range<usize>],
    occurrences: impl Fn(Range<usize>) -> Result<I, Error>,
) -> Result<Vec<DistinctWord>, Error> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for range in ranges {
        for word in occurrences(range.clone())? {
            match spans.last_mut() {
                Some(span) if (span.start..=span.end).contains(&word.start) => {
                    span.end = span.end.max(word.end);
                }
                _ => fallible::push(&mut spans, word)?,
            }
        }
    }
    if spans.is_empty() {
        return Ok(Vec::new());
    }
    let covered = Selection::new(target, spans, strands)?;
    covered.check_sortable(size_of::<u32>() as u64)?;
    let placed = |range: &Range<usize>| {
        let words = occurrences(range.clone())?;
        Ok::<_, Error>(with_places(&covered, range.clone(), words))
    };

    let mut lengths = fallible::buffer::<u32>(covered.joined_len())?;
    for range in ranges {
        for (word, places) in placed(range)? {
            for place in places {
                lengths[place] = word.len() as u32;
            }
        }
    }
    let (names, count) = name_words(&covered, lengths)?;

    // For each name: one more than its index in `words`, or 0.
    let mut indexes = fallible::buffer::<u32>(count + 1)?;
    let (mut words, mut last_ranges) = (Vec::new(), Vec::new());
    for (number, range) in ranges.iter().enumerate() {
        for (word, places) in placed(range)? {
            let [name, opposite] = places.map(|place| names[place]);
            let index = &mut indexes[name.min(opposite) as usize];
            if *index == 0 {
                fallible::reserve(&mut words, 1)?;
                words.push(DistinctWord {
                    start: word.start,
                    len: word.len() as u32,
                    name,
                    ranges: 1,
                    occurrences: 0,
                });
                fallible::push(&mut last_ranges, number)?;
                *index = words.len() as u32;
            }
            let index = *index as usize - 1;
            words[index].ranges += usize::from(last_ranges[index] != number);
            words[index].occurrences += 1;
            last_ranges[index] = number;
        }
    }
    words.sort_unstable_by_key(|word| u64::from(word.len) << 32 | u64::from(word.name));
    Ok(words)
}

/// Each word of `range` with the places where it and its reverse complement start. On one strand
/// the two are the same.
fn with_places(
    covered: &Selection,
    range: Range<usize>,
    words: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = (Range<usize>, [usize; 2])> {
    let mut runs = covered.runs(range).peekable();
    words.filter_map(move |word| {
        while runs.next_if(|run| run.positions.end < word.end).is_some() {}
        // Some run holds the word, unless a damaged text tells its breaks in two ways.
        let run = runs.peek()?;
        let place = run.place + word.start.checked_sub(run.positions.start)?;
        let opposite = match covered.strands() {
            Strands::One => place,
            Strands::Both => covered.joined_len() - (place + word.len() - 1),
        };
        Some((word, [place, opposite]))
    })
}

/// Replaces the length of the word that starts at each place by its name, from 1. Also gives the
/// number of names.
fn name_words(covered: &Selection, mut words: Buffer<u32>) -> Result<(Buffer<u32>, usize), Error> {
    let sorted = suffixes::sort(&covered.joined()?, &[Direction::Forwards])?;
    let places = sorted.positions();
    // What this suffix shares with the last one at which a word starts.
    let (mut name, mut shared) = (0, 0);
    for (rank, (&place, &lcp)) in places.iter().zip(sorted.lcp()).enumerate() {
        if let Some(&later) = places.get(rank + AHEAD) {
            cpu::prefetch(&words, later as usize);
        }
        shared = lcp.min(shared);
        let word = &mut words[place as usize];
        if *word > 0 {
            // If that suffix starts with this word, its own word is the same one, since neither
            // may be a proper prefix of the other.
            name += u32::from(shared < *word);
            (*word, shared) = (name, u32::MAX);
        }
    }
    Ok((words, name as usize))
}
