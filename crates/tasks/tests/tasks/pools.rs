//! Calls from the threads of a rayon pool, as in a `par_iter` over genomes. A failure is a hang.

use std::io::{self, Read};
use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use fastrand::Rng;
use rayon::prelude::*;
use tasks::{Input, Inputs, Ranges, Settings, Stage};

use crate::oracle::even_dna;
use crate::{answers, on_threads, source};

fn genome() -> String {
    format!(">a\n{}\n", even_dna(&mut Rng::with_seed(1), 100_000))
}

/// Runs `work` in a pool of three, while no thread of the global pool is free.
fn with_no_global_thread(work: impl Fn() + Sync) {
    rayon::broadcast(|_| thread::scope(|scope| drop(scope.spawn(|| on_threads(3, &work)))));
}

/// Stands for a long scan, or for inflating BGZF.
fn use_a_pool() {
    rayon::join(thread::yield_now, thread::yield_now);
}

#[test]
fn rows_are_found_while_the_global_pool_is_taken() {
    let (source, one) = (
        source(&genome(), &Settings::default()),
        NonZero::<usize>::MIN,
    );
    source.index().unwrap();
    with_no_global_thread(|| {
        let rows = source.shortest_absent_word(Ranges::default().windows(one, one));
        assert_eq!(answers(rows, |_| use_a_pool()).len(), 100_000);
    });
}

#[test]
fn inputs_are_read_while_the_global_pool_is_taken() {
    struct Pooled<'a>(&'a [u8]);

    impl Read for Pooled<'_> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            use_a_pool();
            self.0.read(out)
        }
    }

    let genome = genome().repeat(10);
    with_no_global_thread(|| {
        let inputs = Inputs::default().input(Input::new("a.fa", Pooled(genome.as_bytes())));
        let set = tasks::word_set(inputs, 3, None, &Settings::default()).unwrap();
        assert_eq!(set.word_set().unwrap().positions(), 1_000_000);
    });
}

#[test]
fn the_tasks_of_a_pool_share_one_build_of_an_index() {
    let builds = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&builds);
    let settings = Settings::default().on_stage(move |stage, _| {
        counted.fetch_add(usize::from(stage == Stage::Indexing), Ordering::Relaxed);
        // A thread that waits for a part of a build takes up other tasks of its pool in this way.
        rayon::yield_now();
        Box::new(|_, _| ())
    });
    let source = source(&genome(), &settings);
    let has_index = |_| source.index().is_ok();
    assert!(on_threads(3, || (0..100).into_par_iter().all(has_index)));
    assert_eq!(builds.load(Ordering::Relaxed), 1);
}
