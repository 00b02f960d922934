//! One pass over a part of the text, which finds the maximal fragments of some levels.
//!
//! The word that has been absent the longest marks a maximal fragment, which ends where that word
//! comes again. So a level looks ahead for that word with vector compares, and until then the pass
//! only *stores* stamps: one store a position, for all of its levels.

use std::ops::Range;

use cpu::Cpu;
use storage::Buffer;

use super::fragments::{Fragment, Fragments};
use super::oldest::{Oldest, Stamp};
use super::slots::{BLOCK, Slots};
use crate::Strands;
use crate::packed::SHORT;
use crate::packed::lanes;
use crate::word::reverse_complement;

/// Positions between reports of progress.
const REPORT: usize = 1024 * BLOCK;

/// Stores to a larger table are prefetched, this many positions ahead.
const CACHED_BYTES: usize = 2 << 20;
const AHEAD: usize = 48;

/// Picks the slots below `limit` whose bits under `mask` are `word`.
#[derive(Clone, Copy)]
struct Pattern {
    limit: u32,
    mask: u32,
    word: u32,
}

/// One level's progress through the text.
struct Cursor {
    level: usize,
    oldest: Oldest,
    /// The start of the fragment in hand.
    start: usize,
    /// Picks the slots that end it.
    pattern: Pattern,
    /// Whether its end is still to be found.
    open: bool,
    /// When to ask for the oldest word next: never, while the fragment is open or once the part is
    /// done.
    due: usize,
    found: Fragments,
}

/// The fragments of `part`, for each level of `slots`.
pub(super) fn sweep<S: Stamp>(
    cpu: Cpu,
    slots: &Slots<'_>,
    part: Range<usize>,
    progress: &dyn Fn(usize),
) -> Vec<Fragments> {
    let mut cursors: Vec<_> = slots
        .levels
        .clone()
        .map(|level| Cursor::new(slots, level, &part))
        .collect();
    let mut table = empty_table::<S>(slots);
    let mut block = Buffer::<[u32; BLOCK]>::zeroed(1);
    for start in (part.start..=slots.text.len()).step_by(BLOCK) {
        let is_gap = slots.text.runs(start..start + BLOCK).next().is_none();
        if is_gap && cursors.iter().all(|cursor| cursor.due == usize::MAX) {
            continue;
        }
        cpu.run(
            #[inline(always)]
            |cpu| {
                slots.fill(cpu, start, &mut block[0]);
                sweep_block(
                    cpu,
                    slots,
                    &part,
                    start,
                    &block[0],
                    &mut table,
                    &mut cursors,
                );
            },
        );
        if cursors.iter().all(|cursor| cursor.start > part.end) {
            break;
        }
        if start % REPORT == 0 && start < part.end {
            progress(REPORT);
        }
    }
    let finish = |mut cursor: Cursor| {
        if cursor.open {
            cursor.close(slots.text.len());
        }
        cursor.found
    };
    cursors.into_iter().map(finish).collect()
}

fn empty_table<S: Stamp>(slots: &Slots<'_>) -> Buffer<S> {
    let mut table = Buffer::zeroed(slots.no_word() as usize + 1);
    if slots.strands == Strands::Both {
        // The greater of a word and its reverse complement is never stored, and must not look old.
        for (word, stamp) in (0..slots.no_word()).zip(table.iter_mut()) {
            if reverse_complement(word, *slots.levels.end()) < word {
                *stamp = S::MAX;
            }
        }
    }
    table
}

#[inline(always)]
fn sweep_block<S: Stamp>(
    cpu: Cpu,
    slots: &Slots<'_>,
    part: &Range<usize>,
    start: usize,
    block: &[u32; BLOCK],
    table: &mut [S],
    cursors: &mut [Cursor],
) {
    for cursor in cursors.iter_mut().filter(|cursor| cursor.open) {
        cursor.look_ahead(cpu, start, block, 0);
    }
    let mut stored = 0;
    while let Some(cursor) = cursors.iter_mut().min_by_key(|cursor| cursor.due) {
        let until = BLOCK.min(cursor.due - start);
        store(table, &block[stored..until], start + stored + 1);
        stored = until;
        if stored == BLOCK {
            break;
        }
        (cursor.start, cursor.pattern.word) = cursor.oldest.find(slots, table, start + stored);
        (cursor.open, cursor.due) = (cursor.start <= part.end, usize::MAX);
        if cursor.open {
            cursor.look_ahead(cpu, start, block, stored);
        }
    }
}

#[inline(always)]
fn store<S: Stamp>(table: &mut [S], slots: &[u32], first_stamp: usize) {
    let mut stamp = S::new(first_stamp);
    if size_of_val(table) > CACHED_BYTES {
        for (i, &slot) in slots.iter().enumerate() {
            if let Some(&ahead) = slots.get(i + AHEAD) {
                cpu::prefetch(table, ahead as usize);
            }
            table[slot as usize] = stamp;
            stamp = stamp.next();
        }
        return;
    }
    let (eights, rest) = slots.as_chunks::<8>();
    let mut put = |&slot: &u32| {
        table[slot as usize] = stamp;
        stamp = stamp.next();
    };
    for eight in eights {
        eight.iter().for_each(&mut put);
    }
    rest.iter().for_each(put);
}

impl Cursor {
    fn new(slots: &Slots<'_>, level: usize, part: &Range<usize>) -> Self {
        let shared = slots.levels.start() != slots.levels.end();
        Self {
            level,
            oldest: Oldest::new(slots, level, part.start),
            start: 0,
            pattern: Pattern {
                limit: slots.extent(level) as u32,
                mask: if shared {
                    slots.words(level) as u32 - 1
                } else {
                    u32::MAX
                },
                word: 0,
            },
            open: false,
            due: part.start,
            found: Fragments::new(part),
        }
    }

    /// Closes the fragment if its word starts in `block[from..]`.
    #[inline(always)]
    fn look_ahead(&mut self, cpu: Cpu, start: usize, block: &[u32; BLOCK], from: usize) {
        let Some(at) = find(cpu, block, from, self.pattern) else {
            return;
        };
        self.close(start + at + self.level - 1);
        // No later fragment that ends before this can be long enough to keep.
        let nothing_until = (self.start + SHORT + 2).saturating_sub(self.level);
        self.due = nothing_until.max(start + at + 1);
    }

    #[inline(always)]
    fn close(&mut self, end: usize) {
        let (start, word) = (self.start, self.pattern.word);
        self.found.offer(Fragment { start, end, word });
        self.open = false;
    }
}

#[inline(always)]
fn find(cpu: Cpu, block: &[u32; BLOCK], from: usize, pattern: Pattern) -> Option<usize> {
    let (rows, _) = block.as_chunks::<64>();
    let mut wanted = u64::MAX << (from % 64);
    for (row, slots) in rows.iter().enumerate().skip(from / 64) {
        let mut found = lanes::matches(cpu, slots, pattern.mask, pattern.word) & wanted;
        while found != 0 {
            let at = found.trailing_zeros() as usize;
            if slots[at] < pattern.limit {
                return Some(64 * row + at);
            }
            found &= found - 1;
        }
        wanted = u64::MAX;
    }
    None
}
