//! Ways to point at some of the ranges that a batch works on together.

/// The most ranges in a chunk. A byte numbers them, and the cache lines that they prefetch fit in
/// the first-level cache.
pub(super) const CHUNK: usize = 256;

/// Where a range, and so its answer, stands in its chunk.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Place(u8);

impl Place {
    #[inline(always)]
    pub(super) fn new(index: usize) -> Self {
        debug_assert!(index < CHUNK);
        Self(index as u8)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

/// A set of indexes below `CHUNK`: index i is bit i % 64 of word i / 64.
///
/// Making the set and then visiting it takes the place of an `if` in a loop, which the CPU would
/// mispredict for every other range.
#[derive(Clone, Copy)]
pub(super) struct Subset([u64; CHUNK / 64]);

impl Subset {
    /// The indexes of the items that pass `test`.
    #[inline(always)]
    pub(super) fn of<T>(items: &[T], test: impl Fn(&T) -> bool) -> Self {
        debug_assert!(items.len() <= CHUNK);
        let mut words = [0; CHUNK / 64];
        for (word, items) in words.iter_mut().zip(items.chunks(64)) {
            for (bit, item) in items.iter().enumerate() {
                *word |= u64::from(test(item)) << bit;
            }
        }
        Self(words)
    }

    /// The other indexes below `len`. All of this set's are below it.
    #[inline(always)]
    pub(super) fn complement(mut self, len: usize) -> Self {
        for (i, word) in self.0.iter_mut().enumerate() {
            let bits_past_len = (64 * i + 64).saturating_sub(len);
            let below_len = u64::MAX.unbounded_shr(bits_past_len as u32);
            debug_assert_eq!(*word & !below_len, 0);
            *word ^= below_len;
        }
        self
    }

    /// Calls `visit(rank, index)` for each index in order, and gives their number. An index's rank
    /// is the number of those before it, so it is never above the index.
    #[inline(always)]
    pub(super) fn for_each(self, mut visit: impl FnMut(usize, usize)) -> usize {
        let mut rank = 0;
        for (i, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                let index = 64 * i + word.trailing_zeros() as usize;
                // The remainders change nothing, but spare `visit` its bounds checks.
                visit(rank % CHUNK, index % CHUNK);
                rank += 1;
                // Clears the lowest set bit.
                word &= word - 1;
            }
        }
        rank
    }
}
