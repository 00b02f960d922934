//! Choosing the alphabet.

use formats::{AlphabetChoice, SequenceReader};
use isaw::AlphabetKind::{self, Dna, Protein, Text};

use crate::support::*;

const AMINO_ACIDS: &str = "ACDEFGHIKLMNPQRSTVWY";

#[track_caller]
fn kind(file: impl AsRef<[u8]>) -> AlphabetKind {
    read(file).unwrap().kind
}

#[test]
fn dna_is_dna_however_much_of_it_is_unknown() {
    let bases = random_letters("ACGT", 50);
    for letters in [
        "A".into(),
        "NNNN".into(),
        "ACGTRYKMSWBDHVN".into(),
        format!("ACGT{}", "RYKMSW".repeat(20)),
        random_letters("ACGTRYKMSWDHV", 500),
        random_letters("acgtACGT-------------.", 500),
        format!("{}{bases}", "X".repeat(500)),
        format!("{}{bases}", "N".repeat(9 << 20)),
    ] {
        assert_eq!(kind(format!(">a\n{letters}")), Dna);
    }
    assert_eq!(records(">a\nACGU"), "a=ACGU");
    assert_eq!(records(">a\nACGU\n>b\nT"), "a=ACGT b=T");
}

#[test]
fn protein_is_protein_whatever_comes_first() {
    let protein = random_letters(AMINO_ACIDS, 400);
    for letters in [
        "MKVLE*".into(),
        protein.to_lowercase(),
        format!("{}{protein}BZUO", "X-".repeat(1 << 20)),
        format!("GATTACA\n>b\n{protein}"),
    ] {
        let sequences = read(format!(">a\n{letters}")).unwrap();
        assert_eq!((sequences.kind, sequences.notices.as_str()), (Protein, ""));
    }
    let odd = read(format!(">a\n{}\n>b\n{protein}", "GATTACA".repeat(20))).unwrap();
    assert_eq!(odd.kind, Protein);
    assert!(odd.notices.contains("line 1: record 'a' looks like DNA"));
}

#[test]
fn what_could_be_either_needs_a_choice() {
    for letters in [
        "MKKAVDR",
        &"MKKAVDR".repeat(30),
        "ACGTACGTAE",
        "abaabaaabbabbbaaab",
        "you wrote, oh joy, to us",
    ] {
        assert_refused(read(format!(">a\n{letters}")), &["alphabet to dna"]);
    }
    let as_told = |choice| read_as(choice, ">a\nMKKAVDR").unwrap().records;
    assert_eq!(as_told(AlphabetChoice::Protein), "a=MKKAVDR");
    assert_eq!(as_told(AlphabetChoice::Dna), "a=___A___");
}

#[test]
fn a_record_of_the_other_kind_is_refused_however_late_it_comes() {
    let (dna, protein) = (
        random_letters("ACGT", 600_000),
        random_letters(AMINO_ACIDS, 600_000),
    );
    let late = read(format!(">a\n{dna}\n>p\n{}", &protein[..60]));
    assert_refused(late, &["line 3", "'p'", "alphabet to dna"]);
    assert_refused(
        read(format!(">p\n{protein}\n>a\n{dna}")),
        &["line 3", "'a'", "alphabet to dna"],
    );
}

#[test]
fn stray_characters_in_dna_get_a_notice() {
    let dna = random_letters("ACGT", 400);
    for stray in ["I", "Z", "j", "А", "\nSecond part\n"] {
        let sequences = read(format!(">a\nAC\n>b\n{dna}{stray}{dna}")).unwrap();
        assert_eq!(sequences.kind, Dna);
        assert!(
            sequences
                .notices
                .contains("line 3: record 'b' has characters"),
            "{stray}"
        );
    }
}

#[test]
fn a_file_with_no_header_is_dna_only_if_nearly_all_nucleotides() {
    assert_eq!(records("; note\n1 acgt nn\n7 ggca\n"), "in=ACGT__GGCA");
    assert_eq!(kind(random_letters("ACGTRYKM-", 300)), Dna);
    assert_eq!(kind("N".repeat(100_000) + "ACGT"), Dna);
    for text in [
        "abaabaaabbab",
        "0110a01",
        "abcdabcd",
        "a cat sat",
        "...-a-...",
        "MKVLEEP",
    ] {
        assert_eq!(kind(text), Text, "{text}");
    }
    let wrapped = format!("{0}\n{0}\n", random_letters(AMINO_ACIDS, 60));
    assert!(
        read(&wrapped)
            .unwrap()
            .notices
            .contains("alphabet to protein")
    );
    let joined = read_as(AlphabetChoice::Protein, &wrapped).unwrap().records;
    assert_eq!(joined, format!("in={}", wrapped.replace('\n', "")));
}

#[test]
fn named_letters_keep_their_case_and_are_never_skipped() {
    let with = |choice, letters: &str, file: &str| {
        let reader = || SequenceReader::with_letters(choice, letters).unwrap();
        read_with(reader, file).unwrap().records
    };
    let auto = AlphabetChoice::Auto;
    assert_eq!(with(auto, "ACGTa", ">x\nACac\n1 GT"), "x=ACa_GT");
    assert_eq!(with(auto, "01#", ">x\n01 2\n#10"), "x=01#10");
    assert_eq!(with(auto, "01# ", "#1\n \n >x\n#10"), "x=#10");
    assert_eq!(with(auto, "01;", ";1\n@x\n01\n+\nII\n"), "x=01");
    assert_eq!(with(auto, "αβ", ">x\nαβ\nγα"), "x=αβ_α");
    assert_eq!(with(auto, "xyz", "xy\nwx\n"), "in=xy__x");
    assert_eq!(with(auto, "ACGT", "AC\nGT\n"), "in=ACGT");
    assert_eq!(with(AlphabetChoice::Text, ">x", ">x\nxy"), "in=>x_x_");
    assert_eq!(with(AlphabetChoice::Bytes, "a\n", "ab\n"), "in=a_\n");
    for (choice, letters) in [(auto, "aa"), (auto, "a\n"), (AlphabetChoice::Dna, "AC")] {
        assert!(SequenceReader::with_letters(choice, letters).is_err());
    }
}

#[test]
fn a_protein_of_nucleotide_codes_is_not_taken_for_dna() {
    let silk = format!("MRVKTFVILCCALQYVAYTNANINDFDE{}", "GAGAGSGAGAGY".repeat(300));
    for letters in ["MGSSHHHHHHSSGTCAAGA", "MAGT", "GGGGSGGGGSGGGGS", &silk] {
        assert_refused(read(format!(">a\n{letters}")), &["alphabet to dna"]);
    }
    for primer in ["GGACTACNVGGGTWTCTAAT", "MGTGCCAGCAGCCGCGGTAA", "AAAARAAAA"] {
        assert_eq!(kind(format!(">a\n{primer}")), Dna);
    }
    assert_eq!(kind(format!("ACGT{}", "RYKMSW".repeat(20))), Dna);
}

#[test]
fn names_are_not_joined_into_a_sequence() {
    let dna = random_letters("ACGT", 200);
    for file in [
        format!("s1\t{dna}\ns2\t{dna}\n"),
        format!("id,seq\ngene,{dna}\n"),
        format!("S\t1\t{dna}\n"),
    ] {
        assert_refused(read(file), &["as in a table"]);
    }
    assert_refused(read(format!("chrM\n{dna}\n")), &["line 1", "title"]);
    assert_eq!(
        records(format!("1\t{dna} {dna}\n")),
        format!("in={dna}{dna}")
    );
}

#[test]
fn punctuation_among_letters_and_a_file_of_headers_get_a_notice() {
    for (file, notice) in [
        (">a\nACGT\nACGT,,\n", "line 3: punctuation"),
        (">a\n5'-ACGT-3'\n", "line 2: punctuation"),
        (">a\nACGT ; a tag\n", "line 2: punctuation"),
        (">a ACGT\n>b ACGT\n", "every record is empty"),
    ] {
        let notices = read_as(AlphabetChoice::Dna, file).unwrap().notices;
        assert!(notices.contains(notice), "{file}: {notices}");
    }
    assert_eq!(records(">a\nAC-.*~?GT\n>b\n"), "a=AC_____GT b=");
}
