use storage::fallible::Refused;

/// Why a suffix array could not be built or asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text or the alphabet is longer than [`SuffixArray::MAX_LEN`](crate::SuffixArray::MAX_LEN).
    #[error("{len} symbols are more than the {limit} that a suffix array holds")]
    #[non_exhaustive]
    TooLong {
        /// The length that was given.
        len: usize,
        /// The greatest length allowed.
        limit: usize,
    },
    /// The system refused the memory for a table, or for libsais's work.
    #[error("not enough memory")]
    OutOfMemory,
}

#[doc(hidden)]
impl From<Refused> for Error {
    fn from(_: Refused) -> Self {
        Self::OutOfMemory
    }
}
