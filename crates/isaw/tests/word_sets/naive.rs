//! A word set as plain lists of letters.

use std::collections::BTreeSet;

use fastrand::Rng;
use isaw::{Alphabet, Strands, WordSet, WordSetBuilder};

use crate::oracle::{BREAK, Sample};

pub(crate) type Letters = Vec<u32>;

/// The words of `length` letters within `mismatches` substitutions of one in the sample.
pub(crate) fn present(sample: &Sample, length: usize, mismatches: usize) -> BTreeSet<Letters> {
    if length == 0 {
        return [vec![]].into();
    }
    let mut words = BTreeSet::new();
    for word in sample.text.windows(length).filter(|w| !w.contains(&BREAK)) {
        words.insert(word.to_vec());
        if sample.strands == Strands::Both {
            words.insert(word.iter().rev().map(|letter| 3 - letter).collect());
        }
    }
    for _ in 0..mismatches {
        for word in words.clone() {
            for (at, letter) in (0..length).flat_map(|at| (0..sample.letters).map(move |l| (at, l)))
            {
                words.insert([&word[..at], &[letter], &word[at + 1..]].concat());
            }
        }
    }
    words
}

/// In alphabetical order.
pub(crate) fn all_words(letters: u32, length: usize) -> Vec<Letters> {
    let extend = |word: Letters| (0..letters).map(move |letter| [&word[..], &[letter]].concat());
    (0..length).fold(vec![vec![]], |words, _| {
        words.into_iter().flat_map(extend).collect()
    })
}

pub(crate) fn letters_of(alphabet: &Alphabet, symbols: impl IntoIterator<Item = u32>) -> Letters {
    symbols
        .into_iter()
        .map(|s| alphabet.letter(s).unwrap())
        .collect()
}

/// The same kind of sample, with other letters.
pub(crate) fn like(sample: &Sample, text: &[u32]) -> Sample {
    Sample {
        text: text.to_vec(),
        ..*sample
    }
}

pub(crate) fn builder_for(sample: &Sample, length: usize, mismatches: usize) -> WordSetBuilder {
    let alphabet = like(sample, &[]).to_text().alphabet().clone();
    WordSetBuilder::new(alphabet, length, sample.strands)
        .unwrap()
        .mismatches(mismatches)
}

pub(crate) fn set_of(sample: &Sample, length: usize, mismatches: usize) -> WordSet {
    let mut builder = builder_for(sample, length, mismatches);
    builder.push(&sample.to_text()).unwrap();
    builder.build().unwrap()
}

/// Pushes the sample in pieces of up to `most` positions, some of them empty.
pub(crate) fn push_in_pieces(
    builder: &mut WordSetBuilder,
    sample: &Sample,
    most: usize,
    rng: &mut Rng,
) {
    let mut rest = &sample.text[..];
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rng.usize(..=most).min(rest.len()));
        builder.push(&like(sample, piece).to_text()).unwrap();
    }
}
