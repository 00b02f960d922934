//! The hash table of whole words, with linear probing.

use std::ops::Range;

use cpu::Cpu;
use storage::{Buffer, fallible};

use super::letters::Letters;
use super::words::Words;
use crate::{Error, Options};

/// Words whose slots are asked for before the first of them is put in.
const BATCH: usize = 64;
/// Empty slots that cost little, whatever the number of words.
const SPARE_SLOTS: usize = 1 << 19;

#[derive(Debug)]
pub(super) struct Slots {
    /// 0 if it is empty. Otherwise the low half of a word's hash, its *tag*, above one more than
    /// the word's number. At least a quarter are empty, so every walk ends.
    slots: Buffer<u64>,
    /// Each word that was there already, with the number that it was there under.
    pub(super) repeats: Vec<(u32, u32)>,
}

impl Slots {
    /// There are `count` words.
    pub(super) fn new(words: &Words, count: usize, watcher: &Options) -> Result<Self, Error> {
        // The emptier the table, the sooner a walk ends.
        let spare = (count / 3).max(SPARE_SLOTS.min(2 * count)) + 1;
        let mut table = Self {
            slots: fallible::buffer(count + spare)?,
            repeats: Vec::new(),
        };
        let (letters, mut batch) = (words.letters(), Vec::with_capacity(BATCH));
        let mut outcome = Ok(());
        Cpu::best().run(
            #[inline(always)]
            |_| {
                words.for_each(
                    watcher,
                    #[inline(always)]
                    |number, word| {
                        let hash = letters.hash(word);
                        table.prefetch(hash);
                        batch.push((number, hash));
                        if batch.len() == BATCH {
                            outcome = outcome.and(table.insert(words, &mut batch));
                        }
                    },
                );
            },
        );
        outcome.and(table.insert(words, &mut batch))?;
        Ok(table)
    }

    /// Empties the `batch` of numbers and hashes.
    fn insert(
        &mut self,
        words: &Words,
        batch: &mut Vec<(u32, u64)>,
    ) -> Result<(), fallible::Refused> {
        let letters = words.letters();
        for (number, hash) in batch.drain(..) {
            match self.find(words, letters, hash, letters, words.range(number)) {
                Ok(first) => fallible::push(&mut self.repeats, (number, first))?,
                Err(empty) => self.slots[empty] = hash << 32 | u64::from(number + 1),
            }
        }
        Ok(())
    }

    /// The slot at which the walk for `hash` starts. Its high bits decide that.
    #[inline(always)]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u64) {
        let home = self.home(hash);
        cpu::prefetch(&self.slots, home);
        // The walk often reaches the next cache line.
        cpu::prefetch(&self.slots, home + 4);
    }

    /// Walks from the slot `at` to the first that has the tag of `hash`, and gives it with its word;
    /// or else gives the empty slot that ends the walk.
    #[inline(always)]
    fn walk(&self, mut at: usize, hash: u64) -> Result<(usize, u32), usize> {
        loop {
            at = if at == self.slots.len() { 0 } else { at };
            let slot = self.slots[at];
            let number = (slot as u32).checked_sub(1).ok_or(at)?;
            if (slot >> 32) as u32 == hash as u32 {
                return Ok((at, number));
            }
            at += 1;
        }
    }

    /// The word that has this `hash`, if any has, but for a chance of a few in 2³² that it is another.
    #[inline(always)]
    pub(super) fn guess(&self, hash: u64) -> Option<u32> {
        Some(self.walk(self.home(hash), hash).ok()?.1)
    }

    /// The number of the word that `text` has at `word`, whose hash is given; or else the empty
    /// slot where it would go. `own` are the letters of `words`.
    #[inline(always)]
    pub(super) fn find(
        &self,
        words: &Words,
        own: Letters<'_>,
        hash: u64,
        text: Letters<'_>,
        word: Range<usize>,
    ) -> Result<u32, usize> {
        let mut from = self.home(hash);
        loop {
            let (at, number) = self.walk(from, hash)?;
            if text.is_same(word.clone(), own, words.range(number)) {
                return Ok(number);
            }
            from = at + 1;
        }
    }
}
