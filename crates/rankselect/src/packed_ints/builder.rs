//! Writing the integers into their words.

use storage::Buffer;

use super::{PackedInts, check_size, low_mask, words_for};
use crate::Error;

/// Collects the values of a [`PackedInts`], in order or at random.
///
/// If the final length is known at the start, building needs no more memory than the result.
///
/// ```
/// use rankselect::PackedIntsBuilder;
///
/// let mut builder = PackedIntsBuilder::zeroed(4, 2)?;
/// builder.set(1, 15)?;
/// builder.push(7)?;
/// assert!(builder.push(16).is_err());
/// assert!(builder.build().iter().eq([0, 15, 7]));
/// # Ok::<(), rankselect::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PackedIntsBuilder {
    len: usize,
    width: u32,
    /// At least `words_for(width, len)` words, with zeros after the values.
    words: Buffer<u64>,
}

impl PackedIntsBuilder {
    /// An empty builder for values of `width` bits, which grows as a `Vec` does.
    ///
    /// # Errors
    /// [`Error::TooWide`] if `width` is more than 64.
    pub fn new(width: u32) -> Result<Self, Error> {
        Self::with_capacity(width, 0)
    }

    /// An empty builder with room for `capacity` values of `width` bits.
    ///
    /// # Errors
    /// [`Error::TooWide`] if `width` is more than 64, [`Error::TooLong`] past 2⁴³ bits, or
    /// [`Error::OutOfMemory`].
    pub fn with_capacity(width: u32, capacity: usize) -> Result<Self, Error> {
        check_size(width, capacity)?;
        let words = Buffer::try_zeroed(words_for(width, capacity));
        Ok(Self {
            len: 0,
            width,
            words: words.map_err(|_| Error::OutOfMemory)?,
        })
    }

    /// A builder that holds `len` zeros of `width` bits, for [`set`](Self::set) to change.
    ///
    /// # Errors
    /// As [`with_capacity`](Self::with_capacity).
    pub fn zeroed(width: u32, len: usize) -> Result<Self, Error> {
        Self::with_capacity(width, len).map(|empty| Self { len, ..empty })
    }

    /// Holds `values`, which all fit `width`.
    pub(super) fn holding(values: &[u64], width: u32) -> Self {
        let len = values.len();
        let words = Buffer::zeroed(words_for(width, len));
        let mut builder = Self { len, width, words };
        for (index, &value) in values.iter().enumerate() {
            builder.write(index, value);
        }
        builder
    }

    /// The number of values so far.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values yet.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends a value.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if it does not fit the width.
    #[inline]
    pub fn push(&mut self, value: u64) -> Result<(), Error> {
        self.check_value(value)?;
        if words_for(self.width, self.len + 1) > self.words.len() {
            std::hint::cold_path();
            self.words.resize(2 * self.words.len());
        }
        self.write(self.len, value);
        self.len += 1;
        Ok(())
    }

    /// Changes a value that is already there.
    ///
    /// # Errors
    /// [`Error::OutOfBounds`] unless `index` is below [`len`](Self::len), or [`Error::TooLarge`]
    /// if `value` does not fit the width.
    #[inline]
    pub fn set(&mut self, index: usize, value: u64) -> Result<(), Error> {
        if index >= self.len {
            let (position, len) = (index, self.len);
            return Err(Error::OutOfBounds { position, len });
        }
        self.check_value(value)?;
        self.write(index, value);
        Ok(())
    }

    /// Freezes the values.
    pub fn build(mut self) -> PackedInts {
        self.words.resize(words_for(self.width, self.len));
        PackedInts {
            len: self.len,
            width: self.width,
            words: self.words.into(),
        }
    }

    #[inline]
    fn check_value(&self, value: u64) -> Result<(), Error> {
        match low_mask(self.width) {
            max if value > max => Err(Error::TooLarge { value, max }),
            _ => Ok(()),
        }
    }

    #[inline]
    fn write(&mut self, index: usize, value: u64) {
        let bit = index * self.width as usize;
        let (shift, mask) = (bit % 64, low_mask(self.width));
        let pair = &mut self.words[bit / 64..][..2];
        pair[0] = pair[0] & !(mask << shift) | value << shift;
        pair[1] = pair[1] & !(mask >> 1 >> (63 - shift)) | value >> 1 >> (63 - shift);
    }
}
