//! Runs a stream past a table, a round of positions at a time.

use std::ops::Range;

use cpu::Cpu;
use rayon::prelude::*;

use super::WordTable;
use super::letters::Letters;
use super::tail::Tail;
use super::tier::Tier;
use crate::{Error, Text, TextBuilder};

/// The most positions that a thread takes at a time.
const PART_LEN: usize = 1 << 16;
/// A position has at most one hit for each length, so with many lengths a part is made shorter, to
/// keep its hits to this many.
const PART_HITS: usize = 1 << 19;
const LEAST_PARTS: usize = 32;
/// Look-ups whose slots are asked for before the first of them is read.
const BATCH: usize = 64;

/// Finds the words of a [`WordTable`] in a stream of texts, on the current rayon pool. The table has
/// an example.
///
/// An *occurrence* is a position at which a word starts, or on both strands the word or its reverse
/// complement. So a palindrome occurs once. No word runs through a break.
///
/// A position takes constant time for each of a few groups of lengths. One whose next letters start
/// a word also takes the time to hash that many letters, 64 bits at a time.
#[derive(Debug)]
pub struct WordSearch<'t> {
    table: &'t WordTable,
    piece: Text,
    tail: Tail,
    /// The positions of the piece that have been searched.
    searched: usize,
    /// The hits of the last round, in order.
    parts: Vec<Part>,
    /// The part and the hit in it that are to be given next.
    next: (usize, usize),
}

/// The hits that start at some neighbouring positions.
#[derive(Debug, Default)]
struct Part {
    start: usize,
    hits: Vec<Hit>,
}

#[derive(Clone, Copy, Debug)]
struct Hit {
    /// From the start of its part.
    offset: u32,
    word: u32,
}

impl<'t> WordSearch<'t> {
    /// A search that has had no piece yet.
    pub fn new(table: &'t WordTable) -> Self {
        Self {
            table,
            piece: TextBuilder::new(table.alphabet().clone()).build(),
            tail: Tail::default(),
            searched: 0,
            parts: vec![Part::default()],
            next: (0, 0),
        }
    }

    /// Goes on to the next piece of the stream, and drops any occurrences of the last that were not
    /// taken. It continues that one, so a word may span the two.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`] unless it has the table's alphabet, or [`Error::OutOfMemory`].
    pub fn push(&mut self, piece: &Text) -> Result<(), Error> {
        self.table.alphabet().check_same(piece.alphabet())?;
        let longest = self.table.tiers.last().and_then(|tier| tier.lengths.last());
        let reach = longest.map_or(0, |longest| longest - 1);
        self.parts.iter_mut().for_each(|part| part.hits.clear());
        if let Some((seam, cut)) = self.tail.join(piece, reach)? {
            let first = &mut self.parts[0];
            // The words that end before the cut were found in their own piece.
            self.table.find(&seam, 0..cut, cut, first);
            first.hits.iter_mut().for_each(|hit| hit.offset = 0);
        }
        (self.piece, self.searched, self.next) = (piece.clone(), 0, (0, 0));
        Ok(())
    }

    /// Ends the stream, so that no word spans the last piece and the next.
    pub fn push_break(&mut self) {
        self.tail = Tail::default();
    }

    /// Calls `visit` with the word's number, for each occurrence that starts before the position
    /// `end` of the last piece and has not been given yet. They come by start. One that started in
    /// an earlier piece, and ends in this, counts as starting at 0.
    #[inline]
    pub fn for_each_before(&mut self, end: usize, mut visit: impl FnMut(usize)) {
        loop {
            while let Some(part) = self.parts.get(self.next.0) {
                for hit in &part.hits[self.next.1..] {
                    if part.start + hit.offset as usize >= end {
                        return;
                    }
                    self.next.1 += 1;
                    visit(hit.word as usize);
                }
                self.next = (self.next.0 + 1, 0);
            }
            if self.searched >= end.min(self.piece.len()) {
                return;
            }
            self.search_on();
        }
    }

    fn search_on(&mut self) {
        let lengths: usize = self.table.tiers.iter().map(|tier| tier.lengths.len()).sum();
        let part_len = (PART_HITS / lengths.max(1)).clamp(64, PART_LEN);
        let (from, end) = (self.searched, self.piece.len());
        let most = LEAST_PARTS.max(4 * rayon::current_num_threads());
        let count = (end - from).div_ceil(part_len).min(most);
        self.parts.resize_with(count, Part::default);
        (self.parts.par_iter_mut().enumerate()).for_each(|(number, part)| {
            let start = from + number * part_len;
            (self.table).find(&self.piece, start..end.min(start + part_len), 0, part);
        });
        (self.searched, self.next) = (end.min(from + count * part_len), (0, 0));
    }
}

/// A word of the stream that is being looked up.
struct Probe {
    word: Range<usize>,
    hash: u64,
    /// The word of the table that it most likely is, once its slot has been read.
    guess: u32,
}

impl WordTable {
    /// Fills `part` with the words of `text` that start among `starts` and reach past `beyond`.
    fn find(&self, text: &Text, starts: Range<usize>, beyond: usize, part: &mut Part) {
        part.start = starts.start;
        part.hits.clear();
        for tier in &self.tiers {
            Cpu::best().run(
                #[inline(always)]
                |_| self.find_in_tier(tier, text, starts.clone(), beyond, part),
            );
        }
        if self.tiers.len() > 1 {
            // Each tier's hits ascend, and this sort merges such runs.
            part.hits.sort_by_key(|hit| hit.offset);
        }
    }

    #[inline(always)]
    fn find_in_tier(
        &self,
        tier: &Tier,
        text: &Text,
        starts: Range<usize>,
        beyond: usize,
        part: &mut Part,
    ) {
        let (own, letters) = (self.words.letters(), Letters::new(text, self.words.strands));
        let mut probes = Vec::with_capacity(2 * BATCH);
        for block in starts.clone().step_by(64) {
            let wanted = u64::MAX >> (64 - (starts.end - block).min(64));
            let mut candidates = tier.candidates(letters, block) & wanted;
            if candidates != 0 {
                let breaks = text.breaks().window(block);
                candidates &= !breaks as u64;
                while candidates != 0 {
                    let offset = candidates.trailing_zeros();
                    candidates &= candidates - 1;
                    // The window shows at least 64 positions from any candidate on.
                    let near = (breaks >> offset) as u64;
                    let start = block + offset as usize;
                    tier.for_each_length(
                        letters,
                        start,
                        #[inline(always)]
                        |length| {
                            let end = start + length;
                            let is_whole = match length {
                                ..=64 => near.trailing_zeros() as usize >= length,
                                _ => near == 0 && text.breaks().next_break(start, end) == end,
                            };
                            if is_whole && beyond < end && end <= text.len() {
                                let (word, hash) = (start..end, letters.hash(start..end));
                                self.slots.prefetch(hash);
                                probes.push(Probe {
                                    word,
                                    hash,
                                    guess: 0,
                                });
                            }
                        },
                    );
                }
            }
            if probes.len() >= BATCH || block + 64 >= starts.end {
                self.look_up(&mut probes, own, letters, part);
            }
        }
    }

    /// Empties `probes` into `part`. A look-up reads a slot, then its word's range, and then those
    /// letters. All the probes take each step together, so that their cache misses overlap.
    #[inline(always)]
    fn look_up(
        &self,
        probes: &mut Vec<Probe>,
        own: Letters<'_>,
        text: Letters<'_>,
        part: &mut Part,
    ) {
        probes.retain_mut(|probe| {
            let guess = self.slots.guess(probe.hash);
            guess
                .inspect(|&guess| {
                    probe.guess = guess;
                    self.words.prefetch_range(guess);
                })
                .is_some()
        });
        for probe in &*probes {
            own.prefetch(self.words.range(probe.guess).start);
        }
        for Probe { word, hash, guess } in probes.drain(..) {
            let offset = (word.start - part.start) as u32;
            let found = match text.is_same(word.clone(), own, self.words.range(guess)) {
                true => Ok(guess),
                false => self.slots.find(&self.words, own, hash, text, word),
            };
            part.hits.extend(found.map(|word| Hit { offset, word }));
        }
    }
}
