//! Short ranges over four letters, in a batch: one range in each lane of a vector, and every word
//! of up to three letters tried without a branch.

use std::ops::Range;

use cpu::Cpu;

use super::planes::Planes;
use crate::packed::chunk::Place;
use crate::packed::lanes::{self, Kernel, Lanes};
use crate::{Strands, Text, Word};

const GROUP: usize = 32;

/// The low and high halves of a plane, for each range of a group.
type Halves = [[u64; GROUP]; 2];

#[derive(Default)]
#[repr(align(64))]
struct Group {
    low: Halves,
    high: Halves,
    letters: Halves,
    /// Each range's first absent word, as `code << 2 | len`, or 0 if it has four letters.
    found: [u64; GROUP],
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
    let mut group = Group {
        strands,
        ..Group::default()
    };
    for chosen in chosen.chunks(GROUP) {
        group.len = chosen.len();
        for (lane, place) in (0..GROUP).zip(chosen) {
            let Planes { low, high, letters } =
                Planes::load(cpu, text, ranges[place.index()].clone());
            [group.low[0][lane], group.low[1][lane]] = bytemuck::cast(low);
            [group.high[0][lane], group.high[1][lane]] = bytemuck::cast(high);
            [group.letters[0][lane], group.letters[1][lane]] = bytemuck::cast(letters);
        }
        lanes::run(cpu, &mut group);
        for (&found, i) in group
            .found
            .iter()
            .zip(chosen.iter().map(|place| place.index()))
        {
            answers[i] = match found {
                0 => Planes::load(cpu, text, ranges[i].clone()).first_absent(strands, 4),
                _ => Word::new(found as usize % 4, found / 4),
            };
        }
    }
}

/// A 128-bit plane in each lane.
#[derive(Clone, Copy)]
struct Plane<L>(L, L);

impl<L: Lanes> Plane<L> {
    #[inline(always)]
    fn load(lanes: L, halves: &Halves, at: usize) -> Self {
        Self(lanes.load(&halves[0][at..]), lanes.load(&halves[1][at..]))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0.and(other.0), self.1.and(other.1))
    }

    /// Its bits that are clear in `other`, and those that are set.
    #[inline(always)]
    fn split(self, other: Self) -> [Self; 2] {
        let set = self.and(other);
        [Self(self.0.xor(set.0), self.1.xor(set.1)), set]
    }

    /// Moves what it says of each position to the one before.
    #[inline(always)]
    fn back(self) -> Self {
        Self(
            self.0.shift_down(self.1),
            self.1.shift_down(self.1.splat(0)),
        )
    }

    #[inline(always)]
    fn any(self) -> L {
        self.0.or(self.1)
    }
}

impl Kernel for &mut Group {
    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for at in (0..self.len).step_by(L::WIDTH) {
            let (low, high) = (
                Plane::load(lanes, &self.low, at),
                Plane::load(lanes, &self.high, at),
            );
            let [lower, upper] = Plane::load(lanes, &self.letters, at).split(high);
            let ([a, c], [g, t]) = (lower.split(low), upper.split(low));
            let found = match self.strands {
                Strands::One => first_absent::<L, false>(lanes, [a, c, g, t]),
                Strands::Both => first_absent::<L, true>(lanes, [a, c, g, t]),
            };
            found.store(&mut self.found[at..]);
        }
    }
}

/// `first[x]` is where letter x stands. Words are tried from last to first, and each absent one
/// replaces the one before. The complement of letter x is 3 − x.
#[inline(always)]
fn first_absent<L: Lanes, const BOTH: bool>(lanes: L, first: [Plane<L>; 4]) -> L {
    let (mut second, mut third) = (first, first);
    for x in 0..4 {
        second[x] = first[x].back();
        third[x] = second[x].back();
    }
    let mut found = Found::<L, BOTH>(lanes.splat(0));
    for z in (0..4).rev() {
        for y in (0..4).rev() {
            let (tail, head) = (second[y].and(third[z]), first[3 - z].and(second[3 - y]));
            for x in (0..4).rev() {
                found.offer(
                    3,
                    x + 4 * y + 16 * z,
                    first[x].and(tail),
                    head.and(third[3 - x]),
                );
            }
        }
    }
    for y in (0..4).rev() {
        for x in (0..4).rev() {
            found.offer(
                2,
                x + 4 * y,
                first[x].and(second[y]),
                first[3 - y].and(second[3 - x]),
            );
        }
    }
    for x in (0..4).rev() {
        found.offer(1, x, first[x], first[3 - x]);
    }
    found.0
}

struct Found<L, const BOTH: bool>(L);

impl<L: Lanes, const BOTH: bool> Found<L, BOTH> {
    /// Takes a word, with the places where it and its reverse complement start.
    #[inline(always)]
    fn offer(&mut self, len: usize, code: usize, forward: Plane<L>, reverse: Plane<L>) {
        let occurs = if BOTH {
            forward.any().or(reverse.any())
        } else {
            forward.any()
        };
        self.0 = occurs.if_zero(self.0.splat((code << 2 | len) as u64), self.0);
    }
}
