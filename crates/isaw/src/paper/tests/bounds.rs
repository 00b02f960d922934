//! Fact 6 and the lemmas of section 5, as properties.

use std::iter::repeat_with;

use fastrand::Rng;
use suffix::SuffixArray;

use crate::oracle::{Sample, for_seeds};

fn shortest_length(text: &[u32], letters: u32) -> usize {
    let suffixes = SuffixArray::with_alphabet(text, &Vec::from_iter(0..letters)).unwrap();
    suffixes.shortest_absent_word().unwrap().len()
}

/// A random word that is often periodic.
fn word(rng: &mut Rng, letters: u32, len: usize) -> Vec<u32> {
    let period = rng.usize(1..=len).min(rng.usize(1..=len));
    let unit = Vec::from_iter(repeat_with(|| rng.u32(..letters)).take(period));
    unit.into_iter().cycle().take(len).collect()
}

/// Extends `text` by as few letters as end it with `word`, unless it already holds that.
fn include(text: &mut Vec<u32>, word: &[u32]) {
    if !text.windows(word.len()).any(|window| window == word) {
        let overlap = (0..word.len()).rfind(|&len| text.ends_with(&word[..len]));
        text.extend(&word[overlap.unwrap()..]);
    }
}

/// σ, |Y|, and the shortest absent lengths λ of some X and m of XY, where Y is made to raise it.
fn extension(seed: u64) -> (f64, f64, f64, f64) {
    let mut rng = Rng::with_seed(seed);
    let letters = rng.u32(2..=3);
    let order = rng.usize(1..=if letters == 2 { 13 } else { 7 });
    let whole = Sample::de_bruijn(letters, order).text;
    // Y is the end of a de Bruijn sequence, or all of one after an X that lacks a short word.
    let (x, y) = if rng.bool() {
        let len = (whole.len() as f64).powf(rng.f64()) as usize;
        let (x, y) = whole.split_at(whole.len() - len);
        (x.to_vec(), y.to_vec())
    } else {
        let len = rng.usize(1..200);
        (word(&mut rng, letters, len), whole)
    };
    let lengths = [&x, &[&x[..], &y].concat()].map(|text| shortest_length(text, letters) as f64);
    (letters.into(), y.len() as f64, lengths[0], lengths[1])
}

#[test]
fn fact_6_holds_with_one_added_and_de_bruijn_texts_reach_it() {
    for_seeds(100, |seed| {
        let mut rng = Rng::with_seed(seed);
        let (letters, len) = (rng.u32(2..5), rng.usize(1..300));
        let text = Sample::uniform(&mut rng, letters, len).text;
        assert!(shortest_length(&text, letters) <= len.ilog(letters as usize) as usize + 1);
        let text = Sample::de_bruijn(letters, rng.usize(1..5)).text;
        assert_eq!(
            shortest_length(&text, letters),
            text.len().ilog(letters as usize) as usize + 1
        );
    });
}

#[test]
fn lemma_3_two_short_periods_have_their_greatest_common_divisor_as_a_period() {
    for_seeds(300, |seed| {
        let mut rng = Rng::with_seed(seed);
        let len = rng.usize(2..40);
        let text = word(&mut rng, 2, len);
        let periods = Vec::from_iter((1..=len).filter(|&p| text[p..] == text[..len - p]));
        for &p in &periods {
            for &q in periods.iter().filter(|&q| p + q <= len) {
                let divisor = (1..=p).rfind(|d| p % d == 0 && q % d == 0).unwrap();
                assert!(periods.contains(&divisor));
            }
        }
    });
}

#[test]
fn lemma_4_a_text_with_every_left_extension_of_a_word_is_long() {
    for_seeds(200, |seed| {
        let mut rng = Rng::with_seed(seed);
        let (letters, k, len) = (rng.u32(2..=3), rng.usize(1..=5), rng.usize(1..20));
        let (w, mut text) = (word(&mut rng, letters, len), Vec::new());
        for u in Sample::de_bruijn(letters, k).text.windows(k) {
            include(&mut text, &[u, &w].concat());
        }
        assert!(4 * text.len() >= len * letters.pow(k as u32) as usize);
    });
}

#[test]
fn lemma_5_appending_letters_lengthens_the_word_by_their_logarithm() {
    for_seeds(200, |seed| {
        let (sigma, y, lambda, m) = extension(seed);
        assert!(lambda <= m && m <= lambda + f64::max(10.0, 4.0 + (y / lambda).log(sigma)));
    });
}

#[test]
fn lemma_6_removing_letters_shortens_the_word_by_their_logarithm() {
    for_seeds(200, |seed| {
        let (sigma, y, lambda, m) = extension(seed);
        let tau = (y / m).ceil().max(16.0);
        assert!(m - lambda <= 10.0 + 2.0 * tau.log(sigma));
    });
}

/// Each of the σ^(m − λ − 1) left extensions of X's absent word must end at its own letter of Y.
#[test]
fn counting_gives_the_bound_that_keeps_the_walk_down_to_two_levels() {
    for_seeds(200, |seed| {
        let (sigma, y, lambda, m) = extension(seed);
        assert!(sigma.powf(m - lambda - 1.0) <= y);
    });
}
