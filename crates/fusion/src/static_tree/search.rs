//! The descent, alone and in batches. Only a damaged archive makes a step give `None`.
//!
//! With AVX-512 a step compares a block's keys directly (`vector.rs`). Other CPUs choose one of its
//! two nodes, and search that node's sketches.

use std::sync::atomic::{Ordering, compiler_fence};

use cpu::{Cpu, Path, prefetch};

use super::{BLOCK_FANOUT, BLOCK_KEYS, StaticTree, vector};
use crate::{Error, NODE_KEYS};

/// Queries that go down together: enough to keep the memory system's misses all in flight.
const GROUP: usize = 64;

/// A kind of query: the value to go down with, and what to make of the leaf that it reaches.
pub(super) trait Question {
    type Answer: Default;

    /// The value to go down with, or `None` if it would be past the greatest.
    #[inline(always)]
    fn target(x: u64) -> Option<u64> {
        Some(x)
    }

    /// The answer for a query that has no target.
    fn at_end(_: &StaticTree) -> Self::Answer {
        Self::Answer::default()
    }

    fn answer(tree: &StaticTree, cpu: Cpu, leaf: usize, target: u64) -> Self::Answer;
}

pub(super) struct Rank;
pub(super) struct Predecessor;
pub(super) struct Successor;

impl Question for Rank {
    type Answer = usize;

    #[inline(always)]
    fn answer(tree: &StaticTree, cpu: Cpu, leaf: usize, x: u64) -> usize {
        let rank = tree.rank_in_block(cpu, leaf, x);
        rank.map_or(0, |rank| (leaf * BLOCK_KEYS + rank).min(tree.len))
    }
}

impl Question for Predecessor {
    type Answer = Option<u64>;

    #[inline(always)]
    fn target(x: u64) -> Option<u64> {
        x.checked_add(1)
    }

    #[cold]
    fn at_end(tree: &StaticTree) -> Option<u64> {
        tree.as_slice().last().copied()
    }

    #[inline(always)]
    fn answer(tree: &StaticTree, cpu: Cpu, leaf: usize, above: u64) -> Option<u64> {
        // The search enters a leaf other than the first only if its least key is below the target.
        let place = tree.rank_in_block(cpu, leaf, above)?.checked_sub(1)?;
        tree.blocks.get(leaf)?.as_flattened().get(place).copied()
    }
}

impl Question for Successor {
    type Answer = Option<u64>;

    #[inline(always)]
    fn answer(tree: &StaticTree, cpu: Cpu, leaf: usize, x: u64) -> Option<u64> {
        let rank = tree.rank_in_block(cpu, leaf, x)?;
        tree.get(leaf * BLOCK_KEYS + rank)
    }
}

impl StaticTree {
    #[inline(always)]
    pub(super) fn ask<Q: Question>(&self, cpu: Cpu, x: u64) -> Q::Answer {
        let Some(x) = Q::target(x) else {
            return Q::at_end(self);
        };
        cpu.run(
            #[inline(always)]
            move |cpu| {
                let mut block = self.root();
                for &offset in self.child_offsets.iter() {
                    match self.child(cpu, block, offset, x) {
                        Some(child) => block = child,
                        None => return Q::Answer::default(),
                    }
                }
                Q::answer(self, cpu, block, x)
            },
        )
    }

    /// Takes each group down level by level, so that a block has the whole group's time to arrive.
    pub(super) fn ask_batch<Q: Question>(
        &self,
        cpu: Cpu,
        queries: &[u64],
        answers: &mut [Q::Answer],
    ) -> Result<(), Error> {
        if queries.len() != answers.len() {
            return Err(Error::LengthMismatch {
                expected: queries.len(),
                found: answers.len(),
            });
        }
        cpu.run(
            #[inline(always)]
            |cpu| {
                for (queries, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
                    let mut blocks = [self.root(); GROUP];
                    for &offset in self.child_offsets.iter() {
                        for (&x, block) in queries.iter().zip(&mut blocks) {
                            let target = Q::target(x).unwrap_or(0);
                            *block = self.child(cpu, *block, offset, target).unwrap_or(0);
                            self.prefetch(cpu, *block);
                        }
                    }
                    for ((&x, answer), &leaf) in queries.iter().zip(answers).zip(&blocks) {
                        *answer = match Q::target(x) {
                            Some(target) => Q::answer(self, cpu, leaf, target),
                            None => Q::at_end(self),
                        };
                    }
                }
            },
        );
        Ok(())
    }

    #[inline(always)]
    fn root(&self) -> usize {
        self.blocks.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn child(&self, cpu: Cpu, block: usize, offset: u64, x: u64) -> Option<usize> {
        let rank = self.rank_in_block(cpu, block, x)?;
        let first = (block * BLOCK_FANOUT).wrapping_sub(offset as usize);
        Some(first.wrapping_add(rank))
    }

    #[inline(always)]
    fn rank_in_block(&self, cpu: Cpu, index: usize, x: u64) -> Option<usize> {
        let block = self.blocks.get(index)?;
        if let Some(rank) = vector::rank(cpu, block, x) {
            return Some(rank);
        }
        // Which of the other two lines to read is known only once the first has arrived. The fence
        // keeps the compiler from moving the prefetches after that read.
        self.prefetch(cpu, index);
        compiler_fence(Ordering::SeqCst);
        let half = usize::from(block[0][NODE_KEYS - 1] < x);
        let key = |i| block[half][i % NODE_KEYS];
        Some(half * NODE_KEYS + self.sketches.get(index)?[half].rank(cpu, NODE_KEYS, x, key))
    }

    #[inline(always)]
    fn prefetch(&self, cpu: Cpu, index: usize) {
        let first = index.wrapping_mul(2);
        prefetch(self.blocks.as_flattened(), first);
        prefetch(self.blocks.as_flattened(), first + 1);
        if cpu.path() < Path::Avx512 {
            prefetch(&self.sketches, index);
        }
    }
}
