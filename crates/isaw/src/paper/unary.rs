//! Section 6's B_j: a row of FTR in at most 2n bits, and the columns that such rows make.

use rankselect::BitVector;

use super::calls::{self, Call};
use crate::Error;

/// `len` bits with these `ones`, which are all below that.
pub(super) fn ones_at(ones: impl Iterator<Item = usize>, len: usize) -> Result<BitVector, Error> {
    BitVector::from_ones(ones, len).map_err(|error| {
        debug_assert_eq!(error, rankselect::Error::OutOfMemory);
        Error::OutOfMemory
    })
}

/// A row never decreases, so each entry is kept as its rise in zeros, followed by a one.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct UnaryRow {
    pub(super) bits: BitVector,
}

impl UnaryRow {
    /// Column 0 of `starts` is always 0, and is left out.
    pub(super) fn new(starts: &[u32]) -> Result<Self, Error> {
        let len = starts.len() - 1 + starts[starts.len() - 1] as usize;
        let ones = starts[1..]
            .iter()
            .enumerate()
            .map(|(before, &start)| before + start as usize);
        let bits = ones_at(ones, len)?;
        Ok(Self { bits })
    }

    pub(super) fn get(&self, end: usize) -> Option<usize> {
        let Some(ones_before) = end.checked_sub(1) else {
            return Some(0);
        };
        calls::count(Call::Select);
        self.bits.select1(ones_before)?.checked_sub(ones_before)
    }
}

/// Visits columns `0..=text_len`, each as the keys of a fusion tree.
///
/// Down a column the entries strictly decrease until they reach 0, which then repeats. Keys must
/// differ, so they are the entries above 0, in increasing order: the last is level 1's.
pub(super) fn for_each_column<'a, E>(
    rows: impl Iterator<Item = &'a UnaryRow>,
    text_len: usize,
    mut visit: impl FnMut(usize, &[u64]) -> Result<(), E>,
) -> Result<(), E> {
    let mut rows: Vec<_> = rows.map(|row| row.bits.ones()).collect();
    let mut column = vec![0; rows.len()];
    visit(0, &[])?;
    for ones_before in 0..text_len {
        for (entry, ones) in column.iter_mut().rev().zip(&mut rows) {
            *entry = ones.next().map_or(0, |one| (one - ones_before) as u64);
        }
        let zeros = column.iter().take_while(|&&entry| entry == 0).count();
        visit(ones_before + 1, &column[zeros..])?;
    }
    Ok(())
}

/// The lowest level that lacks a word in a range, from the number of keys in the column of its end
/// and how many of them point before its start.
pub(super) fn lowest_lacking(keys: usize, keys_before: usize) -> usize {
    keys.saturating_sub(keys_before) + 1
}
