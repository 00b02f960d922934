//! The suffix crate beside libsais, in nanoseconds a letter.

use std::cell::LazyCell;

use harness::{Suite, TimedCase, assert_agree, data, data::Source};
use libsais::SuffixArrayConstruction;
use storage::Buffer;
use suffix::SuffixArray;

const LETTERS: usize = 20_000_000;
const PEER: &str = "libsais, array and LCP";

fn main() {
    let suite = Suite::from_args("suffix");
    let dna = LazyCell::new(|| data::dna(LETTERS));
    let proteins = LazyCell::new(|| data::proteins().concat());

    let chromosome = suite.on(Source::Chromosome);
    chromosome.time("array", |case| array(case, &dna));
    suite
        .on(Source::Proteins)
        .time("array/proteins", |case| array(case, &proteins));
    chromosome.time("minimal-absent-words", |case| {
        let text = &*dna;
        case.ours(text.len(), || {
            let array = SuffixArray::new(text).unwrap();
            let words = array.minimal_absent_words(..);
            words.fold(0, |sum: usize, word| {
                sum.wrapping_add(word.first() as usize + word.rest().end)
            })
        });
        case.peer(PEER, text.len(), || libsais(text));
    });
    chromosome.time("minimal-absent-words/count", |case| {
        let text = &*dna;
        case.ours(text.len(), || {
            SuffixArray::new(text)
                .unwrap()
                .count_minimal_absent_words(..)
        });
        case.peer(PEER, text.len(), || libsais(text));
    });
}

fn array(case: &TimedCase<'_>, text: &[u8]) {
    // Also the warm-up of both sides. The first use of that much memory can cost a virtual machine
    // half as much again.
    compare(text);
    case.ours(text.len(), || SuffixArray::new(text).unwrap());
    case.peer(PEER, text.len(), || libsais(text));
}

fn compare(text: &[u8]) {
    let (ours, (positions, lcp)) = (SuffixArray::new(text).unwrap(), libsais(text));
    let theirs = positions.iter().chain(&*lcp).map(|&item| item as u32);
    let ours = ours.positions().iter().chain(ours.lcp()).copied();
    assert_agree(PEER, ours, theirs);
}

/// libsais gets its text and its arrays in huge pages, as ours are.
fn libsais(text: &[u8]) -> (Buffer<i32>, Buffer<i32>) {
    let [mut positions, mut permuted, mut lcp] = [text.len(); 3].map(Buffer::<i32>::zeroed);
    SuffixArrayConstruction::for_text(&Buffer::from(text))
        .in_borrowed_buffer(&mut positions)
        .single_threaded()
        .run()
        .unwrap()
        .plcp_construction()
        .in_borrowed_buffer(&mut permuted)
        .single_threaded()
        .run()
        .unwrap()
        .lcp_construction()
        .in_borrowed_buffer(&mut lcp)
        .single_threaded()
        .run()
        .unwrap();
    (positions, lcp)
}
