//! Splitting sorted values into their high and low parts.

use super::crowds::{CROWDED, Crowds};
use super::run::Run;
use super::{EliasFano, STRIDE};
use crate::error::{Error, expect_len, within_limit};
use crate::packed_ints::low_mask;
use crate::{BitVectorBuilder, PackedIntsBuilder};

/// Collects the values of an [`EliasFano`] one by one, in the memory of the result.
///
/// Only the directory of crowded buckets, if there are any, needs working space.
///
/// ```
/// use rankselect::EliasFanoBuilder;
///
/// let mut builder = EliasFanoBuilder::new(1000, 999 * 999)?;
/// for root in 0..1000 {
///     builder.push(root * root)?;
/// }
/// assert_eq!(builder.build()?.predecessor(50), Some(49));
/// # Ok::<(), rankselect::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EliasFanoBuilder {
    len: usize,
    max: u64,
    last: u64,
    low_width: u32,
    /// The values so far in the bucket of `last`.
    in_bucket: usize,
    /// Each crowded bucket, and the index of its first value.
    crowded: Vec<(usize, usize)>,
    high: BitVectorBuilder,
    low: PackedIntsBuilder,
}

impl EliasFanoBuilder {
    /// A builder for exactly `len` values, none above `max`.
    ///
    /// # Errors
    /// [`Error::TooLong`] if either part would pass 2⁴³ bits, or [`Error::OutOfMemory`].
    pub fn new(len: usize, max: u64) -> Result<Self, Error> {
        let low_width = (max / len.max(1) as u64).max(1).ilog2();
        let buckets = usize::try_from(max >> low_width).ok();
        let high_len =
            within_limit(buckets.and_then(|last| last.checked_add(len)?.checked_add(1)))?;
        Ok(Self {
            len,
            max,
            last: 0,
            low_width,
            in_bucket: 0,
            crowded: Vec::new(),
            low: PackedIntsBuilder::with_capacity(low_width, len)?,
            high: BitVectorBuilder::zeroed(high_len)?,
        })
    }

    /// Appends a value. One that is refused leaves the builder as it was.
    ///
    /// # Errors
    /// [`Error::Unsorted`] if it is less than the last, [`Error::TooLarge`] if it is above the
    /// maximum, or [`Error::LengthMismatch`] if all the values are already there.
    #[inline]
    pub fn push(&mut self, value: u64) -> Result<(), Error> {
        let (index, max) = (self.low.len(), self.max);
        expect_len(self.len, self.len.max(index + 1))?;
        if value < self.last {
            return Err(Error::Unsorted { index });
        }
        if value > max {
            return Err(Error::TooLarge { value, max });
        }
        let bucket = (value >> self.low_width) as usize;
        let same_bucket = (value ^ self.last) >> self.low_width == 0;
        self.in_bucket = self.in_bucket * usize::from(same_bucket) + 1;
        if self.in_bucket == CROWDED {
            self.crowded.push((bucket, index + 1 - CROWDED));
        }
        self.last = value;
        self.high.set(bucket + index, true)?;
        self.low.push(value & low_mask(self.low_width))
    }

    /// Freezes the values.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] if there are fewer than were declared.
    pub fn build(self) -> Result<EliasFano, Error> {
        expect_len(self.len, self.low.len())?;
        let high = self.high.build();
        let low = self.low.build();
        let through = |bucket| high.select0(bucket).map_or(self.len, |end| end - bucket);
        let before = |stride: usize| through(stride * STRIDE - 1) as u64;
        let later = (1..=high.count_zeros().div_ceil(STRIDE)).map(before);
        let strides: Vec<u64> = [0].into_iter().chain(later).collect();
        let with_values = |(bucket, start)| {
            let len = through(bucket) - start;
            (bucket, Run { start, len })
        };
        let crowded: Vec<_> = self.crowded.into_iter().map(with_values).collect();
        Ok(EliasFano {
            crowds: Crowds::new(&crowded, strides.len(), &low),
            strides: strides.into(),
            high,
            low,
        })
    }
}
