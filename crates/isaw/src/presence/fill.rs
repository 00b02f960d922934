//! The table of one length for some ranges of a text.

use std::ops::Range;
use std::slice;

use cpu::Cpu;

use super::bits::WordBits;
use super::codes::WordSpace;
use super::marker::{MOST_DIRECT, Marker};
use super::reader::{for_each_code, for_each_code_and_mirror};
use super::stretch;
use crate::{Error, Strands, Text};

/// The fewest words that a short scan reads between two looks at whether it has seen all.
const STEP: usize = 32;

/// Which words of `space` occur in `ranges`, and how many do not. The length must not be 0.
#[inline]
pub(crate) fn fill(
    text: &Text,
    ranges: &[Range<usize>],
    strands: Strands,
    space: WordSpace,
) -> Result<(WordBits, u64), Error> {
    let positions = ranges.iter().map(Range::len).fold(0, usize::saturating_add);
    let table = if is_short(positions, space) {
        let mut table = WordBits::new(space)?;
        let blocks = table.blocks_mut();
        let has_all = Cpu::best().run(
            #[inline(always)]
            move |_| mark_short(blocks, text, ranges, strands, space),
        );
        if has_all {
            return Ok((table, 0));
        }
        table
    } else {
        let mut marker = Marker::new(space, strands)?;
        marker.mark(text, ranges)?;
        marker.finish()?
    };
    let missing = table.count_absent();
    Ok((table, missing))
}

/// Whether a [`Marker`]'s rounds, and its pass for the second strand, would cost more than they
/// save: if the table fits the cache, and the text is short or has at most two words a block.
fn is_short(positions: usize, space: WordSpace) -> bool {
    space.size <= MOST_DIRECT && positions as u64 <= (space.size / 32).max(1 << 10)
}

/// Marks both strands as they are read, on this thread, and stops once no word is missing. Returns
/// whether it did.
#[inline(always)]
fn mark_short(
    blocks: &mut [u64],
    text: &Text,
    ranges: &[Range<usize>],
    strands: Strands,
    space: WordSpace,
) -> bool {
    let mut first_unseen = 0;
    for range in ranges {
        // Fewer words than are possible seldom complete the table.
        let step = STEP.max(
            usize::try_from(space.size)
                .unwrap_or(usize::MAX)
                .min(range.len()),
        );
        for start in range.clone().step_by(step) {
            let part = start..range.end.min(start + step + space.length - 1);
            let mark = |code| stretch::set(blocks, code);
            match strands {
                Strands::One => for_each_code(text, slice::from_ref(&part), space, mark),
                Strands::Both => for_each_code_and_mirror(text, part, space, mark),
            }
            match stretch::find(blocks, first_unseen..space.size, u64::MAX) {
                Some(code) => first_unseen = code,
                None => return true,
            }
        }
    }
    false
}
