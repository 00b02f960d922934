//! Queries on a given CPU path. The tables may come from a damaged file, so sums wrap.

use cpu::Cpu;

use super::EliasFano;
use super::cut::Cut;
use crate::{Error, batch};

/// A question that a [`Cut`] answers.
pub(super) trait Search {
    type Answer;

    /// The limit to cut at, or `None` to cut before all values.
    #[inline(always)]
    fn limit(value: u64) -> Option<u64> {
        value.checked_sub(1)
    }

    fn answer(values: &EliasFano, cpu: Cpu, cut: Cut) -> Self::Answer;
}

pub(super) struct Rank;
pub(super) struct Predecessor;
pub(super) struct IndexedPredecessor;
pub(super) struct Successor;

impl Search for Rank {
    type Answer = usize;

    #[inline(always)]
    fn answer(_: &EliasFano, _: Cpu, cut: Cut) -> usize {
        cut.index
    }
}

impl Search for Predecessor {
    type Answer = Option<u64>;

    #[inline(always)]
    fn limit(value: u64) -> Option<u64> {
        Some(value)
    }

    #[inline(always)]
    fn answer(_: &EliasFano, _: Cpu, cut: Cut) -> Option<u64> {
        cut.previous
    }
}

impl Search for IndexedPredecessor {
    type Answer = Option<(usize, u64)>;

    #[inline(always)]
    fn limit(value: u64) -> Option<u64> {
        Some(value)
    }

    #[inline(always)]
    fn answer(values: &EliasFano, _: Cpu, cut: Cut) -> Option<(usize, u64)> {
        // The caller will index its own tables with this, so even a wrong one must be in range.
        let index = cut
            .index
            .checked_sub(1)
            .filter(|&index| index < values.len());
        index.zip(cut.previous)
    }
}

impl Search for Successor {
    type Answer = Option<u64>;

    #[inline(always)]
    fn answer(values: &EliasFano, cpu: Cpu, cut: Cut) -> Option<u64> {
        let position = values.high.successor_on::<true>(cpu, cut.position)?;
        values.join(position, cut.index)
    }
}

impl EliasFano {
    #[inline(always)]
    pub(super) fn get_on(&self, cpu: Cpu, index: usize) -> Option<u64> {
        self.join(self.high.select_on::<true>(cpu, index)?, index)
    }

    #[inline(always)]
    pub(super) fn get_batch_on(
        &self,
        cpu: Cpu,
        indexes: &[usize],
        answers: &mut [Option<u64>],
    ) -> Result<(), Error> {
        batch::staged(
            cpu,
            indexes,
            answers,
            #[inline(always)]
            |cpu, index| self.high.start_select::<true>(cpu, index),
            #[inline(always)]
            |cpu, index, group| {
                self.low.prefetch(index);
                self.high.select_in_group::<true>(cpu, group?)
            },
            #[inline(always)]
            |_, index, position| self.join(position?, index),
        )
    }

    #[inline(always)]
    pub(super) fn ask<S: Search>(&self, cpu: Cpu, value: u64) -> S::Answer {
        let Some(limit) = S::limit(value) else {
            return S::answer(self, cpu, Cut::default());
        };
        if let Some(cut) = self.cut_by_guess(cpu, limit) {
            return S::answer(self, cpu, cut);
        }
        std::hint::cold_path();
        self.ask_by_search::<S>(cpu, limit)
    }

    /// Out of line, so that the short way does not pay for the long way's registers and stack.
    #[inline(never)]
    fn ask_by_search<S: Search>(&self, cpu: Cpu, limit: u64) -> S::Answer {
        cpu.run(
            #[inline(always)]
            move |cpu| {
                S::answer(
                    self,
                    cpu,
                    self.cut_by_search(cpu, limit).unwrap_or_default(),
                )
            },
        )
    }

    #[inline(always)]
    pub(super) fn ask_batch<S: Search>(
        &self,
        cpu: Cpu,
        values: &[u64],
        answers: &mut [S::Answer],
    ) -> Result<(), Error> {
        batch::prefetched::<{ batch::AHEAD }, _, _>(
            cpu,
            values,
            answers,
            #[inline(always)]
            |value| self.prefetch_cut(value),
            #[inline(always)]
            |cpu, value| self.ask::<S>(cpu, value),
        )
    }
}
