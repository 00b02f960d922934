//! The innermost loop of a scan: from packed letters to the code of each word.

use std::ops::Range;

use super::codes::{DNA_A_LOAD, Window, WordSpace, dna_from};
use crate::{Text, bits};

/// The words of DNA that are cut from one load.
const GROUP: usize = 8;

/// Calls `visit` with the code of each word in `ranges` that spans no break. The length is not 0.
///
/// Codes go from registers straight to `visit`. Read back from a buffer, each would wait for the
/// address of the store before it, on CPUs that do not guess such things.
#[inline(always)]
pub(super) fn for_each_code(
    text: &Text,
    ranges: &[Range<usize>],
    space: WordSpace,
    mut visit: impl FnMut(u64),
) {
    for range in ranges {
        for run in text.runs(range.clone()) {
            if run.len() >= space.length {
                for_each_code_in_run(text, run, space, &mut visit);
            }
        }
    }
}

/// The same from left to right, for a stretch without a break that holds at least one word.
#[inline(always)]
pub(crate) fn for_each_code_in_run(
    text: &Text,
    run: Range<usize>,
    space: WordSpace,
    visit: &mut impl FnMut(u64),
) {
    debug_assert!((1..=run.len()).contains(&space.length));
    if space.letters == 4 && space.length + GROUP - 1 <= DNA_A_LOAD {
        cut_dna(text.packed_letters(), run, space.length, visit);
    } else {
        roll(text.packed_letters(), run, space, visit);
    }
}

/// Calls `visit` with the code of each word of DNA in `range`, and with that of its mirror.
#[inline(always)]
pub(super) fn for_each_code_and_mirror(
    text: &Text,
    range: Range<usize>,
    space: WordSpace,
    mut visit: impl FnMut(u64),
) {
    debug_assert!(space.letters == 4 && space.length + GROUP - 1 <= DNA_A_LOAD);
    let packed = text.packed_letters();
    for run in text.runs(range) {
        let end = (run.end + 1).saturating_sub(space.length);
        for start in (run.start..end).step_by(GROUP) {
            // Letters are stored with the first lowest, which is the order of the mirror's code.
            let (letters, paired) = (dna_from(packed, start), !bits::read(packed, 2 * start));
            for i in 0..GROUP.min(end - start) {
                visit(letters << (2 * i) >> (64 - 2 * space.length));
                visit(paired >> (2 * i) & (space.size - 1));
            }
        }
    }
}

/// A code of DNA is a field of the reversed letters, so none depends on the one before.
#[inline(always)]
fn cut_dna(packed: &[u64], run: Range<usize>, length: usize, visit: &mut impl FnMut(u64)) {
    let (mut start, end) = (run.start, run.end + 1 - length);
    let code = |letters: u64, i: usize| letters << (2 * i) >> (64 - 2 * length);
    while start + GROUP <= end {
        let letters = dna_from(packed, start);
        for i in 0..GROUP {
            visit(code(letters, i));
        }
        start += GROUP;
    }
    let letters = dna_from(packed, start);
    for i in 0..end - start {
        visit(code(letters, i));
    }
}

#[inline(always)]
fn roll(packed: &[u64], run: Range<usize>, space: WordSpace, visit: &mut impl FnMut(u64)) {
    let width = bits::width_of(space.letters - 1);
    let letters_a_load = (bits::MAX_WIDTH / width) as usize;
    let (mut window, first_end) = (Window::new(space), run.start + space.length - 1);
    for from in run.clone().step_by(letters_a_load) {
        let mut load = bits::read(packed, from * width as usize);
        for position in from..run.end.min(from + letters_a_load) {
            // A damaged file may hold a letter past the alphabet.
            window.push((load & bits::mask(width)).min(space.letters - 1) as u32);
            load >>= width;
            if position >= first_end {
                visit(window.code);
            }
        }
    }
}
