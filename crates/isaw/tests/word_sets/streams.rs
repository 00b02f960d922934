//! Short streams of every kind.

use fastrand::Rng;
use isaw::{Alphabet, Strands, Text, TextBuilder, WordSet, WordSetBuilder};

use crate::naive::{all_words, builder_for, letters_of, like, present, push_in_pieces, set_of};
use crate::oracle::{BREAK, Sample, for_seeds};

/// A sample, a greatest length and a number of mismatches.
fn case(rng: &mut Rng) -> (Sample, usize, usize) {
    let kinds = [(4, 7), (4, 7), (4, 7), (20, 3), (2, 11), (3, 7), (70, 2)];
    let (letters, longest) = kinds[rng.usize(..kinds.len())];
    let len = rng.usize(..120);
    let sample = Sample::random(rng, letters, len).on_any_strands(rng);
    let length = rng.usize(..=longest).max(rng.usize(..=longest));
    (sample, length, [0, 0, 1, 2][rng.usize(..4)])
}

#[test]
fn the_answers_are_those_of_brute_force() {
    for_seeds(120, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (sample, longest, mismatches) = case(rng);
        let set = set_of(&sample, longest, mismatches);
        let alphabet = set.alphabet();
        let spell = |word| letters_of(alphabet, alphabet.spell(word));
        let (mut shortest, mut minimal, mut parts) = (None, Vec::new(), present(&sample, 0, 0));
        for length in 0..=longest {
            let present = present(&sample, length, mismatches);
            let mut absent = all_words(sample.letters, length);
            absent.retain(|word| {
                let symbols = Vec::from_iter(word.iter().map(|&l| alphabet.symbols()[l as usize]));
                assert_eq!(set.contains(&symbols).unwrap(), present.contains(word));
                !present.contains(word)
            });
            let words = set.absent_words(length).unwrap();
            assert_eq!((words.word_length(), words.len()), (length, absent.len()));
            assert!(words.map(spell).eq(absent.iter().cloned()));
            shortest = shortest.or(absent.first().cloned());
            absent.retain(|word| parts.contains(&word[1..]) && parts.contains(&word[..length - 1]));
            minimal.extend(absent);
            parts = present;
        }
        assert_eq!(set.shortest_absent_word().map(spell), shortest);
        for lengths in [0..=usize::MAX, rng.usize(..9)..=rng.usize(..9)] {
            let found = set.minimal_absent_words(lengths.clone());
            let expected = minimal.iter().filter(|word| lengths.contains(&word.len()));
            assert!(
                found
                    .iter()
                    .map(|word| letters_of(alphabet, word))
                    .eq(expected.cloned())
            );
        }
    });
}

#[test]
fn the_absent_words_of_another_text_are_found_where_they_start() {
    for_seeds(200, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (sample, longest, _) = case(rng);
        let set = set_of(&sample, longest, 0);
        let other = Sample::random(rng, sample.letters, 400);
        let (text, length) = (other.to_text(), rng.usize(..=longest));
        let present = present(&sample, length, 0);
        for range in other.ranges(rng, 5) {
            let expected = range.clone().filter(|&start| {
                let word = other.text[..range.end].get(start..start + length);
                word.is_some_and(|word| !word.contains(&BREAK) && !present.contains(word))
            });
            assert!(
                set.absent_in(&text, range.clone(), length)
                    .unwrap()
                    .eq(expected)
            );
        }
    });
}

#[test]
fn the_bytes_do_not_depend_on_how_the_stream_is_cut() {
    for_seeds(400, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (sample, length, mismatches) = case(rng);
        let mut builder = builder_for(&sample, length, mismatches);
        push_in_pieces(&mut builder, &sample, rng.usize(1..20), rng);
        let (cut, whole) = (
            builder.build().unwrap(),
            set_of(&sample, length, mismatches),
        );
        assert_eq!(cut.to_bytes().unwrap(), whole.to_bytes().unwrap());
        assert_eq!(
            WordSet::from_bytes(&cut.to_bytes().unwrap()).unwrap(),
            whole
        );
        assert_eq!(cut.positions(), sample.text.len() as u64);
    });
}

#[test]
fn joining_sets_and_pushing_breaks_give_the_set_of_all_the_records() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (sample, length, mismatches) = case(rng);
        let mut builder = builder_for(&sample, length, mismatches);
        let alphabet = sample.to_text().alphabet().clone();
        let mut records = TextBuilder::new(alphabet.clone());
        for part in sample.text.chunks(rng.usize(1..60)) {
            let symbol = |&letter: &u32| *alphabet.symbols().get(letter as usize).unwrap_or(&1);
            records.start_record("").unwrap();
            records
                .push_symbols(&Vec::from_iter(part.iter().map(symbol)))
                .unwrap();
            let part = like(&sample, part);
            if rng.bool() {
                builder
                    .join(&set_of(&part, length + rng.usize(..2), mismatches))
                    .unwrap();
            } else {
                push_in_pieces(&mut builder, &part, 30, rng);
                builder.push_break();
            }
        }
        let mut at_once = builder_for(&sample, length, mismatches);
        at_once.push(&records.build()).unwrap();
        assert_eq!(builder.build().unwrap(), at_once.build().unwrap());
    });
}

#[test]
fn a_set_spells_with_u_only_if_its_inputs_have_u_and_no_t() {
    let new = || WordSetBuilder::new(Alphabet::dna(), 2, Strands::Both).unwrap();
    for (inputs, last) in [
        (["ACC", "GU"], 'U'),
        (["GU", "ACC"], 'U'),
        (["GU", "AT"], 'T'),
        (["AT", "GU"], 'T'),
        (["A", "C"], 'T'),
    ] {
        let (mut pushed, mut joined) = (new(), new());
        for input in inputs {
            let (text, mut alone) = (Text::new(Alphabet::dna(), input.as_bytes()).unwrap(), new());
            pushed.push(&text).unwrap();
            pushed.push_break();
            alone.push(&text).unwrap();
            joined.join(&alone.build().unwrap()).unwrap();
        }
        let set = pushed.build().unwrap();
        assert_eq!(set.alphabet().symbols()[3], u32::from(last), "{inputs:?}");
        assert_eq!(set, joined.build().unwrap());
    }
}

#[test]
fn a_word_is_counted_once_however_the_stream_is_cut() {
    let stream = b"GATTACANGATTAGATTCCCC";
    for cut in 1..stream.len() {
        let builder = WordSetBuilder::new(Alphabet::dna(), 3, Strands::One).unwrap();
        let mut builder = builder.min_count(3).unwrap();
        for piece in stream.chunks(cut) {
            builder
                .push(&Text::new(Alphabet::dna(), piece).unwrap())
                .unwrap();
        }
        let set = builder.build().unwrap();
        let has = |word: &str| {
            set.contains(&Vec::from_iter(word.chars().map(u32::from)))
                .unwrap()
        };
        assert_eq!(set.absent_words(3).unwrap().len(), 62, "{cut}");
        assert!(["GAT", "ATT", "TT", "G"].map(has) == [true; 4] && !has("TA") && !has("C"));
    }
}
