//! Specific words, word sets and variants, from files of every kind.

use std::ops::Range;

use fastrand::Rng;
use tasks::{AlphabetChoice, Input, Inputs, Ranges, Settings, Sought, Source, Strands, Variants};

use crate::oracle::{Pool, dna, even_dna, reverse_complement};
use crate::{for_seeds, lines, on_threads, source};

const SET_LEN: usize = 5;

/// A target, and references that share stretches with it.
struct Case {
    target: String,
    references: Vec<Vec<String>>,
    is_both: bool,
    /// Each reference as FASTA, an index or a word set.
    files: Vec<Vec<u8>>,
    has_set: bool,
}

fn fasta(records: &[String]) -> String {
    let records = records.iter().enumerate();
    records
        .map(|(i, letters)| format!(">r{i}\n{letters}\n"))
        .collect()
}

fn part(rng: &mut Rng, len: usize) -> Range<usize> {
    let start = rng.usize(..=len);
    start..rng.usize(start..=len)
}

impl Case {
    fn new(rng: &mut Rng, may_have_sets: bool) -> Self {
        let (unit_len, len) = (rng.usize(1..5), rng.usize(1..60));
        let target = dna(rng, len) + &dna(rng, unit_len).repeat(rng.usize(..9)) + &dna(rng, 20);
        let record = |rng: &mut Rng| {
            let (shared, len) = (&target[part(rng, target.len())], rng.usize(..30));
            dna(rng, len) + &[shared.to_owned(), reverse_complement(shared)][rng.usize(..2)]
        };
        let references: Vec<Vec<_>> = (0..rng.usize(1..4))
            .map(|_| (0..rng.usize(1..3)).map(|_| record(rng)).collect())
            .collect();
        let mut case = Self {
            target,
            references,
            is_both: rng.bool(),
            files: Vec::new(),
            has_set: false,
        };
        for records in &case.references {
            let (fasta, kind) = (fasta(records), rng.usize(..2 + usize::from(may_have_sets)));
            let inputs = Inputs::default().input(Input::new("-", fasta.as_bytes()));
            case.has_set |= kind == 2;
            case.files.push(match kind {
                0 => fasta.clone().into_bytes(),
                1 => source(&fasta, &case.settings())
                    .index()
                    .unwrap()
                    .to_bytes()
                    .unwrap(),
                _ => {
                    let set = tasks::word_set(inputs, SET_LEN, None, &case.settings()).unwrap();
                    set.word_set().unwrap().to_bytes().unwrap()
                }
            });
        }
        case
    }

    fn settings(&self) -> Settings {
        let strands = [Strands::One, Strands::Both][usize::from(self.is_both)];
        Settings::default()
            .alphabet(AlphabetChoice::Dna)
            .strands(strands)
    }

    fn target(&self) -> Source {
        source(&format!(">t\n{}\n", self.target), &self.settings())
    }

    fn inputs(&self) -> Inputs<'_> {
        let files = self.files.iter().map(|bytes| Input::new("in", &**bytes));
        files.fold(Inputs::default(), Inputs::input)
    }

    fn pool(&self, more: &[&str]) -> Pool {
        let records = self.references.iter().flatten().map(String::as_str);
        Pool::new(
            &records.chain(more.iter().copied()).collect::<Vec<_>>(),
            self.is_both,
        )
    }
}

#[test]
fn specific_words_are_those_of_brute_force() {
    for_seeds(300, |seed| {
        let mut rng = Rng::with_seed(seed);
        let case = Case::new(&mut rng, true);
        let (target, pool) = (case.target(), case.pool(&[]));
        let parts: Vec<_> = (0..3).map(|_| part(&mut rng, case.target.len())).collect();
        let row = |part: &Range<usize>| format!("t\t{}\t{}\tx\n", part.start, part.end);
        let bed: String = parts.iter().map(row).collect();
        let longest = if case.has_set { SET_LEN } else { 200 };
        let sought = match rng.usize(..3) {
            0 => Sought::Specific(rng.usize(1..4)..=usize::MAX),
            1 => Sought::Shortest(rng.usize(1..4)..=longest),
            _ => Sought::Absent(rng.usize(1..=longest.min(12))),
        };

        let is_sought = |word: &str| match &sought {
            _ if word.contains('N') || word.len() > longest => false,
            Sought::Specific(lengths) | Sought::Shortest(lengths) => {
                lengths.contains(&word.len()) && pool.is_minimal(word)
            }
            &Sought::Absent(length) => word.len() == length && !pool.has(word),
            _ => unreachable!(),
        };
        let in_part = |part: &Range<usize>| -> Vec<_> {
            let words = part
                .clone()
                .flat_map(|start| (start + 1..=part.end).map(move |end| start..end));
            words
                .filter(|word| is_sought(&case.target[word.clone()]))
                .collect()
        };
        let mut words: Vec<Vec<_>> = parts.iter().map(in_part).collect();
        if matches!(sought, Sought::Shortest(_)) {
            let least = words.iter().flatten().map(Range::len).min();
            words
                .iter_mut()
                .for_each(|words| words.retain(|word| Some(word.len()) == least));
        }
        let found = || {
            let ranges = Ranges::default().bed_input(Input::new("in.bed", bed.as_bytes()));
            target
                .specific_words(ranges, case.inputs(), sought.clone())
                .unwrap()
        };

        let line = |word: &Range<usize>| {
            format!(
                "t {} {} [\"x\"] {}",
                word.start,
                word.end,
                &case.target[word.clone()]
            )
        };
        let expected: Vec<_> = words.iter().flatten().map(line).collect();
        assert_eq!(
            lines(found().occurrences(), |word| word.to_string()),
            expected
        );

        let mut expected = Vec::new();
        for (part, words) in parts.iter().zip(&words) {
            for length in 1..=longest {
                let count = words.iter().filter(|word| word.len() == length).count();
                let line = format!("t {} {} [\"x\"] {length} {count}", part.start, part.end);
                expected.extend((count > 0).then_some(line));
            }
        }
        assert_eq!(
            lines(found().counts(), |c| format!("{} {}", c.length, c.count)),
            expected
        );

        let mut expected: Vec<(usize, &str, usize, u64)> = Vec::new();
        for word in words
            .iter()
            .flatten()
            .map(|word| &case.target[word.clone()])
        {
            let is_it =
                |other: &str| other == word || case.is_both && other == reverse_complement(word);
            if !expected.iter().any(|&(_, other, ..)| is_it(other)) {
                let counts = words.iter().map(|words| {
                    words
                        .iter()
                        .filter(|&other| is_it(&case.target[other.clone()]))
                        .count() as u64
                });
                expected.push((
                    word.len(),
                    word,
                    counts.clone().filter(|&n| n > 0).count(),
                    counts.sum::<u64>(),
                ));
            }
        }
        expected.sort();
        let expected = expected
            .iter()
            .map(|&(_, word, ranges, all)| (word.to_owned(), ranges, all));
        let distinct = found()
            .by_word()
            .unwrap()
            .map(|d| (d.word.to_string(), d.ranges, d.occurrences));
        assert_eq!(distinct.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
    });
}

#[test]
fn a_word_set_answers_as_the_pool_of_its_inputs() {
    for_seeds(200, |seed| {
        let mut rng = Rng::with_seed(seed);
        let case = Case::new(&mut rng, true);
        let (pool, length) = (case.pool(&[]), rng.usize(1..=SET_LEN));
        let set = tasks::word_set(case.inputs(), length, None, &case.settings()).unwrap();
        let positions: usize = case.references.iter().flatten().map(String::len).sum();
        let expect = |words: Vec<String>| -> Vec<_> {
            words
                .iter()
                .map(|word| format!("* 0 {positions} [] {word}"))
                .collect()
        };
        let spelled = |rows| lines(rows, |word: tasks::Word<'_>| word.to_string());
        for length in 1..=length {
            let rows = set.absent_words(Ranges::default(), Some(length)).unwrap();
            assert_eq!(spelled(rows), expect(pool.absent(length)));
            let one = set.absent_word(Ranges::default(), length).unwrap();
            let one = lines(one, |word| {
                word.map(|word| word.to_string()).unwrap_or_default()
            });
            let all = expect(pool.absent(length));
            assert!(all.contains(&one[0]) || all.is_empty() && one[0].ends_with(' '));
        }
        let minimal = (1..=length)
            .flat_map(|length| pool.minimal(length))
            .collect();
        assert_eq!(
            spelled(set.minimal_absent_words(Ranges::default(), ..).unwrap()),
            expect(minimal)
        );
        let shortest = set.absent_words(Ranges::default(), None).ok().map(spelled);
        assert_eq!(
            shortest,
            Some(pool.shortest())
                .filter(|words| words[0].len() <= length)
                .map(expect)
        );
        assert!(
            set.absent_words(Ranges::default(), Some(length + 1))
                .is_err()
        );
    });
}

#[test]
fn a_variant_s_words_are_those_of_its_changed_record() {
    for_seeds(400, |seed| {
        let mut rng = Rng::with_seed(seed);
        // Short words come from sets, and long ones from a comparison.
        let length = [rng.usize(1..=SET_LEN), rng.usize(6..10), rng.usize(14..=64)][rng.usize(..3)];
        let mut case = Case::new(&mut rng, length <= SET_LEN);
        if rng.bool() {
            (case.references, case.files) = (vec![], vec![]);
        }
        let records = [case.target.clone(), dna(&mut rng, 7)];
        let pool = case.pool(&[&records[0], &records[1]]);
        let (mut vcf, mut words, mut counts) = (String::new(), Vec::new(), Vec::new());
        for _ in 0..6 {
            let number = rng.usize(..2);
            let record = &records[number];
            let start = rng.usize(..record.len());
            let end = record.len().min(start + rng.usize(1..5));
            let reference = record[start..end].to_lowercase();
            let alleles = [1, rng.usize(1..30)].map(|len| dna(&mut rng, len));
            vcf += &format!(
                "r{number}\t{}\tid\t{reference}\t{},*,{}\t.\t.\t.\n",
                start + 1,
                alleles[0],
                alleles[1]
            );
            for allele in alleles {
                let changed = format!("{}{allele}{}", &record[..start], &record[end..]);
                let mut new = Vec::new();
                for word in (length..=changed.len()).map(|end| &changed[end - length..end]) {
                    if !word.contains('N') && !pool.has(word) && !new.contains(&word) {
                        new.push(word);
                    }
                }
                let head = format!("r{number} {start} {end} {:?}", ["id", &reference, &allele]);
                words.extend(new.iter().map(|word| format!("{head} {word}")));
                counts.push(format!("{head} {}", new.len()));
            }
        }
        let source = source(&fasta(&records), &case.settings());
        let variants = || Variants::read(Input::new("in.vcf", vcf.as_bytes()));
        let rows = source
            .variant_words(variants(), case.inputs(), length)
            .unwrap();
        assert_eq!(lines(rows, |word| word.to_string()), words);
        let rows = source
            .count_variant_words(variants(), case.inputs(), length)
            .unwrap();
        assert_eq!(lines(rows, |count| count.count.to_string()), counts);
    });
}

#[test]
fn many_variants_keep_their_own_words_on_any_threads() {
    let mut rng = Rng::with_seed(2);
    let letters = even_dna(&mut rng, 20_000);
    let source = source(&format!(">a\n{letters}\n"), &Settings::default());
    let starts = 30..letters.len() - 30;
    let changed = |start: usize| reverse_complement(&letters[start..=start]);
    let row = |at: usize| {
        format!(
            "a\t{}\t.\t{}\t{}\t.\t.\t.\n",
            at + 1,
            &letters[at..=at],
            changed(at)
        )
    };
    let vcf: String = starts.clone().map(row).collect();
    for length in [12, 20] {
        let known: std::collections::HashSet<_> = letters.as_bytes().windows(length).collect();
        let mut expected = Vec::new();
        for at in starts.clone() {
            let context = [
                &letters[at + 1 - length..at],
                &changed(at),
                &letters[at + 1..at + length],
            ]
            .concat();
            let mut new: Vec<_> = context
                .as_bytes()
                .windows(length)
                .filter(|word| !known.contains(word))
                .collect();
            new.sort();
            new.dedup();
            expected.push(format!(
                "a {at} {} {:?} {}",
                at + 1,
                [".", &letters[at..=at], &changed(at)],
                new.len()
            ));
        }
        for threads in [1, 3] {
            let found = on_threads(threads, || {
                let variants = Variants::read(Input::new("in.vcf", vcf.as_bytes()));
                let rows = source.count_variant_words(variants, Inputs::default(), length);
                lines(rows.unwrap(), |count| count.count.to_string())
            });
            assert!(found == expected, "{length} letters, {threads} threads");
        }
    }
}

#[test]
fn a_match_goes_on_from_one_piece_of_a_long_reference_into_the_next() {
    // The reader cuts a piece about every two million letters, inside the stretch that is shared.
    let mut rng = Rng::with_seed(3);
    let shared = even_dna(&mut rng, 400_000);
    let reference = format!(">r\n{}G{shared}G\n>s\nC{shared}\n", "N".repeat(1_900_000));
    let target = source(&format!(">t\nC{shared}G\n"), &Settings::default());
    for threads in [1, 2] {
        let inputs = || Inputs::default().input(Input::new("-", reference.as_bytes()));
        let (found, set) = on_threads(threads, || {
            let found = target.specific_words(Ranges::default(), inputs(), Sought::default());
            let set = tasks::word_set(inputs(), 11, None, &Settings::default()).unwrap();
            (
                lines(found.unwrap().occurrences(), |word| word.len().to_string()),
                set,
            )
        });
        assert_eq!(found, ["t 0 400002 [] 400002"]);
        let whole = Inputs::default().source(&source(&reference, &Settings::default()));
        let whole = tasks::word_set(whole, 11, None, &Settings::default()).unwrap();
        assert!(set.word_set() == whole.word_set());
    }
}
