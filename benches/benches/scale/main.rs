//! Texts of billions of letters, built by the command, mapped, and checked against a rescan.
//!
//! It needs 6 GB of memory and 7 GB of disk.

mod billion;
#[path = "../common/letter.rs"]
mod letter;
mod minimal;
#[path = "../common/process.rs"]
mod process;
#[allow(dead_code)]
#[path = "../common/rescan.rs"]
mod rescan;

use std::cell::LazyCell;
use std::fs;
use std::ops::Range;

use harness::{Suite, data, data::Source, paths, random};
use isaw::{Alphabet, Index, Strands};
use letter::{fill_record, write_fasta};
use rescan::Rescan;

fn main() {
    let suite = Suite::from_args("scale");
    billion::run(&suite);
    minimal::run(&suite.on(Source::Chromosome));
    let suite = suite.without_peers();
    suite
        .on(Source::Chromosome)
        .figure("chr20/checked", "ranges", |case| {
            case.ours(check_chromosome() as f64)
        });
    if process::can_measure_memory() {
        giant(&suite, "3.1*10^9", 24, 129_166_667);
        giant(&suite, "over-2^32", 1, (1 << 32) + 100_000_000);
    }
}

/// Many ranges up to a million long, and a few of every length up to the whole text.
fn ranges_of_every_scale(seed: u64, within: Range<usize>, count: usize) -> Vec<Range<usize>> {
    let sizes = random::log_uniform_ranges(seed, count, 1_000_000);
    let starts = random::positions(seed + 1, count, within.len());
    let sized = starts.into_iter().zip(sizes);
    let mut ranges: Vec<_> = sized
        .map(|(at, size)| at..within.len().min(at + size.len()))
        .collect();
    ranges.extend(random::log_uniform_ranges(
        seed + 2,
        count / 200,
        within.len(),
    ));
    let shift = |range: Range<usize>| within.start + range.start..within.start + range.end;
    ranges.into_iter().map(shift).collect()
}

fn check(index: &Index, letters: &[u8], ranges: &[Range<usize>]) {
    let alphabet = index.text().alphabet();
    let mut rescan = Rescan::new(alphabet, Strands::One);
    for range in ranges {
        let word = index
            .shortest_absent_word(range.clone())
            .expect("a range of the text");
        rescan.check(alphabet, &letters[range.clone()], word);
    }
}

fn check_chromosome() -> usize {
    let path = paths::scratch().join("scale.isaw");
    process::seconds(&mut process::isaw(&[
        &"build",
        &data::chromosome_fasta(),
        &"-o",
        &path,
    ]));
    let letters = rescan::letters_of(&Alphabet::dna(), &data::chromosome());
    let mut ranges = ranges_of_every_scale(1, 0..letters.len(), 100_000);
    ranges.push(0..letters.len());
    check(
        &Index::open(path).expect("it was just built"),
        &letters,
        &ranges,
    );
    ranges.len()
}

fn giant(suite: &Suite, name: &str, records: usize, record_len: usize) {
    let [fasta, path] = ["scale.fa", "scale.isaw"].map(|file| paths::scratch().join(file));
    let built = LazyCell::new(|| {
        write_fasta(&fasta, records, record_len);
        let cost = process::seconds_and_memory(&process::isaw(&[&"build", &fasta, &"-o", &path]));
        fs::remove_file(&fasta).expect("it was just written");
        (Index::open(&path).expect("it was just built"), cost)
    });
    let len = records * (record_len + 1) - 1;
    suite.figure(&format!("{name}/build"), "s", |case| case.ours(built.1.0));
    suite.figure(&format!("{name}/memory"), "GB", |case| {
        case.ours(built.1.1 / 1e9)
    });
    suite.figure(&format!("{name}/size"), "bits", |case| {
        case.ours(8.0 * built.0.size_in_bytes() as f64 / len as f64);
    });
    suite.time(&format!("{name}/open"), |case| {
        LazyCell::force(&built);
        case.ours(1, || Index::open(&path));
    });
    suite.time(&format!("{name}/batch"), |case| {
        let (index, ranges) = (&built.0, random::log_uniform_ranges(1, 1_000_000, len));
        let mut words = vec![isaw::Word::default(); ranges.len()];
        case.ours(ranges.len(), || {
            index.shortest_absent_word_batch(&ranges, &mut words)
        });
    });
    suite.figure(&format!("{name}/checked"), "ranges", |case| {
        let index = &built.0;
        assert_eq!(index.text().len(), len);
        let mut letters = vec![u8::MAX; len];
        for (number, record) in letters.chunks_mut(record_len + 1).enumerate() {
            fill_record(number, &mut record[..record_len]);
        }
        let mut ranges = ranges_of_every_scale(2, 0..len, 4000);
        // In the longer text these lie beyond 2³², and the last ones reach across it.
        ranges.extend(ranges_of_every_scale(5, len - 100_000_000..len, 4000));
        ranges.extend([len - 101_000_000..len - 99_000_000, len - 400_000_000..len]);
        check(index, &letters, &ranges);
        case.ours(ranges.len() as f64);
    });
    let _ = fs::remove_file(path);
}
