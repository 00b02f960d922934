//! Levels 1 and 2 of a four-letter text, straight from the packed letters.
//!
//! A sweep would stop at nearly every hundredth position for these, to find a short fragment. But
//! there are only 20 words, so each is looked for in 32 positions at once, and a gap long enough to
//! keep shows as two such rows without it. The maximal fragments are the gaps inside no other.

use std::ops::{Range, RangeInclusive};

use cpu::Cpu;

use super::fragments::{Fragment, Fragments};
use super::slots::BLOCK;
use crate::bits::EVEN;
use crate::packed::lanes;
use crate::word::reverse_complement;
use crate::{Strands, Text, bits};

pub(super) const LEVELS: RangeInclusive<usize> = 1..=2;

const ROW: usize = 32;
const ROWS: usize = BLOCK / ROW;

/// Bit 2i of a row is about its i-th position.
type Rows = [u64; ROWS];

/// Where each letter stands in a block, and where it stands one position on.
#[repr(align(64))]
struct Places {
    here: [Rows; 4],
    next: [Rows; 4],
}

struct Level {
    level: usize,
    /// Each word that is not the greater of two strands, and where its open gap starts.
    open: Vec<(u32, usize)>,
    /// The long gaps that end in the block in hand.
    ended: Vec<Fragment>,
    found: Fragments,
}

/// What [`sweep`](super::sweep::sweep) gives for `LEVELS`.
#[inline(always)]
pub(super) fn gaps(cpu: Cpu, text: &Text, strands: Strands, part: Range<usize>) -> Vec<Fragments> {
    let mut levels: Vec<_> = LEVELS
        .map(|level| Level::new(level, strands, &part))
        .collect();
    let mut places = Places {
        here: [[0; ROWS]; 4],
        next: [[0; ROWS]; 4],
    };
    for start in (part.start..text.len()).step_by(BLOCK) {
        places.fill(text, start);
        for level in &mut levels {
            level.read(cpu, &places, strands, start);
        }
        if levels.iter().all(|level| level.oldest().1 > part.end) {
            break;
        }
    }
    let finish = |mut level: Level| {
        let ((word, start), end) = (level.oldest(), text.len());
        level.found.offer(Fragment { start, end, word });
        level.found
    };
    levels.into_iter().map(finish).collect()
}

/// Where `letter` stands among `packed`, of which only `letters` are no breaks.
#[inline(always)]
fn places(letter: u64, packed: u64, letters: u64) -> u64 {
    let differs = packed ^ (letter * EVEN);
    !(differs | differs >> 1) & letters
}

/// The rows from one position on.
#[inline(always)]
fn one_on(rows: &[u64; ROWS + 1]) -> Rows {
    let mut shifted = [0; ROWS];
    for row in 0..ROWS {
        shifted[row] = rows[row] >> 2 | rows[row + 1] << 62;
    }
    shifted
}

impl Places {
    #[inline(always)]
    fn fill(&mut self, text: &Text, start: usize) {
        let (mut packed, mut letters) = ([0; ROWS + 1], [0; ROWS + 1]);
        let stored = &text.packed_letters()[start / ROW..];
        let len = stored.len().min(ROWS + 1);
        packed[..len].copy_from_slice(&stored[..len]);
        for run in text.runs(start..start + BLOCK + 1) {
            let (first, last) = (run.start - start, run.end - 1 - start);
            let (head, tail) = (EVEN << (2 * (first % ROW)), EVEN >> (62 - 2 * (last % ROW)));
            let before = letters[first / ROW];
            letters[first / ROW..=last / ROW].fill(EVEN);
            letters[first / ROW] = before | head;
            letters[last / ROW] &= tail;
        }
        let (packed_next, letters_next) = (one_on(&packed), one_on(&letters));
        for (letter, (here, next)) in (0..).zip(self.here.iter_mut().zip(&mut self.next)) {
            for row in 0..ROWS {
                here[row] = places(letter, packed[row], letters[row]);
                next[row] = places(letter, packed_next[row], letters_next[row]);
            }
        }
    }

    /// Two sets of rows whose AND is where a word starts.
    #[inline(always)]
    fn of(&self, word: u32, level: usize) -> [&Rows; 2] {
        let first = &self.here[word as usize % 4];
        [
            first,
            if level == 1 {
                first
            } else {
                &self.next[word as usize / 4 % 4]
            },
        ]
    }
}

impl Level {
    fn new(level: usize, strands: Strands, part: &Range<usize>) -> Self {
        let is_kept =
            |&word: &u32| strands == Strands::One || word <= reverse_complement(word, level);
        Self {
            level,
            open: (0..1 << (2 * level))
                .filter(is_kept)
                .map(|word| (word, 0))
                .collect(),
            ended: Vec::new(),
            found: Fragments::new(part),
        }
    }

    #[inline(always)]
    fn oldest(&self) -> (u32, usize) {
        let oldest = self.open.iter().min_by_key(|(_, start)| start);
        oldest.copied().unwrap_or_default()
    }

    #[inline(always)]
    fn read(&mut self, cpu: Cpu, places: &Places, strands: Strands, block_start: usize) {
        for (word, gap_start) in &mut self.open {
            let [a, b] = places.of(*word, self.level);
            let mut rows = [0; ROWS];
            for i in 0..ROWS {
                rows[i] = a[i] & b[i];
            }
            if strands == Strands::Both {
                let [a, b] = places.of(reverse_complement(*word, self.level), self.level);
                for i in 0..ROWS {
                    rows[i] |= a[i] & b[i];
                }
            }
            let (row, filled) = (|i: usize| rows[i % ROWS], lanes::nonzero(cpu, &rows));
            if filled == 0 {
                continue;
            }
            // Just past the last place in these rows.
            let after = |rows: u64| {
                let i = rows.ilog2() as usize;
                block_start + ROW * i + bits::width_of(row(i)).div_ceil(2) as usize
            };
            let mut offer = |start: usize, i: usize| {
                let next = block_start + ROW * i + row(i).trailing_zeros() as usize / 2;
                let (end, word) = (next + self.level - 1, *word);
                let gap = Fragment { start, end, word };
                if gap.is_long() {
                    self.ended.push(gap);
                }
            };
            offer(*gap_start, filled.trailing_zeros() as usize);
            let mut after_two_empty = filled & (filled - 1) & !(filled << 1 | filled << 2);
            while after_two_empty != 0 {
                let i = after_two_empty.trailing_zeros();
                offer(after(filled & bits::mask(i)), i as usize);
                after_two_empty &= after_two_empty - 1;
            }
            *gap_start = after(filled);
        }
        self.ended.sort_unstable_by_key(|gap| (gap.start, gap.end));
        let (still_open, mut covered) = (self.oldest().1, 0);
        for gap in self.ended.drain(..) {
            if gap.start < still_open && gap.end > covered {
                covered = gap.end;
                self.found.offer(gap);
            }
        }
    }
}
