//! Select on a vector that is larger than the cache, where each line that is read costs much.
//!
//! The plain select reads all 8 lines of a group. But a group's bits are mostly spread evenly enough
//! that the share of them before the wanted one tells where it is, to within half a line:
//!
//! ```text
//! line                    0     1     2     3     4     5     6     7
//!                      |-----|-----|-----|-----|-----|-----|-----|-----|
//! one 900 of 2,000                           ^ 3.6 lines in
//! the pair that is read                  |-----------|
//! ```
//!
//! The pair's own counters and bits show whether the guess was right. If it was not, the whole group
//! is read after all. So a guess can cost time, but never changes an answer or the bound on steps.
//!
//! The tables may come from a damaged file, so every index is checked and every sum wraps.

use std::hint::select_unpredictable;

use cpu::{Cpu, Path, prefetch};

use super::BitVector;
use super::kernels::{find_group, select_in_line};
use super::layout::{
    GROUP_BITS, GROUP_LINES, LINE_BITS, SUPERBLOCK_BITS, SUPERBLOCK_GROUPS, SUPERBLOCK_LINES,
    counter, matching,
};
use super::search::Narrowed;
use crate::error::{Error, expect_len};

/// Up to a megabyte, about a second-level cache, a guess takes longer than the reads that it spares.
const CACHED_BITS: usize = 1 << 23;

/// Fewer bits than this, in a group, lie so unevenly that a guess is wrong about as often as right.
const FEWEST_TO_GUESS: usize = 12;

/// Among `n` random bits of a superblock, a guess from their count is off by up to about 64 / √n
/// lines. With fewer than this, that is over a line, and the pairs on both sides are fetched too.
const FEWEST_FOR_ONE_PAIR: usize = 4096;

/// The queries of a batch whose wrong guesses are put right together.
const CHUNK: usize = 256;
/// How many queries lie between the prefetch of a pair and its use.
const AHEAD: usize = 24;

/// Two neighbouring lines of one group, and a rank within their superblock.
#[derive(Clone, Copy)]
struct Pair {
    line: usize,
    rank: usize,
    /// Whether the group has enough bits for these lines to be worth a look.
    is_likely: bool,
}

impl Pair {
    #[inline(always)]
    fn group(self) -> Narrowed {
        let (index, rank) = (self.line / GROUP_LINES, self.rank);
        Narrowed { index, rank }
    }
}

/// The first of the two lines, among `lines`, that are nearest to bit `rank` of `count` even ones.
#[inline(always)]
fn nearest_pair(rank: usize, count: usize, lines: usize) -> usize {
    // That bit's middle is (rank + ½) / count of the way along. A superblock's counts have 16 bits,
    // so this fits the quicker division of 32.
    let half_lines = (2 * u32::from(rank as u16) + 1) * lines as u32 / (count as u32).max(1);
    (half_lines.saturating_sub(1) as usize / 2).min(lines - 2)
}

impl BitVector {
    #[inline(always)]
    pub(super) fn is_worth_guessing(&self) -> bool {
        self.len > CACHED_BITS
    }

    /// The same answer as [`select_on`](Self::select_on).
    #[inline(always)]
    pub(super) fn select_by_guess<const BIT: bool>(&self, cpu: Cpu, rank: usize) -> Option<usize> {
        let superblock = self.select_superblock::<BIT>(rank)?;
        let count = self.count_in::<BIT>(superblock.index)?;
        // A rougher guess needs no group counts, so its wait for memory overlaps with theirs. Even
        // a wrong one mostly finds the right page.
        let rough = nearest_pair(superblock.rank, count, SUPERBLOCK_LINES);
        let rough = superblock.index * SUPERBLOCK_LINES + rough;
        self.prefetch_pair(rough);
        // With AVX-512 more queries overlap anyway, and the test costs as much as it gains.
        if cpu.path() < Path::Avx512 && count < FEWEST_FOR_ONE_PAIR {
            self.prefetch_pair(rough.wrapping_sub(2));
            self.prefetch_pair(rough + 2);
        }
        let pair = self.guess_pair::<BIT>(cpu, superblock, count)?;
        match self.select_in_pair::<BIT>(cpu, pair) {
            None => self.select_after_all::<BIT>(cpu, pair.group()),
            found => found,
        }
    }

    /// Out of line, so that the usual path is short and more queries fit in the CPU at once.
    #[inline(never)]
    fn select_after_all<const BIT: bool>(&self, cpu: Cpu, group: Narrowed) -> Option<usize> {
        cpu.run(
            #[inline(always)]
            move |cpu| self.select_in_group::<BIT>(cpu, group),
        )
    }

    /// The same answers as [`select_batch_on`](Self::select_batch_on).
    #[inline(always)]
    pub(super) fn select_batch_by_guess<const BIT: bool>(
        &self,
        cpu: Cpu,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) -> Result<(), Error> {
        expect_len(ranks.len(), answers.len())?;
        for (ranks, answers) in ranks.chunks(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            cpu.run(
                #[inline(always)]
                |cpu| self.select_chunk::<BIT>(cpu, ranks, answers),
            );
        }
        Ok(())
    }

    /// Each step prefetches for the next, and a wrong guess waits until the end for its group.
    #[inline(always)]
    fn select_chunk<const BIT: bool>(
        &self,
        cpu: Cpu,
        ranks: &[usize],
        answers: &mut [Option<usize>],
    ) {
        debug_assert!(ranks.len() <= CHUNK && ranks.len() == answers.len());
        let (mut superblocks, mut pairs) = ([None; CHUNK], [None; CHUNK]);
        for (superblock, &rank) in superblocks.iter_mut().zip(ranks) {
            *superblock = self.select_superblock::<BIT>(rank);
            prefetch(&self.groups, superblock.unwrap_or_default().index);
        }
        let (mut wrong, mut wrong_count) = ([0_u16; CHUNK], 0);
        for step in 0..ranks.len() + AHEAD {
            if let Some(&Some(superblock)) = superblocks.get(step)
                && let Some(count) = self.count_in::<BIT>(superblock.index)
                && let Some(pair) = self.guess_pair::<BIT>(cpu, superblock, count)
            {
                if pair.is_likely {
                    self.prefetch_pair(pair.line);
                }
                pairs[step] = Some(pair);
            }
            // Until there is a pair to read, this wraps to an index that is out of bounds.
            let due = step.wrapping_sub(AHEAD);
            if let Some(answer) = answers.get_mut(due) {
                *answer = None;
                let Some(pair) = pairs[due] else { continue };
                *answer = self.select_in_pair::<BIT>(cpu, pair);
                if answer.is_none() {
                    self.prefetch_group(pair.group());
                    wrong[wrong_count] = due as u16;
                    wrong_count += 1;
                }
            }
        }
        for index in wrong[..wrong_count].iter().map(|&index| usize::from(index)) {
            if let Some(pair) = pairs[index] {
                answers[index] = self.select_in_group::<BIT>(cpu, pair.group());
            }
        }
    }

    /// The bits equal to `BIT` in a superblock. Those past the end count as zeros.
    #[inline(always)]
    fn count_in<const BIT: bool>(&self, superblock: usize) -> Option<usize> {
        let ends = self.superblocks.get(superblock..superblock + 2)?;
        let ones = ends[1].wrapping_sub(ends[0]) as usize;
        Some(matching::<BIT>(ones, SUPERBLOCK_BITS))
    }

    /// The pair lies in the right group. The superblock has `count` bits equal to `BIT`.
    #[inline(always)]
    fn guess_pair<const BIT: bool>(
        &self,
        cpu: Cpu,
        Narrowed { index, rank }: Narrowed,
        count: usize,
    ) -> Option<Pair> {
        let counts = self.groups.get(index)?;
        let before = |group: usize| {
            matching::<BIT>(counts[group % SUPERBLOCK_GROUPS].into(), group * GROUP_BITS)
        };
        let group = find_group::<BIT>(cpu, counts, rank);
        let through =
            select_unpredictable(group + 1 == SUPERBLOCK_GROUPS, count, before(group + 1));
        let in_group = through.wrapping_sub(before(group));
        let line = nearest_pair(rank.wrapping_sub(before(group)), in_group, GROUP_LINES);
        Some(Pair {
            line: index * SUPERBLOCK_LINES + group * GROUP_LINES + line,
            rank,
            is_likely: in_group >= FEWEST_TO_GUESS,
        })
    }

    /// The answer, if the pair is a likely one and holds it.
    #[inline(always)]
    fn select_in_pair<const BIT: bool>(&self, cpu: Cpu, pair: Pair) -> Option<usize> {
        if !pair.is_likely {
            return None;
        }
        let lines = self.lines.get(pair.line..pair.line + 2)?;
        let start = pair.line % SUPERBLOCK_LINES * LINE_BITS;
        let before = |step: usize| matching::<BIT>(counter(&lines[step]), start + step * LINE_BITS);
        let step = usize::from(before(1) <= pair.rank);
        // For a bit before the pair this wraps. For one after it, the line has no such offset.
        let rank = pair.rank.wrapping_sub(before(step));
        let offset = select_in_line::<BIT>(cpu, &lines[step], rank);
        (rank < LINE_BITS && offset < LINE_BITS).then(|| (pair.line + step) * LINE_BITS + offset)
    }

    #[inline(always)]
    fn prefetch_pair(&self, line: usize) {
        prefetch(&self.lines, line);
        prefetch(&self.lines, line.wrapping_add(1));
    }
}
