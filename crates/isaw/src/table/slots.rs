//! The hash table of whole words, with linear probing.

use std::ops::Range;

use cpu::Cpu;
use storage::{Buffer, fallible};

use super::letters::Letters;
use super::words::Words;
use crate::Error;

/// Words whose slots are asked for before the first of them is put in.
const BATCH: usize = 64;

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
    pub(super) fn new(words: &Words, count: usize) -> Result<Self, Error> {
        let mut table = Self {
            slots: fallible::buffer(count + count / 3 + 1)?,
            repeats: Vec::new(),
        };
        let (letters, mut batch) = (words.letters(), Vec::with_capacity(BATCH));
        let mut outcome = Ok(());
        Cpu::best().run(
            #[inline(always)]
            |_| {
                words.for_each(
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
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            let number = (slot as u32).checked_sub(1).ok_or(at)?;
            let has_tag = slot >> 32 == hash & u64::from(u32::MAX);
            if has_tag && text.is_same(word.clone(), own, words.range(number)) {
                return Ok(number);
            }
            at = if at + 1 == self.slots.len() {
                0
            } else {
                at + 1
            };
        }
    }
}
