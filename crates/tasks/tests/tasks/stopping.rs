//! Long work looks often at whether to stop, and those looks change no result.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use tasks::isaw::{Alphabet, TextBuilder};
use tasks::{Criteria, Error, ErrorKind, Inputs, Ranges, Settings, Sought, Source};

/// Random DNA, in records of these lengths.
fn genome(lens: &[usize], settings: &Settings) -> Source {
    let (mut text, mut random) = (
        TextBuilder::new(Alphabet::dna()),
        fastrand::Rng::with_seed(1),
    );
    for &len in lens {
        let letters = Vec::from_iter((0..len).map(|_| b"ACGT"[random.usize(..4)]));
        text.start_record("a").unwrap();
        text.push_bytes(&letters).unwrap();
    }
    Source::from_text(text.build(), settings).unwrap()
}

/// How often `work` asks whether to stop. It must fail as stopped, whichever answer is the first yes.
fn looks<T>(work: impl Fn(&Settings) -> Result<T, Error>) -> usize {
    let run = |allowed: usize| {
        let count = Arc::new(AtomicUsize::new(0));
        let counted = Arc::clone(&count);
        let settings =
            Settings::default().stop_when(move || counted.fetch_add(1, Relaxed) >= allowed);
        let error = work(&settings)
            .err()
            .map(|error| (error.kind(), error.file().is_some()));
        (error, count.load(Relaxed))
    };
    let (error, total) = run(usize::MAX);
    assert_eq!(error, None);
    for allowed in [0, total / 3, total / 2, total - 1] {
        assert_eq!(
            run(allowed).0,
            Some((ErrorKind::Stopped, false)),
            "{allowed} of {total}"
        );
    }
    total
}

#[test]
fn a_genome_in_memory_is_read_in_steps_that_give_the_same_set() {
    let step = 4 << 20;
    let large = genome(&[step, 0, 7, step + 9, 100], &Settings::default());
    let small = genome(&[100], &Settings::default());
    let set = |of: &Source, settings: &Settings| {
        tasks::word_set(Inputs::default().source(of), 12, None, settings)?.to_bytes()
    };
    assert!(looks(|settings| set(&large, settings)) >= looks(|settings| set(&small, settings)) + 2);
    let watched = Settings::default().stop_when(|| false);
    assert!(set(&large, &watched).unwrap() == set(&large, &Settings::default()).unwrap());
}

#[test]
fn mismatches_are_added_to_a_set_in_steps() {
    let input = genome(&[10_000], &Settings::default());
    let looks_with = |mismatches| {
        looks(|settings| {
            tasks::word_set(
                Inputs::default().source(&input),
                13,
                Some(mismatches),
                settings,
            )
        })
    };
    assert!(looks_with(1) > looks_with(0) + 16);
}

#[test]
fn the_tables_of_a_target_are_made_in_steps() {
    let reference = genome(&[50], &Settings::default());
    let looks_for = |sought: Sought| {
        looks(|settings| {
            let (target, against) = (
                genome(&[300_000], settings),
                Inputs::default().source(&reference),
            );
            let found = target.specific_words_with(
                Ranges::default(),
                against,
                sought.clone(),
                Criteria::default(),
            );
            found.map(drop)
        })
    };
    assert!(looks_for(Sought::default()) >= 8);
    assert!(looks_for(Sought::Absent(30)) >= 8);
}
