//! One suite that holds every engine to the naive oracle, built and mapped.

mod oracle;

use std::ops::Range;

use fastrand::Rng;
use isaw::{Alphabet, Engine, Error, Index, Options, Strands, Text, Word};
use oracle::{BREAK, Sample, for_seeds};

fn check(sample: &Sample, ranges: &[Range<usize>]) {
    let text = sample.to_text();
    for &engine in Engine::ALL {
        let options = Options::default().engine(engine).strands(sample.strands);
        let index = Index::build(text.clone(), &options).unwrap();
        let mut words = vec![Word::default(); ranges.len()];
        index
            .shortest_absent_word_batch(ranges, &mut words)
            .unwrap();
        for (range, &word) in ranges.iter().zip(&words) {
            sample.assert_shortest(&text, range, word);
            assert_eq!(index.shortest_absent_word(range.clone()).unwrap(), word);
            check_witness(&index, range, word);
        }
        for (range, word) in ranges.iter().zip(&words).step_by(16) {
            assert_eq!(
                index.absent_word(range.clone(), word.len() - 1).unwrap(),
                None
            );
            let longer = index
                .absent_word(range.clone(), word.len() + 2)
                .unwrap()
                .unwrap();
            assert_eq!(longer.len(), word.len() + 2);
            sample.assert_absent(&text, range, longer);
        }
        if engine.is_saved() {
            check_mapped(&index, ranges, &words);
        } else {
            assert!(matches!(index.to_bytes(), Err(Error::NotSaved(_))));
        }
    }
}

fn check_witness(index: &Index, range: &Range<usize>, word: Word) {
    let (text, witness) = (index.text(), index.witness(range.clone()).unwrap());
    let expected = index.engine() != Engine::Packed && index.strands() == Strands::One;
    assert_eq!(witness.is_some(), expected);
    if let Some(witness) = witness {
        let symbols = witness.range().map(|position| text.get(position).unwrap());
        assert!(
            symbols
                .chain(witness.symbol())
                .eq(text.alphabet().spell(word))
        );
    }
}

fn check_mapped(built: &Index, ranges: &[Range<usize>], words: &[Word]) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text.isaw");
    std::fs::write(&path, built.to_bytes().unwrap()).unwrap();
    let mapped = Index::open(&path).unwrap();
    assert_eq!(mapped.text(), built.text());
    assert_eq!(
        (mapped.engine(), mapped.strands()),
        (built.engine(), built.strands())
    );
    let mut again = vec![Word::default(); ranges.len()];
    mapped
        .shortest_absent_word_batch(ranges, &mut again)
        .unwrap();
    assert_eq!(again, words);
}

fn check_some_ranges(sample: &Sample) {
    check(sample, &sample.ranges(&mut Rng::with_seed(1), 120));
}

fn check_random(seed: u64, letters: u32, strands: Strands) {
    let mut rng = Rng::with_seed(seed);
    let len = [40, 300, 2500, 9000][rng.usize(..4)] - rng.usize(..40);
    let mut sample = Sample::random(&mut rng, letters, len);
    sample.strands = strands;
    check(&sample, &sample.ranges(&mut rng, 60));
}

#[test]
fn random_texts_over_two_letters() {
    for_seeds(25, |seed| check_random(seed, 2, Strands::One));
}

#[test]
fn random_texts_over_three_letters() {
    for_seeds(25, |seed| check_random(seed, 3, Strands::One));
}

#[test]
fn random_dna() {
    for_seeds(40, |seed| check_random(seed, 4, Strands::One));
}

#[test]
fn random_dna_on_both_strands() {
    for_seeds(40, |seed| check_random(seed, 4, Strands::Both));
}

#[test]
fn random_proteins() {
    for_seeds(25, |seed| check_random(seed, 20, Strands::One));
}

#[test]
fn random_texts_over_256_letters() {
    for_seeds(25, |seed| check_random(seed, 256, Strands::One));
}

#[test]
fn random_texts_over_100_000_letters() {
    for_seeds(5, |seed| check_random(seed, 100_000, Strands::One));
    // Long enough to hold them all, which a random text would not be.
    for_seeds(1, |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut text: Vec<u32> = (0..250_000).map(|i| i % 100_000).collect();
        rng.shuffle(&mut text[..130_000]);
        text[220_000] = BREAK;
        let long = (0..8).map(|_| rng.usize(..100_000)..rng.usize(150_000..250_000));
        let ranges: Vec<_> = long
            .chain([0..250_000, 0..130_000, 130_000..230_000])
            .collect();
        check(&Sample::new(100_000, text), &ranges);
    });
}

#[test]
fn every_range_of_small_texts() {
    for_seeds(24, |seed| {
        let mut rng = Rng::with_seed(seed);
        let (letters, len) = (rng.u32(2..6), rng.usize(1..40));
        let sample = Sample::random(&mut rng, letters, len);
        check(&sample, &sample.every_range());
    });
}

#[test]
fn every_range_around_the_short_cut_off() {
    let mut rng = Rng::with_seed(2);
    for len in [124, 125, 126, 127, 128, 129, 190] {
        for letters in [2, 4, 20] {
            let sample = Sample::random(&mut rng, letters, len);
            let mut ranges = sample.every_range();
            ranges.retain(|range| range.len() > 120);
            check(&sample, &ranges);
            if letters == 4 {
                check(&sample.on_both_strands(), &ranges);
            }
        }
    }
}

#[test]
fn a_word_counts_at_either_edge_of_a_range() {
    // Each word of the order occurs once, so the first and the last positions decide the answer.
    for order in 1..=3 {
        let once = Sample::de_bruijn(4, order).text;
        for (lead, len) in (0..4).flat_map(|lead| (123..128).map(move |len| (lead, len))) {
            let gap = vec![BREAK; len - once.len() - (order - 1)];
            let parts = [&vec![0; lead], &once[..order], &gap, &once[1..]];
            let sample = Sample::new(4, parts.concat());
            let end = sample.text.len();
            let ranges = [lead..end, lead + 1..end, lead..end - 1];
            check(&sample, &ranges);
            check(&sample.on_both_strands(), &ranges);
        }
    }
}

#[test]
fn de_bruijn_texts() {
    for (letters, order) in [(2, 1), (2, 6), (2, 11), (3, 5), (4, 3), (4, 5), (20, 2)] {
        check_some_ranges(&Sample::de_bruijn(letters, order));
        check_some_ranges(&Sample::de_bruijn_cycle(letters, order, 4));
    }
    check_some_ranges(&Sample::de_bruijn_cycle(4, 4, 5).on_both_strands());
}

#[test]
fn fibonacci_and_periodic_texts() {
    check_some_ranges(&Sample::fibonacci(3000));
    for period in [
        &[3, 2][..],
        &[0],
        &[0, 1, 2, 3],
        &[0, 1, 2, 3, BREAK],
        &[BREAK],
    ] {
        for repeats in [0, 1, 5, 1024] {
            let sample = Sample::new(4, period.repeat(repeats));
            check_some_ranges(&sample);
            check_some_ranges(&sample.on_both_strands());
        }
    }
}

#[test]
fn bad_arguments_are_errors() {
    for &engine in Engine::ALL {
        let (text, options) = (
            Text::from_bytes(b"abba").unwrap(),
            Options::default().engine(engine),
        );
        let both = Index::build(text.clone(), &options.clone().strands(Strands::Both));
        assert!(matches!(both, Err(Error::NoStrands)));
        let index = Index::build(text, &options).unwrap();
        for range in [0..5, 5..5, Range { start: 3, end: 2 }, 0..usize::MAX] {
            let single = index.shortest_absent_word(range.clone());
            assert!(matches!(single, Err(Error::BadRange { .. })));
            let batch = index.shortest_absent_word_batch(&[0..1, range], &mut [Word::default(); 2]);
            assert!(matches!(batch, Err(Error::BadRange { .. })));
        }
        let uneven = index.shortest_absent_word_batch(&[0..1, 0..2], &mut []);
        assert!(matches!(uneven, Err(Error::LengthMismatch { .. })));
        let too_long = index.absent_word(0..4, usize::MAX);
        assert!(matches!(too_long, Err(Error::PastLimit { .. })));
    }
    assert!(matches!(
        Alphabet::from_bytes(b"zzz"),
        Err(Error::TooFewLetters(1))
    ));
}
