//! Every question, on every way to choose ranges.

use std::num::NonZero;
use std::ops::Range;

use fastrand::Rng;
use tasks::{AlphabetChoice, Count, Input, Ranges, Settings, Source, Strands};

use crate::oracle::{Pool, dna};
use crate::{for_seeds, lines, on_threads, source};

/// A genome, and a choice of its ranges.
struct Case {
    records: Vec<String>,
    is_both: bool,
    named: Vec<(usize, Range<usize>)>,
    rows: Option<Vec<(usize, Range<usize>)>>,
    bed: String,
    windows: Option<(usize, usize)>,
    is_pooled: bool,
}

/// What should get an answer of its own.
struct Asked {
    name: String,
    span: Range<usize>,
    extra: Vec<String>,
    pieces: Vec<String>,
}

impl Asked {
    fn line(&self, span: &Range<usize>, answer: impl std::fmt::Display) -> String {
        format!(
            "{} {} {} {:?} {answer}",
            self.name, span.start, span.end, self.extra
        )
    }
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let lens: Vec<_> = (0..rng.usize(1..4)).map(|_| rng.usize(..60)).collect();
        let records = lens.iter().map(|&len| dna(&mut rng, len)).collect();
        let ranges = |rng: &mut Rng| -> Vec<_> {
            let range = |_| {
                let record = rng.usize(..lens.len());
                let start = rng.usize(..=lens[record]);
                (record, start..rng.usize(start..=lens[record]))
            };
            (0..seed % 4).map(range).collect()
        };
        let named = if rng.bool() { ranges(&mut rng) } else { vec![] };
        let rows = rng.bool().then(|| ranges(&mut rng));
        let row = |(r, range): &(usize, Range<usize>)| {
            format!("r{r}\t{}\t{}\tcell{r}\n", range.start, range.end)
        };
        let grouping = rng.usize(..3);
        Self {
            records,
            is_both: rng.bool(),
            named,
            bed: rows.iter().flatten().map(row).collect(),
            rows,
            windows: (grouping == 1).then(|| (rng.usize(1..40), rng.usize(1..40))),
            is_pooled: grouping == 2,
        }
    }

    fn source(&self) -> Source {
        let records = self.records.iter().enumerate();
        let fasta: String = records.map(|(i, r)| format!(">r{i}\n{r}\n")).collect();
        let strands = [Strands::One, Strands::Both][usize::from(self.is_both)];
        let settings = Settings::default().alphabet(AlphabetChoice::Dna);
        source(&fasta, &settings.strands(strands))
    }

    fn ranges(&self) -> Ranges<'_> {
        let mut ranges = Ranges::default();
        for (record, range) in &self.named {
            ranges = match range.len() % 2 {
                0 => ranges.range(format!("r{record}"), range.clone()),
                _ => ranges.region(format!("r{record}:{}-{}", range.start + 1, range.end)),
            };
        }
        if self.rows.is_some() {
            ranges = ranges.bed_input(Input::new("in.bed", self.bed.as_bytes()));
        }
        let nonzero = |number| NonZero::new(number).unwrap();
        match self.windows {
            Some((size, step)) => ranges.windows(nonzero(size), nonzero(step)),
            None if self.is_pooled => ranges.pooled(),
            None => ranges,
        }
    }

    fn asked(&self) -> Vec<Asked> {
        let mut places: Vec<_> = self.named.iter().map(|p| (p.clone(), vec![])).collect();
        let rows = self.rows.iter().flatten();
        places.extend(rows.map(|p| (p.clone(), vec![format!("cell{}", p.0)])));
        if self.named.is_empty() && self.rows.is_none() {
            let records = self.records.iter().enumerate();
            places.extend(records.map(|(i, letters)| ((i, 0..letters.len()), vec![])));
        }
        let mut asked = Vec::new();
        for ((record, range), extra) in places {
            let windows: Vec<_> = match self.windows {
                Some((size, step)) => (range.clone().step_by(step))
                    .map(|start| start..range.end.min(start + size))
                    .collect(),
                None => vec![range],
            };
            asked.extend(windows.into_iter().map(|span| Asked {
                name: format!("r{record}"),
                pieces: vec![self.records[record][span.clone()].to_owned()],
                span,
                extra: extra.clone(),
            }));
        }
        if !self.is_pooled {
            return asked;
        }
        vec![Asked {
            name: "*".into(),
            span: 0..asked.iter().map(|asked| asked.span.len()).sum(),
            extra: vec![],
            pieces: asked.into_iter().flat_map(|asked| asked.pieces).collect(),
        }]
    }

    fn expect(&self, answers: impl Fn(&Pool) -> Vec<String>) -> Vec<String> {
        let lines = self.asked().into_iter().flat_map(|asked| {
            let pieces: Vec<_> = asked.pieces.iter().map(String::as_str).collect();
            let answers = answers(&Pool::new(&pieces, self.is_both)).into_iter();
            answers.map(move |answer| asked.line(&asked.span, answer))
        });
        lines.collect()
    }
}

fn spell_count(count: Count) -> String {
    format!("{}x{}", count.length, count.count)
}

#[test]
fn one_word_is_absent_and_of_the_right_length() {
    for_seeds(300, |seed| {
        let case = Case::new(seed);
        let source = case.source();
        let shortest = source.shortest_absent_word(case.ranges()).unwrap();
        let shortest = lines(shortest, |word| word.to_string());
        let of_two = source.absent_word(case.ranges(), 2).unwrap();
        let of_two = lines(of_two, |word| {
            word.map_or(".".into(), |word| word.to_string())
        });

        let asked = case.asked();
        assert_eq!((shortest.len(), of_two.len()), (asked.len(), asked.len()));
        for ((asked, shortest), of_two) in asked.iter().zip(shortest).zip(of_two) {
            let pieces: Vec<_> = asked.pieces.iter().map(String::as_str).collect();
            let pool = Pool::new(&pieces, case.is_both);
            let is_among = |line: &str, words: Vec<String>| match &words[..] {
                [] => line == asked.line(&asked.span, "."),
                words => words
                    .iter()
                    .any(|word| line == asked.line(&asked.span, word)),
            };
            assert!(is_among(&shortest, pool.shortest()), "{shortest}");
            assert!(is_among(&of_two, pool.absent(2)), "{of_two}");
        }
    });
}

#[test]
fn lists_and_counts_are_those_of_brute_force() {
    for_seeds(200, |seed| {
        let case = Case::new(seed);
        let source = case.source();
        if seed % 3 == 0 {
            source.index().unwrap();
        }
        let word = |word: tasks::Word<'_>| word.to_string();
        let count = |length, words: Vec<String>| format!("{length}x{}", words.len());

        let rows = source.absent_words(case.ranges(), None).unwrap();
        assert_eq!(lines(rows, word), case.expect(Pool::shortest));
        let rows = source.absent_words(case.ranges(), Some(2)).unwrap();
        assert_eq!(lines(rows, word), case.expect(|pool| pool.absent(2)));
        let rows = source.count_absent_words(case.ranges(), Some(3)).unwrap();
        assert_eq!(
            lines(rows, spell_count),
            case.expect(|pool| vec![count(3, pool.absent(3))])
        );

        let rows = source.minimal_absent_words(case.ranges(), 2..4).unwrap();
        let expected = case.expect(|pool| [pool.minimal(2), pool.minimal(3)].concat());
        assert_eq!(lines(rows, word), expected);
        let rows = source
            .count_minimal_absent_words(case.ranges(), ..=3)
            .unwrap();
        let expected = case.expect(|pool| {
            let lengths = (1..=3).filter(|&length| !pool.minimal(length).is_empty());
            lengths
                .map(|length| count(length, pool.minimal(length)))
                .collect()
        });
        assert_eq!(lines(rows, spell_count), expected);
    });
}

#[test]
fn fragments_are_in_the_record_s_coordinates() {
    for_seeds(100, |seed| {
        let case = Case::new(seed);
        let source = case.source();
        let rows = source.minimal_fragments(case.ranges(), 1);
        if case.is_pooled {
            return assert_eq!(rows.unwrap_err().kind(), tasks::ErrorKind::Call);
        }
        let mut expected = Vec::new();
        for asked in case.asked() {
            let (letters, origin) = (&asked.pieces[0], asked.span.start);
            let is_full = |range: Range<usize>| {
                Pool::new(&[&letters[range]], case.is_both)
                    .absent(1)
                    .is_empty()
            };
            for start in 0..letters.len() {
                let end = (start + 1..=letters.len()).find(|&end| is_full(start..end));
                let end = end.filter(|&end| !is_full(start + 1..end));
                expected.extend(end.map(|end| asked.line(&(origin + start..origin + end), "")));
            }
        }
        assert_eq!(lines(rows.unwrap(), |()| String::new()), expected);
    });
}

#[test]
fn many_batches_give_the_same_rows_on_any_threads_and_by_either_way_out() {
    let mut rng = Rng::with_seed(1);
    let source = source(
        &format!(">a\n{}\n", dna(&mut rng, 50_000)),
        &Settings::default(),
    );
    let bed: String = (0..20_000)
        .map(|i| format!("a\t{i}\t{}\t{i}\n", i + 20))
        .collect();
    let ranges = || {
        let ranges = Ranges::default().region("a");
        ranges.bed_input(Input::new("in.bed", bed.as_bytes()))
    };
    let ten = NonZero::new(10).unwrap();
    let all = || {
        let looked_up = source.shortest_absent_word(ranges()).unwrap();
        let windows = source
            .shortest_absent_word(ranges().windows(ten, ten))
            .unwrap();
        let scanned = source.count_absent_words(ranges(), None).unwrap();
        let mut written = Vec::new();
        let head = |row: &tasks::Row<'_, _>, out: &mut Vec<u8>| {
            let extra: Vec<_> = row.extra.clone().collect();
            out.extend(format!("a {} {} {extra:?}", row.start, row.end).bytes());
        };
        let answer = |word: &tasks::Word<'_>, out: &mut Vec<u8>| {
            out.extend(format!(" {}\n", word.len()).bytes())
        };
        let rows = source.shortest_absent_word(ranges()).unwrap();
        rows.write(&mut written, head, answer).unwrap();
        [
            lines(looked_up, |word| word.len().to_string()),
            lines(scanned, |count| count.length.to_string()),
            String::from_utf8(written)
                .unwrap()
                .lines()
                .map(Into::into)
                .collect(),
            lines(windows, |word| word.to_string()),
        ]
    };
    let found = on_threads(1, all);
    assert_eq!(
        found.each_ref().map(Vec::len),
        [20_001, 20_001, 20_001, 45_000]
    );
    assert!(found[0] == found[1] && found[0] == found[2]);
    assert!(found[0][20_000].starts_with("a 19999 20019 [\"19999\"] "));
    assert!(on_threads(5, all) == found);
}
