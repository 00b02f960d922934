//! Short ranges over any alphabet: a byte for each position, and one length of word at a time.
//!
//! So few positions cannot hold all of the first 128 codes. Larger codes therefore need no telling
//! apart, from each other or from a place where no word starts. Any byte from 128 up, `·` below,
//! stands for them all. Over the letters a, b and c:
//!
//! ```text
//! text       b  a  a  N  c  b  a
//! length 1   1  0  0  ·  2  1  0     has every code below 3
//! length 2   1  0  ·  ·  5  1  ·     lacks code 2, which is `ca`
//! ```
//!
//! A word's code is its first letter, plus σ times the code of the shorter word after that letter.

use std::ops::Range;

use bytemuck::Zeroable;
use cpu::Cpu;

use super::{AHEAD, BELOW, GROUP, SHORT, prefetch};
use crate::packed::chunk::{Place, Subset};
use crate::packed::lanes::bytes::{self, Bytes, LEN, NONE};
use crate::{Text, Word};

/// The letters of a range, and then `NONE`. The tail lets them be read from the second one on.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
struct Letters([u8; LEN + 1]);

#[inline(always)]
pub(super) fn shortest(cpu: Cpu, text: &Text, range: Range<usize>) -> Word {
    let mut letters = Letters::zeroed();
    letters.load(cpu, text, &range, letter_places(text, &range));
    let base = text.alphabet().len();
    match bytes::least_absent(cpu, letters.from(0), range.len()) {
        letter if letter < base => Word::new(1, letter as u64),
        _ => letters.longer_word(cpu, base, range.len()),
    }
}

/// The steps of [`shortest`], each for a group of ranges. No step waits for the stores of the one
/// before, and none branches on whether a range lacks a letter, which for proteins is a toss-up.
#[inline(always)]
pub(super) fn shortest_batch(
    cpu: Cpu,
    text: &Text,
    chosen: &[Place],
    ranges: &[Range<usize>],
    answers: &mut [Word],
) {
    let base = text.alphabet().len();
    let (mut kept, mut letters, mut least) = ([0; GROUP], [Letters::zeroed(); GROUP], [0; GROUP]);
    let mut later = chosen.iter().skip(AHEAD);
    for places in chosen.chunks(GROUP) {
        for (kept, place) in kept.iter_mut().zip(places) {
            *kept = letter_places(text, &ranges[place.index()]);
        }
        for ((letters, &kept), place) in letters.iter_mut().zip(&kept).zip(places) {
            if let Some(place) = later.next() {
                prefetch(text, ranges[place.index()].start);
            }
            letters.load(cpu, text, &ranges[place.index()], kept);
        }
        for ((least, letters), place) in least.iter_mut().zip(&letters).zip(places) {
            *least = bytes::least_absent(cpu, letters.from(0), ranges[place.index()].len());
            // The next step overwrites this if it is no letter.
            answers[place.index()] = Word::new(1, *least as u64);
        }
        Subset::of(&least[..places.len()], |&least| least >= base).for_each(
            #[inline(always)]
            |_, row| {
                let i = places[row].index();
                answers[i] = letters[row].longer_word(cpu, base, ranges[i].len());
            },
        );
    }
}

/// A bit for each position of `range`, set at letters.
#[inline(always)]
fn letter_places(text: &Text, range: &Range<usize>) -> u128 {
    debug_assert!(range.len() <= SHORT);
    BELOW[range.len()] & !text.breaks().window(range.start)
}

impl Letters {
    /// Reads `range`, whose letters are at the places `kept`.
    #[inline(always)]
    fn load(&mut self, cpu: Cpu, text: &Text, range: &Range<usize>, kept: u128) {
        let (fields, width) = (text.packed_letters(), text.alphabet().letter_width());
        self.0[LEN] = NONE;
        let letters = self.0.first_chunk_mut().expect("it is a byte longer");
        if width <= u8::BITS {
            return bytes::unpack(cpu, fields, width, range.start, kept, letters);
        }
        letters.fill(NONE);
        for (slot, letter) in letters.iter_mut().zip(text.letters(range.clone())) {
            *slot = letter.min(NONE.into()) as u8;
        }
        bytes::keep(letters, kept);
    }

    #[inline(always)]
    fn from(&self, first: usize) -> &Bytes {
        self.0[first..].first_chunk().expect("it is a byte longer")
    }

    /// The answer for a range of `positions` that has each of the `base` letters.
    #[inline(always)]
    fn longer_word(&self, cpu: Cpu, base: usize, positions: usize) -> Word {
        debug_assert!((2..=SHORT).contains(&base));
        let (mut len, mut words) = (2, base * base);
        let mut codes = self.before(self.from(1), base as u8);
        // This ends once `words` passes `SHORT`, since no least absent code does.
        loop {
            let code = bytes::least_absent(cpu, &codes, positions);
            if code < words {
                return Word::new(len, code as u64);
            }
            let mut next = [NONE; LEN];
            next[..LEN - 1].copy_from_slice(&codes[1..]);
            (codes, len, words) = (self.before(&next, base as u8), len + 1, words * base);
        }
    }

    /// The codes of the words that are letter i followed by the word `next[i]`.
    #[inline(always)]
    fn before(&self, next: &Bytes, base: u8) -> Bytes {
        // The least code whose product with `base` is 128 or more. That product fits in a byte.
        let large = (LEN as u8).div_ceil(base);
        let mut codes = [0; LEN];
        for ((code, &letter), &next) in codes.iter_mut().zip(self.from(0)).zip(next) {
            *code = letter.saturating_add(next.min(large) * base);
        }
        codes
    }
}
