//! The buckets against a whole suffix array, with plans so small that every seam is crossed.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use super::*;
use crate::Strands;
use crate::oracle::Sample;
use crate::scan::buckets::tests::{any_scan, check, extreme_plans, repetitive, tiny_plan};
use crate::suffixes::{self, Direction};

/// Lists with `room` bytes, and counts.
fn assert_as_suffix_array(scan: &Scan<'_>, plan: Plan, lengths: Range<usize>, room: u64) {
    let directions = Direction::of(scan.strands);
    let len = plan.len + directions.len() * scan.runs().count();
    let parts = scan.runs().map(|run| (scan.text, run));
    let array = suffixes::sort_parts(scan.text.alphabet(), parts, directions, len).unwrap();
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
fn the_longest_prefix_and_classes_longer_than_one_read_give_the_same_words() {
    let rng = &mut Rng::with_seed(1);
    let text = Sample::uniform(rng, 4, 150_000).to_text();
    let scan = Scan::new(&text, 0..text.len(), Strands::Both).unwrap();
    for (plan, room) in iter::zip(extreme_plans(2 * text.len()), [1 << 16, 1 << 30]) {
        assert_as_suffix_array(&scan, plan, 1..usize::MAX, room);
    }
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
