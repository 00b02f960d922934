//! The buckets against a whole suffix array, with plans so small that every seam is crossed.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};

use super::super::{Longer, MinimalAbsentWords};
use super::gather::LONGEST_PREFIX;
use super::keys::WIDEST_KEY;
use super::*;
use crate::oracle::{BREAK, Sample};
use crate::suffixes::{self, Direction};
use crate::{Strands, Text};

fn check(property: fn(u64)) {
    let mut checker = QuickCheck::new().rng(Gen::from_size_and_seed(100, 21));
    checker = checker.tests(400);
    checker.quickcheck(property);
}

/// New letters, tandem repeats and copies from either strand, with a few changes and breaks.
fn repetitive(rng: &mut Rng, len: usize) -> Sample {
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
fn any_scan<'t>(rng: &mut Rng, text: &'t Text, strands: Strands) -> Scan<'t> {
    let count = [1, 1, 2, 12][rng.usize(..4)];
    let range = |_| match (rng.usize(..=text.len()), rng.usize(..=text.len())) {
        _ if rng.bool() => 0..text.len(),
        (a, b) => a.min(b)..a.max(b),
    };
    Scan::pooled(text, (0..count).map(range), strands).unwrap()
}

fn tiny_plan(rng: &mut Rng, scan: &Scan<'_>) -> Plan {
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

/// Lists with `room` bytes, and counts.
fn assert_as_suffix_array(scan: &Scan<'_>, plan: Plan, lengths: Range<usize>, room: u64) {
    let directions = Direction::of(scan.strands);
    let len = plan.len + directions.len() * scan.runs().count();
    let array = suffixes::sort_parts(scan.text, scan.runs(), directions, len).unwrap();
    let (wanted, watcher) = (lengths.start..=lengths.end - 1, Options::default());
    let mut words = MinimalAbsentWords::in_buckets(scan, wanted, plan, 0, &watcher).unwrap();
    if let Longer::Buckets { room: own, .. } = &mut words.longer {
        *own = room;
    }
    let counts = array.count_minimal_absent_words(lengths.clone());
    assert_eq!(words.counts(), counts, "{plan:?}");
    let symbol = |letter| u32::from(b"ACGT"[letter as usize]);
    let expected = array.minimal_absent_words(lengths);
    let expected = expected.map(|word| Vec::from_iter(word.symbols().map(symbol)));
    assert!(words.iter().eq(expected), "{plan:?}");
}

#[test]
fn the_words_are_those_of_a_suffix_array_however_the_work_is_cut() {
    check(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let len = [rng.usize(..20), rng.usize(..200), rng.usize(..900)][rng.usize(..3)];
        let sample = repetitive(rng, len);
        let text = sample.to_text();
        let scan = any_scan(rng, &text, sample.strands);
        let shortest = [1, rng.usize(1..40)][rng.usize(..2)];
        let end = [usize::MAX, shortest + rng.usize(1..60)][rng.usize(..2)];
        let room = [0, 4000, 1 << 20][rng.usize(..3)];
        assert_as_suffix_array(&scan, tiny_plan(rng, &scan), shortest..end, room);
    });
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
        let row = Row::new(&scan, text.len(), &Options::default()).unwrap();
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
fn the_longest_prefix_and_classes_longer_than_one_read_give_the_same_words() {
    let rng = &mut Rng::with_seed(1);
    let text = Sample::uniform(rng, 4, 150_000).to_text();
    let scan = Scan::new(&text, 0..text.len(), Strands::Both).unwrap();
    let usual = Plan::new(2 * text.len(), 2, u64::MAX).unwrap();
    for (prefix, room) in [(LONGEST_PREFIX, 1 << 16), (1, 1 << 30)] {
        let share = usual.len;
        let plan = Plan {
            prefix,
            share,
            ..usual
        };
        assert_as_suffix_array(&scan, plan, 1..usize::MAX, room);
    }
}

/// Tallies the suffixes of two genomes by what stands before them.
struct Occurrences {
    second_genome: usize,
    nodes: Vec<Node<Placed, [Option<Placed>; 4]>>,
}

type Tallies = [[u32; 5]; 2];

/// With the position of one of the suffixes.
type Placed = (usize, Tallies);

impl Visitor for Occurrences {
    type Tally = Placed;
    type Extensions = [Option<Placed>; 4];

    fn tally(&mut self, suffix: Suffix) -> Self::Tally {
        let mut tallies = Tallies::default();
        tallies[usize::from(suffix.position >= self.second_genome)][usize::from(suffix.before)] = 1;
        (suffix.position, tallies)
    }

    fn join(&mut self, (_, earlier): Self::Tally, mut later: Self::Tally) -> Self::Tally {
        let pairs = iter::zip(later.1.as_flattened_mut(), earlier.as_flattened());
        pairs.for_each(|(sum, count)| *sum += count);
        later
    }

    fn extend(&mut self, mut earlier: Self::Extensions, next: Placed) -> Self::Extensions {
        earlier.rotate_left(1);
        earlier[3] = Some(next);
        earlier
    }

    fn visit(&mut self, node: Node<Placed, Self::Extensions>) -> Result<(), Error> {
        self.nodes.push(node);
        Ok(())
    }
}

#[test]
fn a_visitor_can_count_the_occurrences_in_each_genome() {
    check(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let mut sample = repetitive(rng, 60);
        sample.text.retain(|&letter| letter != BREAK);
        let (text, cut) = (sample.to_text(), rng.usize(..=sample.text.len()));
        let mut expected = HashMap::<&[u32], Tallies>::new();
        for (genome, letters) in [&sample.text[..cut], &sample.text[cut..]]
            .iter()
            .enumerate()
        {
            for start in 0..letters.len() {
                let before = start.checked_sub(1).map_or(4, |at| letters[at] as usize);
                for end in start + 1..=letters.len() {
                    expected.entry(&letters[start..end]).or_default()[genome][before] += 1;
                }
            }
        }

        let scan = Scan::pooled(&text, [0..cut, cut..text.len()], Strands::One).unwrap();
        let (plan, watcher) = (tiny_plan(rng, &scan), Options::default());
        let buckets = Buckets::new(&scan, plan, &watcher).unwrap();
        let first = buckets.row.positions().start;
        let start = || Occurrences {
            second_genome: first + cut,
            nodes: Vec::new(),
        };
        let visitors = buckets.walk(plan.prefix..usize::MAX, &watcher, drop, start);
        let word = |position: usize, len| &sample.text[position - first..][..len];
        for node in visitors.unwrap().iter().flat_map(|visitor| &visitor.nodes) {
            assert_eq!(node.whole.1, expected[word(node.whole.0, node.depth)]);
            for &(position, tallies) in node.extensions.iter().flatten() {
                assert_eq!(tallies, expected[word(position, node.depth + 1)]);
            }
        }
    });
}

#[test]
fn progress_reaches_its_total_and_a_stop_is_heeded_at_every_look() {
    let text = Sample::uniform(&mut Rng::with_seed(1), 4, 40_000).to_text();
    let scan = Scan::new(&text, 0..text.len(), Strands::Both).unwrap();
    let run = |watcher: Options| {
        let words = scan.minimal_absent_words_with(.., Some(0), &watcher)?;
        words
            .try_iter()
            .try_fold(0, |sum, word| word.map(|_| sum + 1))
    };
    let last = Arc::new(Mutex::new((0, 1)));
    let seen = Arc::clone(&last);
    let watcher = Options::default().progress(move |done, all| *seen.lock().unwrap() = (done, all));
    let count = run(watcher).unwrap();
    let (done, total) = *last.lock().unwrap();
    assert_eq!(done, total);

    for allowed in (0..).map(|step| step * step) {
        let looks = AtomicU64::new(0);
        let is_stopped = move || looks.fetch_add(1, Ordering::Relaxed) >= allowed;
        match run(Options::default().stop_when(is_stopped)) {
            Err(error) => assert!(matches!(error, Error::Stopped)),
            Ok(found) => return assert!(found == count && allowed > 20),
        }
    }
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
