//! The inner loops of a [sweep](super::sweep): stamping a block's words, and finding one among them.

use std::ops::Range;

use cpu::Cpu;

use super::oldest::Stamp;
use super::slots::{BLOCK, Slots};
use crate::packed::lanes;

/// A larger table misses the cache, so its slots are prefetched, `AHEAD` positions early.
const CACHED_BYTES: usize = 2 << 20;
const AHEAD: usize = 48;

/// The slots that [`lanes::matches`] compares at once.
const ROW: usize = 64;

/// How a level reads its own word out of a slot's number. [`Slots`] has the table's layout.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// The slots from this one on are for positions where a break cuts the level's word short.
    extent: u32,
    /// The bits of a slot's number that are the word's code.
    mask: u32,
}

impl Reading {
    pub(super) fn new(layout: &Slots<'_>, level: usize) -> Self {
        let is_shared = layout.levels.start() != layout.levels.end();
        let mask = if is_shared {
            // A slot may stand for a longer word, whose first letters are its low bits.
            debug_assert!(layout.words(level).is_power_of_two());
            layout.words(level) as u32 - 1
        } else {
            u32::MAX
        };
        let extent = layout.extent(level) as u32;
        Self { extent, mask }
    }
}

/// The slots of `BLOCK` positions. Its methods take and give positions of the text.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) first: usize,
    /// Item i is the slot of the word that starts at position `first + i`.
    slots: &'a [u32; BLOCK],
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub(super) fn new(first: usize, slots: &'a [u32; BLOCK]) -> Self {
        Self { first, slots }
    }

    #[inline(always)]
    pub(super) fn end(self) -> usize {
        self.first + BLOCK
    }

    /// Records in `table` that a word starts at each of `positions`.
    #[inline(always)]
    pub(super) fn stamp<S: Stamp>(self, positions: Range<usize>, table: &mut [S]) {
        debug_assert!(self.first <= positions.start && positions.start <= positions.end);
        let stamped = &self.slots[positions.start - self.first..positions.end - self.first];
        let mut stamp = S::after(positions.start);
        if size_of_val(table) > CACHED_BYTES {
            for (i, &slot) in stamped.iter().enumerate() {
                if let Some(&ahead) = stamped.get(i + AHEAD) {
                    cpu::prefetch(table, ahead as usize);
                }
                table[slot as usize] = stamp;
                stamp = stamp.next();
            }
            return;
        }
        // In eights, since a turn of the loop would cost as much as its one store.
        let (eights, rest) = stamped.as_chunks::<8>();
        let mut put = |&slot: &u32| {
            table[slot as usize] = stamp;
            stamp = stamp.next();
        };
        for eight in eights {
            eight.iter().for_each(&mut put);
        }
        rest.iter().for_each(put);
    }

    /// The block's first position at or after `from` where `word` starts.
    #[inline(always)]
    pub(super) fn find(self, cpu: Cpu, from: usize, reading: Reading, word: u32) -> Option<usize> {
        debug_assert!((self.first..self.end()).contains(&from));
        let skipped = from - self.first;
        let (rows, _) = self.slots.as_chunks::<ROW>();
        // A bit for each slot of a row. Only the first row has any that lie before `from`.
        let mut wanted = u64::MAX << (skipped % ROW);
        for (row, in_row) in rows.iter().enumerate().skip(skipped / ROW) {
            let mut matches = lanes::matches(cpu, in_row, reading.mask, word) & wanted;
            while matches != 0 {
                let column = matches.trailing_zeros() as usize;
                // Near a break, a slot may match under the mask and yet hold too few letters.
                if in_row[column] < reading.extent {
                    return Some(self.first + ROW * row + column);
                }
                // Clears the lowest set bit.
                matches &= matches - 1;
            }
            wanted = u64::MAX;
        }
        None
    }
}
