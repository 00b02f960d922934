//! One pass over a part of the text, which finds the maximal fragments of some levels.
//!
//! *Level* j is about words of j letters. A *maximal fragment* is a stretch that lacks such a word,
//! and would lack none if it grew by a position. Those of up to [`SHORT`] positions are not kept, since
//! a query reads so short a range from the text.
//!
//! The pass keeps a table with a *slot* for each word. A slot holds a *stamp*: the position just
//! after the one where its word last started, or 0 if it has not been seen. So the word is absent
//! from its stamp on, and the *oldest* word, which has the least stamp, marks a maximal fragment.
//! At level 2, once the positions before 9 are stamped:
//!
//! ```text
//! position  0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17        word   aa  ab  ba  bb
//! text      a b a a b a a a b b a  b  b  b  a  a  a  b         stamp   7   8   5   9
//!                   └─┘       └─┘
//!             last `ba`       next `ba`
//!                     └───────┘ the fragment 5..10
//! ```
//!
//! The fragment starts at the stamp of `ba`, and ends one letter short of holding the next `ba`. It
//! holds every other word, since their stamps are greater, so it cannot grow either way.
//!
//! The oldest word stays so until it comes again. A level's [`Cursor`] therefore looks ahead for it
//! with vector compares, and needs the table again only after that. In between, the pass does
//! nothing but store stamps: one store a position, for all of its levels. They can share a table
//! because a word's slot number holds its first letters in its low bits, so a lower level reads its own
//! word with a mask. [`Slots`], here called the *layout*, numbers the slots.
//!
//! A part reports the fragments whose word was last seen in it, and the pass reads on past the part
//! until they end. Maximal fragments are unique, so the parts do not show in the result.

use std::ops::Range;

use cpu::Cpu;
use storage::Buffer;
use storage::fallible::{self, Refused};

use super::block::{Block, Reading};
use super::fragments::{Fragment, Fragments};
use super::oldest::{Absence, Oldest, Stamp};
use super::slots::{BLOCK, Slots};
use crate::packed::SHORT;
use crate::{Error, Strands};

/// Positions between reports of progress.
const REPORT: usize = 1024 * BLOCK;

/// The fragments of `part`, for each level of `layout`.
pub(super) fn sweep<S: Stamp>(
    cpu: Cpu,
    layout: &Slots<'_>,
    part: Range<usize>,
    progress: &dyn Fn(usize) -> Result<(), Error>,
) -> Result<Vec<Fragments>, Error> {
    let text = layout.text;
    debug_assert!(part.start.is_multiple_of(BLOCK) && part.end <= text.len());
    let new_cursor = |level| Cursor::new(layout, level, &part);
    let mut cursors: Vec<_> = layout.levels.clone().map(new_cursor).collect();
    let mut table = empty_table::<S>(layout)?;
    // A `Buffer` starts on a cache line, so no vector of slots lies across two.
    let mut buffer = fallible::buffer::<[u32; BLOCK]>(1)?;
    // The text's end is included: if a word comes again at the very last position, a cursor is due
    // there, to start the last fragment.
    for first in (part.start..=text.len()).step_by(BLOCK) {
        // A block of breaks has no word to stamp or to find, so only a waiting cursor can need it.
        let has_letters = text.runs(first..first + BLOCK).next().is_some();
        if !has_letters && cursors.iter().all(|cursor| cursor.due().is_none()) {
            continue;
        }
        cpu.run(
            #[inline(always)]
            |cpu| {
                layout.fill(cpu, first, &mut buffer[0]);
                let block = Block::new(first, &buffer[0]);
                sweep_block(cpu, layout, block, &mut table, &mut cursors);
            },
        );
        if cursors.iter().all(|cursor| cursor.state == State::Done) {
            break;
        }
        if first % REPORT == 0 && first < part.end {
            progress(REPORT)?;
        }
    }
    let finish = |cursor: Cursor| cursor.finish(text.len());
    Ok(cursors.into_iter().map(finish).collect())
}

/// A table in which no word has been seen.
fn empty_table<S: Stamp>(layout: &Slots<'_>) -> Result<Buffer<S>, Refused> {
    // `no_word` is the last slot. Breaks are stamped there, so that a store needs no branch.
    let mut table = fallible::buffer(layout.no_word() as usize + 1)?;
    if layout.strands == Strands::Both {
        // A word and its reverse complement share the lesser one's slot. The other is never
        // stamped, and must not look old.
        debug_assert_eq!(layout.levels.start(), layout.levels.end());
        for (word, stamp) in (0..layout.no_word()).zip(table.iter_mut()) {
            if layout.mirror(word, *layout.levels.end()) < word {
                *stamp = S::MAX;
            }
        }
    }
    Ok(table)
}

/// Stamps a block's positions in order, and stops wherever a cursor is due to read the table.
#[inline(always)]
fn sweep_block<S: Stamp>(
    cpu: Cpu,
    layout: &Slots<'_>,
    block: Block<'_>,
    table: &mut [S],
    cursors: &mut [Cursor],
) {
    // The table holds the stamps of the positions before `now`, and of no others.
    let mut now = block.first;
    for cursor in cursors.iter_mut() {
        cursor.look_ahead(cpu, block, now);
    }
    loop {
        let due_in_block = |cursor: &Cursor| cursor.due().unwrap_or(block.end()).min(block.end());
        let Some(cursor) = cursors.iter_mut().min_by_key(|cursor| due_in_block(cursor)) else {
            return;
        };
        let stop = due_in_block(cursor);
        block.stamp(now..stop, table);
        now = stop;
        if now == block.end() {
            return;
        }
        cursor.open(layout, table, now);
        cursor.look_ahead(cpu, block, now);
    }
}

/// Where a level stands.
///
/// ```text
///          ── open: reads the oldest word ──►
/// Waiting                                      Open
///    │     ◄── look_ahead: finds it again ───
///    └── open: it was last seen after the part ──► Done
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// Between fragments. It reads the table once the positions before `due` are stamped.
    Waiting { due: usize },
    /// A fragment's start and word are known, and its end is not.
    Open(Absence),
    /// All later fragments belong to later parts.
    Done,
}

/// One level's progress through the text.
struct Cursor {
    /// The length of its words.
    level: usize,
    part_end: usize,
    state: State,
    oldest: Oldest,
    reading: Reading,
    found: Fragments,
}

impl Cursor {
    fn new(layout: &Slots<'_>, level: usize, part: &Range<usize>) -> Self {
        Self {
            level,
            part_end: part.end,
            state: State::Waiting { due: part.start },
            oldest: Oldest::new(layout, level, part.start),
            reading: Reading::new(layout, level),
            found: Fragments::new(part),
        }
    }

    #[inline(always)]
    fn due(&self) -> Option<usize> {
        match self.state {
            State::Waiting { due } => Some(due),
            State::Open(_) | State::Done => None,
        }
    }

    /// Starts the fragment of the word that is oldest at `now`.
    ///
    /// While some word is unseen, that fragment starts at 0 and need not be maximal. `Fragments`
    /// keeps only the last such one, which is the longest, and only in the text's first part.
    #[inline(always)]
    fn open<S: Stamp>(&mut self, layout: &Slots<'_>, table: &[S], now: usize) {
        debug_assert_eq!(self.state, State::Waiting { due: now });
        let absence = self.oldest.find(layout, table, now);
        debug_assert!(absence.since <= now);
        // A word last seen at the part's last position has the stamp `part_end`.
        self.state = if absence.since <= self.part_end {
            State::Open(absence)
        } else {
            State::Done
        };
    }

    /// Ends the open fragment, if there is one and its word starts in `block` at or after `now`.
    #[inline(always)]
    fn look_ahead(&mut self, cpu: Cpu, block: Block<'_>, now: usize) {
        let State::Open(absence) = self.state else {
            return;
        };
        let Some(again) = block.find(cpu, now, self.reading, absence.word) else {
            return;
        };
        // A fragment takes in all but the last letter of the word that ends it.
        let overhang = self.level - 1;
        self.report(absence, again + overhang);

        // The oldest word changes only once `again` itself is stamped.
        let next_change = again + 1;
        // But only fragments longer than `SHORT` are kept, and no later one starts before this one.
        // Waiting until a word could end such a fragment skips the short ones unseen.
        let least_kept_end = absence.since + SHORT + 1;
        let due = next_change.max(least_kept_end - overhang);
        self.state = State::Waiting { due };
    }

    /// At the text's end, which also ends a fragment whose word never came again.
    fn finish(mut self, text_len: usize) -> Fragments {
        match self.state {
            State::Open(absence) => self.report(absence, text_len),
            // Any fragment that is left is too short to keep.
            State::Waiting { due } => debug_assert!(due > text_len),
            State::Done => {}
        }
        self.found
    }

    #[inline(always)]
    fn report(&mut self, absence: Absence, end: usize) {
        let (start, word) = (absence.since, absence.word);
        debug_assert!(start <= end);
        self.found.offer(Fragment { start, end, word });
    }
}
