//! The crate, used as a program uses it.

mod alleles;
mod circles;
mod comparisons;
mod distances;
mod embedding;
mod local;
mod markers;
mod masking;
mod messages;
mod oracle;
mod pools;
mod questions;
mod screen;
mod stopping;
mod strands;
mod stretches;
mod words;

use std::sync::{Arc, Mutex};

use tasks::{Input, Rows, Settings, Source, Word};

fn source(fasta: &str, settings: &Settings) -> Source {
    Source::read(Input::new("in.fa", fasta.as_bytes()), settings).unwrap()
}

/// Settings that keep their notices.
fn listening() -> (Settings, Arc<Mutex<Vec<String>>>) {
    let notices = Arc::new(Mutex::new(Vec::new()));
    let kept = Arc::clone(&notices);
    let keep = move |notice: &tasks::Notice| kept.lock().unwrap().push(notice.to_string());
    (Settings::default().on_notice(keep), notices)
}

/// Each row as `name start end [cells] answer`.
fn lines<A>(rows: Rows<'_, A>, spell: impl Fn(A) -> String + Sync) -> Vec<String> {
    let mut lines = Vec::new();
    rows.try_for_each(|row| {
        let (name, start, end) = (row.name, row.start, row.end);
        let extra: Vec<_> = row.extra.collect();
        lines.push(format!(
            "{name} {start} {end} {extra:?} {}",
            spell(row.answer)
        ));
        Ok(())
    })
    .unwrap();
    lines
}

fn answers<A, T: Send>(
    rows: Result<Rows<'_, A>, tasks::Error>,
    keep: impl Fn(A) -> T + Sync,
) -> Vec<T> {
    let mut answers = Vec::new();
    let push = |row: tasks::Row<'_, A>| {
        answers.push(keep(row.answer));
        Ok(())
    };
    rows.unwrap().try_for_each(push).unwrap();
    answers
}

fn spelled(word: Word<'_>) -> String {
    word.to_string()
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}

fn for_seeds(count: u64, check: fn(u64)) {
    let random = quickcheck::Gen::from_size_and_seed(100, 1);
    let mut runner = quickcheck::QuickCheck::new().tests(count).rng(random);
    runner.quickcheck(check);
}
