//! The questions that scan the text, against brute force.

mod avoided;
mod distance;
mod naive;
mod rings;

use std::collections::BTreeSet;
use std::ops::Range;

use isaw::{Alphabet, Error, Scan, Strands, Text, TextBuilder, limits};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

type Symbols = Vec<u32>;

/// A text in which 0 is a break, and some ranges of it.
#[derive(Clone, Debug)]
struct Case {
    alphabet: Alphabet,
    symbols: Symbols,
    ranges: Vec<Range<usize>>,
    strands: Strands,
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut random = fastrand::Rng::with_seed(u64::arbitrary(source));
        let numbers = |size: u32| Alphabet::from_symbols(&Vec::from_iter(1..=size)).unwrap();
        let (alphabet, strands) = match random.usize(..12) {
            0..2 => (Alphabet::dna(), Strands::One),
            2..5 => (Alphabet::dna(), Strands::Both),
            5 => (Alphabet::protein(), Strands::One),
            kind => (numbers([2, 2, 3, 5, 70, 256][kind - 6]), Strands::One),
        };
        let letters = alphabet.symbols();
        let used = if random.bool() {
            letters.len()
        } else {
            random.usize(1..=letters.len())
        };
        let break_rate = [0.0, 0.02, 0.3][random.usize(..3)];
        let len = random.usize(..=if letters.len() > 20 { 30 } else { 90 });
        let mut draw = |_| {
            if random.f64() < break_rate {
                0
            } else {
                letters[random.usize(..used)]
            }
        };
        let mut symbols: Symbols = (0..len).map(&mut draw).collect();
        if random.usize(..5) == 0 {
            let period = random.usize(1..9);
            symbols = (0..len).map(|i| symbols[i % period]).collect();
        }
        let count = [0, 1, 1, 1, 1, 2, 5][random.usize(..7)];
        let mut range = |_| match (random.usize(..=len), random.usize(..=len)) {
            _ if random.bool() => 0..len,
            (a, b) => a.min(b)..a.max(b),
        };
        Self {
            ranges: (0..count).map(&mut range).collect(),
            alphabet,
            symbols,
            strands,
        }
    }
}

impl Case {
    fn text(&self) -> Text {
        let mut text = TextBuilder::new(self.alphabet.clone());
        text.push_symbols(&self.symbols).unwrap();
        text.build()
    }

    fn scan<'t>(&self, text: &'t Text) -> Scan<'t> {
        Scan::pooled(text, self.ranges.clone(), self.strands).unwrap()
    }

    fn present(&self, ranges: &[Range<usize>], length: usize) -> BTreeSet<Symbols> {
        if length == 0 {
            return [vec![]].into();
        }
        let windows = ranges
            .iter()
            .flat_map(|range| self.symbols[range.clone()].windows(length));
        let mut words = BTreeSet::new();
        for word in windows.filter(|word| !word.contains(&0)) {
            words.insert(word.to_vec());
            if self.strands == Strands::Both {
                let pair = |&symbol| b"TGCA"[b"ACGT".partition_point(|&s| u32::from(s) < symbol)];
                words.insert(word.iter().rev().map(pair).map(u32::from).collect());
            }
        }
        words
    }

    fn extended(&self, words: impl IntoIterator<Item = Symbols>) -> Vec<Symbols> {
        let letters = self.alphabet.symbols();
        let extend = |word: Symbols| letters.iter().map(move |&s| [&word[..], &[s]].concat());
        words.into_iter().flat_map(extend).collect()
    }

    fn absent(&self, length: usize) -> Vec<Symbols> {
        let mut words = (0..length).fold(vec![vec![]], |words, _| self.extended(words));
        let present = self.present(&self.ranges, length);
        words.retain(|word| !present.contains(word));
        words
    }

    fn minimal_absent(&self) -> Vec<Symbols> {
        let of_length = |length| {
            let [parts, whole] = [length - 1, length].map(|k| self.present(&self.ranges, k));
            let mut words = self.extended(parts.clone());
            words.retain(|word| !whole.contains(word) && parts.contains(&word[1..]));
            words
        };
        (1..=self.symbols.len() + 1).flat_map(of_length).collect()
    }

    fn minimal_fragments(&self, range: Range<usize>, length: usize) -> Vec<Range<usize>> {
        let all = self.alphabet.len().pow(length as u32);
        let is_full = |start, end| self.present(&[Range { start, end }], length).len() == all;
        let starts = range.clone().take_while(|&start| is_full(start, range.end));
        let least = starts.map(|start| start..(start..).find(|&end| is_full(start, end)).unwrap());
        least
            .filter(|fragment| !is_full(fragment.start + 1, fragment.end))
            .collect()
    }

    fn spell(&self, words: impl IntoIterator<Item = isaw::Word>) -> Vec<Symbols> {
        words
            .into_iter()
            .map(|word| self.alphabet.spell(word).collect())
            .collect()
    }
}

fn check(property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 4))
        .tests(300)
        .quickcheck(property);
}

#[test]
fn the_shortest_absent_words_are_those_of_brute_force() {
    check(
        (|case: Case| {
            let text = case.text();
            let expected = (1..)
                .map(|k| case.absent(k))
                .find(|words| !words.is_empty())
                .unwrap();
            let words = case.scan(&text).shortest_absent_words().unwrap();
            assert_eq!(
                (words.word_length(), words.len()),
                (expected[0].len(), expected.len())
            );
            assert_eq!(case.spell(words), expected);
            assert_eq!(
                case.spell(case.scan(&text).shortest_absent_word()),
                expected[..1]
            );
        }) as fn(Case),
    );
}

#[test]
fn the_absent_words_of_each_length_are_those_of_brute_force() {
    check(
        (|case: Case| {
            let text = case.text();
            let scan = case.scan(&text);
            // Far enough for short ranges to be kept as lists, not as tables.
            for length in (0..).take_while(|&k| case.alphabet.len().pow(k as u32) <= 5000) {
                let expected = case.absent(length);
                assert_eq!(case.spell(scan.absent_words(length).unwrap()), expected);
                let one = case.spell(scan.absent_word(length).unwrap());
                assert!(one.iter().all(|word| expected.contains(word)));
                assert_eq!(one.is_empty(), expected.is_empty());
            }
        }) as fn(Case),
    );
}

#[test]
fn counts_are_right_up_to_the_limit() {
    check(
        (|case: Case| {
            let text = case.text();
            for length in 0..40 {
                let possible = (case.alphabet.len() as u64).saturating_pow(length as u32);
                let count = case
                    .scan(&text)
                    .absent_words(length)
                    .map(|words| words.count() as u64);
                if possible > limits::POSSIBLE_WORDS {
                    assert!(matches!(count, Err(Error::PastLimit { .. })));
                } else {
                    let present = case.present(&case.ranges, length).len() as u64;
                    assert_eq!(count.unwrap(), possible - present);
                }
            }
        }) as fn(Case),
    );
}

#[test]
fn minimal_fragments_are_those_of_brute_force() {
    check(
        (|case: Case| {
            let text = case.text();
            for length in 1..5 {
                let found: Vec<_> = case
                    .scan(&text)
                    .minimal_fragments(length)
                    .unwrap()
                    .collect();
                let each = case
                    .ranges
                    .iter()
                    .map(|range| case.minimal_fragments(range.clone(), length));
                assert_eq!(found, each.flatten().collect::<Vec<_>>());
            }
        }) as fn(Case),
    );
}

/// A short greatest length is answered from tables, and a long one from buckets or a suffix array.
#[test]
fn minimal_absent_words_are_those_of_brute_force() {
    check(
        (|case: Case| {
            let (text, all) = (case.text(), case.minimal_absent());
            for (min, max) in [
                (0, usize::MAX),
                (4, 30),
                (1, 1),
                (0, 2),
                (2, 3),
                (3, 5),
                (5, 5),
                (3, 2),
            ] {
                let mut expected = all.clone();
                expected.retain(|word| (min..=max).contains(&word.len()));
                let words = case.scan(&text).minimal_absent_words(min..=max).unwrap();
                assert_eq!(words.iter().collect::<Vec<_>>(), expected);
                let groups = expected.chunk_by(|a, b| a.len() == b.len());
                let counts: Vec<_> = groups
                    .map(|group| (group[0].len(), group.len() as u64))
                    .collect();
                assert_eq!(words.counts(), counts);
            }
        }) as fn(Case),
    );
}

/// Reading on through the ties of these would take hours.
#[test]
fn a_long_exact_repeat_has_one_long_minimal_absent_word_on_each_strand() {
    let mut random = fastrand::Rng::with_seed(1);
    for (period, len) in [(1, 500_000), (171, 2_000_000), (250_000, 500_000)] {
        let unit = Vec::from_iter((0..period).map(|_| b"ACGT"[random.usize(..4)]));
        let letters = Vec::from_iter(unit.into_iter().cycle().take(len));
        let text = Text::new(Alphabet::dna(), &letters).unwrap();
        let scan = Scan::new(&text, 0..len, Strands::Both).unwrap();
        // The longest stretch that occurs twice, with the letter before one and that after the other.
        let expected = [(len - period + 2, 2)];
        assert_eq!(scan.minimal_absent_words(100..).unwrap().counts(), expected);
    }
}

#[test]
fn the_tables_of_a_long_text_have_the_words_that_cross_from_one_piece_to_the_next() {
    // A scan is read 2²⁴ positions at a time.
    let mut letters = vec![b'N'; (1 << 24) + 100];
    let island = (1 << 24) - 10..(1 << 24) + 10;
    letters[island.clone()].copy_from_slice(b"GATTACAGGCTTAACCGTCA");
    let text = Text::new(Alphabet::dna(), &letters).unwrap();
    let [whole, alone] = [0..text.len(), island].map(|range| {
        let scan = Scan::new(&text, range, Strands::Both).unwrap();
        Vec::from_iter(scan.minimal_absent_words(..=7).unwrap().strings())
    });
    assert_eq!(whole, alone);
}

#[test]
fn a_huge_alphabet_has_one_answer_though_its_words_are_too_many_to_list() {
    let symbols: Symbols = [0].into_iter().chain(0..300_000).collect();
    let text = Text::from_symbols(&symbols).unwrap();
    let scan = Scan::new(&text, 0..text.len(), Strands::One).unwrap();
    assert!(
        text.alphabet()
            .spell(scan.shortest_absent_word().unwrap())
            .eq([0, 2])
    );
    assert!(matches!(
        scan.shortest_absent_words(),
        Err(Error::PastLimit { .. })
    ));
    let words = scan.minimal_absent_words(..=2).unwrap();
    assert_eq!(words.counts(), [(2, 90_000_000_000 - 300_000)]);
    assert!(
        scan.minimal_fragments(1)
            .unwrap()
            .eq(std::iter::once(1..300_001))
    );
}

#[test]
fn extreme_lengths_and_bad_arguments_are_answered_or_refused() {
    let text = Text::from_bytes(b"abaab").unwrap();
    let scan = Scan::new(&text, 0..5, Strands::One).unwrap();
    assert_eq!(
        scan.absent_word(limits::WORD_LEN).unwrap().unwrap().len(),
        limits::WORD_LEN
    );
    assert!(scan.absent_word(limits::WORD_LEN + 1).is_err());
    assert!(scan.absent_words(usize::MAX).is_err());
    for length in [0, 63, 64, usize::MAX] {
        assert_eq!(scan.minimal_fragments(length).unwrap().count(), 0);
    }
    assert_eq!(
        scan.minimal_absent_words(usize::MAX..).unwrap().counts(),
        []
    );
    assert_eq!(scan.minimal_absent_words(..0).unwrap().counts(), []);
    assert!(matches!(
        Scan::new(&text, 0..6, Strands::One),
        Err(Error::BadRange { .. })
    ));
    assert!(matches!(
        Scan::new(&text, 0..5, Strands::Both),
        Err(Error::NoStrands)
    ));
}
