//! Rank, select and neighbours on a given CPU path.
//!
//! Select narrows a rank to a superblock, a group, a line and a bit, in constant time. It reads at
//! most 3 sample entries (`samples.rs`), 10 superblock counts, one row of group counts and one group.
//! It reads the group's 8 counters at once, so no branch waits for memory, and clustered bits cost no
//! more than random ones. On a large vector, `guess.rs` first tries to do with 2 lines.
//!
//! The tables may come from a damaged file, so every index is checked and every sum wraps.

use cpu::{Cpu, Path, prefetch};

use super::BitVector;
use super::kernels::{find_group, find_line, rank_in_line, select_in_line};
use super::layout::{
    COUNTER_SHIFT, GROUP_BITS, GROUP_LINES, LINE_BITS, Line, SUPERBLOCK_BITS, SUPERBLOCK_GROUPS,
    SUPERBLOCK_LINES, WINDOW, counter, matches, matching, split,
};
use crate::{Error, batch};

/// A select under way: a superblock or a group, and the rank within that superblock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Narrowed {
    pub(super) index: usize,
    pub(super) rank: usize,
}

impl BitVector {
    #[inline(always)]
    pub(crate) fn count<const BIT: bool>(&self) -> usize {
        matching::<BIT>(self.ones, self.len)
    }

    #[inline(always)]
    pub(crate) fn rank_on<const BIT: bool>(&self, cpu: Cpu, position: usize) -> Option<usize> {
        self.rank_with::<BIT>(
            position,
            #[inline(always)]
            |line, offset| rank_in_line(cpu, line, offset),
        )
    }

    /// A rank, from a kernel that counts the ones before an offset `in_line`.
    #[inline(always)]
    pub(super) fn rank_with<const BIT: bool>(
        &self,
        position: usize,
        in_line: impl FnOnce(&Line, usize) -> usize,
    ) -> Option<usize> {
        if position > self.len {
            std::hint::cold_path();
            return None;
        }
        let (index, offset) = split(position);
        let line = self.lines.get(index)?;
        let before = *self.superblocks.get(index / SUPERBLOCK_LINES)? as usize;
        let ones = before.wrapping_add(counter(line) + in_line(line, offset));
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
        let samples = if BIT {
            &self.one_samples
        } else {
            &self.zero_samples
        };
        let first = samples.window(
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

    #[inline(always)]
    pub(crate) fn select_in_group<const BIT: bool>(
        &self,
        cpu: Cpu,
        Narrowed { index, rank }: Narrowed,
    ) -> Option<usize> {
        let lines = self.lines.as_chunks::<GROUP_LINES>().0.get(index)?;
        let start = index % SUPERBLOCK_GROUPS * GROUP_BITS;
        let (line, rank) = find_line::<BIT>(cpu, lines, start, rank);
        let offset = select_in_line::<BIT>(cpu, &lines[line], rank);
        Some(index * GROUP_BITS + line * LINE_BITS + offset)
    }

    /// A select that looks only in the line of position `guess`. On success it also gives up to 63
    /// of the bits before the answer in that line, from the top down, and then zeros.
    #[inline(always)]
    pub(crate) fn select0_near(&self, cpu: Cpu, rank: usize, guess: usize) -> Option<(usize, u64)> {
        let (index, guess) = split(guess);
        let (line, start) = (self.lines.get(index)?, index * LINE_BITS);
        let ones = *self.superblocks.get(index / SUPERBLOCK_LINES)? as usize;
        let rank = rank
            .wrapping_sub(start)
            .wrapping_add(ones)
            .wrapping_add(counter(line));
        let word_at = |byte: usize| {
            let bytes = bytemuck::bytes_of(line)[byte..].first_chunk()?;
            Some(u64::from_le_bytes(*bytes))
        };
        // AVX2 takes far fewer steps for a rank in a line than for a select. So it first tries the 8
        // bytes around the guess, which stop short of the counter.
        if matches!(cpu.path(), Path::Avx2 | Path::Avx2Pdep) {
            let byte = (guess.saturating_sub(28) / 8).min(LINE_BITS / 8 - 8);
            let word = word_at(byte)?;
            let ones_before = rank_in_line(cpu, line, 8 * byte);
            // For a zero before the word this wraps. For one after it, the word has no such bit.
            let rest = rank.wrapping_sub(8 * byte).wrapping_add(ones_before);
            if rest < 64
                && let bit @ ..64 = cpu.select_in_word(!word, rest as u32)
            {
                return Some((start + 8 * byte + bit as usize, word << 1 << (63 - bit)));
            }
            std::hint::cold_path();
        }
        let offset = select_in_line::<false>(cpu, line, rank);
        if rank >= LINE_BITS || offset >= LINE_BITS {
            return None;
        }
        let byte = offset.saturating_sub(56) / 8;
        let word = word_at(byte)?;
        Some((start + offset, word << 1 << (63 - (offset - byte * 8))))
    }

    #[inline(always)]
    pub(crate) fn prefetch_position(&self, position: usize) {
        prefetch(&self.lines, split(position).0);
    }

    /// Which bits equal `BIT`, from `position` in the top bit backwards. It tells of at least
    /// 49 bits, and has zeros after those that it tells of.
    #[inline(always)]
    pub(crate) fn up_to<const BIT: bool>(&self, position: usize) -> Option<u64> {
        let (line, offset) = split(position);
        let (words, index) = (self.lines.as_flattened(), line * 8 + offset / 64);
        let flip = |word: &u64| if BIT { *word } else { !word };
        let earlier = words.get(index.wrapping_sub(1)).map_or(0, flip);
        // The last word of the line before ends with a counter.
        let earlier = earlier << (usize::from(offset < 64) * (64 - COUNTER_SHIFT));
        Some(flip(words.get(index)?) << (63 - offset % 64) | earlier >> 1 >> (offset % 64))
    }

    #[inline(always)]
    pub(crate) fn predecessor_on<const BIT: bool>(
        &self,
        cpu: Cpu,
        position: usize,
    ) -> Option<usize> {
        let position = position.min(self.len.checked_sub(1)?);
        let near = self.up_to::<BIT>(position)?;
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
        // A rank is so short that it takes twice as many to fill a wait for memory.
        batch::prefetched::<{ 2 * batch::AHEAD }, _, _>(
            cpu,
            positions,
            answers,
            #[inline(always)]
            |position| self.prefetch_position(position),
            #[inline(always)]
            |cpu, position| self.rank_on::<BIT>(cpu, position),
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
            cpu,
            ranks,
            answers,
            #[inline(always)]
            |_, rank| {
                let superblock = self.select_superblock::<BIT>(rank)?;
                prefetch(&self.groups, superblock.index);
                Some(superblock)
            },
            #[inline(always)]
            |cpu, _, superblock| {
                let group = self.select_group::<BIT>(cpu, superblock?)?;
                self.prefetch_group(group);
                Some(group)
            },
            #[inline(always)]
            |cpu, _, group| self.select_in_group::<BIT>(cpu, group?),
        )
    }

    /// Finds the group for a select, and prefetches it.
    #[inline(always)]
    pub(crate) fn start_select<const BIT: bool>(&self, cpu: Cpu, rank: usize) -> Option<Narrowed> {
        let group = self.select_group::<BIT>(cpu, self.select_superblock::<BIT>(rank)?)?;
        self.prefetch_group(group);
        Some(group)
    }

    #[inline(always)]
    pub(super) fn prefetch_group(&self, group: Narrowed) {
        for line in 0..GROUP_LINES {
            prefetch(&self.lines, group.index * GROUP_LINES + line);
        }
    }
}
