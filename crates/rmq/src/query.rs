//! The query: the low of the walk between two values' 1s.
//!
//! Tables may come from a damaged file, so every read is checked, and a failed one gives `None`.

use cpu::Cpu;

use crate::Rmq;
use crate::locator::Place;
use crate::walk::Low;
use crate::window::{BITS, Window};

/// A range of up to this many values nearly always fits the window that starts with it.
const SHORT: usize = 240;

impl Rmq {
    /// The low of the values `first..=last`.
    #[inline(always)]
    pub(crate) fn low(&self, cpu: Cpu, first: usize, last: usize) -> Option<Low> {
        let start = self.locator.place(first)?;
        if last - first < SHORT
            && let Some(low) = self.short_low(cpu, start, first, last)
        {
            return Some(low);
        }
        let end = self.locator.place(last)?;
        if start.line >= end.line {
            let line = Window::line(&self.walk, start.line)?;
            let (from, to) = (line.select(cpu, start.rank)?, line.select(cpu, end.rank)?);
            return Some(line.low(cpu, from, to, first));
        }

        let mut low = Low::NONE;
        if start.line + 1 < end.line {
            low = self.lows.of_lines(start.line + 1, end.line - 1)?;
        }
        // An end's line is read only if some part of it is low enough to matter.
        if self.lows.depth(end.line)? <= low.depth {
            let line = Window::line(&self.walk, end.line)?;
            let ones_before = last.wrapping_sub(end.rank as usize);
            low = low.then(line.low(cpu, 0, line.select(cpu, end.rank)?, ones_before));
        }
        if self.lows.depth(start.line)? < low.depth {
            let line = Window::line(&self.walk, start.line)?;
            let from = line.select(cpu, start.rank)?;
            low = line.low(cpu, from, BITS - 1, first).then(low);
        }
        Some(low)
    }

    /// The same by one scan, if the range fits the window that starts with it.
    #[inline(always)]
    fn short_low(&self, cpu: Cpu, start: Place, first: usize, last: usize) -> Option<Low> {
        let line = Window::line(&self.walk, start.line)?;
        let position = line.start() + u64::from(line.select(cpu, start.rank)?);
        let window = Window::at(&self.walk, (position / 8) as usize)?;
        let from = (position % 8) as u32;
        let to = window.select(cpu, window.rank_in_first_byte(from) + (last - first) as u32)?;
        Some(window.low(cpu, from, to, first))
    }
}
