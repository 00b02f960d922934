//! Ranges of at most `SHORT` positions, answered from the text. The answer is the shortest absent
//! word with the least code.

mod across;
mod codes;
mod planes;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cpu::Cpu;

use super::SHORT;
use super::chunk::Place;
use crate::{Strands, Text, Word};
use planes::Planes;

/// The ranges of a batch that go through one step before the next.
const GROUP: usize = 32;

/// How many ranges lie between the prefetch of a range's letters and their use. Prefetches that are
/// spread among the work overlap with it, where a whole chunk's at once would only queue.
const AHEAD: usize = 32;

/// Masks of the lowest 0 to 128 bits. A load is quicker than a shift of 128 bits.
static BELOW: [u128; 129] = {
    let (mut masks, mut i) = ([0; 129], 1);
    while i < masks.len() {
        masks[i] = masks[i - 1] << 1 | 1;
        i += 1;
    }
    masks
};

/// Prefetches the letters with which [`shortest_batch`] begins. It sees to the others itself.
#[inline(always)]
pub(super) fn prefetch_first(text: &Text, chosen: &[Place], ranges: &[Range<usize>]) {
    for place in chosen.iter().take(AHEAD) {
        prefetch(text, ranges[place.index()].start);
    }
}

/// Prefetches the 128 letters that are read at once. Up to a byte each, they lie in three cache lines.
#[inline(always)]
fn prefetch(text: &Text, start: usize) {
    let bytes: &[u8] = bytemuck::cast_slice(text.packed_letters());
    let width = text.alphabet().letter_width() as usize;
    for position in [start, start + 64, start + 128] {
        cpu::prefetch(bytes, position.wrapping_mul(width) / 8);
    }
    text.breaks().prefetch(start);
}

#[inline(always)]
pub(super) fn shortest(cpu: Cpu, text: &Text, strands: Strands, range: Range<usize>) -> Word {
    if text.alphabet().len() == 4 {
        Planes::load(cpu, text, range).first_absent(strands, 1)
    } else {
        codes::shortest(cpu, text, range)
    }
}

/// Answers `ranges[i]` into `answers[i]` for each place `i` of `chosen`.
#[inline(always)]
pub(super) fn shortest_batch(
    cpu: Cpu,
    text: &Text,
    strands: Strands,
    chosen: &[Place],
    ranges: &[Range<usize>],
    answers: &mut [Word],
) {
    if chosen.is_empty() {
        return;
    }
    if text.alphabet().len() == 4 {
        cpu.run(
            #[inline(always)]
            |cpu| across::shortest_batch(cpu, text, strands, chosen, ranges, answers),
        );
    } else {
        cpu.run(
            #[inline(always)]
            |cpu| codes::shortest_batch(cpu, text, chosen, ranges, answers),
        );
    }
}
