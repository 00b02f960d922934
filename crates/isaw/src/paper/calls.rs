//! Counts calls of the primitives, so that tests can bound them. Outside tests it compiles to nothing.

#[derive(Clone, Copy)]
pub(super) enum Call {
    Rank,
    Select,
    RangeMinimum,
    FusionTree,
    /// A fusion tree asks for a key, which costs a `Select`.
    KeyRead,
    /// A query of Lemma 2, which costs a `Rank` and up to two of `Select`.
    FixedLength,
}

#[cfg(test)]
thread_local! {
    /// This thread's calls, indexed by [`Call`].
    pub(super) static COUNTS: std::cell::RefCell<[usize; 6]> = Default::default();
}

#[inline(always)]
pub(super) fn count(_call: Call) {
    #[cfg(test)]
    COUNTS.with_borrow_mut(|counts| counts[_call as usize] += 1);
}
