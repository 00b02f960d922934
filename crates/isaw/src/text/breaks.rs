//! The positions of a text that hold no letter.
//!
//! Positions form blocks of 256, and blocks form groups of 64. A block without a break costs two
//! bits, and so does one inside a run of N. Only a mixed block keeps a bit for each position.

use std::hint::select_unpredictable;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use storage::Table;
use storage::fallible::{self, Refused};

const BLOCK: usize = 256;
const WORDS: usize = BLOCK / 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
struct Group {
    /// A bit for each block that holds both letters and breaks.
    mixed: u64,
    /// The number of mixed blocks in earlier groups.
    mixed_before: u64,
}

/// The tables end with the last group that has a break.
#[derive(Clone, Debug, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) struct Breaks {
    /// A bit for each block that holds a break: apart from the rest, to stay in the cache.
    touched: Table<u64>,
    groups: Table<Group>,
    masks: Table<[u64; WORDS]>,
}

impl Breaks {
    #[inline(always)]
    fn touches(&self, block: usize) -> bool {
        self.touched.get(block / 64).unwrap_or(&0) >> (block % 64) & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, position: usize) {
        cpu::prefetch(&self.touched, position / BLOCK / 64);
    }

    /// False only if there is no break from `first` to `last`, which are at most 256 apart.
    #[inline(always)]
    pub(crate) fn may_be_between(&self, first: usize, last: usize) -> bool {
        self.touches(first / BLOCK) | self.touches(last / BLOCK)
    }

    /// A bit for each of the 64 positions from `64 * index`, set at breaks.
    #[inline]
    fn word(&self, index: usize) -> u64 {
        let block = index / WORDS;
        let (true, Some(group)) = (self.touches(block), self.groups.get(block / 64)) else {
            return 0;
        };
        if group.mixed >> (block % 64) & 1 == 0 {
            return u64::MAX;
        }
        let in_group = (group.mixed & ((1 << (block % 64)) - 1)).count_ones();
        let place = group.mixed_before.wrapping_add(in_group.into());
        self.masks
            .get(place as usize)
            .map_or(0, |mask| mask[index % WORDS])
    }

    pub(crate) fn contains(&self, position: usize) -> bool {
        self.word(position / 64) >> (position % 64) & 1 == 1
    }

    /// A bit for each position of a block, set at breaks. It does not branch on the kind of block,
    /// which among short records is a toss-up.
    #[inline(always)]
    fn mask(&self, block: usize) -> &[u64; WORDS] {
        static UNMIXED: [[u64; WORDS]; 2] = [[0; WORDS], [u64::MAX; WORDS]];
        let unmixed = &UNMIXED[usize::from(self.touches(block))];
        let Some(group) = self.groups.get(block / 64) else {
            return &UNMIXED[0];
        };
        let in_group = (group.mixed & ((1 << (block % 64)) - 1)).count_ones();
        let place = group.mixed_before.wrapping_add(in_group.into());
        let mixed = self.masks.get(place as usize).unwrap_or(&UNMIXED[0]);
        select_unpredictable(group.mixed >> (block % 64) & 1 == 1, mixed, unmixed)
    }

    /// A bit for each of the 128 positions from `start`, set at breaks.
    #[inline(always)]
    pub(crate) fn window(&self, start: usize) -> u128 {
        // Three words hold them, and the middle one shares a block with one of the others.
        let (index, shift) = (start / 64, start % 64);
        let (first, last) = (self.mask(index / WORDS), self.mask((index + 2) / WORDS));
        let between = select_unpredictable(index % WORDS == WORDS - 1, last, first);
        let low = u128::from(first[index % WORDS]);
        let middle = u128::from(between[(index + 1) % WORDS]);
        let high = u128::from(last[(index + 2) % WORDS]);
        let halves = [low | middle << 64, middle | high << 64].map(|pair| (pair >> shift) as u64);
        u128::from(halves[0]) | u128::from(halves[1]) << 64
    }

    /// The first break in `from..end`, or `end`.
    pub(crate) fn next_break(&self, mut from: usize, end: usize) -> usize {
        while from < end {
            let block = from / BLOCK;
            let Some(group) = self.touched.get(block / 64) else {
                break;
            };
            let clean = (group >> (block % 64)).trailing_zeros() as usize;
            if clean > 0 {
                from = (block + clean.min(64 - block % 64)) * BLOCK;
                continue;
            }
            match self.word(from / 64) >> (from % 64) {
                0 => from = (from / 64 + 1) * 64,
                ahead => return end.min(from + ahead.trailing_zeros() as usize),
            }
        }
        end
    }

    /// The first letter in `from..end`, or `end`.
    pub(crate) fn next_letter(&self, mut from: usize, end: usize) -> usize {
        while from < end {
            match !self.word(from / 64) >> (from % 64) {
                0 => from = ((from / 64 + 1) * 64).max(self.past_empty(from / BLOCK) * BLOCK),
                ahead => return end.min(from + ahead.trailing_zeros() as usize),
            }
        }
        end
    }

    /// The first block from this one on that has a letter, or else the first of the next group.
    fn past_empty(&self, block: usize) -> usize {
        let group = (self.touched.get(block / 64)).zip(self.groups.get(block / 64));
        let empty = group.map_or(0, |(touched, group)| touched & !group.mixed);
        block + (empty >> (block % 64)).trailing_ones() as usize
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.touched.size_in_bytes() + self.groups.size_in_bytes() + self.masks.size_in_bytes()
    }
}

/// Takes breaks in increasing order.
#[derive(Debug, Default)]
pub(super) struct BreaksBuilder {
    touched: Vec<u64>,
    groups: Vec<Group>,
    masks: Vec<[u64; WORDS]>,
    block: usize,
    open: [u64; WORDS],
    /// Breaks before this position need no more memory.
    room_end: usize,
}

impl BreaksBuilder {
    /// Makes sure that no breaks among `positions`, which are the next, need more memory.
    #[inline(always)]
    pub(super) fn reserve(&mut self, positions: Range<usize>) -> Result<(), Refused> {
        if positions.end > self.room_end {
            return self.grow(positions);
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, positions: Range<usize>) -> Result<(), Refused> {
        // Some blocks ahead, so that short pushes seldom come here.
        let end_block = positions.end / BLOCK + 16;
        // The block that is open may be an earlier one.
        fallible::reserve(&mut self.masks, end_block - positions.start / BLOCK + 1)?;
        let more_groups = end_block.div_ceil(64) - self.groups.len();
        fallible::reserve(&mut self.groups, more_groups)?;
        fallible::reserve(&mut self.touched, more_groups)?;
        self.room_end = end_block.saturating_mul(BLOCK);
        Ok(())
    }

    /// Marks `start + i` for each set bit `i` of `mask`.
    pub(super) fn mark(&mut self, start: usize, mask: u64) {
        let shifted = u128::from(mask) << (start % 64);
        self.mark_word(start / 64, shifted as u64);
        self.mark_word(start / 64 + 1, (shifted >> 64) as u64);
    }

    fn mark_word(&mut self, index: usize, mask: u64) {
        if mask == 0 {
            return;
        }
        if index / WORDS != self.block {
            self.close_block();
            self.block = index / WORDS;
        }
        self.open[index % WORDS] |= mask;
    }

    fn close_block(&mut self) {
        let mask = std::mem::take(&mut self.open);
        if mask == [0; WORDS] {
            return;
        }
        let (group, bit) = (self.block / 64, 1 << (self.block % 64));
        let fresh = Group {
            mixed: 0,
            mixed_before: self.masks.len() as u64,
        };
        self.groups.resize(group + 1, fresh);
        self.touched.resize(group + 1, 0);
        self.touched[group] |= bit;
        if mask != [u64::MAX; WORDS] {
            self.groups[group].mixed |= bit;
            self.masks.push(mask);
        }
    }

    pub(super) fn finish(mut self) -> Breaks {
        self.close_block();
        Breaks {
            touched: self.touched.into(),
            groups: self.groups.into(),
            masks: self.masks.into(),
        }
    }
}
