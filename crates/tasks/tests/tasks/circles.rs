//! Circular records, against linear ones that are written out many times over.

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};
use tasks::{Criteria, ErrorKind, Input, Inputs, Ranges, Settings, Sought, Source, Strands};

use crate::{answers, lines, source};

fn fasta(records: &[String]) -> String {
    (0..)
        .zip(records)
        .map(|(number, letters)| format!(">r{number}\n{letters}\n"))
        .collect()
}

fn file(fasta: &str) -> Inputs<'_> {
    Inputs::default().input(Input::new("in.fa", fasta.as_bytes()))
}

fn dna(strands: Strands) -> Settings {
    Settings::default()
        .alphabet(tasks::AlphabetChoice::Dna)
        .strands(strands)
}

fn draw(rng: &mut Rng, most: usize) -> String {
    let letters = [&b"A"[..], b"AC", b"ACGT", b"AAACCCGTN"][rng.usize(..4)];
    (0..rng.usize(..=most))
        .map(|_| char::from(*rng.choice(letters).unwrap()))
        .collect()
}

/// Each record, and then `more` positions of its endless repetition.
fn unrolled(records: &[String], more: usize) -> String {
    let unroll = |record: &String| record.chars().cycle().take(record.len() + more).collect();
    fasta(&Vec::from_iter(records.iter().map(unroll)))
}

fn check(property: fn(u64)) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 22))
        .tests(150)
        .quickcheck(property);
}

#[test]
fn circular_references_have_the_words_of_their_endless_repetitions() {
    check(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let records = Vec::from_iter((0..rng.usize(1..4)).map(|_| draw(rng, 8)));
        let repeat = rng.choice(&records).unwrap().repeat(rng.usize(..9));
        let letters = [draw(rng, 10), repeat, draw(rng, 10)].concat();
        let settings = dna([Strands::One, Strands::Both][rng.usize(..2)]);
        let (target, length) = (source(&fasta(&[letters]), &settings), rng.usize(1..20));
        let (rings, long, counted) = (
            fasta(&records),
            unrolled(&records, 100),
            unrolled(&records, length - 1),
        );
        let find = |references, sought, criteria| {
            let found = target.specific_words_with(Ranges::default(), references, sought, criteria);
            lines(found.unwrap().occurrences(), |word| word.to_string())
        };
        let (circular, none) = (|| file(&rings).circular(true), Criteria::default);
        for sought in [
            Sought::default(),
            Sought::Absent(length),
            Sought::Absent(length.min(5)),
        ] {
            assert_eq!(
                find(circular(), sought.clone(), none()),
                find(file(&long), sought.clone(), none())
            );
            let kept = |genome| find(file(">o\nGGC\n"), sought.clone(), none().in_all(genome));
            assert_eq!(kept(circular()), kept(file(&long)));
        }
        let twice = |references: Inputs<'_>| {
            let found = target.specific_words(
                Ranges::default(),
                references.min_count(2),
                Sought::Absent(length),
            );
            lines(found.unwrap().occurrences(), |word| word.to_string())
        };
        assert_eq!(twice(circular()), twice(file(&counted)));
    });
}

#[test]
fn a_circular_word_set_has_those_words_and_counts_each_position_once() {
    check(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let records = Vec::from_iter((0..rng.usize(1..4)).map(|_| draw(rng, 12)));
        let (settings, length) = (
            dna([Strands::One, Strands::Both][rng.usize(..2)]),
            rng.usize(1..7),
        );
        let (rings, long, min_count) = (
            fasta(&records),
            unrolled(&records, length - 1),
            rng.u32(1..3),
        );
        let set = |inputs: Inputs<'_>| {
            tasks::word_set(inputs.min_count(min_count), length, None, &settings).unwrap()
        };
        let words = |set: &Source| {
            answers(set.minimal_absent_words(Ranges::default(), ..), |word| {
                word.to_string()
            })
        };
        let held = Inputs::default().source(&source(&rings, &settings));
        for circular in [file(&rings), held].map(|inputs| set(inputs.circular(true))) {
            assert_eq!(words(&circular), words(&set(file(&long))));
            assert_eq!(
                circular.word_set().unwrap().positions(),
                records.concat().len() as u64
            );
        }
    });
}

#[test]
fn a_record_that_comes_in_several_pieces_is_closed_with_its_own_start() {
    let rings = fasta(&[format!("GATC{}CTG", "A".repeat(5_000_000)), "TTC".into()]);
    let set = tasks::word_set(file(&rings).circular(true), 7, None, &dna(Strands::One)).unwrap();
    let has = |word: &[u8; 7]| {
        set.word_set()
            .unwrap()
            .contains(&word.map(u32::from))
            .unwrap()
    };
    assert!(has(b"CTGGATC") && has(b"TCTTCTT") && !has(b"ACTGAAA") && !has(b"ACTGTTC"));
    assert_eq!(set.word_set().unwrap().positions(), 5_000_010);
}

#[test]
fn whole_records_are_circles_alone_or_pooled_and_nothing_else_is() {
    let rings = source(">a\nACACAC\n>none\n>b\nGTNG\n", &dna(Strands::One));
    let circular = || Ranges::default().circular(true);
    let minimal = |ranges| {
        answers(rings.minimal_absent_words(ranges, 2..), |word| {
            word.to_string()
        })
        .join(" ")
    };
    assert_eq!(minimal(circular()), "AA CC TG TT GGG");
    assert_eq!(minimal(circular().region("b").region("none")), "TG TT GGG");
    assert_eq!(
        minimal(circular().pooled()),
        "AA AG AT CC CG CT GA GC TA TC TG TT GGG"
    );
    assert_eq!(minimal(circular().reverse_range("a", 0..6)), "GG TT");
    let wraps = source(">a\nACCGGTTAGATCTGCA\n", &dna(Strands::One));
    wraps.index().unwrap();
    let lengths = |ranges| answers(wraps.shortest_absent_word(ranges), |word| word.len());
    assert_eq!(
        (lengths(Ranges::default()), lengths(circular())),
        (vec![2], vec![3])
    );
    assert_eq!(
        answers(wraps.count_absent_words(circular(), None), |count| count
            .length),
        [3]
    );
    assert!(answers(wraps.absent_word(circular(), 2), |word| word.is_none())[0]);

    let size = std::num::NonZero::new(2).unwrap();
    let bed = Input::new("r.bed", &b"a\t0\t6\n"[..]);
    for ranges in [
        circular().region("a:1-5"),
        circular().range("a", 0..0),
        circular().windows(size, size),
        circular().bed_input(bed),
        circular().local(true),
    ] {
        let error = rings.shortest_absent_word(ranges).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Call && error.message().contains("circular"),
            "{error}"
        );
    }
    assert_eq!(
        rings.minimal_fragments(circular(), 1).unwrap_err().kind(),
        ErrorKind::Call
    );
    assert!(
        rings
            .specific_words(circular(), file(">o\nA\n"), Sought::default())
            .is_err()
    );
    let set = tasks::word_set(file(">o\nA\n"), 2, None, &dna(Strands::One)).unwrap();
    assert!(
        set.absent_words(circular(), None)
            .unwrap_err()
            .message()
            .contains("circular")
    );
}
