//! For each letter, the rows that it follows in the text.
//!
//! Appending one letter to several prefixes keeps their order. So the i-th row that a letter
//! follows leads to the i-th row that ends with it.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use storage::{Buffer, fallible};

use crate::{Error, Text};

/// Rows in a block.
const BLOCK: usize = 64;

/// The largest alphabet that gets an entry for each letter in each block.
const FEW_LETTERS: usize = 32;

const NO_ROW: u32 = u32::MAX;

/// The nearest rows that a letter follows, around a given row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Near {
    /// At or above the given row.
    pub(super) above: Option<u32>,
    pub(super) below: Option<u32>,
    /// The row that `below` leads to. `above` leads to the one before it.
    pub(super) boundary: u32,
}

/// One letter in one block.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    /// A bit for each row of the block that the letter follows.
    rows: u64,
    /// The row that the first of them leads to.
    first: u32,
    /// The nearest such rows outside the block, or [`NO_ROW`].
    above: u32,
    below: u32,
}

#[derive(Debug)]
pub(super) enum Followers {
    /// An entry for each block and letter. A look-up reads one.
    Blocks {
        entries: Buffer<Entry>,
        letters: usize,
    },
    /// For each row that ends with a letter, the row that leads to it. These ascend within the part
    /// of each letter, and a look-up is a binary search there.
    Lists {
        rows: Buffer<u32>,
        /// Where each letter's part starts, and where the last one ends.
        parts: Vec<u32>,
    },
}

impl Followers {
    pub(super) fn bytes_a_row(letters: usize) -> u64 {
        match letters {
            ..=FEW_LETTERS => (letters * size_of::<Entry>()).div_ceil(BLOCK) as u64,
            _ => size_of::<u32>() as u64,
        }
    }

    /// `follower` gives the letter after a row's prefix, if there is one.
    pub(super) fn new(text: &Text, follower: impl Fn(usize) -> Option<u32>) -> Result<Self, Error> {
        if text.alphabet().len() <= FEW_LETTERS {
            Self::blocks(text, follower)
        } else {
            Self::lists(text, follower)
        }
    }

    fn blocks(text: &Text, follower: impl Fn(usize) -> Option<u32>) -> Result<Self, Error> {
        let letters = text.alphabet().len();
        let mut entries = fallible::buffer::<Entry>(text.len().div_ceil(BLOCK) * letters)?;
        let (mut counts, mut nearest) = ([0; FEW_LETTERS], [NO_ROW; FEW_LETTERS]);
        for (block, entries) in entries.chunks_exact_mut(letters).enumerate() {
            let start = block * BLOCK;
            for row in start..text.len().min(start + BLOCK) {
                if let Some(letter) = follower(row) {
                    entries[letter as usize].rows |= 1 << (row - start);
                }
            }
            for (letter, entry) in entries.iter_mut().enumerate() {
                (entry.first, entry.above) = (counts[letter], nearest[letter]);
                counts[letter] += entry.rows.count_ones();
                if let Some(last) = entry.rows.checked_ilog2() {
                    nearest[letter] = start as u32 + last;
                }
            }
        }

        counts_to_starts(&mut counts);
        nearest.fill(NO_ROW);
        for (block, entries) in entries.chunks_exact_mut(letters).enumerate().rev() {
            for (letter, entry) in entries.iter_mut().enumerate() {
                entry.first += counts[letter];
                entry.below = nearest[letter];
                if entry.rows != 0 {
                    nearest[letter] = (block * BLOCK) as u32 + entry.rows.trailing_zeros();
                }
            }
        }
        Ok(Self::Blocks { entries, letters })
    }

    fn lists(text: &Text, follower: impl Fn(usize) -> Option<u32>) -> Result<Self, Error> {
        let mut parts = fallible::zeros(text.alphabet().len() + 1)?;
        for letter in text.runs(0..text.len()).flat_map(|run| text.letters(run)) {
            parts[letter as usize + 1] += 1;
        }
        // Each letter's start stands one item late, and has moved on to the next letter's start
        // once its part is full.
        counts_to_starts(&mut parts);
        let mut rows = fallible::buffer(text.len())?;
        for row in 0..text.len() {
            if let Some(letter) = follower(row) {
                let next = &mut parts[letter as usize + 1];
                rows[*next as usize] = row as u32;
                *next += 1;
            }
        }
        Ok(Self::Lists { rows, parts })
    }

    #[inline(always)]
    pub(super) fn near(&self, row: u32, letter: u32) -> Near {
        match self {
            Self::Blocks { entries, letters } => {
                let entry = entries[row as usize / BLOCK * letters + letter as usize];
                // The given row's bit becomes the highest of one word, and the next row's the
                // lowest of the other.
                let offset = row % BLOCK as u32;
                let (upper, lower) = (entry.rows << (63 - offset), entry.rows >> offset >> 1);
                let above = row.wrapping_sub(upper.leading_zeros());
                let below = row + 1 + lower.trailing_zeros();
                let above = select_unpredictable(upper != 0, above, entry.above);
                let below = select_unpredictable(lower != 0, below, entry.below);
                Near {
                    above: (above != NO_ROW).then_some(above),
                    below: (below != NO_ROW).then_some(below),
                    boundary: entry.first + upper.count_ones(),
                }
            }
            Self::Lists { rows, parts } => {
                let (start, end) = (parts[letter as usize], parts[letter as usize + 1]);
                let part = &rows[start as usize..end as usize];
                let (upper, lower) = part.split_at(part.partition_point(|&other| other <= row));
                Near {
                    above: upper.last().copied(),
                    below: lower.first().copied(),
                    boundary: start + upper.len() as u32,
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, row: u32, letter: u32) {
        if let Self::Blocks { entries, letters } = self {
            // An entry may lie across two cache lines.
            let bytes: &[u8] = bytemuck::cast_slice(entries);
            let start = (row as usize / BLOCK * letters + letter as usize) * size_of::<Entry>();
            cpu::prefetch(bytes, start);
            cpu::prefetch(bytes, start + size_of::<Entry>() - 1);
        }
    }
}

/// Replaces each count by the sum of those before it.
fn counts_to_starts(counts: &mut [u32]) {
    let mut sum = 0;
    for count in counts {
        sum += std::mem::replace(count, sum);
    }
}
