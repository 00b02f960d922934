//! The crate, used as a program uses it.

mod comparisons;
mod embedding;
mod messages;
mod oracle;
mod questions;
mod readings;

use std::sync::{Arc, Mutex};

use tasks::{Input, Rows, Settings, Source};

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

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}

fn for_seeds(count: u64, check: fn(u64)) {
    let random = quickcheck::Gen::from_size_and_seed(100, 1);
    let mut runner = quickcheck::QuickCheck::new().tests(count).rng(random);
    runner.quickcheck(check);
}
