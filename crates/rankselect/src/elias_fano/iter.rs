//! Iteration over every value, which walks the ones of the high bits and needs no select.

use std::iter::{Enumerate, FusedIterator};

use super::EliasFano;
use crate::bit_vector::Positions;

/// The values of an [`EliasFano`], in order.
#[derive(Clone, Debug)]
pub struct EliasFanoIter<'a> {
    values: &'a EliasFano,
    ones: Enumerate<Positions<'a, true>>,
}

impl Iterator for EliasFanoIter<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let (index, position) = self.ones.next()?;
        Some(self.values.join(position, index).unwrap_or(0))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ones.size_hint()
    }
}

impl ExactSizeIterator for EliasFanoIter<'_> {}
impl FusedIterator for EliasFanoIter<'_> {}

impl<'a> IntoIterator for &'a EliasFano {
    type Item = u64;
    type IntoIter = EliasFanoIter<'a>;

    fn into_iter(self) -> EliasFanoIter<'a> {
        EliasFanoIter {
            values: self,
            ones: self.high.positions().enumerate(),
        }
    }
}
