//! Loops that overlap the cache misses of many queries.

use crate::error::{Error, expect_len};

/// How many queries lie between the prefetch of a line and its use.
const AHEAD: usize = 32;

/// Answers each query some time after `prefetch` has seen it.
#[inline(always)]
pub(crate) fn prefetched<Q: Copy, A>(
    queries: &[Q],
    answers: &mut [A],
    prefetch: impl Fn(Q),
    answer: impl Fn(Q) -> A,
) -> Result<(), Error> {
    expect_len(queries.len(), answers.len())?;
    let (first, later) = queries.split_at(queries.len().min(AHEAD));
    for &query in first {
        prefetch(query);
    }
    for (index, (&query, slot)) in queries.iter().zip(answers).enumerate() {
        if let Some(&later) = later.get(index) {
            prefetch(later);
        }
        *slot = answer(query);
    }
    Ok(())
}

/// Takes each query through three stages. The first two prefetch what the next one reads.
#[inline(always)]
pub(crate) fn staged<Q: Copy, F: Copy + Default, S: Copy + Default, A>(
    queries: &[Q],
    answers: &mut [A],
    first: impl Fn(Q) -> F,
    second: impl Fn(Q, F) -> S,
    third: impl Fn(Q, S) -> A,
) -> Result<(), Error> {
    const GAP: usize = 16;
    expect_len(queries.len(), answers.len())?;
    let mut after_first = [F::default(); GAP];
    let mut after_second = [S::default(); GAP];
    for step in 0..queries.len() + 2 * GAP {
        let slot = step % GAP;
        // Until a stage has work, its index wraps to one that is out of bounds.
        let oldest = step.wrapping_sub(2 * GAP);
        if let (Some(&query), Some(answer)) = (queries.get(oldest), answers.get_mut(oldest)) {
            *answer = third(query, after_second[slot]);
        }
        if let Some(&query) = queries.get(step.wrapping_sub(GAP)) {
            after_second[slot] = second(query, after_first[slot]);
        }
        if let Some(&query) = queries.get(step) {
            after_first[slot] = first(query);
        }
    }
    Ok(())
}
