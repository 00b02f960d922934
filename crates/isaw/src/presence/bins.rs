//! Codes sorted by their high bits, on their way to a table that is too large for the cache.
//!
//! The table is cut into 256 *slabs*, and each thread has a bin for each. When the bins are full,
//! one thread empties all those of a slab, which then stays in its cache, or at least in its TLB.
//!
//! A bin is a list of pages from the thread's one buffer, so codes are sorted in a single pass, and
//! in the same memory however unevenly they fall:
//!
//! ```text
//! page    0      1      2      …  256    257    258
//! bin     0      1      2         1      1      0
//! codes   ▓▓▓▓▓  ▓▓▓▓▓  ▓▓░░░     ▓▓▓▓▓  ▓░░░░  ▓▓▓░░
//!                         ↑ ends[2]       ↑ ends[1] ↑ ends[0]
//! ```

use std::ops::Range;

use cpu::Cpu;
use rayon::prelude::*;

use super::bits::WordBits;
use super::blocks::Blocks;
use super::codes::WordSpace;
use super::reader::for_each_code;
use super::stretch;
use super::supply::Round;
use crate::{Error, Text};

const BINS: usize = 256;

/// The codes in a page.
const PAGE: usize = 512;

/// The codes that are read at once, and how many such groups ahead their bits are fetched.
const GROUP: usize = 8;
const AHEAD: usize = 6;

/// The most words whose place in a slab fits the 32 bits that are kept of a code.
pub(super) const MOST_WORDS: u64 = (BINS as u64) << u32::BITS;

/// One thread's bins.
#[derive(Debug)]
pub(super) struct Bins {
    space: WordSpace,
    /// The low 32 bits of each code.
    codes: Blocks,
    /// Where each bin's next code goes. That is in its last page, which is never full.
    ends: [u32; BINS],
    /// Where each bin's other pages start.
    full_pages: Vec<Vec<u32>>,
    pages_used: usize,
    capacity: usize,
    /// At least the number of codes.
    held: usize,
}

impl Bins {
    /// Bins that take about `bytes` of memory, which is at least 1 MiB.
    pub(super) fn new(space: WordSpace, bytes: usize) -> Result<Self, Error> {
        debug_assert!(space.size <= MOST_WORDS);
        let pages = bytes / size_of::<[u32; PAGE]>();
        let mut bins = Self {
            space,
            codes: Blocks::zeroed((pages * PAGE / 2) as u64)?,
            ends: [0; BINS],
            full_pages: vec![Vec::new(); BINS],
            pages_used: 0,
            // Each bin starts with a page, and takes another only for each one that it fills.
            capacity: (pages - BINS) * PAGE,
            held: 0,
        };
        bins.clear();
        Ok(bins)
    }

    fn clear(&mut self) {
        self.ends = std::array::from_fn(|bin| (bin * PAGE) as u32);
        self.full_pages.iter_mut().for_each(Vec::clear);
        (self.pages_used, self.held) = (BINS, 0);
    }

    pub(super) fn room(&self) -> usize {
        self.capacity - self.held
    }

    /// Sorts words of the round until it is over, or there is no more room.
    pub(super) fn read(&mut self, text: &Text, round: &Round<'_, '_>) {
        self.held += round.take(self.room(), |task| {
            Cpu::best().run(
                #[inline(always)]
                |_| self.sort(text, task),
            );
        });
    }

    #[inline(always)]
    fn sort(&mut self, text: &Text, ranges: &[Range<usize>]) {
        let shift = slab_width(self.space);
        let codes: &mut [u32] = bytemuck::cast_slice_mut(&mut self.codes);
        let (ends, full_pages, pages_used) =
            (&mut self.ends, &mut self.full_pages, &mut self.pages_used);
        for_each_code(
            text,
            ranges,
            self.space,
            #[inline(always)]
            |code| {
                let bin = (code >> shift) as usize % BINS;
                let mut end = ends[bin];
                codes[end as usize] = code as u32;
                end += 1;
                if (end as usize).is_multiple_of(PAGE) {
                    end = turn_page(&mut full_pages[bin], end, pages_used);
                }
                ends[bin] = end;
            },
        );
    }

    /// The codes of one bin, page by page.
    fn pages(&self, bin: usize) -> impl Iterator<Item = &[u32]> {
        let codes: &[u32] = bytemuck::cast_slice(&self.codes);
        let (full, end) = (&self.full_pages[bin], self.ends[bin] as usize);
        let full = full.iter().map(|&start| &codes[start as usize..][..PAGE]);
        full.chain([&codes[end - end % PAGE..end]])
    }
}

/// Notes the page that ends at `end` as full, and gives the start of a new one.
#[cold]
#[inline(never)]
fn turn_page(full_pages: &mut Vec<u32>, end: u32, pages_used: &mut usize) -> u32 {
    full_pages.push(end - PAGE as u32);
    *pages_used += 1;
    ((*pages_used - 1) * PAGE) as u32
}

/// The bits of a code that give its place in its slab. A slab is whole blocks.
fn slab_width(space: WordSpace) -> u32 {
    let words = space.size.div_ceil(BINS as u64).max(64);
    words.next_power_of_two().ilog2()
}

/// Moves the codes of all threads' bins into the table, on the current thread pool.
pub(super) fn empty_into(table: &mut WordBits, threads: &mut [Bins]) {
    if threads.iter().all(|bins| bins.held == 0) {
        return;
    }
    let width = slab_width(table.space);
    let slabs = table.blocks_mut().par_chunks_mut(1 << (width - 6));
    slabs.enumerate().with_max_len(1).for_each(|(bin, slab)| {
        let pages: Vec<_> = threads.iter().flat_map(|bins| bins.pages(bin)).collect();
        Cpu::best().run(
            #[inline(always)]
            |_| mark_slab(slab, &pages, (1 << width) - 1),
        );
    });
    threads.iter_mut().for_each(Bins::clear);
}

#[inline(always)]
fn mark_slab(slab: &mut [u64], pages: &[&[u32]], mask: u64) {
    // If most cache lines will be written, they come soonest in order. If not, each is fetched a
    // little before its turn.
    let is_dense = pages.len() * PAGE > slab.len() / 8;
    if is_dense {
        for block in (0..slab.len()).step_by(8) {
            cpu::prefetch(slab, block);
        }
    }
    for (number, page) in pages.iter().enumerate() {
        let next_page = pages.get(number + 1).copied().unwrap_or_default();
        let ((groups, rest), (next_groups, _)) = (page.as_chunks::<GROUP>(), next_page.as_chunks());
        for (i, &group) in groups.iter().enumerate() {
            cpu::prefetch(next_groups, i);
            if !is_dense {
                let ahead = groups.get(i + AHEAD);
                let ahead = ahead.or_else(|| next_groups.get(i + AHEAD - groups.len()));
                for &code in ahead.unwrap_or(&group) {
                    cpu::prefetch(slab, ((u64::from(code) & mask) / 64) as usize);
                }
            }
            for code in group {
                stretch::set(slab, u64::from(code) & mask);
            }
        }
        for &code in rest {
            stretch::set(slab, u64::from(code) & mask);
        }
    }
}
