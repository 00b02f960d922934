//! Words within a few substitutions, against a comparison of every pair of positions.

use fastrand::Rng;
use isaw::{Alphabet, Error, NearSearch, Strands};

use crate::case::{Case, repeat, text, uniform};
use crate::for_all;
use crate::oracle::BREAK;

#[test]
fn a_word_is_found_exactly_if_the_stream_comes_that_near() {
    for_all(400, |case| {
        let mut rng = Rng::with_seed(case.seed);
        let mut case = Case::random(&mut rng, 200);
        let letters = case.alphabet.symbols();
        for symbol in case.references.iter_mut().flatten() {
            if rng.usize(..12) == 0 {
                *symbol = letters[rng.usize(..letters.len())];
            }
        }
        let length = rng.choice([4, 7, 12, 22, 31, 33, 64]).unwrap();
        let mismatches = rng.usize(..4);
        let target = text(&case.alphabet, &case.target);
        let mut search = NearSearch::new(&target, length, mismatches, case.strands).unwrap();
        for reference in &case.references {
            for piece in reference.chunks(rng.choice([3, 50, 1000]).unwrap()) {
                search.push(&text(&case.alphabet, piece)).unwrap();
            }
            search.push_break();
        }

        let references = case.pooled_references();
        let is_near = |word: &[u32]| {
            let mut others = references
                .windows(length)
                .filter(|other| !other.contains(&BREAK));
            let distance = |other: &[u32]| word.iter().zip(other).filter(|(a, b)| a != b).count();
            !word.contains(&BREAK) && others.any(|other| distance(other) <= mismatches)
        };
        let words = case.target.windows(length).enumerate();
        let expected = words.filter_map(|(start, word)| is_near(word).then_some(start));
        assert_eq!(Vec::from_iter(search.found()), Vec::from_iter(expected));
    });
}

/// A target this long has each seed looked up with a letter changed, and a stream this long is shared.
#[test]
fn planted_words_are_found_with_their_substitutions_and_not_with_one_more() {
    let (mut rng, dna) = (Rng::with_seed(5), Alphabet::dna());
    let target = uniform(&mut rng, dna.symbols(), 300_000);
    for mismatches in [1, 2, 3] {
        let (mut stream, mut expected) = (Vec::new(), Vec::new());
        for start in (0..299_000).step_by(97) {
            let (mut word, mut places) =
                (target[start..start + 26].to_vec(), Vec::from_iter(0..26));
            let changes = mismatches + rng.usize(..2);
            rng.shuffle(&mut places);
            for &place in &places[..changes] {
                word[place] = if word[place] == 65 { 67 } else { 65 };
            }
            expected.extend((changes == mismatches).then_some(start));
            stream.extend(word.into_iter().chain([BREAK]));
        }
        let mut search =
            NearSearch::new(&text(&dna, &target), 26, mismatches, Strands::Both).unwrap();
        search.push(&text(&dna, &stream)).unwrap();
        assert_eq!(Vec::from_iter(search.found()), expected);
    }
}

#[test]
fn an_exact_repeat_is_cheap_and_a_search_that_would_explode_is_refused() {
    let dna = Alphabet::dna();
    let run = text(&dna, &repeat(&[65], 300_000));
    let mut search = NearSearch::new(&run, 22, 3, Strands::Both).unwrap();
    search.push(&run).unwrap();
    assert_eq!(search.found().count(), 300_000 - 21);

    let random = text(
        &dna,
        &uniform(&mut Rng::with_seed(1), dna.symbols(), 300_000),
    );
    let refused = NearSearch::new(&random, 8, 3, Strands::Both);
    assert!(matches!(refused, Err(Error::PastLimit { .. })));
}
