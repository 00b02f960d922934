//! Every way of answering a short range gives the very word that the definition does.

use std::collections::HashSet;
use std::ops::Range;

use cpu::Cpu;
use fastrand::Rng;

use super::SHORT;
use crate::oracle::{BREAK, Sample, for_seeds};
use crate::packed::chunk::{CHUNK, Place};
use crate::{Strands, Word};

/// The shortest absent word with the least code.
fn least_absent(sample: &Sample, range: Range<usize>) -> Word {
    let base = u64::from(sample.letters);
    let add = |code: u64, letter: u32| code * base + u64::from(letter);
    let of_length = |len: usize| {
        let mut seen = HashSet::new();
        let words = sample.text[range.clone()].windows(len);
        for word in words.filter(|word| !word.contains(&BREAK)) {
            seen.insert(word.iter().copied().rev().fold(0, add));
            if sample.strands == Strands::Both {
                seen.insert(word.iter().map(|letter| 3 - letter).fold(0, add));
            }
        }
        let code = (0..base.pow(len as u32)).find(|code| !seen.contains(code))?;
        Some(Word::new(len, code))
    };
    (1..).find_map(of_length).unwrap()
}

/// Asks for ranges of up to `longest` positions, among them those at both ends of the text.
fn check(sample: &Sample, rng: &mut Rng, longest: usize) {
    let (text, total) = (sample.to_text(), sample.text.len());
    let longest = longest.min(total);
    let mut ranges = vec![0..0, total..total, 0..longest, total - longest..total];
    for _ in 0..rng.usize(..=CHUNK - ranges.len()) {
        let len = rng.usize(..=2 * longest).min(longest);
        let start = rng.usize(..=total - len);
        ranges.push(start..start + len);
    }
    let chosen = (0..ranges.len()).filter(|&i| i < 4 || rng.u8(..8) > 0);
    let chosen: Vec<Place> = chosen.map(Place::new).collect();
    let mut expected = vec![Word::default(); ranges.len()];
    for i in chosen.iter().map(|place| place.index()) {
        expected[i] = least_absent(sample, ranges[i].clone());
    }
    for cpu in Cpu::available() {
        let mut words = vec![Word::default(); ranges.len()];
        super::shortest_batch(cpu, &text, sample.strands, &chosen, &ranges, &mut words);
        assert_eq!(words, expected, "{cpu:?}, {} letters", sample.letters);
        for i in chosen.iter().map(|place| place.index()) {
            let word = super::shortest(cpu, &text, sample.strands, ranges[i].clone());
            assert_eq!(word, expected[i], "{cpu:?}, {:?}", ranges[i]);
        }
    }
}

#[test]
fn dna_gives_the_least_word_on_either_side_of_a_half_plane() {
    for_seeds(12, |seed| {
        let mut rng = Rng::with_seed(seed);
        let len = rng.usize(1..1500);
        let sample = Sample::random(&mut rng, 4, len);
        for longest in [20, 61, 62, SHORT] {
            check(&sample, &mut rng, longest);
            check(&sample.clone().on_both_strands(), &mut rng, longest);
        }
    });
}

#[test]
fn letters_of_every_width_give_the_least_word() {
    for_seeds(3, |seed| {
        let mut rng = Rng::with_seed(seed);
        for letters in [2, 3, 5, 8, 11, 16, 20, 32, 33, 65, 128, 129, 256, 257, 5000] {
            let len = rng.usize(1..1500);
            check(&Sample::random(&mut rng, letters, len), &mut rng, SHORT);
        }
    });
}

#[test]
fn ranges_that_hold_many_words_give_the_least_word() {
    let mut rng = Rng::with_seed(1);
    let large = [31, 32, 33, 64, 97, 124, 125, 126].map(|letters| (letters, 1));
    for (letters, order) in [(2, 6), (3, 4), (4, 3), (5, 3), (11, 2)]
        .into_iter()
        .chain(large)
    {
        let sample = Sample::de_bruijn_cycle(letters, order, 4);
        for longest in [45, 61, SHORT] {
            check(&sample, &mut rng, longest);
            if letters == 4 {
                check(&sample.clone().on_both_strands(), &mut rng, longest);
            }
        }
    }
    let counting = (0..700).map(|position| position % 130).collect();
    check(&Sample::new(256, counting), &mut rng, SHORT);
}
