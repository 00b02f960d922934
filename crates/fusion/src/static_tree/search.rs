//! The descent, alone and in batches.

use cpu::{Cpu, prefetch};

use super::{StaticTree, vector};
use crate::{Error, FANOUT, NODE_KEYS};

/// Queries that go down together: enough to keep the memory system's misses all in flight.
const GROUP: usize = 64;

impl StaticTree {
    /// The number of keys below `x`.
    #[inline(always)]
    pub(super) fn descend(&self, cpu: Cpu, x: u64) -> usize {
        let mut node = 0;
        for &start in self.inner_starts.iter() {
            node = self.step(cpu, start as usize, node, FANOUT, x);
        }
        self.step(cpu, 0, node, NODE_KEYS, x).min(self.len)
    }

    /// Goes from a `node` of the level at `start` to a node of the next, or to a key.
    #[inline(always)]
    fn step(&self, cpu: Cpu, start: usize, node: usize, fanout: usize, x: u64) -> usize {
        let index = start.wrapping_add(node);
        let Some(keys) = self.nodes.get(index) else {
            return damaged();
        };
        let rank = match vector::rank(cpu, keys, x) {
            Some(rank) => rank,
            None => {
                let Some(sketches) = self.sketches.get(index) else {
                    return damaged();
                };
                // Which keys to read is known only after the sketches arrive.
                prefetch(&self.nodes, index);
                sketches.rank(cpu, NODE_KEYS, x, |i| keys[i % NODE_KEYS])
            }
        };
        node.wrapping_mul(fanout).wrapping_add(rank)
    }

    /// Sets each answer to `finish(query, rank(target(query)))`.
    #[inline(always)]
    pub(super) fn batch<A>(
        &self,
        cpu: Cpu,
        queries: &[u64],
        answers: &mut [A],
        target: impl Fn(u64) -> u64,
        finish: impl Fn(u64, usize) -> A,
    ) -> Result<(), Error> {
        if queries.len() != answers.len() {
            return Err(Error::BatchLengths {
                queries: queries.len(),
                answers: answers.len(),
            });
        }
        cpu.run(
            #[inline(always)]
            |cpu| {
                for (queries, answers) in queries.chunks(GROUP).zip(answers.chunks_mut(GROUP)) {
                    let nodes = self.find_leaves(cpu, queries, &target);
                    for ((&x, answer), node) in queries.iter().zip(answers).zip(nodes) {
                        let rank = self.step(cpu, 0, node, NODE_KEYS, target(x));
                        *answer = finish(x, rank.min(self.len));
                    }
                }
            },
        );
        Ok(())
    }

    /// Takes a group down level by level, so that each node has the whole group's time to arrive.
    #[inline(always)]
    fn find_leaves(
        &self,
        cpu: Cpu,
        queries: &[u64],
        target: impl Fn(u64) -> u64,
    ) -> [usize; GROUP] {
        let mut nodes = [0; GROUP];
        for (level, &start) in self.inner_starts.iter().enumerate() {
            let next_start = self
                .inner_starts
                .get(level + 1)
                .map_or(0, |&at| at as usize);
            for (&x, node) in queries.iter().zip(&mut nodes) {
                *node = self.step(cpu, start as usize, *node, FANOUT, target(x));
                let next = next_start.wrapping_add(*node);
                prefetch(&self.nodes, next);
                if cpu.path() < cpu::Path::Avx512 {
                    prefetch(&self.sketches, next);
                }
            }
        }
        nodes
    }
}

/// Where a search goes on once a damaged archive has led it out of the tree.
#[cold]
fn damaged() -> usize {
    0
}
