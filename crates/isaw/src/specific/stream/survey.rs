//! Matches stretches of a piece, each as if the stream began there.
//!
//! With a sieve of k-letter words, the index is needed only for some *segments* of a run:
//!
//! - its first k − 1 letters, which end no word of k letters for the sieve to note;
//! - wherever the target has the k-letter words that end at two positions in a row, since only
//!   there can a match be longer than k;
//! - the end of the stretch, whose match the next one continues.

use std::ops::Range;

use cpu::Cpu;

use super::marks::{Marks, Segment};
use super::sieve::SharedSieve;
use super::words::BATCH;
use crate::Text;
use crate::specific::prefixes::Match;

/// Positions in a stretch: enough that the seams, which one thread matches alone, are a small part.
pub(super) const STRETCH: usize = 1 << 14;

pub(super) struct Survey<'a> {
    pub(super) piece: &'a Text,
    pub(super) marks: Marks<'a>,
    pub(super) sieve: Option<SharedSieve<'a>>,
}

impl Survey<'_> {
    /// Records the matches within each stretch, and gives the one that it ends with.
    pub(super) fn last_matches(&self, stretches: impl Iterator<Item = Range<usize>>) -> Vec<Match> {
        Cpu::best().run(
            #[inline(always)]
            |_| {
                let (mut segments, mut last_segments) = (Vec::new(), Vec::new());
                for stretch in stretches {
                    let mut last = None;
                    for run in self.piece.runs(stretch.clone()) {
                        let is_last = run.end == stretch.end;
                        match &self.sieve {
                            Some(sieve) => self.sift(sieve, run, is_last, &mut segments),
                            None => segments.push(Segment::new(run)),
                        }
                        last = is_last.then(|| segments.len() - 1);
                    }
                    last_segments.push(last);
                }
                if let Some(sieve) = &self.sieve {
                    sieve.heads.skip(self.piece, &mut segments);
                }
                self.marks.follow_all(self.piece, &mut segments);
                let last_match = |last: Option<usize>| match last {
                    Some(index) => segments[index].current,
                    None => Match::default(),
                };
                last_segments.into_iter().map(last_match).collect()
            },
        )
    }

    /// Appends the segments of a run.
    #[inline(always)]
    fn sift(
        &self,
        sieve: &SharedSieve<'_>,
        run: Range<usize>,
        is_last: bool,
        segments: &mut Vec<Segment>,
    ) {
        let k = sieve.words.len as usize;
        let mut open = Segment::new(run.start..run.end.min(run.start + k - 1));
        // Whether the target has the word just before the batch.
        let mut carried = 0;
        let words_end = (run.end + 1).saturating_sub(k);
        for first in (run.start..words_end).step_by(BATCH) {
            let hits = sieve.note(self.piece, first..words_end.min(first + BATCH));
            let mut pairs = hits & (hits << 1 | carried);
            carried = hits >> (BATCH - 1);
            while pairs != 0 {
                // The k + 1 letters of a pair may be a word of the target. If a longer one ended
                // with them, the pair before would have passed too, and its segment reach here.
                let skipped = pairs.trailing_zeros();
                let in_a_row = (pairs >> skipped).trailing_ones() as usize;
                // The carry of this sum clears that lowest row of ones.
                pairs &= pairs.wrapping_add(1 << skipped);
                let start = first + skipped as usize - 1;
                if start > open.positions.end {
                    segments.push(std::mem::replace(&mut open, Segment::new(start..start)));
                    open.may_skip = true;
                }
                open.positions.end = start + k + in_a_row;
            }
        }
        if is_last {
            // Unless the open segment reaches the end, the last match has at most k letters.
            if words_end > open.positions.end + 1 {
                let tail = Segment::new(words_end - 1..run.end);
                segments.push(std::mem::replace(&mut open, tail));
            }
            open.positions.end = run.end;
        }
        segments.push(open);
    }
}
