//! Given words in a stream, against a search at every position.

use std::ops::Range;

use fastrand::Rng;
use isaw::{Alphabet, Error, Strands, WordSearch, WordTable};

use crate::case::{Case, range_within, text, uniform};
use crate::for_all;
use crate::oracle::{BREAK, reverse_complement};

/// Holds a table of these `words` of the case's target to the definitions.
fn check(case: &Case, words: &[Range<usize>], table: &WordTable, longest_piece: usize) {
    let spellings = |word: &Range<usize>| {
        let word = case.target[word.clone()].to_vec();
        match case.strands {
            _ if word.is_empty() || word.contains(&BREAK) => vec![],
            Strands::One => vec![word],
            Strands::Both => vec![reverse_complement(&word), word],
        }
    };
    let mut firsts = std::collections::HashMap::new();
    let mut repeats = Vec::new();
    for (number, spellings) in words.iter().map(spellings).enumerate() {
        match spellings.first().and_then(|word| firsts.get(word)) {
            Some(&first) => repeats.push((number, first)),
            None => firsts.extend(spellings.into_iter().map(|word| (word, number))),
        }
    }
    assert_eq!(Vec::from_iter(table.repeats()), repeats);

    let lengths = std::collections::BTreeSet::from_iter(firsts.keys().map(Vec::len));
    let (mut rng, mut search) = (Rng::with_seed(case.seed), WordSearch::new(table));
    for reference in &case.references {
        let mut done = 0;
        while done < reference.len() {
            let piece = done..reference.len().min(done + rng.usize(..=longest_piece));
            let cut = rng.usize(..=piece.len());
            let mut expected = [Vec::new(), Vec::new()];
            for end in piece.start + 1..=piece.end {
                for start in lengths.iter().filter_map(|&len| end.checked_sub(len)) {
                    let side = usize::from(start.saturating_sub(done) >= cut);
                    expected[side].extend(firsts.get(&reference[start..end]).copied());
                }
            }
            let symbols = &reference[piece.clone()];
            search.push(&text(&case.alphabet, symbols)).unwrap();
            for (end, mut expected) in [cut, piece.len()].into_iter().zip(expected) {
                let mut found = Vec::new();
                search.for_each_before(end, |word| found.push(word));
                found.sort_unstable();
                expected.sort_unstable();
                assert_eq!(found, expected, "{piece:?}, before {end}");
            }
            done = piece.end;
        }
        search.push_break();
    }
}

fn check_listed(case: &Case, words: &[Range<usize>], longest_piece: usize) {
    let target = text(&case.alphabet, &case.target);
    let table = WordTable::new(&target, words.iter().cloned(), case.strands).unwrap();
    check(case, words, &table, longest_piece);
}

#[test]
fn words_of_any_mix_of_lengths_are_found_wherever_the_stream_is_cut() {
    for_all(500, |case| {
        let mut rng = Rng::with_seed(case.seed);
        let case = Case::random(&mut rng, 300);
        let word = |_| {
            let range = range_within(&mut rng, 0..case.target.len());
            let longest = rng.choice([3, 12, 40, 300]).unwrap();
            range.start..range.end.min(range.start + rng.usize(..=longest))
        };
        let words = Vec::from_iter((0..case.seed % 120).map(word));
        check_listed(&case, &words, [5, 70, 1000][case.seed as usize % 3]);
    });
}

#[test]
fn every_word_of_one_length_is_numbered_by_its_start() {
    for_all(300, |case| {
        let mut rng = Rng::with_seed(case.seed);
        let case = Case::random(&mut rng, 200);
        let length = rng.choice([0, 1, 2, 5, 16, 17, 32, 33, 64, 65]).unwrap();
        let target = text(&case.alphabet, &case.target);
        let table = WordTable::of_length(&target, length, case.strands).unwrap();
        let ends = length..=case.target.len();
        check(
            &case,
            &Vec::from_iter(ends.map(|end| end - length..end)),
            &table,
            80,
        );
    });
}

#[test]
fn a_piece_of_many_rounds_gives_the_same_on_any_number_of_threads() {
    let (mut rng, dna) = (Rng::with_seed(3), Alphabet::dna());
    let target = uniform(&mut rng, dna.symbols(), 2000);
    let copies = (0..200).flat_map(|_| target[range_within(&mut rng, 0..2000)].to_vec());
    let case = Case::pair(&dna, Strands::Both, &target, &Vec::from_iter(copies));
    // So many lengths make the parts short, and share their classes.
    let words = Vec::from_iter((1..140).map(|length| 9 * length..10 * length));
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap()
            .install(|| check_listed(&case, &words, 1 << 30));
    }
}

#[test]
fn another_alphabet_and_a_range_outside_the_text_are_refused() {
    let protein = text(&Alphabet::protein(), &[65, 67]);
    let refusal = |range, strands| WordTable::new(&protein, [range], strands).unwrap_err();
    assert!(matches!(
        refusal(0..3, Strands::One),
        Error::BadRange { .. }
    ));
    assert!(matches!(refusal(0..2, Strands::Both), Error::NoStrands));
    let table = WordTable::of_length(&protein, 1, Strands::One).unwrap();
    let pushed = WordSearch::new(&table).push(&text(&Alphabet::dna(), &[65]));
    assert!(matches!(pushed, Err(Error::AlphabetsDiffer { .. })));
}
