//! Files of format 1, which every later release must open.

use std::path::Path;

use suffix::{Archivable, SuffixArray};

use crate::oracle;

/// Opens the committed file, and holds it to the oracle and to today's bytes for the same text.
fn open(name: &str, text: &[u32], alphabet: &[u32]) -> SuffixArray {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/archives")
        .join(name);
    let built = SuffixArray::with_alphabet(text, alphabet).unwrap();
    let array = SuffixArray::open(&path).unwrap();
    oracle::check(&array, text, alphabet, 2..4);
    assert_eq!(built.to_bytes().unwrap(), std::fs::read(path).unwrap());
    array
}

#[test]
fn the_archive_of_bytes_keeps_its_answers() {
    let (text, alphabet) = (b"GATTACANGAT".map(u32::from), b"ACGT".map(u32::from));
    let array = open("narrow.isaw", &text, &alphabet);
    assert_eq!(array.positions(), [4, 9, 1, 6, 5, 8, 0, 10, 3, 2, 7]);
    assert_eq!(array.lcp(), [0, 1, 2, 1, 0, 0, 3, 0, 1, 1, 0]);
}

#[test]
fn the_archive_of_integers_keeps_its_answers() {
    let alphabet = Vec::from_iter((0..300).map(|letter| letter * 1000));
    let array = open("wide.isaw", &[299_000, 0, 1, 299_000, 0], &alphabet);
    assert_eq!(array.positions(), [4, 1, 3, 0, 2]);
    assert_eq!(array.lcp(), [0, 1, 0, 2, 0]);
}
