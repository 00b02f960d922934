//! What a comparison refuses, and what it survives.

use fastrand::Rng;
use isaw::{Alphabet, ComparisonBuilder, Error, Index, Options, Strands, Text, WordSetBuilder};

use crate::case::{text, uniform};
use crate::oracle::BREAK;

fn dna(letters: &str) -> Text {
    Text::new(Alphabet::dna(), letters.as_bytes()).unwrap()
}

#[test]
fn another_alphabet_is_an_error_that_names_both() {
    let refusal = |target: &Text, piece: &Text| {
        let mut builder = ComparisonBuilder::new(target, &[], Strands::One).unwrap();
        builder.push(piece).unwrap_err().to_string()
    };
    let protein = Text::new(Alphabet::protein(), b"MKV").unwrap();
    assert_eq!(
        refusal(&protein, &dna("")),
        "the alphabets differ: expected protein, and found DNA"
    );
    let [ab, ac] = [b"ab", b"ac"].map(|bytes| Text::from_bytes(bytes).unwrap());
    assert!(refusal(&ab, &ac).starts_with("the alphabets differ"));
    let both = ComparisonBuilder::new(&protein, &[], Strands::Both);
    assert!(matches!(both, Err(Error::NoStrands)));
}

#[test]
fn a_set_answers_only_for_its_alphabet_strands_and_lengths() {
    let set = |alphabet, strands| WordSetBuilder::new(alphabet, 3, strands)?.build();
    let mut builder = ComparisonBuilder::new(&dna("ACGTA"), &[0..5], Strands::One).unwrap();
    let refusal = builder.push_set(&set(Alphabet::protein(), Strands::One).unwrap());
    assert!(matches!(refusal, Err(Error::AlphabetsDiffer { .. })));
    let refusal = builder.push_set(&set(Alphabet::dna(), Strands::Both).unwrap());
    assert!(matches!(refusal, Err(Error::StrandsDiffer { .. })));

    builder
        .push_set(&set(Alphabet::dna(), Strands::One).unwrap())
        .unwrap();
    let comparison = builder.build().unwrap();
    assert_eq!(comparison.absent_words(0..5, 3).unwrap().count(), 3);
    let refusal = comparison.absent_words(0..5, 4).err();
    assert!(matches!(
        refusal,
        Some(Error::SetTooShort {
            length: 3,
            needed: 4,
            ..
        })
    ));
    let refusal = comparison.distinct_absent_words(&[], 4);
    assert!(matches!(refusal, Err(Error::SetTooShort { .. })));
}

#[test]
fn u_and_t_are_one_letter() {
    let target = dna("AUUG");
    let mut builder = ComparisonBuilder::new(&target, &[0..4], Strands::One).unwrap();
    builder.push(&dna("ATTCG")).unwrap();
    let comparison = builder.build().unwrap();
    assert!(comparison.specific_words(0..4).unwrap().eq([2..4]));
    assert!(target.symbols(2..9).eq(b"UG".map(u32::from)));
}

#[test]
fn only_the_compared_ranges_can_be_asked() {
    let target = dna("ACGTNNACGTAC");
    let past = ComparisonBuilder::new(&target, &[0..13], Strands::One);
    assert!(matches!(past, Err(Error::BadRange { .. })));
    let builder = ComparisonBuilder::new(&target, &[9..11, 4..7, 1..4], Strands::One);
    let comparison = builder.unwrap().build().unwrap();
    for range in [1..7, 5..6, 9..11, 8..8, 12..12] {
        assert!(comparison.specific_words(range).is_ok());
    }
    for range in [0..2, 6..10, 7..8, 10..12] {
        let refusal = comparison.specific_words(range.clone()).err();
        assert!(matches!(refusal, Some(Error::NotCompared(_))));
        let refusal = comparison.distinct_absent_words(&[range], 2);
        assert!(matches!(refusal, Err(Error::NotCompared(_))));
    }
    let refusal = comparison.absent_words(3..99, 1).err();
    assert!(matches!(refusal, Some(Error::BadRange { .. })));
    assert_eq!(
        comparison.absent_words(1..7, usize::MAX).unwrap().count(),
        0
    );
}

#[test]
fn the_text_of_a_damaged_index_is_a_safe_target_and_reference() {
    let mut rng = Rng::with_seed(6);
    for (alphabet, strands) in [
        (Alphabet::dna(), Strands::Both),
        (Alphabet::protein(), Strands::One),
    ] {
        let mut symbols = uniform(&mut rng, alphabet.symbols(), 900);
        symbols[200..600].fill(BREAK);
        let sound = text(&alphabet, &symbols);
        let index = Index::build(sound.clone(), &Options::default()).unwrap();
        let whole = index.to_bytes().unwrap();
        for at in 0..whole.len() {
            let mut bytes = whole.clone();
            bytes[at] ^= rng.u8(1..);
            let Ok(index) = Index::from_bytes(&bytes) else {
                continue;
            };
            let damaged = index.text();
            if *damaged == sound {
                continue;
            }
            for (target, reference) in [(damaged, &sound), (&sound, damaged), (damaged, damaged)] {
                let ranges = [0..target.len()];
                let Ok(mut builder) = ComparisonBuilder::new(target, &ranges, strands) else {
                    continue;
                };
                // The damage may be to the alphabet.
                let _ = builder.push(reference);
                let comparison = builder.build().unwrap();
                for word in comparison.distinct_specific_words(&ranges, ..).unwrap() {
                    assert_eq!(target.symbols(word.first()).count(), word.first().len());
                }
            }
        }
    }
}
