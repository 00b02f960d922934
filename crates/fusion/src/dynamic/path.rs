//! The way from the root to a node.

/// A page has at least sixteen children and the root two, so 2³² twigs are under this many boughs.
pub(super) const MAX_BOUGHS: usize = 8;

/// A stack of at most `N` steps that needs no allocation.
#[derive(Clone, Debug)]
pub(super) struct Path<Step, const N: usize> {
    steps: [Step; N],
    len: usize,
}

impl<Step: Copy + Default, const N: usize> Path<Step, N> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self {
            steps: [Step::default(); N],
            len: 0,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// From the root down.
    #[inline(always)]
    pub(super) fn steps(&self) -> &[Step] {
        &self.steps[..self.len]
    }

    #[inline(always)]
    pub(super) fn push(&mut self, step: Step) {
        self.steps[self.len] = step;
        self.len += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Step> {
        self.len = self.len.checked_sub(1)?;
        Some(self.steps[self.len])
    }
}
