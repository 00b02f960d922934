//! A bit vector with a counter inside each cache line.

mod builder;
mod guess;
mod iter;
mod kernels;
mod layout;
mod positions;
mod queries;
mod samples;
mod search;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use rkyv::{Archive, Deserialize, Serialize};
use storage::{Archivable, Le, Table};

pub use builder::BitVectorBuilder;
pub use iter::BitVectorIter;
use layout::{GroupCounts, Line, SUPERBLOCK_LINES, WINDOW, lines_for, split};
pub(crate) use positions::Positions;
use samples::Samples;

use crate::error::{Error, expect_len, within_limit};

/// A fixed sequence of bits that counts and finds both ones and zeros in constant time.
///
/// - **Space.** Under 4% more than the bits on any pattern, and under 1 KiB besides.
/// - **Layout.** Each cache line holds 496 bits and a 16-bit count of the ones before it, as in
///   the `quadrank` crate. Select goes from sampled ranks to 1 of 16 groups of 8 lines.
/// - **Cache misses.** Rank reads one line, and a table of 0.1% of the size. Select reads tables
///   of 0.6% of the size, then the 2 adjacent lines that the counts point to. If the bit is in
///   neither, or the vector is small enough to stay in the cache, it reads 8 at once.
/// - **Worst case.** Where the wanted bits are sparse the samples are denser, as in Clark's
///   select, so no query takes more than a fixed number of steps, whatever the length.
///
/// ```
/// use rankselect::BitVector;
///
/// let bits = BitVector::from_ones([2, 3, 5, 7], 10)?;
/// assert_eq!(bits.rank1(5), Some(2));
/// assert_eq!(bits.select1(2), Some(5));
/// assert_eq!(bits.select0(2), Some(4));
/// assert_eq!(bits.predecessor1(6), Some(5));
/// assert_eq!(bits.successor1(8), None);
/// # Ok::<(), rankselect::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub struct BitVector {
    #[rkyv(with = Le)]
    len: usize,
    #[rkyv(with = Le)]
    ones: usize,
    lines: Table<Line>,
    /// The ones before each superblock, then `WINDOW - 1` copies of the total.
    superblocks: Table<u64>,
    groups: Table<GroupCounts>,
    // Not an array: rkyv leaks an array's first items if a later one fails to open.
    zero_samples: Samples,
    one_samples: Samples,
}

impl BitVector {
    /// Takes the bits in order. [`BitVectorBuilder`] also takes runs and words.
    pub fn new(bits: impl IntoIterator<Item = bool>) -> Self {
        let mut builder = BitVectorBuilder::new();
        builder.extend(bits);
        builder.build()
    }

    /// The first `len` bits of `words`, where bit `i` is `words[i / 64] >> (i % 64) & 1`.
    /// Any bits after them are ignored.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if there are too few words, or as [`BitVectorBuilder::zeroed`].
    pub fn from_words(words: &[u64], len: usize) -> Result<Self, Error> {
        let needed = len.div_ceil(64);
        expect_len(needed, words.len().min(needed))?;
        Ok(BitVectorBuilder::from_words(words, len)?.build())
    }

    /// `len` bits with ones at `positions`, which may come in any order and may repeat.
    ///
    /// # Errors
    /// [`Error::OutOfBounds`] if a position is not below `len`, or as [`BitVectorBuilder::zeroed`].
    pub fn from_ones(
        positions: impl IntoIterator<Item = usize>,
        len: usize,
    ) -> Result<Self, Error> {
        let mut builder = BitVectorBuilder::zeroed(len)?;
        for position in positions {
            builder.set(position, true)?;
        }
        Ok(builder.build())
    }

    /// The number of bits.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of ones.
    #[inline]
    pub fn count_ones(&self) -> usize {
        self.count::<true>()
    }

    /// The number of zeros.
    #[inline]
    pub fn count_zeros(&self) -> usize {
        self.count::<false>()
    }

    /// The size of the bits and of all that rank and select need, in memory or mapped.
    pub fn size_in_bytes(&self) -> usize {
        let samples = self.zero_samples.size_in_bytes() + self.one_samples.size_in_bytes();
        let counts = self.superblocks.size_in_bytes() + self.groups.size_in_bytes();
        self.lines.size_in_bytes() + counts + samples
    }

    /// The bit at `position`, or `None` past the end.
    #[inline]
    pub fn get(&self, position: usize) -> Option<bool> {
        if position >= self.len {
            return None;
        }
        let (line, offset) = split(position);
        Some(self.lines.get(line)?[offset / 64 % 8] >> (offset % 64) & 1 == 1)
    }

    /// Every bit, in order.
    ///
    /// ```
    /// let bits = rankselect::BitVector::new([true, false, true]);
    /// assert!(bits.iter().eq([true, false, true]));
    /// for (position, bit) in (0..).zip(&bits) {
    ///     assert_eq!(bits.get(position), Some(bit));
    /// }
    /// ```
    pub fn iter(&self) -> BitVectorIter<'_> {
        self.into_iter()
    }

    /// The positions of the ones, in order.
    pub fn ones(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.positions::<true>()
    }

    /// The positions of the zeros, in order.
    pub fn zeros(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.positions::<false>()
    }

    pub(crate) fn positions<const BIT: bool>(&self) -> Positions<'_, BIT> {
        Positions::new(&self.lines, self.count::<BIT>())
    }
}

impl Default for BitVector {
    fn default() -> Self {
        BitVectorBuilder::new().build()
    }
}

impl FromIterator<bool> for BitVector {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self::new(bits)
    }
}

impl Archivable for BitVector {
    const KIND: &'static str = "rankselect::BitVector";

    fn check(&self) -> Result<(), &'static str> {
        let fits = within_limit(Some(self.len)).is_ok()
            && self.ones <= self.len
            && self.lines.len() == lines_for(self.len)
            && self.groups.len() == self.lines.len().div_ceil(SUPERBLOCK_LINES)
            && self.superblocks.len() == self.groups.len() + WINDOW - 1
            && self.zero_samples.fits(self.count_zeros())
            && self.one_samples.fits(self.count_ones());
        fits.then_some(())
            .ok_or("a bit vector's tables do not match its length")
    }
}
