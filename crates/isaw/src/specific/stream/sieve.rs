//! A table of all words of k letters, which spares most of the stream the index.
//!
//! Each word has two bits: whether the target has it, and whether the stream has had it. k is
//! chosen so that the target has few of them. The first bit then rules out a long match at nearly
//! every position, and the second gives all matches of up to k letters when the stream has ended.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use storage::{Buffer, fallible};

use super::heads::Heads;
use super::marks::shared;
use super::seen::Seen;
use super::words::{BATCH, MOST_BITS, Words};
use crate::specific::prefixes::Prefixes;
use crate::{Error, Text};

/// Possible words for each place of the target: as many as are wanted, and the fewest of any use.
const WANTED_SPARSITY: u64 = 16;
const LEAST_SPARSITY: u64 = 4;

/// Words in a cell. Its low half has their bits for the stream, and its high half for the target.
const CELL: u32 = 16;

/// How many places ahead the build asks for a cell.
const AHEAD: usize = 48;

#[derive(Debug)]
pub(super) struct Sieve {
    words: Words,
    cells: Buffer<u32>,
    heads: Heads,
}

impl Sieve {
    /// `None` if the target may have too many of the words that a table can hold.
    pub(super) fn new(joined: &Text, prefixes: &Prefixes) -> Result<Option<Self>, Error> {
        let (letters, letter_width) = (joined.alphabet().len(), joined.alphabet().letter_width());
        let of_len = |len| Words { len, letter_width };
        let sparsity = |len| (letters as u64).pow(len) / joined.len() as u64;
        let longest = MOST_BITS / letter_width;
        let wanted = (2..longest).find(|&len| sparsity(len) >= WANTED_SPARSITY);
        let words = of_len(wanted.unwrap_or(longest));
        if words.len < 2 || sparsity(words.len) < LEAST_SPARSITY {
            return Ok(None);
        }

        let mut cells = fallible::buffer::<u32>((1usize << words.bits()).div_ceil(CELL as usize))?;
        for run in joined.runs(0..joined.len()) {
            // The filled-up words at the start of a run count too, for the sake of `no_news`.
            for (place, code) in words.ending_in(joined, run) {
                cpu::prefetch(&cells, (words.code(joined, place + AHEAD) / CELL) as usize);
                cells[(code / CELL) as usize] |= 1 << (CELL + code % CELL);
            }
        }
        // A thirty-second as many heads as words take half the room of the cells.
        let heads = of_len(words.bits().saturating_sub(5) / letter_width);
        Ok(Some(Self {
            words,
            cells,
            heads: Heads::new(heads, letters, prefixes)?,
        }))
    }

    pub(super) fn share(&mut self) -> SharedSieve<'_> {
        SharedSieve {
            words: self.words,
            cells: shared(&mut self.cells),
            heads: &self.heads,
        }
    }

    pub(super) fn into_seen(self) -> Result<Seen, Error> {
        let mut seen = fallible::buffer::<u64>(self.cells.len().div_ceil(4))?;
        for (word, cells) in seen.iter_mut().zip(self.cells.chunks(4)) {
            let halves = cells.iter().map(|&cell| u64::from(cell as u16));
            *word = halves.rfold(0, |word, half| word << CELL | half);
        }
        Seen::new(self.words, seen)
    }
}

/// A sieve that several threads write to. Which bits they set depends on their order, but the
/// matches that follow from those bits do not.
pub(super) struct SharedSieve<'a> {
    pub(super) words: Words,
    pub(super) heads: &'a Heads,
    cells: &'a [AtomicU32],
}

impl SharedSieve<'_> {
    /// Notes that the stream has the words at `starts`. Gives a bit for each of them that the
    /// target may have.
    #[inline(always)]
    pub(super) fn note(&self, piece: &Text, starts: Range<usize>) -> u64 {
        debug_assert!((1..=BATCH).contains(&starts.len()));
        let (table, codes) = (self.cells, self.words.batch(piece, starts.start));
        // The reads have a loop to themselves, so that their misses overlap and the rest is vector
        // code.
        let mut cells = [0; BATCH];
        for (cell, code) in cells.iter_mut().zip(&codes) {
            *cell = table[(code / CELL) as usize].load(Relaxed);
        }
        let (mut in_target, mut in_stream) = (0u64, 0u64);
        for i in 0..BATCH {
            let flags = cells[i] >> (codes[i] % CELL);
            in_stream |= u64::from(flags & 1) << i;
            in_target |= u64::from(flags >> CELL & 1) << i;
        }
        let asked = u64::MAX >> (BATCH - starts.len());
        let mut fresh = !in_stream & asked;
        while fresh != 0 {
            let i = fresh.trailing_zeros() as usize;
            let seen = no_news(codes[i] % CELL, cells[i] >> CELL);
            table[(codes[i] / CELL) as usize].fetch_or(seen, Relaxed);
            fresh &= fresh - 1;
        }
        in_target & asked
    }
}

/// The words of a cell that can add to no match once the stream has had the one at `index`.
/// Counting them all as seen saves most writes, and each write costs the other cores a cache miss.
///
/// A match is told by the high bits that a target's code shares with a seen one. Beside the word
/// lie blocks of 1, 2, 4 and 8 words. If the target has none of a block's, then each of its codes
/// shares at least as much with the word as with anything in that block.
///
/// ```text
/// index     0 1 2 3 4 5 6 7 8 . . . . . . 15
/// blocks   |   4   |1|x| 2 |       8        |
/// target    . . . . . . T . . . . . . . . .
/// no news   1 1 1 1 1 1 0 0 1 1 1 1 1 1 1 1
/// ```
#[inline(always)]
fn no_news(index: u32, in_target: u32) -> u32 {
    let mut words = 1 << index;
    for size in [1, 2, 4, 8] {
        let block = ((1 << size) - 1) << (index & !(size - 1) ^ size);
        words |= if block & in_target == 0 { block } else { 0 };
    }
    words
}
