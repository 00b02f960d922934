//! Local words of long ranges, which come from indexes of stretches.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;
use tasks::isaw::Index;
use tasks::{AlphabetChoice, ErrorKind, Input, Ranges, Settings, Source, Stage, Strands};

use crate::{answers, for_seeds, on_threads, source, spelled};

/// A record's number, a range of it, and whether that is on the minus strand.
type Row = (usize, Range<usize>, bool);

fn drawn(rng: &mut Rng, letters: &[u8], len: usize) -> String {
    String::from_iter((0..len).map(|_| char::from(letters[rng.usize(..letters.len())])))
}

/// Parts over few of the `letters`, random or periodic, with N alone and in runs.
fn record(rng: &mut Rng, letters: &str) -> String {
    let mut record = String::new();
    for _ in 0..rng.usize(1..6) {
        let mut own = Vec::from(letters);
        rng.shuffle(&mut own);
        own.truncate(rng.usize(1..=own.len()).min(rng.usize(1..=own.len() + 1)));
        if letters == "ACGT" && rng.u8(..4) == 0 {
            own = Vec::from(["AT", "CG"][rng.usize(..2)]);
        }
        let len = [1, 999, 1001, 4096, rng.usize(..9000), 12_000][rng.usize(..6)];
        let period = [len, len, rng.usize(1..200)][rng.usize(..3)].max(1);
        let mut part = drawn(rng, &own, period).repeat(len.div_ceil(period));
        part.truncate(len);
        for _ in 0..[0, 3, len / 300, len / 3][rng.usize(..4)].min(len) {
            let at = rng.usize(..len);
            part.replace_range(at..=at, "N");
        }
        record += &part;
        record += &"N".repeat([0, 0, 1, 1500, 40_000][rng.usize(..5)]);
    }
    record + &letters[..1]
}

/// Many start or end where the record has another letter than just before, as stretches do.
fn rows(rng: &mut Rng, records: &[String], is_dna: bool) -> Vec<Row> {
    let row = |_| {
        let number = rng.usize(..records.len());
        let record = records[number].as_bytes();
        let mut start = rng.usize(..record.len());
        let len = [rng.usize(..1000), 1000, 1001, rng.usize(..9000), 99_000][rng.usize(..5)];
        let mut end = record.len().min(start + len);
        let own = BTreeSet::from_iter(record[start..end].iter().chain(b"N"));
        if rng.u8(..3) == 0 {
            start -= (record[..start].iter().rev().take_while(|l| own.contains(l))).count();
        }
        if rng.u8(..3) == 0 {
            end += record[end..].iter().take_while(|l| own.contains(l)).count();
        }
        (number, start..end, is_dna && rng.bool())
    };
    (0..40).map(row).collect()
}

fn local(rows: &[Row]) -> Ranges<'static> {
    let line = |(number, range, is_reverse): &Row| {
        let strand = if *is_reverse { '-' } else { '+' };
        format!(
            "r{number}\t{}\t{}\t.\t0\t{strand}\n",
            range.start, range.end
        )
    };
    let bed = std::io::Cursor::new(String::from_iter(rows.iter().map(line)));
    let ranges = Ranges::none().bed_input(Input::new("in.bed", bed));
    ranges.local(true).stranded(rows.iter().any(|row| row.2))
}

fn check(seed: u64, letters: &str, settings: &Settings) {
    let rng = &mut Rng::with_seed(seed);
    let records = Vec::from_iter((0..rng.usize(1..3)).map(|_| record(rng, letters)));
    let named = records.iter().enumerate();
    let fasta = String::from_iter(named.map(|(number, record)| format!(">r{number}\n{record}\n")));
    let mut rows = rows(rng, &records, letters == "ACGT");
    let read = source(&fasta, settings);
    let words = answers(read.shortest_absent_word(local(&rows)), spelled);
    let length = rng.usize(..14);
    let longer = answers(read.absent_word(local(&rows), length), |w| w.map(spelled));
    let lookup = read.lookup().unwrap();
    assert_eq!((words.len(), longer.len()), (rows.len(), rows.len()));
    for ((row, word), longer) in rows.iter().zip(&words).zip(longer) {
        // Lists come from a scan.
        let one = std::slice::from_ref(row);
        let all = answers(read.absent_words(local(one), None), spelled);
        assert!(
            all.contains(word) || all.is_empty() && word.is_empty(),
            "{row:?} {word}"
        );
        let passage = records[row.0][row.1.clone()].replace('N', "");
        let has_all = answers(
            read.count_absent_words(local(one).local(false), Some(1)),
            |c| c.count,
        );
        if has_all == [0] {
            continue;
        }
        if passage.len() <= 1000 {
            assert_eq!(*word, all.first().cloned().unwrap_or_default(), "{row:?}");
        }
        let own_least = || {
            let scanned = answers(read.absent_word(local(one).pooled(), word.len() + 1), |w| w);
            scanned[0]
                .as_ref()
                .map(|word| word.to_string().pop().unwrap())
        };
        let expected = (1..=length).contains(&word.len()).then(|| {
            let rest = own_least().unwrap().to_string().repeat(length - word.len());
            format!("{word}{rest}")
        });
        assert_eq!(longer, expected, "{row:?}");
        if !row.2 {
            let name = format!("r{}", row.0);
            let found = lookup.shortest_local_word(&name, row.1.start, Some(row.1.end));
            assert_eq!(found.unwrap().to_string(), *word);
        }
    }
    // A saved index, the other order and other threads give the same words.
    let saved = Index::from_bytes(&read.index().unwrap().to_bytes().unwrap()).unwrap();
    let saved = Source::from_index(saved, &Settings::default()).unwrap();
    rows.reverse();
    let again = on_threads(3, || {
        answers(saved.shortest_absent_word(local(&rows)), spelled)
    });
    assert!(again.iter().rev().eq(&words));
}

fn dna(strands: Strands) -> Settings {
    let settings = Settings::default().alphabet(AlphabetChoice::Dna);
    settings.strands(strands)
}

#[test]
fn words_of_one_strand_are_the_scans() {
    for_seeds(100, |seed| check(seed, "ACGT", &dna(Strands::One)));
}

#[test]
fn words_of_both_strands_are_the_scans() {
    for_seeds(100, |seed| check(seed, "ACGT", &dna(Strands::Both)));
}

#[test]
fn words_of_other_alphabets_are_the_scans() {
    for_seeds(60, |seed| {
        let letters = &"ACDEFGHIK"[..[2, 3, 5, 8, 9][seed as usize % 5]];
        check(seed, letters, &Settings::default().letters(letters));
    });
}

/// Settings that count the large builds.
fn counting(strands: Strands) -> (Settings, Arc<AtomicUsize>) {
    let builds = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&builds);
    let settings = dna(strands).on_stage(move |stage, _| {
        counted.fetch_add(usize::from(stage == Stage::Indexing), Ordering::Relaxed);
        Box::new(|_, _| ())
    });
    (settings, builds)
}

fn large(letters: &str) -> String {
    let record = drawn(&mut Rng::with_seed(1), letters.as_bytes(), 300_000);
    format!(">r0\n{record}\n")
}

#[test]
fn the_tasks_of_any_pool_share_one_build_of_a_stretch() {
    for (letters, strands) in [("AGTT", Strands::One), ("AT", Strands::Both)] {
        let (settings, builds) = counting(strands);
        let source = source(&large(letters), &settings);
        source.index().unwrap();
        let is_right = |number: usize| {
            let row = [(
                0,
                500 * number..500 * number + 1001 + 90 * number * number,
                false,
            )];
            let word = answers(source.shortest_absent_word(local(&row)), spelled);
            answers(source.absent_words(local(&row), None), spelled).contains(&word[0])
        };
        let ask = || assert!((0..50).into_par_iter().all(is_right));
        std::thread::scope(|scope| {
            scope.spawn(|| assert!(is_right(1)));
            scope.spawn(|| on_threads(3, ask));
            ask();
        });
        assert_eq!(builds.load(Ordering::Relaxed), 2);
    }
}

#[test]
fn runs_of_n_and_whole_records_need_no_index() {
    let (settings, builds) = counting(Strands::One);
    let gapped = format!(">r1\nACGTAG{}TGACGT\n", "N".repeat(400_000));
    let source = source(&(large("AGT") + &gapped), &settings);
    let rows = [
        (0, 0..300_000, false),
        (1, 4..400_007, false),
        (1, 9..300_000, false),
    ];
    let words = answers(source.shortest_absent_word(local(&rows)), spelled);
    assert_eq!(
        words[0],
        answers(source.absent_words(local(&rows[..1]), None), spelled)[0]
    );
    assert_eq!(words[1..], ["AA", ""]);
    assert_eq!(builds.load(Ordering::Relaxed), 1);
}

#[test]
fn a_stopped_build_leaves_the_stretch_to_the_next_question() {
    let source = source(&large("AGT"), &dna(Strands::One));
    source.index().unwrap();
    let is_stopped = Arc::new(AtomicBool::new(false));
    let stop = Arc::clone(&is_stopped);
    let stopping = Settings::default()
        .on_stage(move |stage, _| {
            stop.fetch_or(stage == Stage::Indexing, Ordering::Relaxed);
            Box::new(|_, _| ())
        })
        .stop_when(move || is_stopped.load(Ordering::Relaxed));
    let size = NonZero::new(100_000).unwrap();
    let windows = || Ranges::default().windows(size, size).local(true);
    let watched = source.watched_by(&stopping);
    let error = watched.shortest_absent_word(windows()).unwrap().collect();
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Stopped);
    let lengths = answers(source.count_absent_words(windows(), None), |c| c.length);
    assert_eq!(
        answers(source.shortest_absent_word(windows()), |w| w.len()),
        lengths
    );
}
