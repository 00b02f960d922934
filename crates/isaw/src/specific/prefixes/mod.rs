//! An index that follows a stream's longest match in a text, at one step a letter.
//!
//! The text's prefixes are sorted by their last letter, then the one before it, and so on. Each is
//! a *row*. Rows that end with the same word are adjacent, and two rows share as many last letters
//! as the least `shared` between them.
//!
//! ```text
//! row   prefix    shared   follower
//!  0    $GA         0         T
//!  1    $GATA       1         C      A stream that ends with GA is at row 0. It goes on with C.
//!  2    $GATAC      0                The nearest row that C follows is 1, which shares one letter
//!  3    $G          0         A      with row 0. So the match becomes AC, at row 2.
//!  4    $GAT        0         A
//!  5    $           0         G
//! ```
//!
//! This is the Burrows–Wheeler transform of the reversed text. A step does the work of a whole
//! chain of suffix links, and needs neither the text nor its suffix array.

mod followers;
mod minima;

use storage::fallible;

use crate::suffixes::{self, Direction};
use crate::{Error, Options, Text};
use followers::Followers;
use minima::Minima;

/// The most places between two landmarks.
const LANDMARK_GAP: usize = 4096;

/// How many rows ahead the build asks for the letter that it will need.
const AHEAD: usize = 32;

/// A word of the text: the last `len` letters of the prefix at `row`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Match {
    pub(super) row: u32,
    pub(super) len: u32,
}

/// The row of the prefix that ends at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Landmark {
    pub(super) place: u32,
    pub(super) row: u32,
}

#[derive(Debug)]
pub(super) struct Prefixes {
    followers: Followers,
    /// For each row, how many last letters it shares with the row above. No break is shared.
    shared: Minima,
    /// At each break and each multiple of [`LANDMARK_GAP`], in order.
    landmarks: Vec<Landmark>,
}

impl Prefixes {
    /// The bytes that a row needs beyond those for sorting.
    pub(super) fn extra_bytes_a_row(letters: usize) -> u64 {
        Followers::bytes_a_row(letters)
    }

    /// Indexes a text that starts with a break, so that every letter follows some prefix.
    pub(super) fn new(joined: &Text, watcher: &Options) -> Result<Self, Error> {
        debug_assert!(!joined.is_empty() && joined.get(0).is_none());
        let sorted = suffixes::sort(joined, &[Direction::Backwards])?;
        watcher.check_stop()?;
        // The reversed text's suffix from i is the prefix of len − i places.
        let starts = sorted.positions();
        let prefix_len = |row: usize| joined.len() - starts[row] as usize;
        let width = joined.alphabet().letter_width() as usize;
        let followers = Followers::new(joined, |row| {
            if row + AHEAD < starts.len() {
                let later = prefix_len(row + AHEAD);
                cpu::prefetch(joined.packed_letters(), later * width / 64);
            }
            let next = prefix_len(row);
            (next < joined.len() && !joined.breaks().contains(next)).then(|| joined.letter(next))
        })?;
        watcher.check_stop()?;

        // Rows that end with a break come after all those that end with a letter.
        let letters: usize = joined.runs(0..joined.len()).map(|run| run.len()).sum();
        let most = joined.len() - letters + joined.len() / LANDMARK_GAP;
        let mut landmarks = fallible::with_capacity(most)?;
        for row in 0..starts.len() {
            let place = prefix_len(row) - 1;
            if row >= letters || place.is_multiple_of(LANDMARK_GAP) {
                let (place, row) = (place as u32, row as u32);
                landmarks.push(Landmark { place, row });
            }
        }
        landmarks.sort_unstable();

        Ok(Self {
            followers,
            shared: Minima::new(sorted.into_lcp())?,
            landmarks,
        })
    }

    /// The longest word of the text that ends a stream, given the same before its last `letter`.
    #[inline(always)]
    pub(super) fn step(&self, before: Match, letter: u32) -> Match {
        let Match { row, len } = before;
        let near = self.followers.near(row, letter);
        if near.above == Some(row) {
            let (row, len) = (near.boundary - 1, len + 1);
            return Match { row, len };
        }
        // What a row shares with ours only falls with distance. So of the rows that the letter
        // follows, the nearest on one side or the other keeps the most of the match.
        let up = match near.above {
            Some(above) => self.common(above, row) + 1,
            None => 0,
        };
        let down = match near.below {
            Some(below) => self.common(row, below) + 1,
            None => 0,
        };
        // If the text lacks the letter, both are 0, and any row ends with the empty word.
        let row = near.boundary - u32::from(up > down);
        let len = up.max(down).min(len + 1);
        Match { row, len }
    }

    /// How many last letters two rows share.
    #[inline(always)]
    fn common(&self, upper: u32, lower: u32) -> u32 {
        debug_assert!(upper < lower);
        self.shared.least(upper as usize + 1..lower as usize + 1)
    }

    /// Starts to load what a [`step`](Self::step) will read.
    #[inline(always)]
    pub(super) fn prefetch(&self, row: u32, letter: u32) {
        self.followers.prefetch(row, letter);
        self.shared.prefetch_around(row as usize);
    }

    /// Given the length of a known word at the end of each row, raises each to the longest that any
    /// row lends it. Gives what is needed to bring rows back to the text's order.
    pub(super) fn spread(self, lengths: &mut [u32]) -> Order {
        let shared = self.shared.values();
        debug_assert_eq!(lengths.len(), shared.len());
        let mut lent = 0;
        for (length, &shared) in lengths.iter_mut().zip(shared) {
            lent = lent.min(shared).max(*length);
            *length = lent;
        }
        lent = 0;
        for (length, &shared) in lengths.iter_mut().zip(shared).rev() {
            *length = lent.max(*length);
            lent = shared.min(*length);
        }
        Order {
            followers: self.followers,
            landmarks: self.landmarks,
        }
    }
}

/// Finds the rows of a text's prefixes, from the shorter to the longer.
pub(super) struct Order {
    followers: Followers,
    landmarks: Vec<Landmark>,
}

impl Order {
    /// Rows to start from, in the text's order. Only letters lie between two of them.
    pub(super) fn landmarks(&self) -> &[Landmark] {
        &self.landmarks
    }

    /// The row of the prefix that is one longer, by the `letter` that follows this one.
    #[inline(always)]
    pub(super) fn next(&self, row: u32, letter: u32) -> u32 {
        let near = self.followers.near(row, letter);
        debug_assert_eq!(near.above, Some(row));
        near.boundary - 1
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, row: u32, letter: u32) {
        self.followers.prefetch(row, letter);
    }
}
