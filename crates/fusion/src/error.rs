//! Why a structure could not be built, and the checks that the builders share.

/// Why a structure could not be built or a batch answered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A key is not greater than the one before it.
    #[error("keys must strictly increase, but key {position} is not above the one before it")]
    #[non_exhaustive]
    NotIncreasing {
        /// The position of the first such key.
        position: usize,
    },
    /// A node or a forest's tree cannot hold so many keys.
    #[error("{found} keys, but at most {limit} fit")]
    #[non_exhaustive]
    TooManyKeys {
        /// The number of keys given or declared.
        found: usize,
        /// The most that fit.
        limit: usize,
    },
    /// There is no memory for the trees that a forest was told to expect.
    #[error("not enough memory for {trees} trees")]
    #[non_exhaustive]
    OutOfMemory {
        /// The number of trees asked for.
        trees: usize,
    },
    /// A batch needs one place in `answers` for each query.
    #[error("{queries} queries, but room for {answers} answers")]
    #[non_exhaustive]
    BatchLengths {
        /// The number of queries.
        queries: usize,
        /// The number of answers.
        answers: usize,
    },
}

#[inline]
pub(crate) fn check_increasing(keys: &[u64]) -> Result<(), Error> {
    match keys.windows(2).position(|pair| pair[0] >= pair[1]) {
        Some(before) => Err(Error::NotIncreasing {
            position: before + 1,
        }),
        None => Ok(()),
    }
}

#[inline]
pub(crate) fn check_count(found: usize, limit: usize) -> Result<(), Error> {
    if found > limit {
        return Err(Error::TooManyKeys { found, limit });
    }
    Ok(())
}

/// An empty vector with room for `trees` times `stride` items, and `extra` more.
pub(crate) fn reserve<T>(trees: usize, stride: usize, extra: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    let wanted = trees.saturating_mul(stride).saturating_add(extra);
    match items.try_reserve_exact(wanted) {
        Ok(()) => Ok(items),
        Err(_) => Err(Error::OutOfMemory { trees }),
    }
}
