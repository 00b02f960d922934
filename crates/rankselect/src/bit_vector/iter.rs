//! Iteration over every bit.

use std::iter::FusedIterator;
use std::ops::Range;

use super::BitVector;

/// The bits of a [`BitVector`], in order.
#[derive(Clone, Debug)]
pub struct BitVectorIter<'a> {
    bits: &'a BitVector,
    positions: Range<usize>,
}

impl Iterator for BitVectorIter<'_> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        let at = self.positions.next()?;
        Some(self.bits.get(at) == Some(true))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<bool> {
        let at = self.positions.nth(skipped)?;
        Some(self.bits.get(at) == Some(true))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl DoubleEndedIterator for BitVectorIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<bool> {
        let at = self.positions.next_back()?;
        Some(self.bits.get(at) == Some(true))
    }
}

impl ExactSizeIterator for BitVectorIter<'_> {}
impl FusedIterator for BitVectorIter<'_> {}

impl<'a> IntoIterator for &'a BitVector {
    type Item = bool;
    type IntoIter = BitVectorIter<'a>;

    fn into_iter(self) -> BitVectorIter<'a> {
        BitVectorIter {
            bits: self,
            positions: 0..self.len,
        }
    }
}
