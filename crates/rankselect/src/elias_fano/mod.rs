//! Sorted integers in Elias–Fano form.

mod builder;
mod search;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::Archivable;

pub use builder::EliasFanoBuilder;

use crate::{BitVector, Error, PackedInts, batch};

/// A fixed, sorted sequence of integers, which may repeat, in close to the least possible space.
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
}

impl EliasFano {
    /// Encodes `values`. [`EliasFanoBuilder`] takes them one by one.
    ///
    /// # Errors
    /// [`Error::Unsorted`] if a value is less than the one before it.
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
        self.high.size_in_bytes() + self.low.size_in_bytes()
    }

    /// The value at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.get_on(cpu, index),
        )
    }

    /// The number of values less than `value`, which is the index of its successor.
    #[inline]
    pub fn rank(&self, value: u64) -> usize {
        Cpu::best().run(
            #[inline(always)]
            move |cpu| self.rank_on(cpu, value).unwrap_or(self.len()),
        )
    }

    /// The greatest value that is at most `value`.
    #[inline]
    pub fn predecessor(&self, value: u64) -> Option<u64> {
        let at_most = value
            .checked_add(1)
            .map_or(self.len(), |above| self.rank(above));
        self.get(at_most.checked_sub(1)?)
    }

    /// The least value that is at least `value`.
    #[inline]
    pub fn successor(&self, value: u64) -> Option<u64> {
        self.get(self.rank(value))
    }

    /// [`predecessor`](Self::predecessor) of each of `values`.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if the slices differ in length.
    pub fn predecessor_batch(
        &self,
        values: &[u64],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        batch::prefetched(values, answers, |_| (), |value| self.predecessor(value))
    }

    /// Every value, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = u64> + Clone {
        let ones = self.high.ones().enumerate();
        ones.map(|(index, position)| self.join(position, index).unwrap_or(0))
    }
}

impl Archivable for EliasFano {
    const KIND: &'static str = "rankselect::EliasFano";

    fn check(&self) -> Result<(), &'static str> {
        self.high.check()?;
        self.low.check()?;
        let fits = self.high.count_ones() == self.low.len() && self.low.width() < 64;
        fits.then_some(())
            .ok_or("the two parts of an Elias-Fano sequence do not match")
    }
}
