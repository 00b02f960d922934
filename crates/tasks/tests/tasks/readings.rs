//! The options that change what a range is read as: its strand, its own letters, and masking.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fastrand::Rng;
use tasks::{
    AlphabetChoice, Count, ErrorKind, Input, Inputs, Ranges, Rows, Sequence, Settings, Sought,
    Source, Strands, Word,
};

use crate::oracle::{Pool, dna, reverse_complement};
use crate::{for_seeds, lines, listening, source};

/// One record `r`, and ranges of it with their strands.
struct Case {
    record: String,
    rows: Vec<(Range<usize>, bool)>,
    bed: String,
    is_named: bool,
    is_both: bool,
    is_pooled: bool,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        // Stretches of few letters, so that many ranges lack some.
        let mut stretch = |_| {
            let letters = ["A", "AT", "CG", "AC", "N", "ACG", "ACGT", "GN"][rng.usize(..8)];
            let len = rng.usize(..25);
            String::from_iter(
                (0..len).map(|_| rng.choice(letters.bytes()).map(char::from).unwrap()),
            )
        };
        let record = String::from_iter((0..4).map(&mut stretch));
        let rows = Vec::from_iter((0..rng.usize(1..5)).map(|_| {
            let start = rng.usize(..=record.len());
            let end = record.len().min(start + rng.usize(..60));
            (start..end, rng.bool())
        }));
        let row = |(range, is_reverse): &(Range<usize>, bool)| {
            let strand = if *is_reverse { '-' } else { '+' };
            format!("r\t{}\t{}\tx\t0\t{strand}\n", range.start, range.end)
        };
        Self {
            bed: rows.iter().map(row).collect(),
            record,
            rows,
            is_named: rng.bool(),
            is_both: rng.bool(),
            is_pooled: rng.usize(..3) == 0,
        }
    }

    fn source(&self) -> Source {
        let strands = [Strands::One, Strands::Both][usize::from(self.is_both)];
        let settings = Settings::default().alphabet(AlphabetChoice::Dna);
        source(
            &format!(">r\n{}\n", self.record),
            &settings.strands(strands),
        )
    }

    fn ranges(&self) -> Ranges<'_> {
        let add = |ranges: Ranges<'static>, (range, is_reverse): &(Range<usize>, bool)| {
            match is_reverse {
                true => ranges.reverse_range("r", range.clone()),
                false => ranges.range("r", range.clone()),
            }
        };
        let ranges = match self.is_named {
            true => self.rows.iter().fold(Ranges::none(), add),
            false => (Ranges::default().stranded(true))
                .bed_input(Input::new("in.bed", self.bed.as_bytes())),
        };
        if self.is_pooled {
            ranges.pooled()
        } else {
            ranges
        }
    }

    fn letters(&self, range: Range<usize>, is_reverse: bool) -> String {
        match is_reverse {
            true => reverse_complement(&self.record[range]),
            false => self.record[range].to_owned(),
        }
    }

    /// What each answer is about.
    fn pools(&self) -> Vec<Pool> {
        let pieces = self
            .rows
            .iter()
            .map(|row| self.letters(row.0.clone(), row.1));
        let pieces = Vec::from_iter(pieces);
        let pieces = Vec::from_iter(pieces.iter().map(String::as_str));
        let size = if self.is_pooled { pieces.len() } else { 1 };
        Vec::from_iter(
            pieces
                .chunks(size)
                .map(|pieces| Pool::new(pieces, self.is_both)),
        )
    }
}

fn answers<A, T: Send>(
    rows: Result<Rows<'_, A>, tasks::Error>,
    keep: impl Fn(A) -> T + Sync,
) -> Vec<T> {
    let mut answers = Vec::new();
    let push = |row: tasks::Row<'_, A>| {
        answers.push(keep(row.answer));
        Ok(())
    };
    rows.unwrap().try_for_each(push).unwrap();
    answers
}

fn spelled(word: Word<'_>) -> String {
    word.to_string()
}

/// The words over `letters` that `has` denies, of this length or else of the least that has any.
fn absent(
    letters: &str,
    length: Option<usize>,
    has: impl Fn(&str) -> bool,
) -> (usize, Vec<String>) {
    let mut words = vec![String::new()];
    for len in 1.. {
        let longer = words
            .iter()
            .flat_map(|w| letters.chars().map(move |l| format!("{w}{l}")));
        words = longer.collect();
        let lacked = Vec::from_iter(words.iter().filter(|word| !has(word)).cloned());
        match length {
            None if words.is_empty() => break,
            None if !lacked.is_empty() => return (len, lacked),
            Some(length) if length == len => return (len, lacked),
            _ => {}
        }
    }
    (0, Vec::new())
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
fn minimal_absent_words_follow_the_strand() {
    for_seeds(200, |seed| {
        let case = Case::new(&mut Rng::with_seed(seed));
        let pools = case.pools();
        let expected = pools
            .iter()
            .flat_map(|pool| (1..=4).flat_map(|len| pool.minimal(len)));
        let source = case.source();
        let found = answers(source.minimal_absent_words(case.ranges(), ..=4), spelled);
        assert_eq!(found, Vec::from_iter(expected));
    });
}

#[test]
fn specific_words_follow_the_strand_and_keep_the_records_positions() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let case = Case {
            is_pooled: false,
            ..Case::new(rng)
        };
        let reference = format!(">h\n{}\n", dna(rng, 80));
        let host = Pool::new(&[reference[3..].trim()], case.is_both);
        let sought = [Sought::default(), Sought::Absent(3)][rng.usize(..2)].clone();
        let is_sought = |word: &str| match sought {
            Sought::Absent(length) => word.len() == length && !host.has(word),
            _ => host.is_minimal(word),
        };
        // For each word, up to its strand: its first spelling, its ranges and its occurrences.
        let (mut expected, mut distinct) = (Vec::new(), BTreeMap::new());
        for (number, (range, is_reverse)) in case.rows.iter().enumerate() {
            let spans = range
                .clone()
                .flat_map(|start| (start + 1..=range.end).map(move |end| start..end));
            let mut found =
                Vec::from_iter(spans.map(|span| (case.letters(span.clone(), *is_reverse), span)));
            found.retain(|(word, _)| !word.contains('N') && is_sought(word));
            expected.extend(found.clone());
            if *is_reverse {
                found.reverse();
            }
            for (word, _) in found {
                let opposite = if case.is_both {
                    reverse_complement(&word)
                } else {
                    word.clone()
                };
                let entry = distinct.entry(opposite.min(word.clone())).or_insert((
                    word,
                    BTreeSet::new(),
                    0,
                ));
                entry.1.insert(number);
                entry.2 += 1;
            }
        }

        let source = case.source();
        let compared = || {
            let host = Inputs::default().input(Input::new("h.fa", reference.as_bytes()));
            source
                .specific_words(case.ranges(), host, sought.clone())
                .unwrap()
        };
        let mut found = Vec::new();
        let keep = |row: tasks::Row<'_, Word<'_>>| {
            found.push((row.answer.to_string(), row.start..row.end));
            Ok(())
        };
        compared().occurrences().try_for_each(keep).unwrap();
        assert_eq!(found, expected);

        let mut expected = Vec::from_iter(
            distinct
                .into_values()
                .map(|(word, ranges, count)| (word.len(), word, ranges.len(), count)),
        );
        expected.sort();
        let found = compared().by_word().unwrap();
        let found = found.map(|one| {
            (
                one.word.len(),
                one.word.to_string(),
                one.ranges,
                one.occurrences,
            )
        });
        assert_eq!(Vec::from_iter(found), expected);
    });
}

#[test]
fn a_long_reverse_range_of_rna_is_spelled_with_u() {
    let forward = dna(&mut Rng::with_seed(2), 50_000) + "NNCCCCGT";
    let [forward, reverse] = [forward.clone(), reverse_complement(&forward)].map(|letters| {
        source(
            &format!(">r\n{}\n", letters.replace('T', "U")),
            &Settings::default(),
        )
    });
    let ranges = Ranges::none().reverse_range("r", 3..50_008);
    let found = answers(forward.minimal_absent_words(ranges, ..), spelled);
    let ranges = Ranges::none().range("r", 0..50_005);
    assert!(found.iter().any(|word| word.contains('U')));
    assert_eq!(
        found,
        answers(reverse.minimal_absent_words(ranges, ..), spelled)
    );
}

#[test]
fn what_cannot_be_stranded_or_local_is_refused() {
    let protein = source(">p\nMKVLEEFIWPQ\n", &Settings::default());
    for ranges in [
        Ranges::none().reverse_range("p", 0..4),
        Ranges::default().stranded(true),
    ] {
        let error = protein.shortest_absent_word(ranges).unwrap_err();
        assert!(error.to_string().contains("read as protein"), "{error}");
    }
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

#[test]
fn masked_letters_are_breaks_in_sources_and_references() {
    const SOFT: &str = "ACgtacGTTa";
    let (settings, notices) = listening();
    let masking = settings.strands(Strands::One).mask_lower(true);
    let pairs = |source: &Source| {
        lines(
            source
                .absent_words(Ranges::default().pooled(), Some(2))
                .unwrap(),
            spelled,
        )
    };
    let expected = pairs(&source(">r\nACNNNNGTTN\n", &Settings::default()));

    let fasta = format!(">r\n{SOFT}\n");
    let file = || Inputs::default().input(Input::new("soft.fa", fasta.as_bytes()));
    let masked = source(&fasta, &masking);
    assert_eq!(pairs(&masked), expected);
    for sequence in [Sequence::Chars(SOFT), Sequence::Bytes(SOFT.as_bytes())] {
        assert_eq!(
            pairs(&Source::from_sequences(&[("r", sequence)], &masking).unwrap()),
            expected
        );
    }
    assert_eq!(
        pairs(&tasks::word_set(file(), 2, None, &masking).unwrap()),
        expected
    );
    let target = source(">t\nGTA\n", &masking);
    let found = target.specific_words(Ranges::default(), file().source(&masked), Sought::default());
    assert_eq!(
        lines(found.unwrap().occurrences(), spelled),
        ["t 1 3 [] TA"]
    );
    assert_eq!(*notices.lock().unwrap(), [""; 0]);

    // What was read without masking has no case left.
    let whole = source(&fasta, &Settings::default());
    tasks::word_set(Inputs::default().source(&whole), 2, None, &masking).unwrap();
    assert!(notices.lock().unwrap()[0].contains("keeps no case"));
    let saved = whole.to_bytes().unwrap();
    let error = Source::read(Input::new("saved", &saved[..]), &masking).unwrap_err();
    assert_eq!(error.advice(), Some(&tasks::Advice::MaskBeforeSaving));
    let error = Source::from_sequences(&[("r", Sequence::Chars("Some words"))], &masking);
    assert!(error.unwrap_err().to_string().contains("cannot be masked"));
}

#[test]
fn words_compare_by_their_letters_however_they_were_found() {
    let source = source(">r\nAACAGATCCGCTGGTT\n", &Settings::default());
    let forward = answers(source.absent_words(Ranges::default(), Some(2)), |word| word);
    let ranges = Ranges::none().reverse_range("r", 0..16);
    let reverse = answers(source.shortest_absent_word(ranges), |word| word);
    assert_eq!((forward[0].to_string(), &forward), ("TA".into(), &reverse));
    let longer = answers(source.absent_words(Ranges::default(), Some(3)), |word| word);
    assert!(longer.is_sorted() && longer[0] < forward[0]);
    let all = std::collections::HashSet::<_>::from_iter([&forward[0], &reverse[0], &longer[0]]);
    assert_eq!(all.len(), 2);
}
