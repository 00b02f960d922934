//! The query: the low of the walk between two values' 1s.
//!
//! Tables may come from a damaged file, so every read is checked, and a failed one gives `None`.

use cpu::Cpu;

use crate::Rmq;
use crate::locator::Place;
use crate::walk::Low;
use crate::window::{BITS, BYTES, Window};

/// A range of up to this many values nearly always fits the window that starts with it.
const SHORT: usize = 240;

impl Rmq {
    /// The low of the values `first..=last`.
    #[inline(always)]
    pub(crate) fn low(&self, cpu: Cpu, first: usize, last: usize) -> Option<Low> {
        let start = self.locator.place(cpu, first)?;
        let end = self.locator.place(cpu, last)?;
        if last - first < SHORT || start.line == end.line {
            let (from, to) = (self.position(cpu, start)?, self.position(cpu, end)?);
            // The window reaches into no line after the end's, which would be one more cache miss.
            let window = Window::at(&self.walk, ((from / 8) as usize).min(end.line * BYTES))?;
            let from = (from - window.start()) as u32;
            let to = to.wrapping_sub(window.start());
            if to < u64::from(BITS) {
                return Some(window.low(cpu, from, to as u32, first));
            }
        }

        let mut low = Low::NONE;
        if start.line + 1 < end.line {
            low = self.lows.of_lines(cpu, start.line + 1, end.line - 1)?;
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

    #[inline(always)]
    fn position(&self, cpu: Cpu, place: Place) -> Option<u64> {
        let line = Window::line(&self.walk, place.line)?;
        Some(line.start() + u64::from(line.select(cpu, place.rank)?))
    }
}
