//! A small counter for each possible word, for a set of the words that occur often enough.

use cpu::Cpu;
use rayon::prelude::*;
use storage::{Buffer, fallible};

use crate::presence::{WordBits, WordSpace, for_each_code_in_run};
use crate::{Error, Strands, Text, bits, memory};

/// Codes that are gathered before their counters are raised, so that those cache misses overlap.
const BATCH: usize = 256;
/// Each thread cuts all the codes and counts its own share, so more would gain little.
const MOST_THREADS: usize = 8;

#[derive(Debug)]
pub(super) struct Counts {
    space: WordSpace,
    counter: Counter,
    cells: Buffer<u64>,
}

/// A counter stops at `most`. Its bits are a power of two, so that none spans two cells.
#[derive(Clone, Copy, Debug)]
struct Counter {
    most: u64,
    width: u32,
}

impl Counter {
    /// The cell of a word's counter, and the counter's lowest bit there.
    #[inline(always)]
    fn place(self, code: u64) -> (usize, u32) {
        let bit = code * u64::from(self.width);
        ((bit / 64) as usize, (bit % 64) as u32)
    }

    #[inline(always)]
    fn read(self, cell: u64, bit: u32) -> u64 {
        cell >> bit & u64::MAX >> (64 - self.width)
    }

    #[inline(always)]
    fn raise(self, cells: &mut [u64], code: u64) {
        let (cell, bit) = self.place(code);
        cells[cell] += u64::from(self.read(cells[cell], bit) < self.most) << bit;
    }
}

impl Counts {
    pub(super) fn new(space: WordSpace, most: u64) -> Result<Self, Error> {
        let width = bits::width_of(most).next_power_of_two();
        let cells = (space.size * u64::from(width)).div_ceil(64);
        memory::require(8 * cells + space.size / 8)?;
        Ok(Self {
            space,
            counter: Counter { most, width },
            cells: fallible::buffer(memory::saturated(cells))?,
        })
    }

    pub(super) fn raise(&mut self, code: u64) {
        self.counter.raise(&mut self.cells, code);
    }

    /// Counts the words of `text`, on its own strand.
    pub(super) fn count(&mut self, text: &Text) {
        let (space, counter) = (self.space, self.counter);
        let share = (self.cells.len()).div_ceil(rayon::current_num_threads().min(MOST_THREADS));
        let codes_a_share = share as u64 * u64::from(64 / counter.width);
        let shares = self.cells.par_chunks_mut(share).enumerate();
        shares.for_each(|(number, cells)| {
            let (mut batch, mut len) = ([0; BATCH], 0);
            Cpu::best().run(
                #[inline(always)]
                |_| {
                    for run in text
                        .runs(0..text.len())
                        .filter(|run| run.len() >= space.length)
                    {
                        for_each_code_in_run(text, run, space, &mut |code| {
                            // Whose share a code is in is a toss-up, so no branch depends on that.
                            batch[len] = code.wrapping_sub(number as u64 * codes_a_share);
                            len += usize::from(batch[len] < codes_a_share);
                            if len == BATCH {
                                batch.iter().for_each(|&code| counter.raise(cells, code));
                                len = 0;
                            }
                        });
                    }
                },
            );
            batch[..len]
                .iter()
                .for_each(|&code| counter.raise(cells, code));
        });
    }

    /// Puts the words that have reached the most into `table`. On both strands a word's count and
    /// its reverse complement's are added, unless the two are one word.
    pub(super) fn insert_frequent(&self, table: &mut WordBits, strands: Strands) {
        let count = |code| {
            let (cell, bit) = self.counter.place(code);
            self.counter.read(self.cells[cell], bit)
        };
        let per_cell = u64::from(64 / self.counter.width);
        for (cell, _) in (0..).zip(self.cells.iter()).filter(|(_, cell)| **cell != 0) {
            for code in (cell * per_cell..(cell + 1) * per_cell).filter(|&code| count(code) > 0) {
                let mirror = match strands {
                    Strands::One => code,
                    Strands::Both => self.space.mirror(code),
                };
                if count(code) + if mirror == code { 0 } else { count(mirror) } >= self.counter.most
                {
                    table.insert(code);
                    table.insert(mirror);
                }
            }
        }
    }
}
