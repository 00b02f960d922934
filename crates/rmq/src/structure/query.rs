//! The query: the low of the walk between two values' 1s.
//!
//! A short range is one scan of one window. A long one asks `lows` for the whole lines between its
//! ends, and scans an end's line only if that line is low enough to matter.
//!
//! Tables may come from a damaged file, so every read is checked, and a failed one gives `None`.

use cpu::Cpu;

use super::Rmq;
use crate::locator::Place;
use crate::walk::{LINE_BITS, LINE_BYTES, Low};
use crate::window::Window;

/// A range of up to this many values nearly always fits the window that starts with it.
const SHORT: usize = 240;

impl Rmq {
    /// The low of the values `first..=last`.
    #[inline(always)]
    pub(super) fn low(&self, cpu: Cpu, first: usize, last: usize) -> Option<Low> {
        self.prefetch(first)?;
        self.prefetch(last)?;
        let start = self.locator.place(cpu, first)?;
        let end = self.locator.place(cpu, last)?;
        if last - first < SHORT || start.line == end.line {
            let (from, to) = (self.position(cpu, start)?, self.position(cpu, end)?);
            // The window reaches into no line after the end's, which would be one more cache miss.
            let window = Window::at(&self.walk, ((from / 8) as usize).min(end.line * LINE_BYTES))?;
            if from <= to && to - window.start() < u64::from(LINE_BITS) {
                let bit = |position: u64| (position - window.start()) as u32;
                return Some(window.low(cpu, bit(from), bit(to), first));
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
            low = line.low(cpu, from, LINE_BITS - 1, first).then(low);
        }
        Some(low)
    }

    /// Starts to load a value's line while the locator is still working out which it is. That
    /// speeds up short ranges, and long ones whose minima lie at their ends, as in sorted values.
    #[inline(always)]
    fn prefetch(&self, index: usize) -> Option<()> {
        let lines = self.walk.as_chunks::<LINE_BYTES>().0;
        let line = self.locator.guess(index)?;
        cpu::prefetch(lines, line);
        cpu::prefetch(lines, line.wrapping_add(1));
        Some(())
    }

    #[inline(always)]
    fn position(&self, cpu: Cpu, place: Place) -> Option<u64> {
        let line = Window::line(&self.walk, place.line)?;
        Some(line.start() + u64::from(line.select(cpu, place.rank)?))
    }
}
