//! Rank, select and neighbours on a given CPU path.
//!
//! The tables may come from a damaged file, so every index is checked and every sum wraps.

use cpu::{Cpu, prefetch};

use super::BitVector;
use super::kernels::{find_group, rank_in_line, select_in_line};
use super::layout::{
    GROUP_BITS, GROUP_LINES, LINE_BITS, SUPERBLOCK_BITS, SUPERBLOCK_GROUPS, SUPERBLOCK_LINES,
    WINDOW, counter, matches, matching, split,
};
use crate::{Error, batch};

/// A select under way: a superblock or a group, and the rank within that superblock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Narrowed {
    index: usize,
    rank: usize,
}

impl BitVector {
    #[inline(always)]
    pub(crate) fn count<const BIT: bool>(&self) -> usize {
        matching::<BIT>(self.ones, self.len)
    }

    #[inline(always)]
    pub(crate) fn rank_on<const BIT: bool>(&self, cpu: Cpu, position: usize) -> Option<usize> {
        if position > self.len {
            return None;
        }
        let (index, offset) = split(position);
        let line = self.lines.get(index)?;
        let before = *self.superblocks.get(index / SUPERBLOCK_LINES)? as usize;
        let ones = before.wrapping_add(counter(line) + rank_in_line(cpu, line, offset));
        Some(matching::<BIT>(ones, position))
    }

    #[inline(always)]
    pub(crate) fn select_on<const BIT: bool>(&self, cpu: Cpu, rank: usize) -> Option<usize> {
        let superblock = self.select_superblock::<BIT>(rank)?;
        self.select_in_group::<BIT>(cpu, self.select_group::<BIT>(cpu, superblock)?)
    }

    #[inline(always)]
    pub(crate) fn select_superblock<const BIT: bool>(&self, rank: usize) -> Option<Narrowed> {
        if rank >= self.count::<BIT>() {
            return None;
        }
        let before = |superblock: usize, ones: u64| {
            matching::<BIT>(ones as usize, superblock.wrapping_mul(SUPERBLOCK_BITS))
        };
        let first = self.samples[usize::from(BIT)].window(
            rank,
            #[inline(always)]
            |superblock| Some(before(superblock, *self.superblocks.get(superblock)?)),
        )?;
        let window = self.superblocks.get(first..first + WINDOW)?;
        let mut passed = 0;
        for (step, &ones) in window.iter().enumerate().skip(1) {
            passed += usize::from(before(first + step, ones) <= rank);
        }
        Some(Narrowed {
            index: first + passed,
            rank: rank.wrapping_sub(before(first + passed, window[passed])),
        })
    }

    #[inline(always)]
    pub(crate) fn select_group<const BIT: bool>(
        &self,
        cpu: Cpu,
        Narrowed { index, rank }: Narrowed,
    ) -> Option<Narrowed> {
        let group = find_group::<BIT>(cpu, self.groups.get(index)?, rank);
        let index = index * SUPERBLOCK_GROUPS + group;
        Some(Narrowed { index, rank })
    }

    /// Reads the group's counters all at once: their cache misses overlap, and no branch waits
    /// for them, so the time is the same on every pattern.
    #[inline(always)]
    pub(crate) fn select_in_group<const BIT: bool>(
        &self,
        cpu: Cpu,
        Narrowed { index, rank }: Narrowed,
    ) -> Option<usize> {
        let lines = self.lines.as_chunks::<GROUP_LINES>().0.get(index)?;
        let start = index % SUPERBLOCK_GROUPS * GROUP_BITS;
        let before = |line: usize| matching::<BIT>(counter(&lines[line]), start + line * LINE_BITS);
        let mut line = 0;
        for next in 1..GROUP_LINES {
            line += usize::from(before(next) <= rank);
        }
        let offset = select_in_line::<BIT>(cpu, &lines[line], rank.wrapping_sub(before(line)));
        Some(index * GROUP_BITS + line * LINE_BITS + offset)
    }

    #[inline(always)]
    pub(crate) fn predecessor_on<const BIT: bool>(
        &self,
        cpu: Cpu,
        position: usize,
    ) -> Option<usize> {
        let position = position.min(self.len.checked_sub(1)?);
        let (index, offset) = split(position);
        let near = matches::<BIT>(self.lines.get(index)?, offset / 64) << (63 - offset % 64);
        if near != 0 {
            return position.checked_sub(near.leading_zeros() as usize);
        }
        self.select_on::<BIT>(cpu, self.rank_on::<BIT>(cpu, position)?.checked_sub(1)?)
    }

    #[inline(always)]
    pub(crate) fn successor_on<const BIT: bool>(&self, cpu: Cpu, position: usize) -> Option<usize> {
        let (index, offset) = split(position.min(self.len));
        let near = matches::<BIT>(self.lines.get(index)?, offset / 64) >> (offset % 64);
        if near != 0 {
            let found = position.checked_add(near.trailing_zeros() as usize)?;
            return (found < self.len).then_some(found);
        }
        self.select_on::<BIT>(cpu, self.rank_on::<BIT>(cpu, position)?)
    }

    #[inline(always)]
    pub(super) fn rank_batch_on<const BIT: bool>(
        &self,
        cpu: Cpu,
        positions: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        batch::prefetched(
            positions,
            answers,
            #[inline(always)]
            |position| prefetch(&self.lines, split(position).0),
            #[inline(always)]
            |position| self.rank_on::<BIT>(cpu, position),
        )
    }

    #[inline(always)]
    pub(super) fn select_batch_on<const BIT: bool>(
        &self,
        cpu: Cpu,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        batch::staged(
            ranks,
            answers,
            #[inline(always)]
            |rank| {
                let superblock = self.select_superblock::<BIT>(rank)?;
                prefetch(&self.groups, superblock.index);
                Some(superblock)
            },
            #[inline(always)]
            |_, superblock| {
                let group = self.select_group::<BIT>(cpu, superblock?)?;
                self.prefetch_group(group);
                Some(group)
            },
            #[inline(always)]
            |_, group| self.select_in_group::<BIT>(cpu, group?),
        )
    }

    #[inline(always)]
    pub(crate) fn prefetch_group(&self, group: Narrowed) {
        for line in 0..GROUP_LINES {
            prefetch(&self.lines, group.index * GROUP_LINES + line);
        }
    }
}
