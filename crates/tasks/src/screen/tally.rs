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
    /// The word with this number occurs in that read.
    fn hit(&mut self, word: usize, read: u64);

    fn end_read(&mut self, _: ReadCount<'_>) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct ByRead<F>(pub(super) F);

impl<F: FnMut(ReadCount<'_>) -> io::Result<()>> Tally for ByRead<F> {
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
#[derive(Debug)]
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
    pub(super) fn new(sheet: &Sheet, table: &WordTable) -> Result<Self> {
        Ok(Self {
            rows: fallible::zeros(sheet.len())?,
            repeats: Repeats::of(table)?,
        })
    }

    /// The occurrences and the reads of each row.
    pub(super) fn counts(&self) -> impl Iterator<Item = [u64; 2]> {
        let firsts = self.repeats.firsts().take(self.rows.len());
        firsts.map(|first| [self.rows[first][0], self.rows[first][1]])
    }
}

impl Tally for ByWord {
    #[inline(always)]
    fn hit(&mut self, word: usize, read: u64) {
        let [occurrences, reads, last] = &mut self.rows[word];
        *occurrences += 1;
        count_once([reads, last], read);
    }
}

#[derive(Debug)]
pub(super) struct ByLabel {
    /// Each row's label. Labels are numbered in order of first appearance.
    pub(super) labels: Vec<u32>,
    /// For each label, its reads and the last read.
    pub(super) reads: Vec<[u64; 2]>,
    /// The rows that have one word are a chain from the first: each has the next, or 0.
    chains: Vec<u32>,
    /// For the first row of each word, the last read that had it.
    last_reads: Vec<u64>,
}

impl ByLabel {
    pub(super) fn new(sheet: &Sheet, table: &WordTable) -> Result<Self> {
        let (labels, count) = number_labels(sheet)?;
        let mut chains: Vec<u32> = fallible::zeros(sheet.len())?;
        for (row, first) in table.repeats() {
            chains[row] = std::mem::replace(&mut chains[first], row as u32);
        }
        Ok(Self {
            labels,
            reads: fallible::zeros(count)?,
            chains,
            last_reads: fallible::zeros(sheet.len())?,
        })
    }

    /// For each label, the number of its rows, and of those whose word occurs.
    pub(super) fn words_and_found(&self) -> Result<Vec<[u32; 2]>> {
        let mut counts: Vec<[u32; 2]> = fallible::zeros(self.reads.len())?;
        for (row, &label) in self.labels.iter().enumerate() {
            counts[label as usize][0] += 1;
            if self.last_reads[row] > 0 {
                chain(&self.chains, row).for_each(|row| counts[self.labels[row] as usize][1] += 1);
            }
        }
        Ok(counts)
    }
}

/// The rows that have the word of the `first`. Row 0 repeats no other, so it can stand for none.
fn chain(chains: &[u32], first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&row| {
        Some(chains[row] as usize).filter(|&next| next > 0)
    })
}

impl Tally for ByLabel {
    #[inline]
    fn hit(&mut self, word: usize, read: u64) {
        if std::mem::replace(&mut self.last_reads[word], read) != read {
            for row in chain(&self.chains, word) {
                count_once(self.reads[self.labels[row] as usize].each_mut(), read);
            }
        }
    }
}

/// The number of each row's label, and how many labels there are.
fn number_labels(sheet: &Sheet) -> Result<(Vec<u32>, usize)> {
    let mut numbers = fallible::with_capacity(sheet.len())?;
    let (mut labels, mut known) = (Vec::<&[u8]>::new(), HashTable::<u32>::new());
    let hasher = DefaultHashBuilder::default();
    for row in sheet.rows() {
        let label = sheet.split(row).0.as_bytes();
        let rehash = |&number: &u32| hasher.hash_one(labels[number as usize]);
        known.try_reserve(1, rehash).map_err(|_| Refused)?;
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
