//! The first step of select: from a rank to a few superblocks, in a bounded number of reads.
//!
//! The ranks are cut into runs of 2^`shift`, about one run for each superblock. A run's entry is
//!
//! ```text
//! | 28 bits: its first superblock | 4 bits: how often to halve its span to get a window |
//! ```
//!
//! A run that spans more than 256 superblocks points instead to a table that cuts it into 256
//! runs. `shift` is at most 16, so after two tables a run is one bit, which spans one superblock.
//! Each table is paid for by the 2 MB of the vector that its run spans.

use rkyv::{Archive, Deserialize, Serialize};
use storage::Table;

use super::layout::WINDOW;

const TAG_BITS: u32 = 4;
/// The tag of an entry whose other bits number a table.
const REFINED: u32 = (1 << TAG_BITS) - 1;
const TABLE_SHIFT: u32 = 8;
const TABLE_LEN: usize = 1 << TABLE_SHIFT;
const MAX_HALVINGS: u32 = (TABLE_LEN / WINDOW).ilog2();

#[derive(Clone, Debug, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub(super) struct Samples {
    #[rkyv(with = storage::Le)]
    shift: u32,
    runs: Table<u32>,
    refined: Table<[u32; TABLE_LEN]>,
}

impl Samples {
    /// Samples `count` bits, of which `before[s]` lie before superblock `s`.
    pub(super) fn new(before: &[usize], count: usize) -> Self {
        let shift = count.div_ceil(before.len()).next_power_of_two().ilog2();
        let mut refined = Vec::new();
        let firsts = (0..count).step_by(1 << shift);
        let runs = firsts.map(|first| entry(before, count, first, shift, &mut refined));
        Self {
            shift,
            runs: runs.collect::<Vec<_>>().into(),
            refined: refined.into(),
        }
    }

    /// The first of the `WINDOW` superblocks among which `rank` lies.
    #[inline(always)]
    pub(super) fn window(
        &self,
        rank: usize,
        before: impl Fn(usize) -> Option<usize>,
    ) -> Option<usize> {
        let mut entry = *self.runs.get(rank.wrapping_shr(self.shift))?;
        if entry & REFINED == 0 {
            return Some((entry >> TAG_BITS) as usize);
        }
        std::hint::cold_path();
        let mut shift = self.shift;
        for _ in 0..2 {
            if entry & REFINED == REFINED {
                let table = self.refined.get((entry >> TAG_BITS) as usize)?;
                shift = shift.saturating_sub(TABLE_SHIFT);
                entry = table[rank.wrapping_shr(shift) % TABLE_LEN];
            }
        }
        let mut first = (entry >> TAG_BITS) as usize;
        let mut step = WINDOW << (entry & REFINED).min(MAX_HALVINGS);
        while step > WINDOW {
            step /= 2;
            let reached = before(first + step).is_some_and(|before| before <= rank);
            first = std::hint::select_unpredictable(reached, first + step, first);
        }
        Some(first)
    }

    pub(super) fn fits(&self, count: usize) -> bool {
        self.shift <= 2 * TABLE_SHIFT && self.runs.len() == count.div_ceil(1 << self.shift)
    }

    #[cfg(test)]
    pub(super) fn refined_tables(&self) -> usize {
        self.refined.len()
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        self.runs.size_in_bytes() + self.refined.size_in_bytes()
    }
}

/// The entry for the run of 2^`shift` ranks from `first` on.
fn entry(
    before: &[usize],
    count: usize,
    first: usize,
    shift: u32,
    refined: &mut Vec<[u32; TABLE_LEN]>,
) -> u32 {
    let superblock_of = |rank| before.partition_point(|&before| before <= rank) - 1;
    let end = count.min(first + (1 << shift));
    let start = superblock_of(first);
    let span = superblock_of(end - 1) - start + 1;
    let halvings = span.div_ceil(WINDOW).next_power_of_two().ilog2();
    if halvings <= MAX_HALVINGS {
        return (start as u32) << TAG_BITS | halvings;
    }
    let shift = shift.saturating_sub(TABLE_SHIFT);
    let mut table = [0; TABLE_LEN];
    for first in (first..end).step_by(1 << shift) {
        table[(first >> shift) % TABLE_LEN] = entry(before, count, first, shift, refined);
    }
    refined.push(table);
    (refined.len() as u32 - 1) << TAG_BITS | REFINED
}
