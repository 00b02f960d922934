//! A suffix in 64 bits, and the keys that put suffixes in order.
//!
//! ```text
//! │ branch │ letters │ 1 │ 0…0 │ position │ before │
//! └─────────── key ────────────┘            3 bits
//! ```
//!
//! The suffixes of a *group* start with the same `depth` letters. A key holds a few of the letters
//! that follow, and then a 1 that shows how many there are: fewer than usual if the run ends. So a
//! suffix that ends sorts between those that go on with C and those that go on with G. Any fixed
//! place would do.
//!
//! The keys of a whole bucket have no branch. Where they tie, the group is given new keys, which
//! skip the letters that agree with a *model* string. The branch says for how many letters a suffix
//! agrees, and whether it then sorts before the model or after. With the model `CCGT…`:
//!
//! | suffix from `depth` on | agrees for | side | branch of 4 bits | letters |
//! |---|--:|---|--:|---|
//! | `ATTG…` | 0 | before | 0 | `AT` |
//! | `CCAC…` | 2 | before | 2 | `AC` |
//! | `CCTA…` | 2 | after | 15 − 2 | `TA` |
//! | `CGAA…` | 1 | after | 15 − 1 | `GA` |
//!
//! The keys sort as the suffixes do. Two that leave the model at different places share the letters
//! up to the earlier place. Two that leave it together also share what their letters do.

use std::hint::cold_path;
use std::ops::Range;

use super::row::{Letters, Row};
use crate::bits::{mask, width_of};

const BEFORE_WIDTH: u32 = 3;

/// What stands before the first letter of a run. The letters are 0 to 3.
const BREAK: u8 = 4;

/// Sixteen letters and the 1 after them. A wider key would cost the sort another pass.
pub(super) const WIDEST_KEY: u32 = 33;

/// The most letters in a row: with more, a key would have too few bits.
pub(super) const MOST_LETTERS: u64 = 1 << 44;

/// A model is followed for at least this many letters, which is as far as most repeats go.
const LEAST_REACH: usize = 255;

/// How many suffixes ahead their letters are asked for.
pub(super) const AHEAD: usize = 32;

/// One suffix, as a visitor sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suffix {
    /// Where it starts in the row.
    pub(crate) position: usize,
    /// The letter before it, or 4 at the start of a run.
    pub(crate) before: u8,
}

impl Suffix {
    /// The letter before it as a set of four bits, which is empty at the start of a run.
    #[inline(always)]
    pub(crate) fn letter_before(self) -> u32 {
        1 << self.before & 15
    }
}

/// How the suffixes of one group are keyed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Keys {
    depth: usize,
    position_width: u32,
    key_width: u32,
    branch_width: u32,
}

/// What a key says about its suffix.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// The number of letters before those of the key.
    skipped: usize,
    letters: u64,
    /// The number of letters up to the last of the key.
    pub(super) known: usize,
}

impl Reading {
    /// The length of the common prefix of two suffixes whose keys differ.
    #[inline(always)]
    pub(super) fn shared(self, other: Self) -> usize {
        let agreeing = (self.letters ^ other.letters).leading_zeros() as usize / 2;
        let agreeing = usize::from(self.skipped == other.skipped) * agreeing;
        let shared = self.skipped.min(other.skipped) + agreeing;
        shared.min(self.known).min(other.known)
    }
}

impl Keys {
    /// For a bucket whose suffixes share `depth` letters, with keys of at most `widest` bits.
    pub(super) fn of_bucket(row: &Row, depth: usize, widest: u32) -> Self {
        let position_width = width_of(row.positions().end as u64);
        Self {
            depth,
            position_width,
            key_width: widest.min(64 - BEFORE_WIDTH - position_width),
            branch_width: 0,
        }
    }

    /// The keys of a bucket as they are, in a form that shows the compiler that they have no branch.
    #[inline(always)]
    pub(super) fn unbranched(self) -> Self {
        debug_assert_eq!(self.branch_width, 0);
        Self {
            branch_width: 0,
            ..self
        }
    }

    /// The letters in a full key.
    #[inline(always)]
    fn letters(self) -> usize {
        (self.key_width - self.branch_width - 1) as usize / 2
    }

    /// The number of high bits in which keys can differ.
    #[inline(always)]
    pub(super) fn width(self) -> u32 {
        self.branch_width + 2 * self.letters() as u32 + 1
    }

    /// The bucket of the suffix at `position` of a `run`, and the suffix with its key there.
    #[inline(always)]
    pub(super) fn pack_first(
        self,
        row: Letters<'_>,
        position: usize,
        run: &Range<usize>,
    ) -> (usize, u64) {
        let window = row.window(position - 1);
        let before = match position == run.start {
            true => BREAK,
            false => (window >> 62) as u8,
        };
        let bucket = (window << 2 >> (64 - 2 * self.depth)) as usize;
        let (suffix, left) = (Suffix { position, before }, run.end - position - self.depth);
        let rest = window << (2 + 2 * self.depth);
        (bucket, self.unbranched().pack(0, rest, left, suffix))
    }

    /// Packs a suffix that goes on with `window`, of which `left` letters are in its run.
    #[inline(always)]
    fn pack(self, branch: u64, window: u64, left: usize, suffix: Suffix) -> u64 {
        let first_letters = |count: usize| {
            let one = 1 << (63 - 2 * count);
            window & 0u64.wrapping_sub(one) | one
        };
        let mut letters = first_letters(self.letters());
        if left < self.letters() {
            cold_path();
            letters = first_letters(left);
        }
        let key = branch.rotate_right(self.branch_width) | letters >> self.branch_width;
        key | (suffix.position as u64) << BEFORE_WIDTH | u64::from(suffix.before)
    }

    #[inline(always)]
    pub(super) fn suffix(self, packed: u64) -> Suffix {
        Suffix {
            position: (packed >> BEFORE_WIDTH & mask(self.position_width)) as usize,
            before: (packed & mask(BEFORE_WIDTH)) as u8,
        }
    }

    #[inline(always)]
    pub(super) fn are_tied(self, a: u64, b: u64) -> bool {
        a ^ b <= mask(BEFORE_WIDTH + self.position_width)
    }

    #[inline(always)]
    pub(super) fn read(self, packed: u64) -> Reading {
        let greatest = mask(self.branch_width);
        let branch = packed.rotate_left(self.branch_width) & greatest;
        let skipped = self.depth + branch.min(greatest - branch) as usize;
        let letters = (packed & !mask(BEFORE_WIDTH + self.position_width)) << self.branch_width;
        Reading {
            skipped,
            letters,
            known: skipped + (63 - letters.trailing_zeros() as usize) / 2,
        }
    }

    /// Whether the run ends before the key is full, so that suffixes with this key are equal.
    #[inline(always)]
    pub(super) fn has_ended(self, reading: Reading) -> bool {
        reading.known < reading.skipped + self.letters()
    }

    /// Asks for the letters that [`renew`](Self::renew) is likely to read for one suffix.
    #[inline(always)]
    pub(super) fn prefetch(self, letters: Letters<'_>, packed: u64, depth: usize) {
        let from = self.suffix(packed).position + depth;
        letters.prefetch(from);
        letters.prefetch(from + LEAST_REACH / 2);
    }

    /// Gives new keys to a `group` that shares `depth` letters, and is in the order of its positions.
    ///
    /// As a rule the model is one of the group. It is followed for about `depth` more letters, so
    /// a long repeat takes few rounds. While the shared prefixes overlap by less than half, such a
    /// round reads no more than a few times the row.
    ///
    /// If two overlap by more, as in a satellite, the prefix has a period, and the model is its
    /// endless repetition. A suffix agrees with that for as long as each letter equals the one a
    /// period before. Suffixes that are a period apart stop at the same place, which is looked for
    /// once. A lesser overlap would not do: `AAACAA` has several periods, and a round for each.
    #[inline(always)]
    pub(super) fn renew(self, row: &Row, group: &mut [u64], depth: usize) -> Self {
        let letters = row.letters();
        let position = |packed| self.suffix(packed).position;
        debug_assert!(group.is_sorted_by_key(|&packed| position(packed)));
        let gaps = (group.array_windows()).map(|&[a, b]| position(b) - position(a));
        let period = gaps.min().filter(|&gap| 2 * gap <= depth);
        let wanted = period.map_or(0, |period| period.saturating_mul(group.len()));
        let wanted = wanted.max(depth).max(LEAST_REACH);
        // At least one letter stays in the key, so that every round gets further.
        let branch_width = (width_of(wanted as u64) + 1).min(self.key_width - 3);
        let keys = Self {
            depth,
            branch_width,
            ..self
        };
        let chosen = position(group[group.len() / 2]);
        let mut reach = mask(branch_width - 1) as usize;
        if period.is_none() {
            reach = reach.min(row.end_of_run(chosen) - chosen - depth);
        }
        // For the suffix before: where a period on from it is, where it stops agreeing, and its end.
        let (mut next_in_period, mut stop, mut end) = (0, 0, 0);
        for index in 0..group.len() {
            if let Some(&later) = group.get(index + AHEAD) {
                self.prefetch(letters, later, depth);
            }
            let suffix = self.suffix(group[index]);
            let from = suffix.position + depth;
            if suffix.position >= end {
                end = row.end_of_run(suffix.position);
            }
            let model = period.map_or(chosen + depth, |period| from - period);
            // The suffix before repeats its period at least up to `from`, so `stop` is not behind.
            if from != next_in_period {
                let most = period.map_or(reach, |_| usize::MAX).min(end - from);
                stop = from + letters.common_prefix(from, model, most);
            }
            debug_assert!((from..=end).contains(&stop));
            next_in_period = period.map_or(0, |period| from + period);
            let agreeing = reach.min(stop - from);
            let (window, left) = (letters.window(from + agreeing), end - from - agreeing);
            // A suffix that ends may go on either side. After the model, the tree closes the nodes
            // of one long repeat as it opens them. Those that agree all the way are kept together.
            let is_greater = window >> 62 > letters.window(model + agreeing) >> 62;
            let is_after = (is_greater | (left == 0)) & (agreeing < reach);
            let branch = agreeing as u64 ^ (u64::from(is_after) * mask(branch_width));
            group[index] = keys.pack(branch, window, left, suffix);
        }
        keys
    }
}
