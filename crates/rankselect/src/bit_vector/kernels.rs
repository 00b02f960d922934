//! Counting and searching within one line or one row of counts, without a branch on the data.

#![allow(unsafe_code)]

use cpu::Cpu;
#[cfg(target_arch = "x86_64")]
use cpu::Path;

use super::layout::{
    GROUP_BITS, GROUP_LINES, Group, GroupCounts, LINE_BITS, Line, counter, matching,
};
#[cfg(target_arch = "x86_64")]
use super::x86;

/// The ones among the first `offset` bits of a line.
#[inline(always)]
pub(super) fn rank_in_line(cpu: Cpu, line: &Line, offset: usize) -> usize {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves that the machine has these AVX-512 extensions.
        return unsafe { x86::rank_in_line_avx512(line, offset) };
    } else if cpu.path() >= Path::Avx2 {
        // SAFETY: `cpu` proves that the machine has AVX2.
        return unsafe { x86::rank_in_line_avx2(line, offset) };
    }
    let _ = cpu;
    let word = offset / 64 % 8;
    let partial = line[word] & ((1 << (offset % 64)) - 1);
    (ones_before_words::<true>(line)[word] + partial.count_ones()) as usize
}

/// The offset of the bit equal to `BIT` that has `rank` such bits before it in the line, for a
/// `rank` below 512. If there is none, the answer is at least `LINE_BITS`.
#[inline(always)]
pub(super) fn select_in_line<const BIT: bool>(cpu: Cpu, line: &Line, rank: usize) -> usize {
    let (word, rest) = find_word::<BIT>(cpu, line, rank);
    let bits = if BIT { line[word] } else { !line[word] };
    word * 64 + cpu.select_in_word(bits, rest as u32) as usize + (rest & !63)
}

/// The word that holds the bit of this rank, and its rank in that word.
#[inline(always)]
fn find_word<const BIT: bool>(cpu: Cpu, line: &Line, rank: usize) -> (usize, usize) {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 {
        // SAFETY: `cpu` proves that the machine has these AVX-512 extensions.
        return unsafe { x86::find_word_avx512::<BIT>(line, rank) };
    } else if cpu.path() >= Path::Avx2 {
        // SAFETY: `cpu` proves that the machine has AVX2.
        return unsafe { x86::find_word_avx2::<BIT>(line, rank) };
    }
    let _ = cpu;
    let (before, rank) = (ones_before_words::<BIT>(line), rank as u16 as u32);
    let mut word = 0;
    for step in [4, 2, 1] {
        word += step * usize::from(before[word + step] <= rank);
    }
    (word, (rank - before[word]) as usize)
}

/// The line of a group that holds the bit of this rank, and its rank in that line. The group
/// begins at bit `start` of its superblock, within which `rank` counts.
///
/// It reads all the counters at once: their cache misses overlap, and no branch waits for them,
/// so the time is the same on every pattern.
#[inline(always)]
pub(super) fn find_line<const BIT: bool>(
    cpu: Cpu,
    group: &Group,
    start: usize,
    rank: usize,
) -> (usize, usize) {
    // With AVX2 the vector units have `find_word` to do, and ones take few steps without them.
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx512 || (cpu.path() >= Path::Avx2 && !BIT) {
        // SAFETY: `cpu` proves that the machine has AVX2, and so SSE4.1.
        return unsafe { x86::find_line_sse4::<BIT>(group, start, rank) };
    }
    let _ = cpu;
    let before = |line: usize| matching::<BIT>(counter(&group[line]), start + line * LINE_BITS);
    let mut line = 0;
    for next in 1..GROUP_LINES {
        line += usize::from(before(next) <= rank);
    }
    (line, rank.wrapping_sub(before(line)))
}

#[inline(always)]
fn ones_before_words<const BIT: bool>(line: &Line) -> [u32; 8] {
    let mut before = [0; 8];
    for word in 0..7 {
        let bits = if BIT { line[word] } else { !line[word] };
        before[word + 1] = before[word] + bits.count_ones();
    }
    before
}

/// The last group of a superblock with at most `rank` bits equal to `BIT` before it.
#[inline(always)]
pub(super) fn find_group<const BIT: bool>(cpu: Cpu, counts: &GroupCounts, rank: usize) -> usize {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= Path::Avx2 {
        // SAFETY: `cpu` proves that the machine has AVX2 and POPCNT.
        return unsafe { x86::find_group_avx2::<BIT>(counts, rank as u16) };
    }
    let _ = cpu;
    let mut group = 0;
    for step in [8, 4, 2, 1] {
        let next = group + step;
        let before = matching::<BIT>(counts[next].into(), next * GROUP_BITS);
        group += step * usize::from(before <= rank);
    }
    group
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const BIT: bool>(cpu: Cpu, line: &Line) {
        let is_match = |&offset: &usize| (line[offset / 64] >> (offset % 64) & 1 == 1) == BIT;
        let found: Vec<usize> = (0..LINE_BITS).filter(is_match).collect();
        for number in 0..LINE_BITS {
            let rank = matching::<BIT>(rank_in_line(cpu, line, number), number);
            assert_eq!(rank, found.partition_point(|&offset| offset < number));
            let offset = select_in_line::<BIT>(cpu, line, number).min(LINE_BITS);
            assert_eq!(offset, *found.get(number).unwrap_or(&LINE_BITS));
        }
    }

    #[test]
    fn every_path_counts_and_finds_bits_among_empty_full_and_mixed_words() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = |_| [0, u64::MAX, 1 << rng.u32(..64), rng.u64(..)][rng.usize(..4)];
        let mixed = (0..300).map(|_| std::array::from_fn(&mut word));
        for line in mixed.chain([[0; 8], [u64::MAX; 8]]) {
            for cpu in Cpu::available() {
                check::<true>(cpu, &line);
                check::<false>(cpu, &line);
            }
        }
    }
}
