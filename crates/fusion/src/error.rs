//! Why a structure could not be built, and the checks that the builders share.

/// Why a structure could not be built or a batch answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A key is not greater than the one before it.
    #[error("keys must strictly increase, but key {index} is not above the one before it")]
    #[non_exhaustive]
    NotIncreasing {
        /// The index of the first such key.
        index: usize,
    },
    /// A node or a forest's tree cannot hold so many keys.
    #[error("{len} keys, but at most {limit} fit")]
    #[non_exhaustive]
    TooManyKeys {
        /// The number of keys given or declared.
        len: usize,
        /// The most that fit.
        limit: usize,
    },
    /// There is no memory for the trees that a forest was told to expect.
    #[error("not enough memory for so many trees")]
    OutOfMemory,
    /// A batch needs one place in `answers` for each query.
    #[error("{expected} queries, but room for {found} answers")]
    #[non_exhaustive]
    LengthMismatch {
        /// The number of queries.
        expected: usize,
        /// The number of answers.
        found: usize,
    },
}

#[inline]
pub(crate) fn check_increasing(keys: &[u64]) -> Result<(), Error> {
    match keys.windows(2).position(|pair| pair[0] >= pair[1]) {
        Some(before) => Err(Error::NotIncreasing { index: before + 1 }),
        None => Ok(()),
    }
}

#[inline]
pub(crate) fn check_count(len: usize, limit: usize) -> Result<(), Error> {
    if len > limit {
        return Err(Error::TooManyKeys { len, limit });
    }
    Ok(())
}

/// An empty vector with room for `trees` times `stride` items, and `extra` more.
pub(crate) fn reserve<T>(trees: usize, stride: usize, extra: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    let wanted = trees.saturating_mul(stride).saturating_add(extra);
    match items.try_reserve_exact(wanted) {
        Ok(()) => Ok(items),
        Err(_) => Err(Error::OutOfMemory),
    }
}
