//! A table of all words of k letters, which spares most of the stream the index.
//!
//! Each word has two bits: whether the target has it, and whether the stream has had it. k is
//! chosen so that the target has few of them. The first bit then rules out a long match at nearly
//! every position, and the second gives all matches of up to k letters when the stream has ended.
//!
//! A word's *code* is its letters as a text packs them, the last one highest. So the words that end
//! with the same letters have neighbouring codes.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cpu::Cpu;
use rayon::prelude::*;
use storage::Buffer;

use crate::specific::prefixes::{Match, Prefixes};
use crate::specific::tables;
use crate::{Error, Text, bits};

/// Words that are looked up together.
pub(super) const BATCH: usize = 64;

/// The bits of the longest code, whose table takes 64 MiB.
const MOST_BITS: u32 = 28;

/// Possible words for each place of the target: as many as are wanted, and the fewest of any use.
const WANTED_SPARSITY: u64 = 16;
const LEAST_SPARSITY: u64 = 4;

/// Words in a cell. Its low half has their bits for the stream, and its high half for the target.
const CELL: u32 = 16;

/// Places that a thread takes at a time when the stream has ended.
const PLACES: usize = 1 << 16;

/// The words of one length, as codes.
#[derive(Clone, Copy, Debug)]
struct Words {
    len: u32,
    letter_width: u32,
}

impl Words {
    fn bits(self) -> u32 {
        self.len * self.letter_width
    }

    #[inline(always)]
    fn code(self, text: &Text, start: usize) -> u32 {
        let field = bits::read(text.packed_letters(), start * self.letter_width as usize);
        (field & bits::mask(self.bits())) as u32
    }

    /// The codes of a batch of words from `first` on, whether or not the text has letters there.
    #[inline(always)]
    fn batch(self, text: &Text, first: usize) -> [u32; BATCH] {
        let mut codes = [0; BATCH];
        if self.letter_width == 2 {
            // One read holds eight words.
            const { assert!(MOST_BITS + 7 * 2 <= bits::MAX_WIDTH) };
            for (group, codes) in codes.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let field = bits::read(text.packed_letters(), 2 * (first + 8 * group));
                for (i, code) in codes.iter_mut().enumerate() {
                    *code = (field >> (2 * i) & bits::mask(self.bits())) as u32;
                }
            }
        } else {
            for (i, code) in codes.iter_mut().enumerate() {
                *code = self.code(text, first + i);
            }
        }
        codes
    }
}

#[derive(Debug)]
pub(super) struct Sieve {
    words: Words,
    cells: Buffer<u32>,
    /// Shorter words, and for each one that the target has, a row that ends with it.
    heads: Words,
    head_rows: Buffer<u32>,
}

impl Sieve {
    /// `None` if the target may have too many of the words that a table can hold.
    pub(super) fn new(joined: &Text, prefixes: &Prefixes) -> Result<Option<Self>, Error> {
        let letter_width = joined.alphabet().letter_width();
        let of_len = |len| Words { len, letter_width };
        let sparsity = |len| (joined.alphabet().len() as u64).pow(len) / joined.len() as u64;
        let longest = MOST_BITS / letter_width;
        let wanted = (2..longest).find(|&len| sparsity(len) >= WANTED_SPARSITY);
        let words = of_len(wanted.unwrap_or(longest));
        if words.len < 2 || sparsity(words.len) < LEAST_SPARSITY {
            return Ok(None);
        }

        let mut cells = tables::zeroed::<u32>((1usize << words.bits()).div_ceil(CELL as usize))?;
        for run in joined.runs(0..joined.len()) {
            for start in run.start..(run.end + 1).saturating_sub(words.len as usize) {
                let code = words.code(joined, start);
                cells[(code / CELL) as usize] |= 1 << (CELL + code % CELL);
            }
        }
        // A thirty-second as many rows as codes take half the room of the cells.
        let heads = of_len(words.bits().saturating_sub(5) / letter_width);
        Ok(Some(Self {
            head_rows: rows_of(heads, joined.alphabet().len(), prefixes)?,
            words,
            cells,
            heads,
        }))
    }

    pub(super) fn share(&mut self) -> SharedSieve<'_> {
        SharedSieve {
            words: self.words,
            cells: tables::shared(&mut self.cells),
            heads: self.heads,
            head_rows: &self.head_rows,
        }
    }

    /// Raises the match of each place to the longest word there that ends one of the stream's.
    pub(super) fn raise_short_matches(
        self,
        joined: &Text,
        matches: &mut [u32],
    ) -> Result<(), Error> {
        let words = self.words;
        let seen = Seen::new(&self.cells)?;
        let raise = |first: usize, matches: &mut [u32]| {
            // From a word's length earlier, so that the code is whole at the first place.
            let from = first.saturating_sub(words.len as usize);
            Cpu::best().run(
                #[inline(always)]
                |_| {
                    for run in joined.runs(from..first + matches.len()) {
                        let mut code = 0;
                        for (place, letter) in run.clone().zip(joined.letters(run.clone())) {
                            code = (code >> words.letter_width)
                                | letter << (words.bits() - words.letter_width);
                            let Some(len) = matches.get_mut(place.wrapping_sub(first)) else {
                                continue;
                            };
                            seen.prefetch(words.code(joined, place + 16));
                            let alike = words.bits().saturating_sub(seen.unlike_bits(code));
                            let in_run = (place - run.start + 1) as u32;
                            *len = (alike / words.letter_width).min(in_run).max(*len);
                        }
                    }
                },
            );
        };
        matches
            .par_chunks_mut(PLACES)
            .enumerate()
            .for_each(|(part, matches)| raise(part * PLACES, matches));
        Ok(())
    }
}

/// A row for each code, right for those words that the text has.
fn rows_of(words: Words, letters: usize, prefixes: &Prefixes) -> Result<Buffer<u32>, Error> {
    let mut rows = tables::zeroed::<u32>(1 << words.bits())?;
    Cpu::best().run(
        #[inline(always)]
        |_| {
            for len in 0..words.len {
                // Letter 0 comes last, since its words take the codes of the shorter ones.
                let shorter = 1 << (len * words.letter_width);
                for letter in (0..letters).rev() {
                    for code in 0..shorter {
                        rows[letter * shorter + code] = prefixes.extend(rows[code], letter as u32);
                    }
                }
            }
        },
    );
    Ok(rows)
}

/// A sieve that several threads write to. Bits are only set, so their order does not show.
pub(super) struct SharedSieve<'a> {
    words: Words,
    cells: &'a [AtomicU32],
    heads: Words,
    head_rows: &'a [u32],
}

impl SharedSieve<'_> {
    pub(super) fn word_len(&self) -> usize {
        self.words.len as usize
    }

    /// Notes that the stream has the words at `starts`, and gives a bit for each that the target has.
    #[inline(always)]
    pub(super) fn note(&self, piece: &Text, starts: Range<usize>) -> u64 {
        debug_assert!((1..=BATCH).contains(&starts.len()));
        let codes = self.words.batch(piece, starts.start);
        // The reads have a loop to themselves, so that their misses overlap and the rest is vector
        // code.
        let mut cells = [0; BATCH];
        for (cell, code) in cells.iter_mut().zip(codes) {
            *cell = self.cells[(code / CELL) as usize].load(Relaxed);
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
            let code = codes[fresh.trailing_zeros() as usize];
            self.cells[(code / CELL) as usize].fetch_or(1 << (code % CELL), Relaxed);
            fresh &= fresh - 1;
        }
        in_target & asked
    }

    /// The match after the first letters of the word at `start`, which the target has.
    #[inline(always)]
    pub(super) fn head_start(&self, piece: &Text, start: usize) -> Match {
        Match {
            row: self.head_rows[self.heads.code(piece, start) as usize],
            len: self.heads.len,
        }
    }
}

/// The codes that the stream has had: a bit for each, then a bit for each 64 of those, and so on.
struct Seen {
    levels: Vec<Buffer<u64>>,
}

impl Seen {
    fn new(cells: &[u32]) -> Result<Self, Error> {
        let mut level = tables::zeroed::<u64>(cells.len().div_ceil(4))?;
        for (word, cells) in level.iter_mut().zip(cells.chunks(4)) {
            let halves = cells.iter().map(|&cell| u64::from(cell as u16));
            *word = halves.rfold(0, |word, half| word << CELL | half);
        }
        let mut levels = Vec::new();
        while level.len() > 1 {
            let mut next = tables::zeroed::<u64>(level.len().div_ceil(64))?;
            for (word, below) in next.iter_mut().zip(level.chunks(64)) {
                let flags = below.iter().map(|&bits| u64::from(bits != 0));
                *word = flags.rfold(0, |word, flag| word << 1 | flag);
            }
            levels.push(std::mem::replace(&mut level, next));
        }
        levels.push(level);
        Ok(Self { levels })
    }

    #[inline(always)]
    fn prefetch(&self, code: u32) {
        cpu::prefetch(&self.levels[0], code as usize / 64);
    }

    /// The fewest low bits that must be dropped for `code` to equal one that was seen.
    #[inline(always)]
    fn unlike_bits(&self, mut code: u32) -> u32 {
        for (dropped, level) in (0..).step_by(6).zip(&self.levels) {
            let (word, bit) = (level[code as usize / 64], code % 64);
            if word != 0 {
                // The nearest set bit on one side or the other shares the most high bits. A side
                // with none gives an index outside the word, which differs in more than any inside.
                let below = bit.wrapping_sub((word << (63 - bit)).leading_zeros());
                let above = bit + (word >> bit).trailing_zeros();
                return dropped + bits::width_of((below ^ bit).min(above ^ bit).into());
            }
            code /= 64;
        }
        u32::MAX
    }
}
