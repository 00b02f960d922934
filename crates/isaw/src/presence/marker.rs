//! The scan: marks the words of long texts in a table, on the current thread pool.
//!
//! Only the first strand is read, in *rounds*. In a round each thread writes to memory of its own:
//! a copy of the table if that fits the cache, and else [bins](super::bins). Between rounds the scan
//! stops if it has seen every word. Setting a bit commutes with setting any other, so the table
//! does not show which thread read what.

use std::iter;
use std::ops::Range;

use cpu::Cpu;
use rayon::prelude::*;

use super::bins::{self, Bins};
use super::bits::WordBits;
use super::codes::WordSpace;
use super::mirror::insert_mirrors;
use super::reader::for_each_code;
use super::stretch;
use super::supply::{Round, Supply};
use crate::{Error, Strands, Text};

/// The most words of a table that is written directly: 8 MiB, or 13 letters of DNA.
pub(super) const MOST_DIRECT: u64 = 1 << 26;

/// What the threads' copies or bins may take in all.
const SPARE_BYTES: usize = 32 << 20;

/// With more threads than this, each one's bins would be mostly empty pages.
const MOST_SORTERS: usize = 16;

/// The fewest words that are worth waking another thread for.
const LEAST_SHARED: usize = 1 << 17;

/// A table that is being filled.
#[derive(Debug)]
pub(crate) struct Marker {
    table: WordBits,
    strands: Strands,
    /// For a small table: those of the threads after the first.
    copies: Vec<WordBits>,
    /// For a large one: each thread's.
    bins: Vec<Bins>,
    /// The table has every word of a lesser code.
    first_unseen: u64,
    words_read: usize,
}

impl Marker {
    pub(crate) fn new(space: WordSpace, strands: Strands) -> Result<Self, Error> {
        Ok(Self {
            table: WordBits::new(space)?,
            strands,
            copies: Vec::new(),
            bins: Vec::new(),
            first_unseen: 0,
            words_read: 0,
        })
    }

    /// For adding words. It may lack some that were marked.
    pub(crate) fn table_mut(&mut self) -> &mut WordBits {
        &mut self.table
    }

    /// Marks the words of `ranges` that span no break. The length must not be 0.
    pub(crate) fn mark(&mut self, text: &Text, ranges: &[Range<usize>]) -> Result<(), Error> {
        let space = self.table.space;
        let mut supply = Supply::new(ranges, space.length);
        while supply.left() > 0 && !self.has_seen_all() {
            let before = supply.left();
            if (MOST_DIRECT + 1..=bins::MOST_WORDS).contains(&space.size) {
                self.sort_round(text, &mut supply)?;
            } else {
                self.direct_round(text, &mut supply)?;
            }
            self.words_read = self.words_read.saturating_add(before - supply.left());
        }
        Ok(())
    }

    /// The table of all that was marked, on the strands that were asked for.
    pub(crate) fn finish(mut self) -> Result<WordBits, Error> {
        if !self.has_seen_all() {
            bins::empty_into(&mut self.table, &mut self.bins);
            self.bins.clear();
            for copy in self.copies {
                self.table.insert_all(&copy);
            }
            if self.strands == Strands::Both {
                insert_mirrors(&mut self.table)?;
            }
        }
        Ok(self.table)
    }

    fn direct_round(&mut self, text: &Text, supply: &mut Supply<'_>) -> Result<(), Error> {
        // Few texts have every word before each has had a few chances. After that, rounds grow
        // slowly enough that the scan ends within a quarter of where it could have.
        let space = self.table.space;
        let chances = usize::try_from(space.size.saturating_mul(4)).unwrap_or(usize::MAX);
        let words = chances.max(256).max(self.words_read / 4).min(supply.left());
        let round = Round::new(supply, words);
        let read = |table: &mut WordBits| {
            round.take(usize::MAX, |task| mark_directly(table, text, task));
        };

        // A copy must be cleared and merged, which a thread repays with a word for each block.
        let blocks = self.table.blocks().len();
        let repaid = self.words_read.saturating_add(words) / blocks;
        let mut threads = (words / LEAST_SHARED)
            .min(repaid)
            .min(1 + SPARE_BYTES / (8 * blocks));
        if threads > 1 {
            threads = threads.min(rayon::current_num_threads());
        }
        if threads <= 1 {
            read(&mut self.table);
            return Ok(());
        }
        while self.copies.len() < threads - 1 {
            self.copies.push(WordBits::new(space)?);
        }
        let tables = iter::once(&mut self.table).chain(&mut self.copies);
        let tables: Vec<_> = tables.take(threads).collect();
        tables.into_par_iter().with_max_len(1).for_each(read);
        Ok(())
    }

    /// Reads until the supply ends or the bins are full. They are emptied only in that case, so
    /// short pieces of a stream cost no more than long ones.
    fn sort_round(&mut self, text: &Text, supply: &mut Supply<'_>) -> Result<(), Error> {
        if self.bins.is_empty() {
            let threads = rayon::current_num_threads().min(MOST_SORTERS);
            let bins = (0..threads).map(|_| Bins::new(self.table.space, SPARE_BYTES / threads));
            self.bins = bins.collect::<Result<_, _>>()?;
        }
        let words = supply.left();
        let round = Round::new(supply, words);
        let read = |bins: &mut Bins| bins.read(text, &round);
        if words < 2 * LEAST_SHARED {
            self.bins.iter_mut().for_each(read);
        } else {
            self.bins.par_iter_mut().with_max_len(1).for_each(read);
        }
        if self.bins.iter().all(|bins| bins.room() == 0) {
            bins::empty_into(&mut self.table, &mut self.bins);
        }
        Ok(())
    }

    /// Whether the table has every word, once it is given those that a copy or the other strand
    /// has. It goes on from the word that stopped it last time, so all calls together pass over the
    /// table once, and the inner loop need not count.
    fn has_seen_all(&mut self) -> bool {
        let (space, both) = (self.table.space, self.strands == Strands::Both);
        while let Some(code) = self.table.next_absent(self.first_unseen) {
            self.first_unseen = code;
            let has = |t: &WordBits| t.contains(code) || both && t.contains(space.mirror(code));
            if !has(&self.table) && !self.copies.iter().any(has) {
                return false;
            }
            self.table.insert(code);
        }
        self.first_unseen = space.size;
        true
    }
}

fn mark_directly(table: &mut WordBits, text: &Text, ranges: &[Range<usize>]) {
    let (space, blocks) = (table.space, table.blocks_mut());
    Cpu::best().run(
        #[inline(always)]
        move |_| {
            for_each_code(
                text,
                ranges,
                space,
                #[inline(always)]
                |code| stretch::set(blocks, code),
            );
        },
    );
}
