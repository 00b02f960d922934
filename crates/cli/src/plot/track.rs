//! The windows of one range, summed into as many bins as its panel can show.

use std::ops::Range;

use tasks::Place;
use tasks::isaw::Text;

use super::frame::{Frame, is_mostly_breaks, split};

#[derive(Clone, Copy)]
pub(super) struct Tiling {
    pub(super) size: usize,
    pub(super) step: usize,
}

impl Tiling {
    /// The number of windows: one starts at every step.
    pub(super) fn count(self, place: &Place<'_>) -> usize {
        place.in_text().len().div_ceil(self.step)
    }
}

pub(super) struct Track {
    pub(super) frame: Frame,
    /// `None` where every window is mostly breaks.
    pub(super) bins: Vec<Option<Bin>>,
}

/// The lengths of some neighbouring windows.
pub(super) struct Bin {
    pub(super) span: Range<usize>,
    pub(super) least: usize,
    pub(super) greatest: usize,
    pub(super) windows: usize,
    sum: f64,
}

impl Bin {
    pub(super) fn mean(&self) -> f64 {
        self.sum / self.windows as f64
    }
}

/// Takes the windows of one range, in order.
pub(super) struct TrackBuilder<'t> {
    text: &'t Text,
    step: usize,
    /// The numbers of the windows in each bin.
    bin_windows: Vec<Range<usize>>,
    next_window: usize,
    /// Where the open bin starts, and its lengths so far.
    bin_start: usize,
    bin: Option<Bin>,
    /// The first run of letters that ends after the last window's start, in the text.
    run: Range<usize>,
    track: Track,
}

impl<'t> TrackBuilder<'t> {
    pub(super) fn new(text: &'t Text, place: &Place<'_>, tiling: Tiling, width: usize) -> Self {
        Self {
            text,
            step: tiling.step,
            // Three pixels a bin keep the line legible, and the file small.
            bin_windows: split(0..tiling.count(place), width / 3),
            next_window: 0,
            bin_start: 0,
            bin: None,
            run: 0..0,
            track: Track {
                frame: Frame::new(text, place, width),
                bins: Vec::new(),
            },
        }
    }

    pub(super) fn add(&mut self, window: Range<usize>, length: usize) {
        let numbers = self.bin_windows[self.track.bins.len()].clone();
        // Where windows overlap, each is drawn over the step at its middle.
        let margin = window.len().saturating_sub(self.step) / 2;
        if self.next_window == numbers.start {
            self.bin_start = window.start + margin;
        }
        // A window in a gap lacks a letter for want of sequence, which would drag the line down.
        if !self.is_in_gap(&window) {
            let bin = self.bin.get_or_insert(Bin {
                span: 0..0,
                least: length,
                greatest: length,
                windows: 0,
                sum: 0.0,
            });
            (bin.least, bin.greatest) = (bin.least.min(length), bin.greatest.max(length));
            (bin.windows, bin.sum) = (bin.windows + 1, bin.sum + length as f64);
        }
        self.next_window += 1;
        if self.next_window == numbers.end {
            let span = self.bin_start..window.end - margin;
            let bin = self.bin.take().map(|bin| Bin { span, ..bin });
            self.track.bins.push(bin);
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.track.bins.len() == self.bin_windows.len()
    }

    pub(super) fn build(self) -> Track {
        self.track
    }

    fn is_in_gap(&mut self, window: &Range<usize>) -> bool {
        let Frame { origin, span, .. } = &self.track.frame;
        let (start, end) = (origin + window.start, origin + window.end);
        if self.run.end <= start {
            let last = origin + span.end;
            self.run = self.text.runs(start..last).next().unwrap_or(last..last);
        }
        // Nearly every window lies inside one run, and then its letters need no counting.
        (start < self.run.start || self.run.end < end) && is_mostly_breaks(self.text, start..end)
    }
}
