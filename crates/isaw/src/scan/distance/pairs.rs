//! Counts, for each pair of genomes, the words that both have.
//!
//! A word with few holders is added to each pair of them. One with many takes a column of a *batch*,
//! which has a row of bits for each genome and words of one length. Once a batch is full, each pair
//! gets the number of ones that its two rows share, which counts 64 words in one step.

use std::iter;

use cpu::Cpu;
use storage::fallible;

use crate::{Error, memory};

/// The number of a block of 64 genomes, and a bit for each of those that hold a word.
pub(super) type Block = (usize, u64);

/// A weight is a whole number of 2⁻⁸⁴, so that no sum depends on the order of its terms.
const WEIGHT_ONE: u128 = 1 << 84;

/// Lengths below this have a batch. Longer words are too few to fill one.
const BATCHED_LENGTHS: usize = 64;

/// The 64-bit words in a row of a batch.
const ROW: usize = 16;

/// A column costs as much as the pairs of about this share of the genomes.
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
    /// Empty until it is first used.
    rows: Vec<[u64; ROW]>,
    columns: usize,
}

/// One thread's pairs, and the words that wait to be added to them.
pub(super) struct Counter {
    pairs: Pairs,
    batches: [Batch; BATCHED_LENGTHS],
    weights: [u128; BATCHED_LENGTHS],
    /// Room for the numbers of one word's holders.
    numbers: Vec<usize>,
}

impl Counter {
    pub(super) fn new(genomes: usize) -> Result<Self, Error> {
        memory::require(Pairs::bytes_for(genomes))?;
        let cells = fallible::zeros(row_start(genomes))?;
        Ok(Self {
            pairs: Pairs { genomes, cells },
            batches: std::array::from_fn(|_| Batch::default()),
            weights: std::array::from_fn(|length| weight_of(length.max(1))),
            numbers: fallible::with_capacity(genomes)?,
        })
    }

    /// Counts a word of `length` letters. Its `holders` are in order, and there may be none.
    #[inline(always)]
    pub(super) fn count(&mut self, length: usize, holders: &[Block]) -> Result<(), Error> {
        if holders.is_empty() {
            return Ok(());
        }
        let genomes = self.pairs.genomes;
        let count: u32 = holders.iter().map(|(_, bits)| bits.count_ones()).sum();
        if length < BATCHED_LENGTHS && count as usize * MANY >= genomes {
            let Batch { rows, columns } = &mut self.batches[length];
            if rows.is_empty() {
                *rows = fallible::zeros(genomes)?;
            }
            let (word, bit) = (*columns / 64 % ROW, 1 << (*columns % 64));
            for_each_holder(holders, |genome| rows[genome][word] |= bit);
            *columns += 1;
            if *columns == 64 * ROW {
                self.flush(length);
            }
            return Ok(());
        }
        let weight = (self.weights.get(length).copied()).unwrap_or_else(|| weight_of(length));
        self.numbers.clear();
        for_each_holder(holders, |genome| {
            self.numbers.push(genome);
            let row = &mut self.pairs.cells[row_start(genome)..];
            for &other in &self.numbers {
                row[other].words += 1;
                row[other].weight += weight;
            }
        });
        Ok(())
    }

    #[inline(never)]
    fn flush(&mut self, length: usize) {
        let (Batch { rows, columns }, weight) = (&mut self.batches[length], self.weights[length]);
        Cpu::best().run(
            #[inline(always)]
            |_| {
                for (genome, own) in rows.iter().enumerate() {
                    let cells = &mut self.pairs.cells[row_start(genome)..][..=genome];
                    for (cell, other) in iter::zip(cells, rows.iter()) {
                        let ones = iter::zip(own, other).map(|(a, b)| (a & b).count_ones());
                        let words = u64::from(ones.sum::<u32>());
                        cell.words += words;
                        cell.weight += u128::from(words) * weight;
                    }
                }
            },
        );
        rows.fill([0; ROW]);
        *columns = 0;
    }

    pub(super) fn finish(mut self) -> Pairs {
        (0..BATCHED_LENGTHS).for_each(|length| self.flush(length));
        self.pairs
    }
}

#[inline(always)]
fn for_each_holder(holders: &[Block], mut visit: impl FnMut(usize)) {
    for &(block, mut bits) in holders {
        while bits != 0 {
            visit(64 * block + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}
