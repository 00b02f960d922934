//! The longest run without a break in any range of a stretch that has one letter.

use std::cmp::Reverse;
use std::ops::Range;

use isaw::Text;
use rmq::Rmq;
use storage::fallible;

use super::MOST_SCANNED;
use crate::error::Result;

/// The stretch is cut into *pieces*. Each starts with the first run that starts over
/// [`MOST_SCANNED`] positions after the piece before it, so pieces are few and each has few runs.
pub(super) struct Runs {
    pieces: Vec<Piece>,
    longest_first: Rmq,
}

struct Piece {
    start: usize,
    longest: usize,
}

impl Runs {
    pub(super) fn new(text: &Text, stretch: Range<usize>) -> Result<Self> {
        let mut pieces: Vec<Piece> = Vec::new();
        for run in text.runs(stretch) {
            let (start, longest) = (run.start, run.len());
            match pieces.last_mut() {
                Some(last) if start - last.start <= MOST_SCANNED => {
                    last.longest = last.longest.max(longest);
                }
                _ => fallible::push(&mut pieces, Piece { start, longest })?,
            }
        }
        Ok(Self {
            longest_first: Rmq::new(pieces.iter().map(|piece| Reverse(piece.longest))),
            pieces,
        })
    }

    pub(super) fn longest(&self, text: &Text, range: Range<usize>) -> usize {
        let read = |part| text.runs(part).map(|run| run.len()).max().unwrap_or(0);
        let before = |position| self.pieces.partition_point(|piece| piece.start < position);
        // The pieces from `first` to `last` start in the range, and all but `last` end in it too.
        let (first, last) = (before(range.start), before(range.end).saturating_sub(1));
        if first >= last {
            return read(range);
        }
        let between = self.longest_first.argmin(first..last);
        let head = read(range.start..self.pieces[first].start);
        let tail = read(self.pieces[last].start..range.end);
        (between.map_or(0, |piece| self.pieces[piece].longest)).max(head.max(tail))
    }
}
