//! Iteration over every integer.

use std::iter::FusedIterator;
use std::ops::Range;

use super::PackedInts;

/// The values of a [`PackedInts`], in order.
#[derive(Clone, Debug)]
pub struct PackedIntsIter<'a> {
    ints: &'a PackedInts,
    indexes: Range<usize>,
}

impl Iterator for PackedIntsIter<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let at = self.indexes.next()?;
        Some(self.ints.get(at).unwrap_or(0))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<u64> {
        let at = self.indexes.nth(skipped)?;
        Some(self.ints.get(at).unwrap_or(0))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

impl DoubleEndedIterator for PackedIntsIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        let at = self.indexes.next_back()?;
        Some(self.ints.get(at).unwrap_or(0))
    }
}

impl ExactSizeIterator for PackedIntsIter<'_> {}
impl FusedIterator for PackedIntsIter<'_> {}

impl<'a> IntoIterator for &'a PackedInts {
    type Item = u64;
    type IntoIter = PackedIntsIter<'a>;

    fn into_iter(self) -> PackedIntsIter<'a> {
        PackedIntsIter {
            ints: self,
            indexes: 0..self.len,
        }
    }
}
