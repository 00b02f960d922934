//! Avoided words, against their definition.

use std::ops::RangeInclusive;

use fastrand::Rng;
use isaw::{Alphabet, Error, Options, Scan, Scoring, Strands, Surprise, Text};

use crate::naive::{Genome, Word, check, large_dna, on_threads};

#[derive(Clone, Debug)]
struct Asked {
    lengths: RangeInclusive<usize>,
    threshold: f64,
    /// Avoided, absent or overabundant.
    kind: usize,
    order: Option<usize>,
}

impl Asked {
    fn find(&self, genome: &Genome, memory: Option<u64>) -> Vec<(Word, Surprise)> {
        let scoring = Scoring::default()
            .lengths(self.lengths.clone())
            .threshold(self.threshold);
        let scoring = [|same| same, Scoring::absent, Scoring::overabundant][self.kind](scoring);
        let scoring = self.order.into_iter().fold(scoring, Scoring::order);
        let prepared = genome.prepared_up_to(*self.lengths.end());
        let words = prepared
            .scan()
            .avoided_words(&scoring, memory, &Options::default());
        words.unwrap().map(Result::unwrap).collect()
    }

    /// Each word with its occurrences, expectation and score, in order.
    fn by_definition(&self, genome: &Genome) -> Vec<(Word, u64, f64, f64)> {
        let longest = genome.telling_len().max(10).min(*self.lengths.end());
        let counts = genome.counts(longest);
        let mut words = genome.candidates(&counts, longest);
        if self.order.is_some() {
            let letters = Vec::from_iter(counts.keys().filter(|word| word.len() == 1));
            words = vec![Vec::new()];
            for number in 0.. {
                let Some(word) = words
                    .get(number)
                    .filter(|word| word.len() < longest)
                    .cloned()
                else {
                    break;
                };
                words.extend(letters.iter().map(|b| [&word[..], b].concat()));
            }
        }
        let count = |word: &[u32]| counts.get(word).copied().unwrap_or(0);
        let mut rows = Vec::new();
        for word in words
            .into_iter()
            .filter(|word| self.lengths.contains(&word.len()))
        {
            let order = self.order.unwrap_or(word.len().max(3) - 2);
            if word.len() < order + 2 {
                continue;
            }
            let parts = word.windows(order + 1).map(count);
            let inner = (1..word.len() - order).map(|at| count(&word[at..at + order]));
            let expected = parts.product::<u64>() as f64 / inner.product::<u64>().max(1) as f64;
            let occurrences = count(&word);
            let score = (occurrences as f64 - expected) / expected.sqrt().max(1.0);
            let is_avoided = score <= -self.threshold;
            if [
                is_avoided,
                is_avoided && occurrences == 0,
                score >= self.threshold,
            ][self.kind]
            {
                rows.push((word, occurrences, expected, score));
            }
        }
        rows.sort_by(|a, b| {
            let by_word = (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0));
            b.3.abs().total_cmp(&a.3.abs()).then(by_word)
        });
        rows
    }

    fn assert_as_defined(&self, genome: &Genome, found: &[(Word, Surprise)]) {
        let row = |(word, own): &(Word, Surprise)| {
            (word.clone(), own.occurrences, own.expected, own.score)
        };
        assert_eq!(
            Vec::from_iter(found.iter().map(row)),
            self.by_definition(genome),
            "{self:?}"
        );
        for (word, surprise) in found {
            let is_palindrome = genome.strands == Strands::Both && *word == genome.mirror(word);
            let times = 1 + u64::from(is_palindrome);
            let (count, mean) = (
                surprise.occurrences / times,
                surprise.expected / times as f64,
            );
            let p = corrected_tail(count, mean, word.len(), genome.alphabet.len());
            assert!(
                (surprise.p - p).abs() <= 1e-7 * p,
                "{word:?} {surprise:?} {p}"
            );
        }
    }
}

/// Adds up the chance of each count, times the number of words.
fn corrected_tail(count: u64, mean: f64, length: usize, letters: usize) -> f64 {
    let (mut ln_chance, mut sum) = (length as f64 * (letters as f64).ln() - mean, 0.0);
    let counts = if count as f64 > mean {
        count..=2 * count + 60
    } else {
        0..=count
    };
    for other in 0..=*counts.end() {
        sum += if counts.contains(&other) {
            ln_chance.exp()
        } else {
            0.0
        };
        ln_chance += (mean / (other + 1) as f64).ln();
    }
    sum.min(1.0)
}

#[test]
fn avoided_words_are_those_of_the_definition() {
    check(600, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let most = [15, 60][usize::from(rng.usize(..4) == 0)];
        let genome = Genome::of_any_kind(rng).relative(rng, most);
        let size = genome.alphabet.len();
        let order = (rng.usize(..3) == 0 && size <= 20).then(|| rng.usize(..3));
        let longest = match order {
            Some(order) => rng.usize(order + 2..=if size > 4 { 4 } else { 6 }),
            None => [usize::MAX, rng.usize(3..8)][rng.usize(..2)],
        };
        let asked = Asked {
            lengths: [1, rng.usize(1..=longest.min(6))][rng.usize(..2)]..=longest,
            threshold: [0.01, 0.25, 0.5, 1.0, 1.5][rng.usize(..5)],
            kind: rng.usize(..3),
            order,
        };
        asked.assert_as_defined(&genome, &asked.find(&genome, None));
    });
}

#[test]
fn threads_passes_and_a_temporary_file_change_nothing() {
    let genome = large_dna(&mut Rng::with_seed(2), 70_000);
    let asked = Asked {
        lengths: 1..=11,
        threshold: 0.5,
        kind: 0,
        order: None,
    };
    let found = on_threads(3, || asked.find(&genome, Some(0)));
    // The least room has space for some 16,000 words.
    assert!(found.len() > 50_000);
    asked.assert_as_defined(&genome, &found);
    assert_eq!(on_threads(1, || asked.find(&genome, None)), found);
}

#[test]
fn tables_that_threads_fill_have_the_counts_of_a_walk() {
    let genome = large_dna(&mut Rng::with_seed(3), 2_200_000);
    let find = |longest| {
        let asked = Asked {
            lengths: 7..=longest,
            threshold: 2.0,
            kind: 2,
            order: None,
        };
        let mut found = on_threads(2, || asked.find(&genome, None));
        found.retain(|(word, _)| word.len() <= 8);
        found
    };
    let from_tables = find(8);
    assert!(from_tables.len() > 50);
    assert_eq!(from_tables, find(11));
}

#[test]
fn a_long_word_has_its_p_even_if_its_chance_is_below_every_number() {
    // W has 520 letters. AWC and GWT occur 1,500 times each, so AWT is absent and expected 750 times.
    let rng = &mut Rng::with_seed(4);
    let middle = Vec::from_iter((0..520).map(|_| b"ACGT"[rng.usize(..4)]));
    let letters = [b"A", &middle[..], b"CNG", &middle, b"TN"]
        .concat()
        .repeat(1500);
    let text = Text::new(Alphabet::dna(), &letters).unwrap();
    let scan = Scan::new(&text, 0..text.len(), Strands::One).unwrap();
    let mut words = (scan.avoided_words(
        &Scoring::default().lengths(500..),
        None,
        &Options::default(),
    ))
    .unwrap();
    let (word, surprise) = words.next().unwrap().unwrap();
    assert_eq!(
        (word.len(), surprise.occurrences, surprise.expected),
        (522, 0, 750.0)
    );
    let p = corrected_tail(0, 750.0, 522, 4);
    assert!((1e-13..1e-10).contains(&p) && (surprise.p / p - 1.0).abs() < 1e-9);
}

#[test]
fn a_scoring_that_cannot_be_is_refused_with_its_cause() {
    let text = Text::new(Alphabet::dna(), b"GATTACA").unwrap();
    let scan = Scan::new(&text, 0..7, Strands::One).unwrap();
    let usual = Scoring::default;
    for (scoring, cause) in [
        (usual().threshold(0.0), "above 0"),
        (usual().threshold(f64::NAN), "above 0"),
        (usual().lengths(..=2), "3 letters or more"),
        (usual().order(3).lengths(..=4), "5 letters or more"),
        (usual().order(2), "at most 15 letters"),
        (usual().order(usize::MAX), "at most 15 letters"),
        (usual().order(2).lengths(..=16), "at most 15 letters"),
    ] {
        let error = scan
            .avoided_words(&scoring, None, &Options::default())
            .unwrap_err();
        assert!(
            matches!(&error, Error::BadScoring(said) if said.contains(cause)),
            "{error}"
        );
    }
}
