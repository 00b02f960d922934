//! Sorted integers in Elias–Fano form.
//!
//! Start with `cut.rs`, which draws the form and holds the search. `search.rs` turns a cut into each
//! answer, and `crowds.rs` helps where many values share a bucket. `lanes.rs` compares the low parts
//! in one word at once, and `kernels.rs` a node of 16 keys or 32 low parts.

mod builder;
mod crowds;
mod cut;
mod iter;
mod kernels;
mod lanes;
mod run;
mod search;
#[cfg(test)]
mod tests;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::{Archivable, Table};

pub use builder::EliasFanoBuilder;
use crowds::Crowds;
pub use iter::EliasFanoIter;
use search::{IndexedPredecessor, Predecessor, Rank, Successor};

use crate::{BitVector, Error, PackedInts};

/// The buckets between two of the counts from which a search guesses where to look.
const STRIDE: usize = 512;

/// A fixed, sorted sequence of integers, which may repeat, in close to the least possible space.
///
/// - **Space.** For `n` values up to `max`, at most log₂(`max` / `n`) + 2.4 bits each, or 2.4
///   if the logarithm is negative, and under 1 KiB besides.
/// - **Layout.** The low bits of each value are in a [`PackedInts`]. The high bits name a bucket,
///   and the sizes of the buckets are in a [`BitVector`], in unary.
/// - **Cache misses.** A search interpolates in a small table of counts, and reads one line of
///   each part at once. If the values are uneven and the guess is wrong, it adds a select.
/// - **Crowded buckets.** A bucket of 48 values or more is listed in a directory, and a large one
///   has a 16-way search tree over samples of its low bits. Evenly spread values have neither.
///   Otherwise they add at most 0.25 bits to every value and, to each value in such a bucket,
///   1.5 bits and a sixth of its low bits. In a huge bucket that falls to half a bit and a
///   fifteenth.
/// - **Worst case.** [`get`](Self::get) takes constant time. A search by value reads at most 9
///   nodes of a tree, which is 5 for ten million values, and then at most 512 bytes of low bits.
///
/// ```
/// use rankselect::EliasFano;
///
/// let starts = EliasFano::new(&[10, 25, 25, 4000])?;
/// assert_eq!(starts.get(3), Some(4000));
/// assert_eq!(starts.rank(26), 3);
/// assert_eq!(starts.predecessor(3999), Some(25));
/// assert_eq!(starts.successor(4001), None);
/// # Ok::<(), rankselect::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub struct EliasFano {
    /// For each bucket, a one for each of its values and then a zero.
    high: BitVector,
    low: PackedInts,
    /// The values before every `STRIDE`-th bucket, up to the first such past the end.
    strides: Table<u64>,
    crowds: Crowds,
}

impl EliasFano {
    /// Encodes `values`. [`EliasFanoBuilder`] takes them one by one.
    ///
    /// # Errors
    /// [`Error::Unsorted`] if a value is less than the one before it, or as
    /// [`EliasFanoBuilder::new`].
    pub fn new(values: &[u64]) -> Result<Self, Error> {
        let max = values.iter().copied().max().unwrap_or(0);
        let mut builder = EliasFanoBuilder::new(values.len(), max)?;
        for &value in values {
            builder.push(value)?;
        }
        builder.build()
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        self.low.len()
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low.is_empty()
    }

    /// The size of the values and of all that the searches need, in memory or mapped.
    pub fn size_in_bytes(&self) -> usize {
        let directories = self.strides.size_in_bytes() + self.crowds.size_in_bytes();
        self.high.size_in_bytes() + self.low.size_in_bytes() + directories
    }

    /// The value at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.get_on(cpu, index),
        )
    }

    /// Whether `value` is one of the values.
    ///
    /// ```
    /// let starts = rankselect::EliasFano::new(&[10, 25, 4000])?;
    /// assert!(starts.contains(25) && !starts.contains(26));
    /// # Ok::<(), rankselect::Error>(())
    /// ```
    #[inline]
    pub fn contains(&self, value: u64) -> bool {
        self.predecessor(value) == Some(value)
    }

    /// The number of values less than `value`, which is the index of its successor.
    #[inline]
    pub fn rank(&self, value: u64) -> usize {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.ask::<Rank>(cpu, value),
        )
    }

    /// The greatest value that is at most `value`.
    #[inline]
    pub fn predecessor(&self, value: u64) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.ask::<Predecessor>(cpu, value),
        )
    }

    /// The index and the value of the [`predecessor`](Self::predecessor), from one search. Of equal
    /// values it gives the last. Even from a damaged archive, the index is below [`len`](Self::len).
    ///
    /// ```
    /// // Which record holds position 30, and where does it start? Record 1 is empty.
    /// let starts = rankselect::EliasFano::new(&[10, 25, 25, 4000])?;
    /// assert_eq!(starts.indexed_predecessor(30), Some((2, 25)));
    /// assert_eq!(starts.indexed_predecessor(9), None);
    /// # Ok::<(), rankselect::Error>(())
    /// ```
    #[inline]
    pub fn indexed_predecessor(&self, value: u64) -> Option<(usize, u64)> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.ask::<IndexedPredecessor>(cpu, value),
        )
    }

    /// The least value that is at least `value`.
    #[inline]
    pub fn successor(&self, value: u64) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.ask::<Successor>(cpu, value),
        )
    }

    /// [`rank`](Self::rank) of each of `values`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn rank_batch(&self, values: &[u64], answers: &mut [usize]) -> Result<(), Error> {
        self.ask_batch::<Rank>(Cpu::best(), values, answers)
    }

    /// [`predecessor`](Self::predecessor) of each of `values`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn predecessor_batch(
        &self,
        values: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        self.ask_batch::<Predecessor>(Cpu::best(), values, answers)
    }

    /// [`successor`](Self::successor) of each of `values`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn successor_batch(
        &self,
        values: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        self.ask_batch::<Successor>(Cpu::best(), values, answers)
    }

    /// [`get`](Self::get) of each of `indexes`, with their cache misses overlapped.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn get_batch(&self, indexes: &[usize], answers: &mut [Option<u64>]) -> Result<(), Error> {
        self.get_batch_on(Cpu::best(), indexes, answers)
    }

    /// Every value, in order.
    ///
    /// ```
    /// let sorted: rankselect::EliasFano = [25, 4000, 10, 25].into_iter().collect();
    /// assert!(sorted.iter().eq([10, 25, 25, 4000]));
    /// assert_eq!(Vec::from_iter(&sorted), [10, 25, 25, 4000]);
    /// ```
    pub fn iter(&self) -> EliasFanoIter<'_> {
        self.into_iter()
    }

    /// The value at `index`, whose one lies at `position`.
    #[inline(always)]
    fn join(&self, position: usize, index: usize) -> Option<u64> {
        let bucket = position.wrapping_sub(index) as u64;
        Some(bucket.wrapping_shl(self.low.width()) | self.low.get(index)?)
    }
}

/// Sorts the values, and keeps repeats. It holds them all unpacked, which [`EliasFanoBuilder`] does
/// not. Like a `Vec`, it does not return if memory runs out, or past its capacity of 2⁴³ bits a part.
impl FromIterator<u64> for EliasFano {
    fn from_iter<I: IntoIterator<Item = u64>>(values: I) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_unstable();
        Self::new(&values).expect("sorted values are refused only for want of memory")
    }
}

impl Archivable for EliasFano {
    const KIND: &'static str = "rankselect::EliasFano";

    fn check(&self) -> Result<(), &'static str> {
        self.high.check()?;
        self.low.check()?;
        let fits = self.high.count_ones() == self.low.len()
            && self.low.width() < 64
            && self.strides.len() == self.high.count_zeros().div_ceil(STRIDE) + 1;
        fits.then_some(())
            .ok_or("the parts of an Elias-Fano sequence do not match")
    }
}
