//! The letters whose suffixes are sorted: each run of the scans, and on both strands its reverse
//! complement after it.
//!
//! A *run* is a stretch of letters without a break. Runs lie end to end, four letters to a byte with
//! the first in the highest bits, so that letters compare as the numbers that they are loaded into.

use std::ops::Range;

use storage::{Buffer, fallible};

use crate::bits::width_of;
use crate::presence::WordSpace;
use crate::scan::rings::turn_of;
use crate::{Error, Options, Scan, Strands};

/// The letters that one [`Letters::window`] is sure to give.
pub(crate) const WINDOW: usize = 28;

/// The first position, which leaves a place before it for a window to start at.
const FIRST: usize = 1;

/// Zero bytes after the last letter, so that a block of positions can be read past it.
const PADDING: usize = 80;

/// The letters that are copied between two looks at whether to stop.
const STRETCH: usize = WINDOW << 18;

/// The words of four letters that have a `length` of up to [`WINDOW`].
#[inline(always)]
pub(crate) fn dna_words(length: usize) -> WordSpace {
    WordSpace {
        letters: 4,
        length,
        size: 1 << (2 * length),
    }
}

#[derive(Debug)]
pub(crate) struct Row {
    bytes: Buffer<u8>,
    /// Where each run starts, and then where the last one ends.
    bounds: Vec<usize>,
    /// For each block of `1 << block_width` positions, how many bounds lie before it.
    bounds_before: Vec<usize>,
    block_width: u32,
    /// Those of the runs that are rings.
    turns: Vec<Range<usize>>,
}

impl Row {
    /// The size of a row of `len` letters in that many `runs`.
    pub(crate) fn bytes_for(len: u64, runs: u64) -> u64 {
        len / 4 + 24 * runs
    }

    /// The scans must have four letters in their alphabet, and `len` in their runs on all strands.
    pub(super) fn new(scans: &[Scan<'_>], len: usize, watcher: &Options) -> Result<Self, Error> {
        let mut bytes = fallible::buffer((FIRST + len) / 4 + PADDING)?;
        let (mut bounds, mut end) = (vec![FIRST], FIRST);
        let mut append = |code: u64, count: usize| {
            // The byte at the end may hold letters already. Those after it are still zero.
            let letters = code << (64 - 2 * count) >> (2 * (end % 4));
            let joined = u64::from(bytes[end / 4]) << 56 | letters;
            bytes[end / 4..][..8].copy_from_slice(&joined.to_be_bytes());
            end += count;
            match end % STRETCH < count {
                true => watcher.check_stop().map(|()| end),
                false => Ok(end),
            }
        };
        let (space, mut turns) = (dna_words(WINDOW), Vec::new());
        for (scan, run) in scans
            .iter()
            .flat_map(|scan| scan.runs().map(move |run| (scan, run)))
        {
            if let Some(turn) = scan.turn_of(&run) {
                for strand in 0..scan.strands.count() {
                    let start = bounds[bounds.len() - 1] + strand * run.len() + 1;
                    fallible::push(&mut turns, start..start + turn.len())?;
                }
            }
            // A code may reach past the run. Only the letters that are counted are kept.
            let mut codes = run.clone().step_by(WINDOW).map(|start| {
                let count = WINDOW.min(run.end - start);
                (space.code_at(scan.text, start), count)
            });
            let forwards = (codes.clone()).try_fold(0, |_, (code, count)| {
                append(code >> (2 * (WINDOW - count)), count)
            });
            fallible::push(&mut bounds, forwards?)?;
            if scan.strands == Strands::Both {
                let backwards =
                    codes.try_rfold(0, |_, (code, count)| append(space.mirror(code), count));
                fallible::push(&mut bounds, backwards?)?;
            }
        }
        debug_assert_eq!(end, FIRST + len);
        // About a block for each run, or more while they take next to no memory.
        let blocks = bounds.len().max((len >> 12).min(1 << 10));
        let block_width = width_of((end / blocks) as u64);
        let starts = (0..(end >> block_width) + 2).map(|block| block << block_width);
        let before = starts.map(|start| bounds.partition_point(|&bound| bound < start));
        Ok(Self {
            bounds_before: fallible::collect(before)?,
            bytes,
            bounds,
            block_width,
            turns,
        })
    }

    pub(crate) fn positions(&self) -> Range<usize> {
        FIRST..self.bounds[self.bounds.len() - 1]
    }

    /// The number of the run that holds `position`.
    #[inline(always)]
    fn run_at(&self, position: usize) -> usize {
        let block = position >> self.block_width;
        let (first, last) = (self.bounds_before[block], self.bounds_before[block + 1]);
        first + self.bounds[first..last].partition_point(|&bound| bound <= position) - 1
    }

    /// Where the suffix at `position` ends.
    #[inline(always)]
    pub(super) fn end_of_run(&self, position: usize) -> usize {
        self.bounds[self.run_at(position) + 1]
    }

    /// Each run that has any of `positions`, whole.
    #[inline(always)]
    pub(super) fn runs(&self, positions: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let bounds = self.bounds[self.run_at(positions.start)..].array_windows();
        let runs = bounds.map(|&[start, end]| start..end);
        runs.take_while(move |run| run.start < positions.end)
    }

    /// The positions of a `run` whose suffixes are sorted: all, or the turn of a ring.
    #[inline(always)]
    pub(super) fn sorted(&self, run: &Range<usize>) -> Range<usize> {
        turn_of(&self.turns, run).unwrap_or(run.clone())
    }

    #[inline(always)]
    pub(crate) fn letters(&self) -> Letters<'_> {
        Letters(&self.bytes)
    }
}

/// The letters of a row, without its runs.
#[derive(Clone, Copy)]
pub(crate) struct Letters<'a>(&'a [u8]);

impl<'a> Letters<'a> {
    /// The letters from `position` on, the first in the top two bits. It reads on into later runs.
    #[inline(always)]
    pub(crate) fn window(self, position: usize) -> u64 {
        let bytes = bytemuck::pod_read_unaligned(&self.0[position / 4..position / 4 + 8]);
        u64::from_be_bytes(bytes) << (2 * (position % 4))
    }

    /// The bytes from that of `position` on, of which there are at least [`PADDING`].
    #[inline(always)]
    pub(super) fn bytes_from(self, position: usize) -> &'a [u8] {
        &self.0[position / 4..]
    }

    #[inline(always)]
    pub(crate) fn prefetch(self, position: usize) {
        cpu::prefetch(self.0, position / 4);
    }

    /// How many letters agree from `a` and from `b` on, up to `most`.
    #[inline(always)]
    pub(super) fn common_prefix(self, a: usize, b: usize, most: usize) -> usize {
        let mut len = 0;
        while len < most {
            let agreeing = (self.window(a + len) ^ self.window(b + len)).leading_zeros() / 2;
            if (agreeing as usize) < WINDOW {
                return most.min(len + agreeing as usize);
            }
            len += WINDOW;
            if len == 4 * WINDOW && len < most {
                // Going back over letters that agree puts `a` at the start of a byte.
                len -= a % 4;
                len += self.equal_blocks(a + len, b + len, most - len);
            }
        }
        most
    }

    /// The letters in whole blocks that agree, up to `most`. A byte must start at `a`.
    #[inline(always)]
    fn equal_blocks(self, a: usize, b: usize, most: usize) -> usize {
        const BYTES: usize = 64;
        let shift = 2 * (b % 4);
        let mut len = 0;
        while len + 4 * BYTES <= most {
            let ours = &self.bytes_from(a + len)[..BYTES];
            let theirs = &self.bytes_from(b + len)[..=BYTES];
            // With no early exit, this becomes a few vector instructions.
            let differing = (0..BYTES).fold(0, |differing, at| {
                differing | ours[at] ^ (theirs[at] << shift | theirs[at + 1] >> 1 >> (7 - shift))
            });
            if differing != 0 {
                break;
            }
            len += 4 * BYTES;
        }
        len
    }
}
