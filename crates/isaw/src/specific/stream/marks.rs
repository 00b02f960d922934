//! Takes letters of the stream through the index, and records each match at its row.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cpu::Cpu;

use crate::specific::prefixes::{Match, Prefixes};
use crate::{Text, bits};

/// Segments that advance in turn. Each one's memory arrives while the others take their steps.
const LANES: usize = 16;

/// Lets several threads write to a table. A vector of atomics would not get huge pages.
pub(super) fn shared(table: &mut [u32]) -> &[AtomicU32] {
    let atomics: &mut [AtomicU32] = zerocopy::transmute_mut!(table);
    atomics
}

/// Letters of a piece that remain to be matched, and the match just before them.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub(super) positions: Range<usize>,
    pub(super) current: Match,
    /// Whether a sieve has noted the words that end at its first letters, which then need no marks.
    pub(super) may_skip: bool,
}

impl Segment {
    pub(super) fn new(positions: Range<usize>) -> Self {
        Self {
            positions,
            current: Match::default(),
            may_skip: false,
        }
    }
}

/// A mark only grows, so the order in which threads reach it does not show.
pub(super) struct Marks<'a> {
    prefixes: &'a Prefixes,
    lengths: &'a [AtomicU32],
}

impl<'a> Marks<'a> {
    pub(super) fn new(prefixes: &'a Prefixes, lengths: &'a mut [u32]) -> Self {
        let lengths = shared(lengths);
        Self { prefixes, lengths }
    }

    #[inline(always)]
    fn mark(&self, found: Match) {
        let length = &self.lengths[found.row as usize];
        // Most matches are no news, and a mere read leaves the line in other cores' caches.
        if length.load(Relaxed) < found.len {
            length.fetch_max(found.len, Relaxed);
        }
    }

    /// Matches every segment to its end, and leaves its last match in it.
    #[inline(always)]
    pub(super) fn follow_all(&self, piece: &Text, segments: &mut [Segment]) {
        // A lane is a segment and its next letter, whose memory has been asked for.
        let ask = |segment: &Segment| {
            let letter = piece.letter(segment.positions.start);
            self.prefixes.prefetch(segment.current.row, letter);
            cpu::prefetch(self.lengths, segment.current.row as usize);
            letter
        };
        let mut waiting = segments.iter_mut().map(|segment| (ask(segment), segment));
        let mut lanes: Vec<_> = waiting.by_ref().take(LANES).collect();
        while !lanes.is_empty() {
            let mut lane = 0;
            while let Some((letter, segment)) = lanes.get_mut(lane) {
                self.mark(segment.current);
                if segment.positions.next().is_some() {
                    segment.current = self.prefixes.step(segment.current, *letter);
                    *letter = ask(segment);
                } else if let Some(next) = waiting.next() {
                    lanes[lane] = next;
                } else {
                    lanes.swap_remove(lane);
                }
                lane += 1;
            }
        }
    }

    /// Takes `current` through `range`, up to a break or until `goes_on` declines its length at a
    /// position. Gives the position that it stopped before. No other thread may mark meanwhile.
    pub(super) fn follow(
        &self,
        piece: &Text,
        current: &mut Match,
        range: Range<usize>,
        goes_on: impl Fn(u32, usize) -> bool,
    ) -> usize {
        if !goes_on(current.len, range.start) {
            return range.start;
        }
        let letters = range.start..piece.breaks().next_break(range.start, range.end);
        Cpu::best().run(
            #[inline(always)]
            |_| self.follow_letters(piece, current, letters, goes_on),
        )
    }

    #[inline(always)]
    fn follow_letters(
        &self,
        piece: &Text,
        current: &mut Match,
        range: Range<usize>,
        goes_on: impl Fn(u32, usize) -> bool,
    ) -> usize {
        let (mut position, end) = (range.start, range.end);
        // Brent's search for a cycle: an earlier match, which is replaced at doubling distances.
        let (mut earlier, mut since, mut patience) = (*current, 0, 1);
        while position < end && goes_on(current.len, position) {
            *current = self.prefixes.step(*current, piece.letter(position));
            // An atomic update would keep this cache miss from overlapping the next step's.
            let length = &self.lengths[current.row as usize];
            length.store(length.load(Relaxed).max(current.len), Relaxed);
            (position, since) = (position + 1, since + 1);
            if *current == earlier {
                // For as long as the letters repeat too, the same steps would make the same marks.
                let repeated = repeated_len(piece, position..end, since);
                position += repeated - repeated % since;
                since = 0;
            } else if since >= patience {
                (earlier, since, patience) = (*current, 0, 2 * patience);
            }
        }
        position
    }
}

/// How many letters from the start of `range` equal those `period` positions before them.
fn repeated_len(piece: &Text, range: Range<usize>, period: usize) -> usize {
    let width = piece.alphabet().letter_width();
    let at_once = bits::MAX_WIDTH / width;
    let read = |position: usize| bits::read(piece.packed_letters(), position * width as usize);
    let mut len = 0;
    while len < range.len() {
        let position = range.start + len;
        let unlike = (read(position) ^ read(position - period)) & bits::mask(at_once * width);
        if unlike != 0 {
            len += (unlike.trailing_zeros() / width) as usize;
            break;
        }
        len += at_once as usize;
    }
    len.min(range.len())
}
