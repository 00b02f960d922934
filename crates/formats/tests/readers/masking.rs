//! Lower case as breaks, and inputs that are all breaks.

use std::ops::ControlFlow;

use formats::AlphabetChoice::{self, Auto, Bytes, Dna, Protein, Text};
use formats::{Input, SequenceReader};
use isaw::Alphabet;

use crate::support::*;

fn masked(choice: AlphabetChoice, file: &str) -> Result<Sequences, String> {
    read_with(|| SequenceReader::new(choice).mask_lower(true), file)
}

#[test]
fn lower_case_keeps_its_positions_as_breaks() {
    for (choice, file, expected) in [
        (Auto, ">low\nACgt\nnaGT\n>b\ncc\n", "low=AC____GT b=__"),
        (Auto, "@r\nACgtA\n+\niiiii\n", "r=AC__A"),
        (Auto, "1 acGT\n5 TTgg\n", "in=__GTTT__"),
        (Dna, ">a\nAc–G\n", "a=A__G"),
        (Protein, ">a\nMKvlE\n", "a=MK__E"),
        // Only the masked letters show that this is a protein.
        (Auto, ">a\nGATTACAmkvleefpqil\n", "a=GATTACA___________"),
    ] {
        let found = masked(choice, file).unwrap();
        assert_eq!((&*found.records, &*found.notices), (expected, ""));
    }
    let protein = masked(Auto, ">a\nGATTACAmkvleefpqil\n").unwrap();
    assert_eq!(protein.kind, isaw::AlphabetKind::Protein);
}

#[test]
fn pieces_are_masked_too() {
    let letters = random_letters("ACGTacgt", 2_500_000);
    let mut reader = SequenceReader::like(Auto, &Alphabet::dna()).mask_lower(true);
    let mut pieces = Vec::new();
    let take = |piece| {
        pieces.push(piece);
        ControlFlow::Continue(())
    };
    let input = Input::new("in", letters.as_bytes());
    reader.read_in_pieces(input, take).unwrap();
    pieces.push(reader.finish().unwrap().0);
    let found = pieces.iter().flat_map(symbols);
    let expected = letters
        .chars()
        .map(|c| c.is_uppercase().then_some(c.into()));
    assert!(pieces.len() > 1 && found.eq(expected));
}

#[test]
fn masking_is_refused_where_lower_case_is_a_letter_of_its_own() {
    assert_refused(masked(Auto, "Hello"), &["masked", "as text"]);
    assert_refused(masked(Text, "ACgt"), &["masked", "as text"]);
    assert_refused(masked(Bytes, "ACgt"), &["masked", "as bytes"]);
    let with = |letters| {
        let reader = || SequenceReader::with_letters(Auto, letters).unwrap();
        read_with(|| reader().mask_lower(true), ">a\nACac")
    };
    assert_refused(with("ACa"), &["masked", "lower-case letters"]);
    assert_eq!(with("AC").unwrap().records, "a=AC__");
}

#[test]
fn an_input_that_is_all_breaks_gets_a_notice_with_the_cause() {
    let with = |choice, file| {
        read_with(
            || SequenceReader::with_letters(choice, "ACGT").unwrap(),
            file,
        )
    };
    for (read, cause) in [
        (masked(Auto, ">a\nacgtNN\n"), "which is masked"),
        (masked(Auto, ">a\nnnNN\n"), "no letter"),
        (read(">a\nNNNN\n>b\n--\n"), "no letter"),
        (with(Auto, ">a\nacgt\n"), "in upper case"),
        (with(Text, "é?"), "no letter"),
        (with(Bytes, "xyz"), "no letter"),
    ] {
        let notices = read.unwrap().notices;
        assert!(notices.contains("every position is a break"), "{notices}");
        assert!(notices.contains(cause), "{notices}");
    }
    let late = format!(">a\n{}A", "N".repeat(300_000));
    assert_eq!(read_as(Dna, late).unwrap().notices, "");

    let mut reader = SequenceReader::new(Auto).mask_lower(true);
    for (name, file) in [("a", ">x\nACGT"), ("b", ">y\nacgt"), ("c", ">z\nAC")] {
        reader.read(Input::new(name, file.as_bytes())).unwrap();
    }
    let notices = finish(reader).unwrap().notices;
    assert!(notices.starts_with("b: every") && notices.lines().count() == 2);
}
