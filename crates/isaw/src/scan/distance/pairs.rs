//! Counts, for each pair of genomes, the words that both have.
//!
//! A word with few holders is added to each pair of them. One with many waits in a *batch* of words of
//! its length, as a bit for each genome. A full batch is transposed into a row of bits for each genome.
//! Each pair then gets the number of ones that its two rows share, which counts 64 words in one step.

use std::{iter, mem};

use cpu::Cpu;
use storage::fallible;

use crate::{Error, memory};

/// The number of a block of 64 genomes, and a bit for each of those that hold a word.
pub(super) type Block = (usize, u64);

/// A weight is a whole number of 2⁻⁸⁴, so that no sum depends on the order of its terms.
const WEIGHT_ONE: u128 = 1 << 84;

/// Lengths below this have a batch. Longer words are too few to fill one.
const BATCHED_LENGTHS: usize = 64;

/// The length of a genome's row, in `u64`. Each of its bits stands for one word of a batch.
const ROW: usize = 16;
const BATCH: usize = 64 * ROW;

/// A word goes into a batch if at least one genome in this many holds it. With fewer holders, it is
/// quicker to add it to each of their pairs.
const MANY: usize = 20;

pub(super) fn as_fraction(weight: u128) -> f64 {
    weight as f64 / WEIGHT_ONE as f64
}

fn weight_of(length: usize) -> u128 {
    WEIGHT_ONE / (length as u128).pow(2)
}

/// The words that two genomes share, and the sum of their 1 / length².
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub(super) struct Shared {
    pub(super) words: u64,
    pub(super) weight: u128,
}

/// A triangle, whose row b has genome b with each genome up to itself.
#[derive(Clone, Debug)]
pub(super) struct Pairs {
    genomes: usize,
    cells: Vec<Shared>,
}

fn row_start(genome: usize) -> usize {
    genome * (genome + 1) / 2
}

impl Pairs {
    pub(super) fn bytes_for(genomes: usize) -> u64 {
        row_start(genomes) as u64 * size_of::<Shared>() as u64
    }

    pub(super) fn get(&self, a: usize, b: usize) -> Option<Shared> {
        (a.max(b) < self.genomes).then(|| self.cells[row_start(a.max(b)) + a.min(b)])
    }

    pub(super) fn add(&mut self, other: &Self) {
        for (cell, other) in iter::zip(&mut self.cells, &other.cells) {
            cell.words += other.words;
            cell.weight += other.weight;
        }
    }
}

#[derive(Default)]
struct Batch {
    /// For each block of genomes, its holders of each word. It is empty until it is first used.
    blocks: Vec<[u64; BATCH]>,
    words: usize,
}

/// One thread's pairs, and the words that wait to be added to them.
pub(super) struct Counter {
    pairs: Pairs,
    /// For each length that has a batch.
    batches: Vec<Batch>,
    weights: Vec<u128>,
    /// Room for the rows of a batch, in whole blocks, and for the numbers of one word's holders.
    rows: Vec<[u64; ROW]>,
    numbers: Vec<usize>,
}

impl Counter {
    pub(super) fn new(genomes: usize) -> Result<Self, Error> {
        memory::require(Pairs::bytes_for(genomes))?;
        let cells = fallible::zeros(row_start(genomes))?;
        Ok(Self {
            pairs: Pairs { genomes, cells },
            batches: (0..BATCHED_LENGTHS).map(|_| Batch::default()).collect(),
            weights: (0..BATCHED_LENGTHS)
                .map(|length| weight_of(length.max(1)))
                .collect(),
            rows: fallible::zeros(genomes.next_multiple_of(64))?,
            numbers: fallible::with_capacity(genomes)?,
        })
    }

    /// Counts a word of `length` letters. Its `holders` are in order, and there may be none.
    #[inline(always)]
    pub(super) fn count(&mut self, length: usize, holders: &[Block]) -> Result<(), Error> {
        if holders.is_empty() {
            return Ok(());
        }
        let count: u32 = holders.iter().map(|(_, bits)| bits.count_ones()).sum();
        if length < BATCHED_LENGTHS && count as usize * MANY >= self.pairs.genomes {
            let batch = self.batch(length)?;
            (holders.iter()).for_each(|&(block, bits)| batch.blocks[block][batch.words] = bits);
            self.advance(length, true);
            return Ok(());
        }
        let weight = (self.weights.get(length).copied()).unwrap_or_else(|| weight_of(length));
        self.numbers.clear();
        for &(block, mut bits) in holders {
            while bits != 0 {
                let genome = 64 * block + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                self.numbers.push(genome);
                let row = &mut self.pairs.cells[row_start(genome)..];
                for &other in &self.numbers {
                    row[other].words += 1;
                    row[other].weight += weight;
                }
            }
        }
        Ok(())
    }

    /// [`count`](Self::count), if all the genomes are in one block. Whether a word has holders is a
    /// toss-up, so each is written to the batch, and is kept only if it has some.
    #[inline(always)]
    pub(super) fn count_in_only_block(&mut self, length: usize, holders: u64) -> Result<(), Error> {
        if length >= BATCHED_LENGTHS {
            return self.count(length, &[(0, holders)]);
        }
        let batch = self.batch(length)?;
        batch.blocks[0][batch.words] = holders;
        self.advance(length, holders != 0);
        Ok(())
    }

    #[inline(always)]
    fn batch(&mut self, length: usize) -> Result<&mut Batch, Error> {
        let batch = &mut self.batches[length];
        if batch.blocks.is_empty() {
            batch.blocks = fallible::zeros(self.rows.len() / 64)?;
        }
        Ok(batch)
    }

    #[inline(always)]
    fn advance(&mut self, length: usize, is_kept: bool) {
        self.batches[length].words += usize::from(is_kept);
        if self.batches[length].words == BATCH {
            self.flush(length);
        }
    }

    #[inline(never)]
    fn flush(&mut self, length: usize) {
        let (batch, weight) = (&mut self.batches[length], self.weights[length]);
        if mem::take(&mut batch.words) == 0 {
            return;
        }
        Cpu::best().run(
            #[inline(always)]
            |_| {
                for (block, rows) in iter::zip(&mut batch.blocks, self.rows.chunks_mut(64)) {
                    // Any order of the words will do, if all the blocks have the same.
                    rows.as_flattened_mut().copy_from_slice(block);
                    block.fill(0);
                    transpose(rows);
                }
                for (genome, own) in self.rows[..self.pairs.genomes].iter().enumerate() {
                    let cells = &mut self.pairs.cells[row_start(genome)..][..=genome];
                    for (cell, other) in iter::zip(cells, &self.rows) {
                        let ones = iter::zip(own, other).map(|(a, b)| (a & b).count_ones());
                        let words = u64::from(ones.sum::<u32>());
                        cell.words += words;
                        cell.weight += u128::from(words) * weight;
                    }
                }
            },
        );
    }

    pub(super) fn finish(mut self) -> Pairs {
        (0..BATCHED_LENGTHS).for_each(|length| self.flush(length));
        self.pairs
    }
}

/// Each column of the 64 `rows` is a square of bits. This makes bit i of row j into bit j of row i, in
/// all of them. It swaps the two quarters that lie off the diagonal, and then does so within each
/// quarter, and so on.
#[inline(always)]
fn transpose(rows: &mut [[u64; ROW]]) {
    for side in [32, 16, 8, 4, 2, 1] {
        // The low half of every `2 * side` bits.
        let low = u64::MAX / ((1 << side) + 1);
        for square in rows.chunks_exact_mut(2 * side) {
            let (upper, lower) = square.split_at_mut(side);
            for (upper, lower) in iter::zip(upper.as_flattened_mut(), lower.as_flattened_mut()) {
                let differing = (*upper >> side ^ *lower) & low;
                (*upper, *lower) = (*upper ^ differing << side, *lower ^ differing);
            }
        }
    }
}
