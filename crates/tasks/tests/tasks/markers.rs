//! Every combination of the criteria for specific words, against a search at every position.

use std::ops::Range;

use fastrand::Rng;
use tasks::{AlphabetChoice, Criteria, ErrorKind, Inputs, Ranges, Settings, Sought, Strands};

use crate::oracle::{even_dna, fasta_inputs, mutated, occurrences, reverse_complement, words_over};
use crate::{answers, for_seeds, on_threads, source, spelled};

/// Some overlapping parts of `genome`, on either strand and with a few changes.
fn relative(rng: &mut Rng, genome: &str) -> Vec<String> {
    let part = |rng: &mut Rng| {
        let start = rng.usize(..genome.len() / 2);
        let part = &genome[start..rng.usize(start..=genome.len())];
        let part = mutated(rng, part, 40) + "A";
        if rng.bool() {
            reverse_complement(&part)
        } else {
            part
        }
    };
    (0..rng.usize(1..5)).map(|_| part(rng)).collect()
}

fn check(rng: &mut Rng) {
    let letters = rng.choice([&b"ACGT"[..], b"ACGT", b"AT"]).unwrap();
    let half = String::from_iter((0..90).map(|_| *rng.choice(letters).unwrap() as char));
    let target = half.clone() + &mutated(rng, &half, 60);
    let (has_both, references) = (rng.bool(), relative(rng, &target));
    let genomes = Vec::from_iter((0..rng.usize(..4)).map(|_| relative(rng, &target)));
    let at_least = rng.usize(genomes.len().min(1)..=genomes.len());
    let length = rng
        .choice([None, Some(5), Some(9), Some(17), Some(22), Some(33)])
        .unwrap();
    let (mut mismatches, mut min_count, mut min_span) = (0, 1, None);
    let mut criteria = Criteria::default();
    if let Some(length) = length {
        match rng.usize(..3) {
            0 => mismatches = rng.usize(1..=3),
            1 => min_count = rng.usize(2..=3),
            _ => {}
        }
        min_span = rng.bool().then(|| rng.usize(..length + 9));
        criteria = min_span
            .into_iter()
            .fold(criteria.mismatches(mismatches), Criteria::merge);
    }
    if !genomes.is_empty() {
        criteria = criteria.in_all(fasta_inputs(&genomes)).at_least(at_least);
    }

    let lacks = |word: &str| occurrences(&references, word, has_both, mismatches) < min_count;
    let is_shared = |word: &str| {
        let holders = genomes
            .iter()
            .filter(|genome| occurrences(genome, word, has_both, 0) > 0);
        holders.count() >= at_least
    };
    let is_sought = |word: &str| match length {
        _ if word.contains('N') => false,
        Some(length) => word.len() == length && lacks(word),
        None => {
            lacks(word)
                && (word.len() == 1 || !lacks(&word[1..]) && !lacks(&word[..word.len() - 1]))
        }
    };
    let (mut ranges, mut rows, mut distinct) = (Ranges::none(), Vec::new(), Vec::new());
    for number in 0..rng.usize(1..4) {
        let (range, is_reverse) = (rng.usize(..60)..rng.usize(60..=180), rng.usize(..4) == 0);
        let mut read = target[range.clone()].to_owned();
        if is_reverse {
            (read, ranges) = (
                reverse_complement(&read),
                ranges.reverse_range("t", range.clone()),
            );
        } else {
            ranges = ranges.range("t", range.clone());
        }
        let mut words: Vec<Range<usize>> = Vec::new();
        for start in 0..read.len() {
            // Only one word that starts here can be sought.
            let mut ends = start + length.unwrap_or(1)..=read.len();
            let end = ends.find(|&end| length.is_some() || lacks(&read[start..end]));
            let end =
                end.filter(|&end| is_sought(&read[start..end]) && is_shared(&read[start..end]));
            match (end, words.last_mut()) {
                (Some(end), Some(last)) if min_span.is_some() && last.end + 1 == end => {
                    last.end = end
                }
                (Some(end), _) => words.push(start..end),
                (None, _) => {}
            }
        }
        words.retain(|word| word.len() >= min_span.unwrap_or(0));
        for word in words.iter().map(|word| &read[word.clone()]) {
            let is_it = |known: &&mut (String, _, _, _)| {
                known.0 == word || has_both && known.0 == reverse_complement(word)
            };
            match distinct.iter_mut().find(is_it) {
                Some((_, holders, count, last)) => {
                    *holders += usize::from(std::mem::replace(last, number) != number);
                    *count += 1;
                }
                None => distinct.push((word.to_owned(), 1, 1u64, number)),
            }
        }
        let placed = |word: &Range<usize>| match is_reverse {
            true => (range.end - word.end, read[word.clone()].to_owned()),
            false => (range.start + word.start, read[word.clone()].to_owned()),
        };
        let mut placed = Vec::from_iter(words.iter().map(placed));
        placed.sort();
        rows.extend(placed);
    }

    let strands = if has_both {
        Strands::Both
    } else {
        Strands::One
    };
    let settings = Settings::default()
        .alphabet(AlphabetChoice::Dna)
        .strands(strands);
    let target = source(&format!(">t\n{target}\n"), &settings);
    let files = Vec::from_iter(references.chunks(2).map(<[_]>::to_vec));
    let references = fasta_inputs(&files).min_count(min_count as u32);
    let sought = length.map_or_else(Sought::default, Sought::Absent);
    let found = target
        .specific_words_with(ranges, references, sought, criteria)
        .unwrap();
    if rng.bool() {
        let found = found.occurrences().collect().unwrap().into_iter();
        assert_eq!(
            Vec::from_iter(found.map(|row| (row.start, spelled(row.answer)))),
            rows
        );
    } else {
        distinct.sort_by_key(|(word, ..)| (word.len(), word.clone()));
        let found = found
            .by_word()
            .unwrap()
            .map(|row| (spelled(row.word), row.ranges, row.occurrences));
        let expected = distinct
            .into_iter()
            .map(|(word, holders, count, _)| (word, holders, count));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    }
}

#[test]
fn each_combination_of_criteria_is_the_naive_search() {
    for_seeds(300, |seed| {
        let mut rng = Rng::with_seed(seed);
        on_threads(rng.usize(1..4), || check(&mut rng));
    });
}

#[test]
fn a_set_with_a_least_count_has_the_frequent_words_and_their_parts() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let genome = even_dna(&mut rng, 150);
        let files = [relative(&mut rng, &genome), relative(&mut rng, &genome)];
        let (has_both, length, count) = (
            rng.bool(),
            rng.usize(1..=5),
            rng.choice([2, 3, 4, 17, 300]).unwrap(),
        );
        let settings = Settings::default().alphabet(AlphabetChoice::Dna);
        let settings = settings.strands(if has_both {
            Strands::Both
        } else {
            Strands::One
        });
        let inputs = fasta_inputs(&files).min_count(count);
        let set = on_threads(rng.usize(1..4), || {
            tasks::word_set(inputs, length, None, &settings)
        });
        let (set, reads) = (set.unwrap(), files.concat());

        let all = |length| words_over("ACGT", length).into_iter();
        let is_frequent = |word: &String| occurrences(&reads, word, has_both, 0) >= count as usize;
        let frequent = Vec::from_iter(all(length).filter(is_frequent));
        for shorter in 1..=length {
            let absent =
                all(shorter).filter(|word| !frequent.iter().any(|long| long.contains(word)));
            let found = answers(set.absent_words(Ranges::default(), Some(shorter)), spelled);
            assert_eq!(found, Vec::from_iter(absent));
        }
    });
}

#[test]
fn word_sets_serve_as_genomes_and_with_their_own_mismatches_but_keep_no_counts() {
    let settings = Settings::default().strands(Strands::One);
    let file = |letters: &str| fasta_inputs(&[vec![letters.to_owned()]]);
    let set = |letters, mismatches| tasks::word_set(file(letters), 4, Some(mismatches), &settings);
    let set = |letters, mismatches| Inputs::default().source(&set(letters, mismatches).unwrap());
    let target = source(">t\nGATTACAGG\n", &settings);
    let words = |references, criteria| {
        let found =
            target.specific_words_with(Ranges::default(), references, Sought::Absent(4), criteria);
        found.map(|found| answers(Ok(found.occurrences()), spelled))
    };
    let near = || Criteria::default().mismatches(1);
    let found = words(set("CATT", 1), near().in_all(set("GATTACA", 0)));
    assert_eq!(found.unwrap(), ["ATTA", "TTAC", "TACA"]);
    let error = words(set("CATT", 0), near()).unwrap_err();
    assert!(error.message().contains("0 mismatches, not 1"), "{error}");
    let error = words(set("CATT", 0).min_count(2), Criteria::default()).unwrap_err();
    assert!(error.message().contains("keeps no counts"), "{error}");
    for (references, criteria) in [
        (file("CATT").min_count(2), near()),
        (file("CATT"), Criteria::default().mismatches(4)),
        (
            file("CATT"),
            Criteria::default().in_all(file("A")).at_least(2),
        ),
        (file("CATT"), Criteria::default().in_all(Inputs::default())),
    ] {
        assert_eq!(
            words(references, criteria).unwrap_err().kind(),
            ErrorKind::Call
        );
    }
}
