//! What cannot be done is an error that names the reason.

use isaw::{Alphabet, Error, Strands, Text, WordSet, WordSetBuilder};

fn builder(alphabet: Alphabet, length: usize, strands: Strands) -> WordSetBuilder {
    WordSetBuilder::new(alphabet, length, strands).unwrap()
}

fn dna(length: usize) -> WordSetBuilder {
    builder(Alphabet::dna(), length, Strands::One)
}

#[test]
fn too_many_words_and_strands_of_protein_are_refused_at_once() {
    for (alphabet, length) in [
        (Alphabet::dna(), 19),
        (Alphabet::protein(), 9),
        (Alphabet::dna(), usize::MAX),
    ] {
        let refused = WordSetBuilder::new(alphabet, length, Strands::One);
        assert!(matches!(refused, Err(Error::PastLimit { .. })));
    }
    let refused = WordSetBuilder::new(Alphabet::protein(), 2, Strands::Both);
    assert!(matches!(refused, Err(Error::NoStrands)));
}

#[test]
fn joining_names_the_difference_and_changes_nothing() {
    let mut target = dna(3);
    let mut refusal = |other: WordSetBuilder| {
        target
            .join(&other.build().unwrap())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal(builder(Alphabet::protein(), 3, Strands::One)),
        "the alphabets differ: expected DNA, and found protein"
    );
    assert_eq!(
        refusal(builder(Alphabet::dna(), 3, Strands::Both)),
        "the strands differ: expected one strand, and found a word set of both strands"
    );
    assert_eq!(
        refusal(dna(3).mismatches(2)),
        "the mismatches differ: expected 0, and found a word set with 2"
    );
    assert_eq!(
        refusal(dna(2)),
        "the word set stops at length 2, and length 3 is needed"
    );
    assert_eq!(target.build().unwrap(), dna(3).build().unwrap());
}

#[test]
fn mismatches_cannot_change_after_a_join() {
    let mut target = dna(3);
    target.join(&dna(3).build().unwrap()).unwrap();
    let refused = target.mismatches(1).build();
    assert!(matches!(refused, Err(Error::MismatchesDiffer { .. })));
}

#[test]
fn a_piece_of_other_letters_is_refused_with_a_letter_that_tells_them_apart() {
    let text = |letters: &str| Alphabet::from_chars(letters.chars()).unwrap();
    let refused = builder(text("abc"), 2, Strands::One).push(&Text::new(text("abd"), b"").unwrap());
    assert_eq!(
        refused.unwrap_err().to_string(),
        "the alphabets differ: expected text of 3 letters with 'c', \
         and found text of 3 letters with 'd'"
    );
}

#[test]
fn questions_past_the_set_are_refused() {
    let set: WordSet = dna(2).mismatches(usize::MAX).build().unwrap();
    let text = Text::new(Alphabet::dna(), b"ACGT").unwrap();
    let protein = Text::new(Alphabet::protein(), b"ACGT").unwrap();
    let refusal = |text, range, length| set.absent_in(text, range, length).err();
    assert!(matches!(
        refusal(&text, 0..4, 3),
        Some(Error::SetTooShort { .. })
    ));
    assert!(matches!(
        refusal(&text, 0..5, 2),
        Some(Error::BadRange { .. })
    ));
    assert!(matches!(
        refusal(&protein, 0..4, 2),
        Some(Error::AlphabetsDiffer { .. })
    ));
    assert!(matches!(
        set.absent_words(3),
        Err(Error::SetTooShort { .. })
    ));
    assert!(matches!(
        set.contains(&[65; 3]),
        Err(Error::SetTooShort { .. })
    ));
    assert!(!set.contains(&['N'.into()]).unwrap());
    assert_eq!(set.minimal_absent_words(usize::MAX..).counts(), []);
}
