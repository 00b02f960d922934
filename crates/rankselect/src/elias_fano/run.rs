//! A stretch of neighbouring values, which a search narrows step by step.

/// The `len` values from index `start` on.
///
/// Both numbers may come from a damaged file, so sums wrap, and an index is checked where it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) start: usize,
    pub(super) len: usize,
}

impl Run {
    /// The index of the value that has `offset` values of the run before it.
    #[inline(always)]
    pub(super) fn index(self, offset: usize) -> usize {
        debug_assert!(offset <= self.len);
        self.start.wrapping_add(offset)
    }

    /// The index after the last value.
    #[inline(always)]
    pub(super) fn end(self) -> usize {
        self.index(self.len)
    }
}
