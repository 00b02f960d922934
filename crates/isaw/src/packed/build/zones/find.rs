//! Looks for one word in the packed letters, four positions to a byte.
//!
//! A word may start at any of a byte's four letters. For each such *phase*, its first letters fix
//! some bits of three bytes in a row. Here is a word of seven letters:
//!
//! ```text
//! byte      i         i + 1     i + 2
//! phase 0   a b c d   e f g ·   · · · ·
//! phase 1   · a b c   d e f g   · · · ·
//! phase 2   · · a b   c d e f   g · · ·
//! phase 3   · · · a   b c d e   f g · ·
//! ```
//!
//! Those tests are the same for every i, so the compiler makes them for a vector of bytes at once.
//! They pass over nearly all of the text, and only what is left is read position by position.

use std::ops::Range;

use super::Level;
use crate::word::reverse_complement;
use crate::{Strands, bits};

/// The bytes that are ruled out at once, and the fewer that are where that fails.
const WIDE: usize = 256;
const NARROW: usize = 16;

/// The positions of `WIDE` bytes.
pub(super) const ROW: usize = 4 * WIDE;

/// Which start of a word is wanted.
#[derive(Clone, Copy)]
pub(super) enum Side {
    First,
    Last,
}

impl Side {
    /// `range`, cut at the multiples of `size`, from this side on.
    #[inline(always)]
    pub(super) fn pieces(
        self,
        range: Range<usize>,
        size: usize,
    ) -> impl Iterator<Item = Range<usize>> {
        let mut numbers = range.start / size..range.end.div_ceil(size);
        std::iter::from_fn(move || {
            let number = match self {
                Self::First => numbers.next(),
                Self::Last => numbers.next_back(),
            }?;
            Some(range.start.max(number * size)..range.end.min((number + 1) * size))
        })
    }
}

impl Level<'_> {
    /// The code of the letters from `start` on, or on both strands the lesser of their two codes.
    #[inline(always)]
    pub(super) fn word_at(self, start: usize) -> u32 {
        let letters = bits::read(self.text.packed_letters(), 2 * start);
        let code = letters as u32 & (self.words() - 1) as u32;
        match self.strands {
            Strands::One => code,
            Strands::Both => code.min(reverse_complement(code, self.length)),
        }
    }

    /// Whether a word from `start` meets neither a break nor the text's end.
    pub(super) fn is_whole(self, start: usize) -> bool {
        let end = start + self.length;
        end <= self.text.len() && self.text.breaks().next_break(start, end) == end
    }
}

/// For each phase, something about each of three bytes.
type Phases = [[u8; 3]; 4];

/// A word to look for.
pub(super) struct Pattern<'a> {
    level: Level<'a>,
    word: u32,
    /// The bits that the word fixes.
    masks: Phases,
    /// What they are for the word, and for its reverse complement.
    values: [Phases; 2],
}

impl<'a> Pattern<'a> {
    pub(super) fn new(level: Level<'a>, word: u32) -> Self {
        let phases = |code: u32| {
            std::array::from_fn(|phase| {
                let [a, b, c, _] = (code << (2 * phase)).to_le_bytes();
                [a, b, c]
            })
        };
        Self {
            level,
            word,
            masks: phases((level.words() - 1) as u32),
            values: [word, reverse_complement(word, level.length)].map(phases),
        }
    }

    /// The first or last of `starts` at which the word starts.
    pub(super) fn find(&self, starts: Range<usize>, side: Side) -> Option<usize> {
        self.level.cpu.run(
            #[inline(always)]
            |_| {
                for row in side.pieces(starts, ROW) {
                    if self.may_start::<WIDE>(row.start / 4)
                        && let Some(start) = self.find_in_row(row, side)
                    {
                        return Some(start);
                    }
                }
                None
            },
        )
    }

    #[inline(always)]
    fn find_in_row(&self, row: Range<usize>, side: Side) -> Option<usize> {
        for piece in side.pieces(row, 4 * NARROW) {
            if self.may_start::<NARROW>(piece.start / 4) {
                for Range { start, .. } in side.pieces(piece, 1) {
                    // A break is stored as a letter, so a match may span one.
                    if self.level.word_at(start) == self.word && self.level.is_whole(start) {
                        return Some(start);
                    }
                }
            }
        }
        None
    }

    /// False only if the word starts in none of the `N` bytes from `first` on.
    #[inline(always)]
    fn may_start<const N: usize>(&self, first: usize) -> bool {
        let bytes: &[u8] = bytemuck::cast_slice(self.level.text.packed_letters());
        let Some(bytes) = bytes.get(first..first + N + 2) else {
            return true;
        };
        let [word, mirror] = &self.values;
        fits::<N>(bytes, &self.masks, word)
            || self.level.strands == Strands::Both && fits::<N>(bytes, &self.masks, mirror)
    }
}

/// Whether some phase has its `values` at one of the first `N` of `bytes`.
#[inline(always)]
fn fits<const N: usize>(bytes: &[u8], masks: &Phases, values: &Phases) -> bool {
    let (bytes, masks, values) = (&bytes[..N + 2], *masks, *values);
    let mut least = u8::MAX;
    for i in 0..N {
        for phase in 0..4 {
            let wrong = |j: usize| bytes[i + j] & masks[phase][j] ^ values[phase][j];
            least = least.min(wrong(0) | wrong(1) | wrong(2));
        }
    }
    least == 0
}
