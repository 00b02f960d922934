//! Ranges of at most `SHORT` positions, answered from the text. The answer is the absent word with
//! the least code.

mod across;
mod planes;

use std::ops::Range;

use cpu::Cpu;

use super::SHORT;
use super::chunk::Place;
use crate::{Strands, Text, Word};
use planes::Planes;

#[inline(always)]
pub(super) fn prefetch(text: &Text, start: usize) {
    let word = start * text.alphabet().letter_width() as usize / 64;
    cpu::prefetch(text.packed_letters(), word);
    cpu::prefetch(text.packed_letters(), word + 4);
    text.breaks().prefetch(start);
}

#[inline(always)]
pub(super) fn shortest(cpu: Cpu, text: &Text, strands: Strands, range: Range<usize>) -> Word {
    if text.alphabet().len() == 4 {
        Planes::load(cpu, text, range).first_absent(strands, 1)
    } else {
        over_any_alphabet(text, range)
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
    if text.alphabet().len() == 4 {
        return across::shortest_batch(cpu, text, strands, chosen, ranges, answers);
    }
    for i in chosen.iter().map(|place| place.index()) {
        answers[i] = over_any_alphabet(text, ranges[i].clone());
    }
}

/// So few positions cannot hold all of the first 128 codes. Larger codes therefore need no telling
/// apart, from each other or from a break, and a byte for each position is enough.
fn over_any_alphabet(text: &Text, range: Range<usize>) -> Word {
    const OTHER: u8 = 128;
    let base = text.alphabet().len().min(OTHER.into()) as u16;
    let mut letters = [OTHER; SHORT];
    for (slot, letter) in letters.iter_mut().zip(text.letters(range.clone())) {
        *slot = letter.min(OTHER.into()) as u8;
    }
    if text.breaks().may_be_between(range.start, range.end) {
        let breaks = text.breaks().window(range.start);
        for (i, slot) in letters.iter_mut().enumerate() {
            *slot = if breaks >> i & 1 == 1 { OTHER } else { *slot };
        }
    }
    let mut codes = [OTHER; SHORT + 1];
    codes[..SHORT].copy_from_slice(&letters);
    let (mut len, mut words) = (1, base);
    loop {
        let mut seen = [false; 256];
        for &code in &codes[..range.len()] {
            seen[usize::from(code)] = true;
        }
        if let Some(code) = seen[..words.into()].iter().position(|seen| !seen) {
            return Word::new(len, code as u64);
        }
        for i in 0..SHORT {
            let longer = u16::from(letters[i]) + base * u16::from(codes[i + 1]);
            codes[i] = longer.min(OTHER.into()) as u8;
        }
        (len, words) = (len + 1, (words * base).min(OTHER.into()));
    }
}
