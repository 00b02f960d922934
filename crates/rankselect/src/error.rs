/// Why a structure could not be built, or a batch could not be answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The structure would pass the limit on its size.
    #[error("too long: a structure holds at most 2^43 bits")]
    TooLong,
    /// The system refused the memory for the length that was asked.
    #[error("not enough memory")]
    OutOfMemory,
    /// A position lies past the end.
    #[error("position {position} is out of bounds for a length of {len}")]
    #[non_exhaustive]
    OutOfBounds {
        /// The position that was given.
        position: usize,
        /// The length that it had to be below.
        len: usize,
    },
    /// More bits were asked of a word than it has.
    #[error("a width of {width} bits is more than 64")]
    #[non_exhaustive]
    TooWide {
        /// The width that was given.
        width: u32,
    },
    /// A value does not fit the width or the maximum that was declared.
    #[error("the value {value} is above the maximum, {max}")]
    #[non_exhaustive]
    TooLarge {
        /// The value that was given.
        value: u64,
        /// The greatest value that fits.
        max: u64,
    },
    /// A sequence that must be sorted is not.
    #[error("the value at index {index} is less than the one before it")]
    #[non_exhaustive]
    Unsorted {
        /// The index of the first value out of order.
        index: usize,
    },
    /// There are too few or too many items: words for a length, values for a builder, or answers
    /// for a batch of queries.
    #[error("expected {expected} items, but got {found}")]
    #[non_exhaustive]
    LengthMismatch {
        /// How many there had to be.
        expected: usize,
        /// How many there were.
        found: usize,
    },
}

/// The most bits in one structure. It lets a select sample name a superblock in 28 bits.
const MAX_BITS: u64 = 1 << 43;

/// A count of bits, if it neither overflowed nor passes the limit.
pub(crate) fn within_limit(bits: Option<usize>) -> Result<usize, Error> {
    // A 32-bit target must also have room to add the counters and the padding.
    let limit = MAX_BITS.min(usize::MAX as u64 / 8 * 7);
    bits.filter(|&bits| bits as u64 <= limit)
        .ok_or(Error::TooLong)
}

pub(crate) fn expect_len(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found {
        Ok(())
    } else {
        Err(Error::LengthMismatch { expected, found })
    }
}
