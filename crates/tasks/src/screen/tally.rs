//! What is counted while the reads go by.
//!
//! Reads are numbered from 1, and come in order. So to count a read once for a word or a label, it
//! is enough to remember the last read that was counted for it.

use std::hash::BuildHasher;
use std::io;

use hashbrown::{DefaultHashBuilder, HashTable};
use isaw::WordTable;
use storage::fallible::{self, Refused};

use super::counts::ReadCount;
use super::sheet::Sheet;
use crate::error::Result;

pub(super) trait Tally {
    const NEEDS_NAMES: bool = false;

    /// Learns which rows have the same word, before the first hit.
    fn note_repeats(&mut self, _: &WordTable) -> Result {
        Ok(())
    }

    /// The word with this number occurs in that read.
    fn hit(&mut self, word: usize, read: u64);

    fn end_read(&mut self, _: ReadCount<'_>) -> io::Result<()> {
        Ok(())
    }
}

/// Hits that wait to be counted. Each counter is likely to miss the cache, and in one loop with no
/// reads to parse, many of those misses overlap.
#[derive(Default)]
pub(super) struct Hits(Vec<(usize, u64)>);

impl Hits {
    #[inline(always)]
    pub(super) fn push(&mut self, word: usize, read: u64, tally: &mut impl Tally) {
        self.0.push((word, read));
        if self.0.len() == 1024 {
            self.flush(tally);
        }
    }

    #[inline(never)]
    pub(super) fn flush(&mut self, tally: &mut impl Tally) {
        (self.0.drain(..)).for_each(|(word, read)| tally.hit(word, read));
    }
}

pub(super) struct ByRead<F>(pub(super) F);

impl<F: FnMut(ReadCount<'_>) -> io::Result<()>> Tally for ByRead<F> {
    const NEEDS_NAMES: bool = true;

    fn hit(&mut self, _: usize, _: u64) {}

    fn end_read(&mut self, read: ReadCount<'_>) -> io::Result<()> {
        (self.0)(read)
    }
}

/// Counts a `read` in `[count, last read]`, unless it is that last one.
#[inline(always)]
fn count_once([count, last]: [&mut u64; 2], read: u64) {
    *count += u64::from(*last != read);
    *last = read;
}

/// Pairs of rows: one whose word an earlier row has, and the first that has it. They ascend.
#[derive(Debug, Default)]
struct Repeats(Vec<[u32; 2]>);

impl Repeats {
    fn of(table: &WordTable) -> Result<Self> {
        let pairs = table
            .repeats()
            .map(|(row, first)| [row as u32, first as u32]);
        Ok(Self(fallible::collect(pairs)?))
    }

    /// For each row from 0 on, the one under which its word is found.
    fn firsts(&self) -> impl Iterator<Item = usize> {
        let mut repeats = self.0.iter().peekable();
        (0..).map(
            move |row| match repeats.next_if(|pair| pair[0] as usize == row) {
                Some(&[_, first]) => first as usize,
                None => row,
            },
        )
    }
}

#[derive(Debug)]
pub(super) struct ByWord {
    /// Occurrences, reads and the last read. Only the first row of a word is counted in.
    rows: Vec<[u64; 3]>,
    repeats: Repeats,
}

impl ByWord {
    pub(super) fn new(sheet: &Sheet) -> Result<Self> {
        Ok(Self {
            rows: fallible::zeros(sheet.len())?,
            repeats: Repeats::default(),
        })
    }

    /// The occurrences and the reads of each row.
    pub(super) fn counts(&self) -> impl Iterator<Item = [u64; 2]> {
        let firsts = self.repeats.firsts().take(self.rows.len());
        firsts.map(|first| [self.rows[first][0], self.rows[first][1]])
    }
}

impl Tally for ByWord {
    fn note_repeats(&mut self, table: &WordTable) -> Result {
        Repeats::of(table).map(|repeats| self.repeats = repeats)
    }

    #[inline(always)]
    fn hit(&mut self, word: usize, read: u64) {
        let [occurrences, reads, last] = &mut self.rows[word];
        *occurrences += 1;
        count_once([reads, last], read);
    }
}

/// A label of one row has the reads of that row's word. Only the others are counted for themselves,
/// which spares a word of a repeat, in thousands of rows, as many steps in each read.
#[derive(Debug)]
pub(super) struct ByLabel {
    /// Each row's label. Labels are numbered in order of first appearance.
    labels: Vec<u32>,
    /// The number of each label's rows.
    sizes: Vec<u32>,
    /// For the first row of each word, and for each label of several rows: its reads, and the last.
    word_reads: Vec<[u64; 2]>,
    label_reads: Vec<[u64; 2]>,
    /// A chain from the first row of each word through its other rows whose labels have several.
    /// Each holds the next, or 0: row 0 repeats no other.
    chains: Vec<u32>,
    repeats: Repeats,
}

impl ByLabel {
    pub(super) fn new(sheet: &Sheet) -> Result<Self> {
        let (labels, count) = number_labels(sheet)?;
        let mut sizes: Vec<u32> = fallible::zeros(count)?;
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
        Ok(Self {
            labels,
            sizes,
            word_reads: fallible::zeros(sheet.len())?,
            label_reads: fallible::zeros(count)?,
            chains: fallible::zeros(sheet.len())?,
            repeats: Repeats::default(),
        })
    }

    /// For each label, the number of its rows whose word occurs.
    pub(super) fn found(&self) -> Result<Vec<u32>> {
        let mut found: Vec<u32> = fallible::zeros(self.sizes.len())?;
        for (&label, first) in self.labels.iter().zip(self.repeats.firsts()) {
            found[label as usize] += u32::from(self.word_reads[first][0] > 0);
        }
        Ok(found)
    }

    /// For each row that is the first of its label: the label's number, its size and its reads.
    pub(super) fn counts(&self) -> impl Iterator<Item = Option<(usize, usize, u64)>> {
        let mut next = 0;
        (self.labels.iter().zip(self.repeats.firsts())).map(move |(&label, first)| {
            let label = Some(label as usize).filter(|&label| label == next)?;
            next += 1;
            Some(match self.sizes[label] {
                1 => (label, 1, self.word_reads[first][0]),
                size => (label, size as usize, self.label_reads[label][0]),
            })
        })
    }
}

impl Tally for ByLabel {
    fn note_repeats(&mut self, table: &WordTable) -> Result {
        for (row, first) in table.repeats() {
            if self.sizes[self.labels[row] as usize] > 1 {
                self.chains[row] = std::mem::replace(&mut self.chains[first], row as u32);
            }
        }
        Repeats::of(table).map(|repeats| self.repeats = repeats)
    }

    #[inline]
    fn hit(&mut self, word: usize, read: u64) {
        let mut next = (self.word_reads[word][1] != read).then_some(word);
        count_once(self.word_reads[word].each_mut(), read);
        while let Some(row) = next {
            let label = self.labels[row] as usize;
            if self.sizes[label] > 1 {
                count_once(self.label_reads[label].each_mut(), read);
            }
            next = Some(self.chains[row] as usize).filter(|&next| next > 0);
        }
    }
}

/// The number of each row's label, and how many labels there are.
fn number_labels(sheet: &Sheet) -> Result<(Vec<u32>, usize)> {
    let mut numbers = fallible::with_capacity(sheet.len())?;
    let (mut labels, mut known) = (Vec::<&[u8]>::new(), HashTable::<u32>::new());
    let hasher = DefaultHashBuilder::default();
    // With room for a label in every row, none is ever hashed again.
    (known.try_reserve(sheet.len(), |_| 0)).map_err(|_| Refused)?;
    for row in sheet.rows() {
        let label = sheet.split(row).0.as_bytes();
        let rehash = |&number: &u32| hasher.hash_one(labels[number as usize]);
        let is_it = |&number: &u32| labels[number as usize] == label;
        let entry = known.entry(hasher.hash_one(label), is_it, rehash);
        let number = *entry.or_insert(labels.len() as u32).get();
        if number as usize == labels.len() {
            fallible::push(&mut labels, label)?;
        }
        numbers.push(number);
    }
    Ok((numbers, labels.len()))
}
