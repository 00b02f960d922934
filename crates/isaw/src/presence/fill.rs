//! The table of one length for some ranges of a text.

use std::ops::Range;

use super::bits::WordBits;
use super::codes::{Window, WordSpace};
use super::marker::{MOST_DIRECT, Marker};
use crate::{Error, Strands, Text, bits};

/// Whether the passes over the table that a [`Marker`] ends with would cost more than it saves: if
/// the text is short, or has about one word for each block of a table that stays in the cache. Then
/// both strands are marked as they are read, and the words are counted on the way.
fn is_short(positions: usize, space: WordSpace) -> bool {
    positions <= 1 << 14 || space.size <= MOST_DIRECT && positions as u64 <= space.size / 32
}

/// Which words of `space` occur in `ranges`, and how many do not. The length must not be 0.
#[inline]
pub(crate) fn fill(
    text: &Text,
    ranges: &[Range<usize>],
    strands: Strands,
    space: WordSpace,
) -> Result<(WordBits, u64), Error> {
    let positions = ranges.iter().map(Range::len).fold(0, usize::saturating_add);
    if !is_short(positions, space) {
        let mut marker = Marker::new(space, strands)?;
        marker.mark(text, ranges)?;
        let table = marker.finish()?;
        let missing = table.count_absent();
        return Ok((table, missing));
    }
    let mut table = WordBits::new(space)?;
    let blocks = table.blocks_mut();
    // Each arm is compiled with its own constants, which shortens the loop for DNA.
    let four = WordSpace {
        letters: 4,
        ..space
    };
    let missing = match (space.letters, strands) {
        (_, Strands::Both) => count_down(blocks, text, ranges, four, true),
        (4, _) => count_down(blocks, text, ranges, four, false),
        _ => count_down(blocks, text, ranges, space, false),
    };
    Ok((table, missing))
}

/// Returns 1 if the code is new, and 0 if not.
#[inline(always)]
fn insert(blocks: &mut [u64], code: u64) -> u64 {
    let block = &mut blocks[(code / 64) as usize];
    let is_new = !*block >> (code % 64) & 1;
    *block |= 1 << (code % 64);
    is_new
}

/// Fills an empty table, and returns how many words are missing. It stops as soon as none is.
#[inline(always)]
fn count_down(
    blocks: &mut [u64],
    text: &Text,
    ranges: &[Range<usize>],
    space: WordSpace,
    both: bool,
) -> u64 {
    let (packed, width) = (text.packed_letters(), bits::width_of(space.letters - 1));
    let letters_a_load = (bits::MAX_WIDTH / width) as usize;
    let mut missing = space.size;
    let runs = ranges.iter().flat_map(|range| text.runs(range.clone()));
    for run in runs.filter(|run| run.len() >= space.length) {
        let (mut window, mut position) = (Window::new(space), run.start + space.length - 1);
        for letter in text.letters(run.start..position) {
            window.push(letter);
        }
        while position < run.end {
            let mut load = bits::read(packed, position * width as usize);
            for _ in 0..letters_a_load.min(run.end - position) {
                // A damaged file may hold a letter past the alphabet.
                window.push((load & bits::mask(width)).min(space.letters - 1) as u32);
                load >>= width;
                missing -= insert(blocks, window.code);
                if both {
                    missing -= insert(blocks, window.mirror);
                }
            }
            if missing == 0 {
                return 0;
            }
            position += letters_a_load;
        }
    }
    missing
}
