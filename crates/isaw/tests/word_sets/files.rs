//! Saved sets: old ones open, and damaged ones do no harm.
//!
//! Never rewrite a file in `sets/`. A new format adds a folder beside the others.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use isaw::{
    ArchiveError, Error, Index, Options, Strands, Text, WordSet, WordSetBuilder, is_word_set,
};

use crate::naive::set_of;
use crate::oracle::Sample;

/// The answers have a row for each length: it, the number of absent words, and those words.
fn open_and_check(name: &str) -> WordSet {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/sets")
        .join(name);
    WordSet::verify(path.with_extension("isaw")).unwrap();
    let set = WordSet::open(path.with_extension("isaw")).unwrap();
    let saved = fs::read(path.with_extension("isaw")).unwrap();
    assert_eq!(set.to_bytes().unwrap(), saved);
    let rows = (1..=set.length()).map(|length| {
        let words = set.absent_words(length).unwrap();
        let words = Vec::from_iter(words.map(|word| set.alphabet().spell_string(word)));
        format!("{length}\t{}\t{}\n", words.len(), words.join(","))
    });
    let answers = fs::read_to_string(path.with_extension("tsv")).unwrap();
    assert_eq!(rows.collect::<String>(), answers);
    set
}

#[test]
fn format_1() {
    let summary = |set: WordSet| {
        (
            set.length(),
            set.strands(),
            set.mismatches(),
            set.positions(),
        )
    };
    assert_eq!(
        summary(open_and_check("1/rna-both-strands")),
        (5, Strands::Both, 1, 49)
    );
    assert_eq!(
        summary(open_and_check("1/protein")),
        (2, Strands::One, 0, 600)
    );
}

#[test]
fn a_set_and_an_index_are_told_apart() {
    let sample = Sample::uniform(&mut Rng::with_seed(1), 4, 100);
    let set = set_of(&sample, 3, 0).to_bytes().unwrap();
    let index = Index::build(sample.to_text(), &Options::default()).unwrap();
    let index = index.to_bytes().unwrap();
    assert!(is_word_set(&set[..64]) && !is_word_set(&set[..63]) && !is_word_set(&index));
    for refused in [
        WordSet::from_bytes(&index).err(),
        Index::from_bytes(&set).err(),
    ] {
        assert!(matches!(
            refused,
            Some(Error::Archive(ArchiveError::WrongKind { .. }))
        ));
    }
}

fn ask_everything(set: &WordSet, text: &Text) {
    let alphabet = set.alphabet();
    set.shortest_absent_word()
        .map(|word| alphabet.spell_string(word));
    for length in 0..=set.length() {
        let words = set.absent_words(length).unwrap();
        assert_eq!(
            words.len(),
            words
                .map(|word| alphabet.spell_string(word))
                .fold(0, |n, _| n + 1)
        );
        set.contains(&vec![alphabet.symbols()[1]; length]).unwrap();
        let _ = set
            .absent_in(text, 0..text.len(), length)
            .map(Iterator::count);
    }
    let minimal = set.minimal_absent_words(..);
    let counted: u64 = minimal.counts().iter().map(|&(_, count)| count).sum();
    assert_eq!(minimal.iter().count() as u64, counted);
    let builder = WordSetBuilder::new(alphabet.clone(), set.length(), set.strands()).unwrap();
    let mut builder = builder.mismatches(set.mismatches());
    builder.join(set).unwrap();
    let _ = builder.push(text);
    builder.build().unwrap();
}

#[test]
fn a_cut_file_is_refused_and_any_flipped_bit_is_harmless_and_found() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("damaged.isaw");
    let rng = &mut Rng::with_seed(2);
    let dna = Sample::uniform(rng, 4, 60).on_both_strands();
    for (sample, length) in [(dna, 4), (Sample::uniform(rng, 3, 60), 4)] {
        let (set, text) = (set_of(&sample, length, 0), sample.to_text());
        set.save(&path).unwrap();
        assert_eq!(WordSet::open(&path).unwrap(), set);
        let whole = fs::read(&path).unwrap();
        assert_eq!(whole, set.to_bytes().unwrap());
        let mut opened = 0;
        for at in 0..whole.len() {
            assert!(WordSet::from_bytes(&whole[..at]).is_err());
            let mut bytes = whole.clone();
            for bit in 0..8 {
                bytes[at] = whole[at] ^ 1 << bit;
                if let Ok(damaged) = WordSet::from_bytes(&bytes) {
                    ask_everything(&damaged, &text);
                    opened += 1;
                }
            }
            fs::write(&path, &bytes).unwrap();
            assert!(WordSet::verify(&path).is_err(), "byte {at}");
        }
        assert!(opened > 1000, "flips in tables get as far as a question");
    }
}
