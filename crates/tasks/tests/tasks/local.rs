//! Words over only a range's own letters.

use std::collections::BTreeSet;

use fastrand::Rng;
use tasks::{AlphabetChoice, Count, ErrorKind, Inputs, Ranges, Sequence, Settings, Sought, Source};

use crate::oracle::words_over;
use crate::strands::Case;
use crate::{answers, for_seeds, source, spelled};

/// The words over `letters` that `has` denies, of this length or else of the least that has any.
fn absent(
    letters: &str,
    length: Option<usize>,
    has: impl Fn(&str) -> bool,
) -> (usize, Vec<String>) {
    let of_length = |length| {
        let mut words = words_over(letters, length);
        words.retain(|word| !has(word));
        (length, words)
    };
    match length {
        Some(length) => of_length(length),
        None if letters.is_empty() => (0, Vec::new()),
        None => (1..)
            .map(of_length)
            .find(|found| !found.1.is_empty())
            .unwrap(),
    }
}

/// Holds the four questions to the `expected` length and words of each answer.
fn check<'s>(
    source: &'s Source,
    ranges: impl Fn() -> Ranges<'s>,
    length: Option<usize>,
    expected: &[(usize, Vec<String>)],
) {
    let all = Vec::from_iter(expected.iter().flat_map(|answer| answer.1.clone()));
    let counts = Vec::from_iter(
        expected
            .iter()
            .map(|(len, words)| (*len, words.len() as u64)),
    );
    // The second time, the source has an index.
    for _ in 0..2 {
        assert_eq!(answers(source.absent_words(ranges(), length), spelled), all);
        let pair = |count: Count| (count.length, count.count);
        assert_eq!(
            answers(source.count_absent_words(ranges(), length), pair),
            counts
        );
        let one = match length {
            Some(length) => answers(source.absent_word(ranges(), length), |w| w.map(spelled)),
            None => answers(source.shortest_absent_word(ranges()), |word| {
                (!word.is_empty()).then(|| spelled(word))
            }),
        };
        assert_eq!(one.len(), expected.len());
        for (word, (_, words)) in one.iter().zip(expected) {
            let is_right = word
                .as_ref()
                .map_or(words.is_empty(), |word| words.contains(word));
            assert!(is_right, "{word:?} {words:?}");
        }
    }
}

#[test]
fn stranded_and_local_answers_are_those_of_brute_force() {
    for_seeds(500, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let (is_local, length) = (rng.bool(), rng.bool().then(|| rng.usize(1..5)));
        let expected = Vec::from_iter(case.pools().iter().map(|pool| {
            let letters = "ACGT".matches(|letter: char| !is_local || pool.has(&letter.to_string()));
            absent(&String::from_iter(letters), length, |word| pool.has(word))
        }));
        check(
            &case.source(),
            || case.ranges().local(is_local),
            length,
            &expected,
        );
    });
}

#[test]
fn local_words_of_plain_text_are_those_of_brute_force() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let letters = ["aaab", "ab\n", "é語 x", "abcdefghijklmnop"][rng.usize(..4)];
        let mut chars = vec!['y', 'z'];
        chars.extend((0..60).map(|_| rng.choice(Vec::from_iter(letters.chars())).unwrap()));
        let text = String::from_iter(&chars);
        let settings = Settings::default().alphabet(AlphabetChoice::Text);
        let source = Source::from_sequences(&[("r", Sequence::Chars(&text))], &settings).unwrap();
        let start = rng.usize(..=chars.len());
        let range = start..rng.usize(start..=chars.len());
        let passage = String::from_iter(&chars[range.clone()]);
        let own = String::from_iter(BTreeSet::from_iter(passage.replace('\n', "").chars()));
        let length = rng.bool().then(|| rng.usize(1..4));
        let ranges = || Ranges::none().range("r", range.clone()).local(true);
        check(
            &source,
            ranges,
            length,
            &[absent(&own, length, |word| passage.contains(word))],
        );
    });
}

#[test]
fn the_limit_on_possible_words_is_for_the_ranges_own_letters() {
    let text = source(
        "ab the quick brown fox jumps over the lazy dog",
        &Settings::default(),
    );
    let count = |end, length| {
        let ranges = Ranges::none().range("in", 0..end).local(true);
        let mut count = 0;
        let rows = text.count_absent_words(ranges, Some(length))?;
        rows.try_for_each(|row| {
            count = row.answer.count;
            Ok(())
        })
        .map(|()| count)
    };
    assert_eq!(count(2, 30).unwrap(), 1 << 30);
    assert_eq!(count(1, 1000).unwrap(), 1);
    assert_eq!(count(40, 30).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(count(1, usize::MAX).unwrap_err().kind(), ErrorKind::Call);
}

#[test]
fn what_cannot_be_local_is_refused() {
    let protein = source(">p\nMKVLEEFIWPQ\n", &Settings::default());
    let local = || Ranges::default().local(true);
    let references = Inputs::default().source(&protein);
    let errors = [
        protein.minimal_absent_words(local(), ..).unwrap_err(),
        protein.minimal_fragments(local(), 1).unwrap_err(),
        (protein.specific_words(local(), references, Sought::default())).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::Call));
    let set = tasks::word_set(
        Inputs::default().source(&protein),
        2,
        None,
        &Settings::default(),
    );
    let error = set
        .unwrap()
        .shortest_absent_word(local())
        .map(drop)
        .unwrap_err();
    assert!(error.to_string().contains("lacks a letter"), "{error}");
}
