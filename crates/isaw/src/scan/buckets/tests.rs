//! The row and the plans, and the texts and plans that test a walk.

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};

use super::gather::LONGEST_PREFIX;
use super::keys::WIDEST_KEY;
use super::*;
use crate::oracle::{BREAK, Sample};
use crate::{Strands, Text};

pub(crate) fn check(property: fn(u64)) {
    let mut checker = QuickCheck::new().rng(Gen::from_size_and_seed(100, 21));
    checker = checker.tests(400);
    checker.quickcheck(property);
}

/// New letters, tandem repeats and copies from either strand, with a few changes and breaks.
pub(crate) fn repetitive(rng: &mut Rng, len: usize) -> Sample {
    let mut text = Vec::new();
    let letters = [1, 2, 4, 4][rng.usize(..4)];
    while text.len() < len {
        let stretch = rng.usize(1..=len);
        let distance = [rng.usize(1..8), rng.usize(1..=text.len() + 1)][rng.usize(..2)];
        match rng.u32(..4) {
            0 | 1 if distance <= text.len() => {
                (0..stretch).for_each(|_| text.push(text[text.len() - distance]));
            }
            2 => {
                let other_strand = text.iter().rev().map(|&letter: &u32| 3 - letter);
                text.extend(Vec::from_iter(other_strand.take(stretch)));
            }
            _ => text.extend((0..1 + stretch / 8).map(|_| rng.u32(..letters))),
        }
    }
    text.truncate(len);
    for _ in 0..[0, 1, 3, 30][rng.usize(..4)].min(len) {
        text[rng.usize(..len)] = [rng.u32(..4), BREAK][rng.usize(..2)];
    }
    Sample::new(4, text).on_any_strands(rng)
}

/// The whole text, or a pool of ranges that may overlap.
pub(crate) fn any_scan<'t>(rng: &mut Rng, text: &'t Text, strands: Strands) -> Scan<'t> {
    let count = [1, 1, 2, 12][rng.usize(..4)];
    let range = |_| match (rng.usize(..=text.len()), rng.usize(..=text.len())) {
        _ if rng.bool() => 0..text.len(),
        (a, b) => a.min(b)..a.max(b),
    };
    Scan::pooled(text, (0..count).map(range), strands).unwrap()
}

pub(crate) fn tiny_plan(rng: &mut Rng, scan: &Scan<'_>) -> Plan {
    let len = scan.strands.count() * scan.runs().map(|run| run.len()).sum::<usize>();
    Plan {
        len,
        prefix: [1, 1, 2, 3, 5][rng.usize(..5)],
        threads: rng.usize(1..4),
        key_width: [5, 6, 9, 16, WIDEST_KEY][rng.usize(..5)],
        parts: rng.usize(1..5),
        pass: rng.usize(1..=len + 1),
        share: rng.usize(1..50),
        spare: rng.usize(..=len),
        bytes: 0,
    }
}

/// Usual plans with one share, and with the longest prefix and the shortest.
pub(crate) fn extreme_plans(len: usize) -> [Plan; 2] {
    let usual = Plan::new(len, 2, u64::MAX).unwrap();
    [LONGEST_PREFIX, 1].map(|prefix| Plan {
        prefix,
        share: len,
        ..usual
    })
}

#[test]
fn long_common_prefixes_are_measured_from_any_two_places_in_a_byte() {
    check(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let len = rng.usize(1..1500);
        let mut sample = Sample::uniform(rng, 4, len);
        sample.text.extend_from_within(..);
        let changed = rng.usize(..2 * len);
        sample.text[changed] = rng.u32(..4);
        let text = sample.to_text();
        let scan = Scan::new(&text, 0..text.len(), Strands::One).unwrap();
        let row = Row::new(&[scan], text.len(), &Options::default()).unwrap();
        let (from, first) = (rng.usize(..len), row.positions().start);
        let most = [len - from, rng.usize(..=len - from)][rng.usize(..2)];
        let agrees = |&at: &usize| sample.text[at] == sample.text[at + len];
        let expected = (from..from + most).take_while(agrees).count();
        let (a, b) = (first + from, first + from + len);
        assert_eq!(row.letters().common_prefix(a, b, most), expected);
        assert_eq!(row.letters().common_prefix(b, a, most), expected);
    });
}

#[test]
fn a_plan_keeps_to_its_memory_or_else_takes_a_third_of_a_byte_a_letter() {
    for len in [100_000_000, 6_200_000_000, 1 << 38] {
        let least = Plan::new(len, 1000, 0).unwrap().bytes;
        assert!(least < len as u64 / 3 + (rayon::current_num_threads() << 22) as u64);
        for memory in [least * 5 / 4, 2 * least, 100 * least] {
            assert!(Plan::new(len, 1000, memory).unwrap().bytes <= memory);
        }
    }
}
