//! Loops that overlap the cache misses of many queries. Each runs on the CPU path that it is given.

use cpu::Cpu;

use crate::error::{Error, expect_len};

/// How many queries usually lie between the prefetch of a line and its use.
pub(crate) const AHEAD: usize = 32;
/// How many queries lie between two stages.
const GAP: usize = 16;

/// Answers each query `DISTANCE` queries after `prefetch` has seen it.
#[inline(always)]
pub(crate) fn prefetched<const DISTANCE: usize, Q: Copy, A>(
    cpu: Cpu,
    queries: &[Q],
    answers: &mut [A],
    prefetch: impl Fn(Q),
    answer: impl Fn(Cpu, Q) -> A,
) -> Result<(), Error> {
    expect_len(queries.len(), answers.len())?;
    cpu.run(
        #[inline(always)]
        move |cpu| {
            let (first, later) = queries.split_at(queries.len().min(DISTANCE));
            for &query in first {
                prefetch(query);
            }
            for (index, (&query, slot)) in queries.iter().zip(answers).enumerate() {
                if let Some(&later) = later.get(index) {
                    prefetch(later);
                }
                *slot = answer(cpu, query);
            }
        },
    );
    Ok(())
}

/// Takes each query through three stages. The first two prefetch what the next one reads.
#[inline(always)]
pub(crate) fn staged<Q: Copy, F: Copy + Default, S: Copy + Default, A>(
    cpu: Cpu,
    queries: &[Q],
    answers: &mut [A],
    first: impl Fn(Cpu, Q) -> F,
    second: impl Fn(Cpu, Q, F) -> S,
    third: impl Fn(Cpu, Q, S) -> A,
) -> Result<(), Error> {
    expect_len(queries.len(), answers.len())?;
    cpu.run(
        #[inline(always)]
        move |cpu| {
            let mut after_first = [F::default(); GAP];
            let mut after_second = [S::default(); GAP];
            for step in 0..queries.len() + 2 * GAP {
                let slot = step % GAP;
                // Until a stage has work, its index wraps to one that is out of bounds.
                let oldest = step.wrapping_sub(2 * GAP);
                if let Some((&query, answer)) = queries.get(oldest).zip(answers.get_mut(oldest)) {
                    *answer = third(cpu, query, after_second[slot]);
                }
                if let Some(&query) = queries.get(step.wrapping_sub(GAP)) {
                    after_second[slot] = second(cpu, query, after_first[slot]);
                }
                if let Some(&query) = queries.get(step) {
                    after_first[slot] = first(cpu, query);
                }
            }
        },
    );
    Ok(())
}
