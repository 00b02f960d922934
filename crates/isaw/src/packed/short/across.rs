//! Short ranges over four letters, in a batch: one range in each lane of a vector.
//!
//! The words are tried in *rounds*, in the order of their lengths and codes. A round has no branch,
//! and a vector goes on to the next only while one of its lanes has found no absent word:
//!
//! ```text
//! round    0           1      2      3      4      then, one range at a time
//! words    ?  and ??   ??A    ??C    ??G    ??T    ????
//! ```
//!
//! So few letters lack many words of three, and most vectors stop after round 0 or 1.

use std::ops::Range;

use cpu::Cpu;

use super::planes::Planes;
use super::{AHEAD, GROUP};
use crate::packed::chunk::Place;
use crate::packed::lanes::{self, Kernel, Lanes};
use crate::{Strands, Text, Word};

/// The longest range that lies in the low half of its planes, wherever in a byte it starts.
const IN_ONE_HALF: usize = 61;

/// The first `HALVES` 64-bit halves of a plane, for each range of a group.
type Halves<const HALVES: usize> = [[u64; GROUP]; HALVES];

#[repr(C, align(64))]
struct Group<const HALVES: usize> {
    low: Halves<HALVES>,
    high: Halves<HALVES>,
    letters: Halves<HALVES>,
    /// Each range's first absent word, as `code << 2 | len`, or 0 if it has four letters.
    found: [u64; GROUP],
    /// The lanes in use. Later ones hold zeros or earlier ranges, and nothing reads their words.
    len: usize,
    strands: Strands,
}

#[inline(always)]
pub(super) fn shortest_batch(
    cpu: Cpu,
    text: &Text,
    strands: Strands,
    chosen: &[Place],
    ranges: &[Range<usize>],
    answers: &mut [Word],
) {
    let is_narrow = |place: &Place| ranges[place.index()].len() <= IN_ONE_HALF;
    if chosen.iter().all(is_narrow) {
        Group::<1>::new(strands).answer(cpu, text, chosen, ranges, answers);
    } else {
        Group::<2>::new(strands).answer(cpu, text, chosen, ranges, answers);
    }
}

impl<const HALVES: usize> Group<HALVES> {
    #[inline(always)]
    fn new(strands: Strands) -> Self {
        let zeros = [[0; GROUP]; HALVES];
        Self {
            low: zeros,
            high: zeros,
            letters: zeros,
            found: [0; GROUP],
            len: 0,
            strands,
        }
    }

    #[inline(always)]
    fn answer(
        &mut self,
        cpu: Cpu,
        text: &Text,
        chosen: &[Place],
        ranges: &[Range<usize>],
        answers: &mut [Word],
    ) {
        let bytes: &[u8] = bytemuck::cast_slice(text.packed_letters());
        let mut later = chosen.iter().skip(AHEAD);
        for places in chosen.chunks(GROUP) {
            self.len = places.len();
            for (lane, place) in (0..GROUP).zip(places) {
                if let Some(place) = later.next() {
                    // A half of each plane comes from 16 bytes.
                    let first = ranges[place.index()].start / 4;
                    cpu::prefetch(bytes, first);
                    cpu::prefetch(bytes, first + 16 * HALVES - 1);
                }
                self.set(lane, Planes::load(cpu, text, ranges[place.index()].clone()));
            }
            lanes::run(cpu, &mut *self);
            for (&found, place) in self.found.iter().zip(places) {
                let i = place.index();
                answers[i] = match found {
                    0 => Planes::load(cpu, text, ranges[i].clone()).first_absent(self.strands, 4),
                    _ => Word::new(found as usize % 4, found / 4),
                };
            }
        }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, Planes { low, high, letters }: Planes) {
        debug_assert!(HALVES == 2 || letters >> 64 == 0, "no letter is dropped");
        for half in 0..HALVES {
            self.low[half][lane] = (low >> (64 * half)) as u64;
            self.high[half][lane] = (high >> (64 * half)) as u64;
            self.letters[half][lane] = (letters >> (64 * half)) as u64;
        }
    }
}

/// A plane in each lane.
#[derive(Clone, Copy)]
struct Plane<L, const HALVES: usize>([L; HALVES]);

impl<L: Lanes, const HALVES: usize> Plane<L, HALVES> {
    #[inline(always)]
    fn load(lanes: L, halves: &Halves<HALVES>, at: usize) -> Self {
        let mut plane = [lanes; HALVES];
        for (half, values) in plane.iter_mut().zip(halves) {
            *half = lanes.load(&values[at..]);
        }
        Self(plane)
    }

    #[inline(always)]
    fn and(mut self, other: Self) -> Self {
        for half in 0..HALVES {
            self.0[half] = self.0[half].and(other.0[half]);
        }
        self
    }

    /// Its bits that are clear in `other`, and those that are set.
    #[inline(always)]
    fn split(mut self, other: Self) -> [Self; 2] {
        let set = self.and(other);
        for half in 0..HALVES {
            self.0[half] = self.0[half].xor(set.0[half]);
        }
        [self, set]
    }

    /// Moves what it says of each position to the one before.
    #[inline(always)]
    fn back(mut self) -> Self {
        let mut above = self.0[0].splat(0);
        for half in self.0.iter_mut().rev() {
            (*half, above) = (half.shift_down(above), *half);
        }
        self
    }

    /// Not zero in the lanes that have a bit set.
    #[inline(always)]
    fn any(self) -> L {
        self.0[0].or(self.0[HALVES - 1])
    }
}

impl<const HALVES: usize> Kernel for &mut Group<HALVES> {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for at in (0..self.len).step_by(L::WIDTH) {
            let low = Plane::load(lanes, &self.low, at);
            let high = Plane::load(lanes, &self.high, at);
            let [lower, upper] = Plane::load(lanes, &self.letters, at).split(high);
            let ([a, c], [g, t]) = (lower.split(low), upper.split(low));
            let found = match self.strands {
                Strands::One => first_absent::<L, HALVES, false>(lanes, [a, c, g, t]),
                Strands::Both => first_absent::<L, HALVES, true>(lanes, [a, c, g, t]),
            };
            found.store(&mut self.found[at..]);
        }
    }
}

/// `first[x]` is where letter x stands, so a word xyz starts at `first[x] & second[y] & third[z]`.
/// The complement of letter x is 3 − x.
#[inline(always)]
fn first_absent<L: Lanes, const HALVES: usize, const BOTH: bool>(
    lanes: L,
    first: [Plane<L, HALVES>; 4],
) -> L {
    let mut second = first;
    for plane in &mut second {
        *plane = plane.back();
    }
    let mut round = Round::<L, BOTH>(lanes.splat(0));
    for y in (0..4).rev() {
        for x in (0..4).rev() {
            let reverse = first[3 - y].and(second[3 - x]);
            round.offer(2, x + 4 * y, first[x].and(second[y]).any(), reverse.any());
        }
    }
    for x in (0..4).rev() {
        round.offer(1, x, first[x].any(), first[3 - x].any());
    }
    let mut found = round.0;
    for z in 0..4 {
        if !found.has_zero() {
            break;
        }
        let (third, mut round) = (second[z].back(), Round::<L, BOTH>(lanes.splat(0)));
        for y in (0..4).rev() {
            let (tail, head) = (second[y].and(third), first[3 - z].and(second[3 - y]));
            for x in (0..4).rev() {
                let reverse = head.and(second[3 - x].back());
                round.offer(3, x + 4 * y, first[x].and(tail).any(), reverse.any());
            }
        }
        // The last letter joins the code only here, so that the offers are constants.
        let whole = round.0.or(lanes.splat((16 * z as u64) << 2));
        found = found.if_zero(round.0.if_zero(found, whole), found);
    }
    found
}

/// In each lane, the last absent word that was offered, or 0. Words come from last to first.
struct Round<L, const BOTH: bool>(L);

impl<L: Lanes, const BOTH: bool> Round<L, BOTH> {
    /// Takes a word, with the lanes in which it and its reverse complement occur.
    #[inline(always)]
    fn offer(&mut self, len: usize, code: usize, forward: L, reverse: L) {
        let occurs = if BOTH { forward.or(reverse) } else { forward };
        self.0 = occurs.if_zero(self.0.splat((code << 2 | len) as u64), self.0);
    }
}
