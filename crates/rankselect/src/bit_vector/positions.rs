//! Iteration over the ones or the zeros.

use std::iter::FusedIterator;

use super::layout::{LINE_BITS, Line, matches};

/// The positions of the first `left` bits equal to `BIT`.
#[derive(Clone, Debug)]
pub(crate) struct Positions<'a, const BIT: bool> {
    lines: &'a [Line],
    left: usize,
    /// Counts the words of all lines, the short last word of each included.
    next_word: usize,
    /// The matches not yet given from the word that begins at position `start`.
    pending: u64,
    start: usize,
}

impl<'a, const BIT: bool> Positions<'a, BIT> {
    pub(super) fn new(lines: &'a [Line], count: usize) -> Self {
        Self {
            lines,
            left: count,
            next_word: 0,
            pending: 0,
            start: 0,
        }
    }
}

impl<const BIT: bool> Iterator for Positions<'_, BIT> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        while self.pending == 0 {
            let (line, word) = (self.next_word / 8, self.next_word % 8);
            self.pending = matches::<BIT>(self.lines.get(line)?, word);
            self.start = line * LINE_BITS + word * 64;
            self.next_word += 1;
        }
        let position = self.start + self.pending.trailing_zeros() as usize;
        self.pending &= self.pending - 1;
        Some(position)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<const BIT: bool> ExactSizeIterator for Positions<'_, BIT> {}
impl<const BIT: bool> FusedIterator for Positions<'_, BIT> {}
