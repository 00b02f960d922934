/// Why a suffix array could not be built.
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
    /// libsais could not get its working memory.
    #[error("not enough memory to sort the suffixes")]
    OutOfMemory,
}
