//! The public type.

mod query;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::{Archivable, Le, Table};

use crate::locator::Locator;
use crate::lows::Lows;
use crate::walk::{LINE_BYTES, Walk};

/// Finds the leftmost minimum of any range of a sequence, in constant time, without the sequence.
///
/// - **Space.** At most 2 bits a value for the shape of the values' Cartesian tree, and a directory
///   of about 14% of that. The total is under 2.35 bits a value up to 2³² values, plus under 1 KiB.
/// - **Query.** A bounded number of steps whatever the values. It reads at most two cache lines of
///   the shape, and allocates nothing.
/// - **Build.** One pass, in linear time. It holds only the values that no later one has undercut
///   yet: a few dozen of random values, but all of an ascending or constant sequence.
///
/// Clones share their tables.
///
/// ```
/// use rmq::{Archivable, Rmq};
///
/// let rmq = Rmq::new(["pear", "fig", "plum", "apple", "kiwi"]);
/// assert_eq!(rmq.argmin(0..3), Some(1));
///
/// let copy = Rmq::from_bytes(&rmq.to_bytes()?)?;
/// assert_eq!(copy.argmin(2..5), Some(3));
/// # Ok::<(), rmq::ArchiveError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub struct Rmq {
    #[rkyv(with = Le)]
    len: usize,
    walk: Table<u8>,
    locator: Locator,
    lows: Lows,
}

impl Rmq {
    /// Reads `values` once. For range maxima, wrap each in [`Reverse`](std::cmp::Reverse).
    ///
    /// Numbers build faster by value (`slice.iter().copied()`) than by reference. Like a `Vec`, it
    /// does not return if memory runs out, or past its capacity of 2⁴⁴ values.
    pub fn new<T: Ord>(values: impl IntoIterator<Item = T>) -> Self {
        Self::from_walk(Cpu::best(), Walk::new(values.into_iter(), T::lt))
    }

    /// As [`new`](Self::new), in the order that `compare` gives.
    ///
    /// If that is not a total order, an answer is still some index of its range.
    ///
    /// ```
    /// let rmq = rmq::Rmq::new_by([0.5, -1.25, 3.0], f64::total_cmp);
    /// assert_eq!(rmq.argmin(0..3), Some(1));
    /// ```
    pub fn new_by<T>(
        values: impl IntoIterator<Item = T>,
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Self {
        let walk = Walk::new(values.into_iter(), |a, b| compare(a, b).is_lt());
        Self::from_walk(Cpu::best(), walk)
    }

    fn from_walk(cpu: Cpu, walk: Walk) -> Self {
        Self {
            len: walk.len(),
            locator: Locator::new(&walk),
            lows: Lows::new(cpu, &walk),
            walk: walk.bytes,
        }
    }

    /// The index of the least value in `range`, and the leftmost of equal ones.
    ///
    /// `None` if the range is empty or ends past [`len`](Self::len). A damaged archive may give
    /// `None` or a wrong index, but never one outside the range.
    #[inline]
    pub fn argmin(&self, range: Range<usize>) -> Option<usize> {
        self.argmin_on(Cpu::best(), range)
    }

    fn argmin_on(&self, cpu: Cpu, Range { start, end }: Range<usize>) -> Option<usize> {
        if start >= end || end > self.len {
            return None;
        }
        cpu.run(
            #[inline(always)]
            move |cpu| {
                let index = self.low(cpu, start, end - 1)?.index();
                (start..end).contains(&index).then_some(index)
            },
        )
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The size of the tables, whether owned or mapped.
    pub fn size_in_bytes(&self) -> usize {
        self.walk.size_in_bytes() + self.locator.size_in_bytes() + self.lows.size_in_bytes()
    }
}

impl<T: Ord> FromIterator<T> for Rmq {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self::new(values)
    }
}

impl Default for Rmq {
    fn default() -> Self {
        Self::new::<()>([])
    }
}

impl fmt::Debug for Rmq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Rmq");
        fields.field("len", &self.len).finish_non_exhaustive()
    }
}

impl Archivable for Rmq {
    const KIND: &'static str = "rmq::Rmq";

    fn check(&self) -> Result<(), &'static str> {
        let lines = self.walk.len() / LINE_BYTES;
        let fits = self.walk.len().is_multiple_of(LINE_BYTES)
            && self.len.div_ceil(8) <= self.walk.len()
            && self.locator.fits(self.len, lines)
            && self.lows.fits(lines);
        fits.then_some(())
            .ok_or("the lengths of its range-minimum tables disagree")
    }
}
