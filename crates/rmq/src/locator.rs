//! Finds the line of the walk that holds a value's 1, in a bounded number of steps.
//!
//! Every [`RUN`] values share a hint, which names the lines that their 1s lie in. These are about
//! eight, and one vector compare chooses among them. A run that pops a deep stack spreads further,
//! and is searched by halves, in at most 13 steps. One that spreads further still has popped over
//! four million values, which pay for a list of the line of each of its own.

use cpu::Cpu;
use rkyv::{Archive, Deserialize, Serialize};
use storage::{Buffer, Table};

use crate::kernels::{self, reaches};
use crate::walk::Walk;

const RUN: usize = 2048;
/// The widest spread that one compare settles.
const NEAR: usize = 16;
/// The spread from which a run is listed.
const LISTED: usize = 8192;
const SPREAD_BITS: u32 = 16;

#[derive(Clone, PartialEq, Eq, Archive, Serialize, Deserialize)]
pub(crate) struct Locator {
    /// For each run, `first line << 16 | last line - first line`, or
    /// `its start in listed << 16 | LISTED`.
    hints: Table<u64>,
    /// The 1s before each line, and then `NEAR` copies of their total, modulo 2^16. That is enough,
    /// because a search meets only counts within 2^15 of the index that it looks for.
    counts: Table<u16>,
    listed: Table<u64>,
}

/// Where a value's 1 is.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) line: usize,
    /// The 1s before it in its line.
    pub(crate) rank: u32,
}

impl Locator {
    pub(crate) fn new(walk: &Walk) -> Self {
        let line_from = |mut line: usize, index: usize| {
            while walk.ones_before[line + 1] <= index {
                line += 1;
            }
            line
        };
        let mut hints = Buffer::zeroed(walk.len().div_ceil(RUN));
        let mut listed = Vec::new();
        let mut last = 0;
        for (hint, start) in hints.iter_mut().zip((0..).step_by(RUN)) {
            let run = start..walk.len().min(start + RUN);
            let first = line_from(last, run.start);
            last = line_from(first, run.end - 1);
            if last - first < LISTED {
                *hint = (first as u64) << SPREAD_BITS | (last - first) as u64;
            } else {
                *hint = (listed.len() as u64) << SPREAD_BITS | LISTED as u64;
                let mut line = first;
                listed.extend(run.map(|index| {
                    line = line_from(line, index);
                    line as u64
                }));
            }
        }
        let mut counts = Buffer::zeroed(walk.lines() + NEAR);
        for (line, count) in counts.iter_mut().enumerate() {
            *count = walk.ones_before[line.min(walk.lines())] as u16;
        }
        Self {
            hints: hints.into(),
            counts: counts.into(),
            listed: listed.into(),
        }
    }

    #[inline(always)]
    pub(crate) fn place(&self, cpu: Cpu, index: usize) -> Option<Place> {
        let (start, spread) = self.hint(index)?;
        let line = if spread <= NEAR {
            let later = self.counts.get(start.wrapping_add(1)..)?;
            start + kernels::reached(cpu, later.first_chunk()?, index)
        } else {
            self.far_line(index, start, spread)?
        };
        let rank = (index as u16).wrapping_sub(*self.counts.get(line)?).into();
        Some(Place { line, rank })
    }

    /// The line of a value's 1 or the one before it, if its run is spread evenly.
    #[inline(always)]
    pub(crate) fn guess(&self, index: usize) -> Option<usize> {
        let (start, spread) = self.hint(index)?;
        Some(start.wrapping_add(index % RUN * spread / RUN))
    }

    #[inline(always)]
    fn hint(&self, index: usize) -> Option<(usize, usize)> {
        let hint = *self.hints.get(index / RUN)?;
        Some(((hint >> SPREAD_BITS) as usize, usize::from(hint as u16)))
    }

    #[cold]
    fn far_line(&self, index: usize, start: usize, spread: usize) -> Option<usize> {
        if spread >= LISTED {
            return Some(*self.listed.get(start..)?.get(index % RUN)? as usize);
        }
        let later = self.counts.get(start..)?.get(1..=spread)?;
        Some(start + later.partition_point(|&count| reaches(index, count)))
    }

    /// Whether the tables have the lengths for `len` values in `lines` lines.
    pub(crate) fn fits(&self, len: usize, lines: usize) -> bool {
        self.hints.len() == len.div_ceil(RUN) && self.counts.len() == lines + NEAR
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        self.hints.size_in_bytes() + self.counts.size_in_bytes() + self.listed.size_in_bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_placed_however_far_its_run_spreads() {
        let spreads = [
            NEAR - 1,
            NEAR,
            NEAR + 1,
            300,
            LISTED - 1,
            LISTED,
            LISTED + 1,
        ];
        for spread in spreads {
            // A climb ends with the first value of a run, in the first bit of a line. The next
            // value pops enough of it to put the run's last 1 in the first bit of a later line.
            let pops = spread * 512 - (RUN - 1);
            let climb = pops.next_multiple_of(RUN) + 1;
            let rest = std::iter::repeat_n(climb - pops, 2 * RUN);
            let walk = Walk::new((1..=climb).chain(rest), usize::lt);
            let locator = Locator::new(&walk);
            let hint = locator.hints[climb / RUN];
            assert_eq!(usize::from(hint as u16), spread.min(LISTED));
            assert_eq!(locator.listed.len(), if spread < LISTED { 0 } else { RUN });

            for index in climb.saturating_sub(RUN)..walk.len() {
                let line = walk.ones_before.partition_point(|&ones| ones <= index) - 1;
                let rank = (index - walk.ones_before[line]) as u32;
                for cpu in Cpu::available() {
                    let place = locator.place(cpu, index).unwrap();
                    assert_eq!((place.line, place.rank), (line, rank), "{spread}: {index}");
                }
            }
        }
    }
}
