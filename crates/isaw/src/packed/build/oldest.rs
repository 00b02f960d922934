//! Which word of a level has been absent the longest.
//!
//! The table holds each slot's *stamp*: one more than its last position, or 0 if it has none. That
//! is also where the range that lacks the word starts.
//!
//! The oldest word is found by scanning the table, or by walking the text where fragments crowd, so a
//! pass takes linear time on any text.

use bytemuck::Pod;

use super::slots::Slots;

pub(super) trait Stamp: Pod + Ord {
    const MAX: Self;
    /// The stamp of a word that starts at `position`.
    fn after(position: usize) -> Self;
    fn get(self) -> usize;
    fn next(self) -> Self;
}

macro_rules! stamp {
    ($integer:ty) => {
        impl Stamp for $integer {
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn after(position: usize) -> Self {
                debug_assert!(position < Self::MAX as usize);
                (position + 1) as Self
            }
            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
            #[inline(always)]
            fn next(self) -> Self {
                self + 1
            }
        }
    };
}

stamp!(u32);
stamp!(u64);

/// Stamps that scans may read for each position swept. A random text needs at most 21.
const SCAN_ALLOWANCE: usize = 128;
const LANES: usize = 16;

/// A word, and the position from which it has not started: its stamp.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Absence {
    pub(super) since: usize,
    pub(super) word: u32,
}

/// Finds the oldest word again and again, in amortised constant time a position.
pub(super) struct Oldest {
    level: usize,
    words: usize,
    extent: usize,
    /// Every word below this one has a stamp.
    unseen: usize,
    /// No stamp is below this, once all words have one.
    floor: usize,
    /// The position from which another scan is paid for.
    scan_from: usize,
}

impl Oldest {
    pub(super) fn new(slots: &Slots<'_>, level: usize, sweep_start: usize) -> Self {
        Self {
            level,
            words: slots.words(level),
            extent: slots.extent(level),
            unseen: 0,
            floor: sweep_start + 1,
            scan_from: sweep_start,
        }
    }

    /// The word with the least stamp, once the positions before `now` are in `table`.
    #[inline(always)]
    pub(super) fn find<S: Stamp>(&mut self, slots: &Slots<'_>, table: &[S], now: usize) -> Absence {
        let table = &table[..self.extent];
        while self.unseen < self.words {
            if self.stamp_of(table, self.unseen) == 0 {
                return Absence {
                    since: 0,
                    word: self.unseen as u32,
                };
            }
            self.unseen += 1;
        }
        if self.scan_from <= now {
            self.scan_from += self.extent / SCAN_ALLOWANCE;
            self.floor = scan(table, self.words).get();
        } else {
            self.walk(slots, table);
        }
        // A stamp is one more than its word's position.
        Absence {
            since: self.floor,
            word: slots.word_at(self.floor - 1, self.level),
        }
    }

    fn stamp_of<S: Stamp>(&self, table: &[S], word: usize) -> usize {
        let column = table[word..].iter().step_by(self.words);
        column.max().map_or(0, |stamp| stamp.get())
    }

    /// Steps through the text to the first position that is its word's last. This takes over where
    /// fragments crowd, as in a de Bruijn sequence, and a scan for each would take quadratic time.
    /// At a break it reads some word that does not have that stamp, so breaks need no care.
    #[inline(never)]
    fn walk<S: Stamp>(&mut self, slots: &Slots<'_>, table: &[S]) {
        while self.stamp_of(table, slots.word_at(self.floor - 1, self.level) as usize) != self.floor
        {
            self.floor += 1;
        }
    }
}

/// With `table` in rows of `words`: the least of the columns' maxima.
#[inline(always)]
fn scan<S: Stamp>(table: &[S], words: usize) -> S {
    if table.len() == words {
        return table.iter().fold(S::MAX, |least, &stamp| least.min(stamp));
    }
    // Only levels of 64 words or more share a table.
    let (vectors, _) = table.as_chunks::<LANES>();
    let row = words / LANES;
    let mut least = [S::MAX; LANES];
    for column in 0..row {
        let mut most = vectors[column];
        let mut at = column + row;
        while at < vectors.len() {
            most = std::array::from_fn(|i| most[i].max(vectors[at][i]));
            at += row;
        }
        least = std::array::from_fn(|i| least[i].min(most[i]));
    }
    least.into_iter().fold(S::MAX, S::min)
}
