//! Minimal absent words in sorted order, a batch at a time.
//!
//! A walk meets the words in no useful order, and there can be σ·n of them. So they are counted first,
//! and each further walk gathers only the next n or so. Two batches in a row hold more than n words,
//! which pays for their walks: time is O(n + words) and memory O(n).

use std::collections::VecDeque;
use std::ops::Range;

use storage::fallible::{self, Refused};

use super::buckets::{self, Bucket};
use super::count;
use super::sets::Sets;
use super::walk::{Node, Visitor, Walker};
use crate::SuffixArray;

/// The word aWb, of a known length, as the letter a and a position of Wb.
pub(super) type Entry = (u32, u32);

/// The words that are still to come.
#[derive(Clone, Debug)]
pub(super) struct Batches<'a> {
    walker: Walker<'a>,
    /// Words that come before every batch, but after the absent letters.
    buckets: VecDeque<Bucket>,
    /// Lengths that are not begun, with their numbers of words.
    lengths: VecDeque<(usize, u64)>,
    /// The rest of a length too large for one batch: first letters, with their numbers of words.
    letters: VecDeque<(usize, u64)>,
    split_length: usize,
    /// The current batch: lengths with their words, in the order of Wb.
    gathered: VecDeque<(usize, Vec<Entry>)>,
}

impl<'a> Batches<'a> {
    pub(super) fn new(array: &'a SuffixArray, mut lengths: Range<usize>) -> Result<Self, Refused> {
        let mut gathered = VecDeque::new();
        if lengths.contains(&1) {
            let letters = count::absent_letters(array)?.into_iter();
            gathered.push_back((1, fallible::collect(letters.map(|letter| (letter, 0)))?));
        }
        let walker = Walker::new(array)?;
        Ok(Self {
            buckets: buckets::gather(&walker, &mut lengths)?.into(),
            lengths: count::by_length(&walker, lengths)?.into(),
            walker,
            letters: VecDeque::new(),
            split_length: 0,
            gathered,
        })
    }

    /// Fills `gathered`, unless no word is left.
    fn gather(&mut self) -> Result<(), Refused> {
        let array = self.walker.array;
        let budget = (array.len() + array.alphabet().len()) as u64;
        if self.letters.is_empty()
            && let Some((length, _)) = self.lengths.pop_front_if(|next| next.1 > budget)
        {
            let counts = count::by_first_letter(&self.walker, length)?;
            self.letters = fallible::collect(counts.into_iter().enumerate())?.into();
            self.split_length = length;
        }
        let (lengths, first_letters, counts) = match take(&mut self.letters, budget)? {
            Some((letters, counts)) => {
                let (length, count) = (self.split_length, counts.iter().map(|c| c.1).sum());
                let letters = letters.start as u32..letters.end as u32;
                (length..length + 1, letters, vec![(length, count)])
            }
            None => {
                let Some((lengths, counts)) = take(&mut self.lengths, budget)? else {
                    return Ok(());
                };
                (lengths, self.walker.letters(), counts)
            }
        };
        let mut gatherer = Gatherer::new(&lengths, &counts)?;
        self.walker.walk(lengths, first_letters, &mut gatherer)?;
        self.gathered = gatherer.groups.into();
        Ok(())
    }

    /// A length, and its next words in alphabetical order.
    pub(super) fn next_group(&mut self) -> Result<Option<(usize, Vec<Entry>)>, Refused> {
        if self.gathered.is_empty() {
            if let Some((length, first, positions)) = self.buckets.pop_front() {
                let entries = fallible::collect(positions.iter().map(|&at| (first, at)))?;
                return Ok(Some((length, entries)));
            }
            self.gather()?;
        }
        let Some((length, entries)) = self.gathered.pop_front() else {
            return Ok(None);
        };
        Ok(Some((length, sort_by_first_letter(entries)?)))
    }
}

type Counts = Vec<(usize, u64)>;

/// Removes one item, and as many more as keep the counts within `budget`. Gives their keys' span too.
fn take(
    queue: &mut VecDeque<(usize, u64)>,
    budget: u64,
) -> Result<Option<(Range<usize>, Counts)>, Refused> {
    let Some(first) = queue.pop_front() else {
        return Ok(None);
    };
    let (mut keys, mut total, mut taken) = (first.0..first.0 + 1, first.1, vec![first]);
    while let Some(next) = queue.pop_front_if(|next| total + next.1 <= budget) {
        (keys.end, total) = (next.0 + 1, total + next.1);
        fallible::push(&mut taken, next)?;
    }
    Ok(Some((keys, taken)))
}

struct Gatherer {
    shortest: usize,
    /// For each length from the shortest on, its place in `groups` if it has any words.
    places: Vec<u32>,
    groups: Vec<(usize, Vec<Entry>)>,
}

impl Gatherer {
    fn new(lengths: &Range<usize>, counts: &[(usize, u64)]) -> Result<Self, Refused> {
        let mut places = fallible::zeros(lengths.len())?;
        let mut groups = fallible::with_capacity(counts.len())?;
        for &(length, count) in counts {
            places[length - lengths.start] = groups.len() as u32;
            groups.push((length, fallible::with_capacity(count as usize)?));
        }
        Ok(Self {
            shortest: lengths.start,
            places,
            groups,
        })
    }
}

impl Visitor for Gatherer {
    #[inline(always)]
    fn visit<S: Sets>(&mut self, node: &Node<'_, S::Set>, sets: &mut S) -> Result<(), Refused> {
        let place = self.places[node.length - self.shortest];
        let entries = &mut self.groups[place as usize].1;
        // They were counted, and have their room.
        for child in node.extensions() {
            sets.for_each_missing(node.before, child.before, |first| {
                entries.push((first, child.position))
            });
        }
        Ok(())
    }
}

/// A stable radix sort, a byte of the letter at a time.
fn sort_by_first_letter(mut entries: Vec<Entry>) -> Result<Vec<Entry>, Refused> {
    if entries.len() < 256 {
        entries.sort_by_key(|entry| entry.0);
        return Ok(entries);
    }
    let used_bits = entries.iter().fold(0, |bits, entry| bits | entry.0);
    let mut sorted = fallible::zeros(entries.len())?;
    for shift in (0..u32::BITS - used_bits.leading_zeros()).step_by(8) {
        let digit = |entry: &Entry| usize::from((entry.0 >> shift) as u8);
        let mut next = [0; 256];
        entries.iter().for_each(|entry| next[digit(entry)] += 1);
        let mut start = 0;
        for slot in &mut next {
            start += std::mem::replace(slot, start);
        }
        for entry in &entries {
            sorted[next[digit(entry)]] = *entry;
            next[digit(entry)] += 1;
        }
        std::mem::swap(&mut entries, &mut sorted);
    }
    Ok(entries)
}
