//! The low of any stretch of whole lines, without a look at the walk.
//!
//! Lines form groups of [`GROUP`]. A line's low is a 32-bit key, relative to its group, whose
//! least value marks the low of several lines. A sparse table covers whole groups.

use std::hint::select_unpredictable;

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::{Buffer, Table};

use crate::kernels;
use crate::walk::{LINE_BITS, Low, Walk};
use crate::window::Window;

const GROUP: usize = 32;
const GROUP_BITS: u32 = GROUP as u32 * LINE_BITS;

#[derive(Clone, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub(crate) struct Lows {
    /// For each line, `depth above the group's low << 14 | bits after it in the group`. Lines past
    /// the end have `u32::MAX`.
    keys: Table<[u32; GROUP]>,
    groups: Table<Low>,
    /// Entry `level * groups + g` is the group with the low of groups `g..g + 2^level`, cut at the
    /// last group.
    winners: Table<u32>,
}

impl Lows {
    pub(crate) fn new(cpu: Cpu, walk: &Walk) -> Self {
        let mut keys = Buffer::<[u32; GROUP]>::zeroed(walk.lines().div_ceil(GROUP));
        let mut groups = Buffer::<Low>::zeroed(keys.len());
        let mut line_lows = (0..walk.lines()).map_while(|line| {
            let window = Window::line(&walk.bytes, line)?;
            let last = (walk.end - 1 - window.start()).min(u64::from(LINE_BITS - 1)) as u32;
            Some(cpu.run(
                #[inline(always)]
                |cpu| window.low(cpu, 0, last, walk.ones_before[line]),
            ))
        });
        let mut lows = Vec::with_capacity(GROUP);
        for (keys, group) in keys.iter_mut().zip(groups.iter_mut()) {
            lows.clear();
            lows.extend(line_lows.by_ref().take(GROUP));
            *group = lows.iter().copied().fold(Low::NONE, Low::then);
            keys.fill(u32::MAX);
            for (key, low) in keys.iter_mut().zip(&lows) {
                let above = (low.depth - group.depth) as u32;
                *key = above * GROUP_BITS + !(low.position as u32) % GROUP_BITS;
            }
        }
        Self {
            keys: keys.into(),
            winners: sparse_table(&groups),
            groups: groups.into(),
        }
    }

    /// The least depth in one line.
    #[inline(always)]
    pub(crate) fn depth(&self, line: usize) -> Option<u64> {
        let key = self.keys.get(line / GROUP)?[line % GROUP];
        Some(self.unpack(line / GROUP, key)?.depth)
    }

    /// The low of the lines `first..=last`, of which there is at least one.
    #[inline(always)]
    pub(crate) fn of_lines(&self, cpu: Cpu, first: usize, last: usize) -> Option<Low> {
        let (left, right) = (first / GROUP, last / GROUP);
        let (first, last) = ((first % GROUP) as u32, (last % GROUP) as u32);
        let alone = left == right;
        let left_end = select_unpredictable(alone, last, GROUP as u32 - 1);
        let right_start = select_unpredictable(alone, first, 0);
        let low = self.in_group(cpu, left, first, left_end)?;
        let low = low.then(self.between_groups(left, right)?);
        Some(low.then(self.in_group(cpu, right, right_start, last)?))
    }

    #[inline(always)]
    fn in_group(&self, cpu: Cpu, group: usize, first: u32, last: u32) -> Option<Low> {
        self.unpack(
            group,
            kernels::least(cpu, self.keys.get(group)?, first, last),
        )
    }

    /// The low of the groups strictly between two. Whether there are any is hard to predict, so an
    /// empty stretch is looked up as if it were one group, and the result dropped.
    #[inline(always)]
    fn between_groups(&self, left: usize, right: usize) -> Option<Low> {
        let start = right.min(left + 1);
        let level = ((right - start) | 1).ilog2();
        let row = self.winners.get(level as usize * self.groups.len()..)?;
        let early = self.groups.get(*row.get(start)? as usize)?;
        let late = *row.get(right.saturating_sub(1 << level))?;
        let low = early.then(*self.groups.get(late as usize)?);
        Some(Low {
            depth: select_unpredictable(start == right, Low::NONE.depth, low.depth),
            ..low
        })
    }

    #[inline(always)]
    fn unpack(&self, group: usize, key: u32) -> Option<Low> {
        let floor = self.groups.get(group)?.depth;
        Some(Low {
            depth: floor.wrapping_add((key / GROUP_BITS).into()),
            position: group as u64 * u64::from(GROUP_BITS) + u64::from(!key % GROUP_BITS),
        })
    }

    /// Whether the tables have the lengths for `lines` lines.
    pub(crate) fn fits(&self, lines: usize) -> bool {
        let groups = lines.div_ceil(GROUP);
        self.keys.len() == groups
            && self.groups.len() == groups
            && self.winners.len() == levels(groups) * groups
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        self.keys.size_in_bytes() + self.groups.size_in_bytes() + self.winners.size_in_bytes()
    }
}

fn levels(groups: usize) -> usize {
    (groups | 1).ilog2() as usize + 1
}

fn sparse_table(groups: &[Low]) -> Table<u32> {
    let count = u32::try_from(groups.len()).expect("capacity overflow: over 2^44 values");
    let mut winners = Vec::with_capacity(levels(groups.len()) * groups.len());
    winners.extend(0..count);
    for level in 1..levels(groups.len()) {
        let below = (level - 1) * groups.len();
        for group in 0..groups.len() {
            let early = winners[below + group];
            let late = winners[below + (group + (1 << (level - 1))).min(groups.len() - 1)];
            let late_wins = groups[late as usize].depth <= groups[early as usize].depth;
            winners.push(if late_wins { late } else { early });
        }
    }
    winners.into()
}
