//! The engines and the command, beside a rescan, KMC, awk and the speed of memory.

mod commands;
mod engines;
#[path = "../common/letter.rs"]
mod letter;
#[path = "../common/process.rs"]
mod process;
mod queries;
#[path = "../common/rescan.rs"]
mod rescan;

use isaw::{Alphabet, Index, Options, TextBuilder};

fn main() {
    let suite = harness::Suite::from_args("index");
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global();
    one_thread.expect("the pool is new");
    queries::run(&suite);
    commands::run(&suite);
    engines::run(&suite);
}

fn build(alphabet: &Alphabet, records: &[Vec<u8>], options: &Options) -> Index {
    let mut builder = TextBuilder::new(alphabet.clone());
    for record in records {
        builder.start_record("").expect("few records");
        builder.push_bytes(record).expect("a short text");
    }
    Index::build(builder.build(), options).expect("the engine fits")
}

fn bits_a_letter(index: &Index) -> f64 {
    let bytes = index
        .to_bytes()
        .map_or(index.size_in_bytes(), |file| file.len());
    8.0 * bytes as f64 / index.text().len() as f64
}

/// The sum of the answers' lengths, asked one by one.
fn one_by_one(index: &Index, ranges: &[std::ops::Range<usize>]) -> usize {
    let ask = |range: &std::ops::Range<usize>| index.shortest_absent_word(range.clone());
    let words = ranges
        .iter()
        .map(|range| ask(range).expect("a range of the text"));
    words.map(|word| std::hint::black_box(word).len()).sum()
}
