//! Opens any bytes as a word set, and then queries it. Answers may be wrong, but nothing may crash.

#![no_main]

mod header;

use std::hint::black_box;
use std::slice;

use isaw::{ComparisonBuilder, Text, TextBuilder, WordSet, WordSetBuilder};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let Ok(set) = WordSet::from_bytes(&header::with_true_length(bytes)) else {
        return;
    };
    let (alphabet, text) = (set.alphabet(), text_for(&set, bytes));
    let whole = 0..text.len();
    // Damage may put the symbols out of order, so a word need not be found as it is spelled.
    let look_up = |word| set.contains(&Vec::from_iter(alphabet.spell(word))).unwrap();
    black_box(set.shortest_absent_word().map(look_up));
    for length in 0..=set.length() {
        let words = set.absent_words(length).unwrap();
        assert_eq!(words.len(), Vec::from_iter(words.map(look_up)).len());
        let mut starts = set.absent_in(&text, whole.clone(), length).unwrap();
        assert!(starts.all(|start| start + length <= text.len()));
    }
    assert!(set.absent_words(set.length() + 1).is_err());
    let minimal = set.minimal_absent_words(..);
    let counted: u64 = minimal.counts().iter().map(|&(_, count)| count).sum();
    assert_eq!(minimal.iter().count() as u64, counted);

    // The command also takes a set as a reference, and joins it with other inputs.
    let builder = ComparisonBuilder::new(&text, slice::from_ref(&whole), set.strands());
    let mut builder = builder.unwrap();
    builder.push_set(&set).unwrap();
    let words = builder
        .build()
        .unwrap()
        .distinct_specific_words(&[whole], ..);
    let mut words = words.unwrap().into_iter();
    assert!(words.all(|word| word.first().end <= text.len()));

    let builder = WordSetBuilder::new(alphabet.clone(), set.length(), set.strands());
    let mut builder = builder.unwrap().mismatches(set.mismatches());
    builder.join(&set).unwrap();
    builder.push(&text).unwrap();
    WordSet::from_bytes(&builder.build().unwrap().to_bytes().unwrap()).unwrap();
});

/// A text over the set's letters, with breaks, spelled by the file's last bytes.
fn text_for(set: &WordSet, bytes: &[u8]) -> Text {
    let letters = set.alphabet().symbols();
    let mut builder = TextBuilder::new(set.alphabet().clone());
    for (position, &byte) in bytes.iter().rev().take(300).enumerate() {
        let letter = letters[(position / 3 + usize::from(byte)) % letters.len()];
        match byte {
            255 => builder.push_breaks(1).unwrap(),
            _ => builder.push_symbols(&[letter]).unwrap(),
        }
    }
    builder.build()
}
