//! Integers of one width, end to end.

mod builder;
mod iter;

use cpu::{Cpu, prefetch};
use rkyv::{Archive, Deserialize, Serialize};
use storage::{Archivable, Le, Table};

pub use builder::PackedIntsBuilder;
pub use iter::PackedIntsIter;

use crate::batch;
use crate::error::{Error, within_limit};

/// A fixed array of integers that each take the same number of bits, from 0 to 64.
///
/// It takes `len × width` bits and at most 16 bytes besides. A read is one unaligned load.
///
/// ```
/// use rankselect::PackedInts;
///
/// let ints = PackedInts::new(&[5, 0, 31, 2]);
/// assert_eq!((ints.width(), ints.get(2), ints.get(4)), (5, Some(31), None));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub struct PackedInts {
    #[rkyv(with = Le)]
    len: usize,
    #[rkyv(with = Le)]
    width: u32,
    /// Value `i` starts at bit `i × width`. Padding lets a read of any value take 9 bytes.
    words: Table<u64>,
}

impl PackedInts {
    /// Packs `values` at the least width that holds them all.
    pub fn new(values: &[u64]) -> Self {
        let all = values.iter().fold(0, |all, value| all | value);
        PackedIntsBuilder::holding(values, Self::width_for(all)).build()
    }

    /// The least width that holds `max`.
    pub const fn width_for(max: u64) -> u32 {
        u64::BITS - max.leading_zeros()
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bits that each value takes.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The size of the packed values, in memory or mapped.
    pub fn size_in_bytes(&self) -> usize {
        self.words.size_in_bytes()
    }

    /// The value at `index`, or `None` past the end.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<u64> {
        if index >= self.len {
            return None;
        }
        read(&self.words, self.width, index)
    }

    /// [`get`](Self::get) of each of `indexes`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn get_batch(&self, indexes: &[usize], answers: &mut [Option<u64>]) -> Result<(), Error> {
        batch::prefetched::<{ batch::AHEAD }, _, _>(
            Cpu::best(),
            indexes,
            answers,
            |i| self.prefetch(i),
            |_, i| self.get(i),
        )
    }

    /// Every value, in order.
    ///
    /// ```
    /// let squares: rankselect::PackedInts = (1..4).map(|root| root * root).collect();
    /// assert!(squares.iter().rev().eq([9, 4, 1]));
    /// assert_eq!(Vec::from_iter(&squares), [1, 4, 9]);
    /// ```
    pub fn iter(&self) -> PackedIntsIter<'_> {
        self.into_iter()
    }

    /// At least 57 bits, from the start of the value at `index` on.
    #[inline(always)]
    pub(crate) fn bits_from(&self, index: usize) -> Option<u64> {
        let bit = index.wrapping_mul(self.width as usize);
        let bytes = bytemuck::cast_slice::<u64, u8>(&self.words).get(bit / 8..bit / 8 + 8)?;
        Some(u64::from_le_bytes(*bytes.first_chunk()?) >> (bit % 8))
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// Prefetches the three words on either side of a value too.
    #[inline(always)]
    pub(crate) fn prefetch_around(&self, index: usize) {
        let word = index.wrapping_mul(self.width as usize) / 64;
        prefetch(&self.words, word.wrapping_sub(3));
        prefetch(&self.words, word + 3);
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, index: usize) {
        prefetch(&self.words, index.wrapping_mul(self.width as usize) / 64);
    }
}

impl Default for PackedInts {
    fn default() -> Self {
        Self::new(&[])
    }
}

/// As [`PackedInts::new`]. The width is known only at the end, so the values are held unpacked
/// until then; [`PackedIntsBuilder`] does without that.
impl FromIterator<u64> for PackedInts {
    fn from_iter<I: IntoIterator<Item = u64>>(values: I) -> Self {
        Self::new(&Vec::from_iter(values))
    }
}

impl Archivable for PackedInts {
    const KIND: &'static str = "rankselect::PackedInts";

    fn check(&self) -> Result<(), &'static str> {
        let fits = check_size(self.width, self.len).is_ok()
            && self.words.len() == words_for(self.width, self.len);
        fits.then_some(())
            .ok_or("packed integers do not match their length")
    }
}

fn check_size(width: u32, len: usize) -> Result<(), Error> {
    if width > 64 {
        return Err(Error::TooWide { width });
    }
    within_limit(len.checked_mul(width.max(1) as usize)).map(drop)
}

#[inline]
fn words_for(width: u32, len: usize) -> usize {
    len * width as usize / 64 + 2
}

/// A word whose low `width` bits are set.
#[inline(always)]
pub(crate) fn low_mask(width: u32) -> u64 {
    !u64::MAX.unbounded_shl(width)
}

#[inline(always)]
fn read(words: &[u64], width: u32, index: usize) -> Option<u64> {
    let bit = index.wrapping_mul(width as usize);
    let bytes = bytemuck::cast_slice::<u64, u8>(words).get(bit / 8..bit / 8 + 9)?;
    let mut value = u64::from_le_bytes(*bytes.first_chunk()?) >> (bit % 8);
    if width > 57 {
        value |= u64::from(bytes[8]) << 1 << (63 - bit % 8);
    }
    Some(value & low_mask(width))
}
