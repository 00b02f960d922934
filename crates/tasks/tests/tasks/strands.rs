//! Ranges on the minus strand.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fastrand::Rng;
use tasks::{AlphabetChoice, Input, Inputs, Ranges, Settings, Sought, Source, Strands, Word};

use crate::oracle::{Pool, dna, reverse_complement};
use crate::{answers, for_seeds, source, spelled};

/// One record `r`, and ranges of it with their strands.
pub(crate) struct Case {
    record: String,
    rows: Vec<(Range<usize>, bool)>,
    bed: String,
    is_named: bool,
    is_both: bool,
    is_pooled: bool,
}

impl Case {
    pub(crate) fn new(rng: &mut Rng) -> Self {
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

    pub(crate) fn source(&self) -> Source {
        let strands = [Strands::One, Strands::Both][usize::from(self.is_both)];
        let settings = Settings::default().alphabet(AlphabetChoice::Dna);
        source(
            &format!(">r\n{}\n", self.record),
            &settings.strands(strands),
        )
    }

    pub(crate) fn ranges(&self) -> Ranges<'_> {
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
    pub(crate) fn pools(&self) -> Vec<Pool> {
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
fn only_dna_can_be_stranded() {
    let protein = source(">p\nMKVLEEFIWPQ\n", &Settings::default());
    for ranges in [
        Ranges::none().reverse_range("p", 0..4),
        Ranges::default().stranded(true),
    ] {
        let error = protein.shortest_absent_word(ranges).unwrap_err();
        assert!(error.to_string().contains("read as protein"), "{error}");
    }
}
