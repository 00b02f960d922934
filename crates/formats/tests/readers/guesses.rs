//! A guess that changes the answer is told, and an ordinary file is read in silence.

use formats::{AlphabetChoice, SequenceReader};
use isaw::Alphabet;

use crate::support::*;

#[track_caller]
fn notices(file: impl AsRef<[u8]>) -> String {
    read(file).unwrap().notices
}

fn wrapped(len: usize, width: usize) -> String {
    let letters = random_letters("ACGT", len);
    let lines: Vec<_> = letters.as_bytes().chunks(width).collect();
    String::from_utf8(lines.join(&b'\n')).unwrap()
}

#[test]
fn text_is_told_unless_it_was_asked_for() {
    let file = "404: Not Found";
    assert!(notices(file).contains("read as text"));
    assert_eq!(read_as(AlphabetChoice::Text, file).unwrap().notices, "");
    let named = || SequenceReader::with_letters(AlphabetChoice::Auto, "No").unwrap();
    assert_eq!(read_with(named, file).unwrap().notices, "");
}

#[test]
fn a_list_that_is_joined_is_told_from_a_wrapped_sequence() {
    for list in [
        "AAACTG\nGGGTCA\nACCATT\n".into(),
        "AAAC\t3\nGGGT\t12\nACCA\t1\n".into(),
        "AAACCTGAGAAACCAT-1\nAAACCTGAGAAACCGC-1\n".into(),
        wrapped(31 * 3000, 31),
        wrapped(151 * 9, 151),
        [60, 45, 60].map(|len| wrapped(len, len)).join("\n"),
        wrapped(200_000, 100_000),
    ] {
        assert!(notices(&list).contains("like a list"), "{list:.99}");
    }
    let peptides = read_as(AlphabetChoice::Protein, "SIINFEKL\nGILGFVFTL\n");
    assert!(peptides.unwrap().notices.contains("like a list"));
    for sequence in [
        "ACGT\n\n".into(),
        wrapped(300, 50),
        wrapped(100_003, 65),
        wrapped(130, 60).replace('\n', "\n\n"),
        "11 acgtac\n17 ggcatt\n23 ac\n".into(),
        "acgtac 6\nggcatt 12\nac 14\n".into(),
    ] {
        assert_eq!(notices(&sequence), "", "{sequence:.99}");
    }
}

#[test]
fn short_peptides_that_pass_for_dna_are_told() {
    for file in [">p\nCATSCAN\n>q\nGAGAGS\n", ">p\nGASTCA\n"] {
        assert!(notices(file).contains("may be protein"), "{file}");
        assert_eq!(read_as(AlphabetChoice::Dna, file).unwrap().notices, "");
    }
    for file in [">515F\nGTGYCAGCMGCCGCGGTAA\n>tag\nAAR\n", ">a\nAANT\n"] {
        assert_eq!(notices(file), "");
    }
}

#[test]
fn words_in_place_of_a_sequence_are_left_out() {
    for words in [
        "Sequence unavailable",
        "sequence unavailable",
        "SEQUENCE NOT AVAILABLE",
        "No UTR is annotated for this transcript",
    ] {
        for letters in ["MKLPEFWQ", "GATTACA"] {
            let found = read(format!(">a\n{letters}\n>b\n{words}\n>c\n{words}\n")).unwrap();
            assert_eq!(found.records, format!("a={letters} b= c="));
            assert!(found.notices.contains("line 4: words") && found.notices.lines().count() == 1);
        }
    }
    assert_eq!(records(">a\nAcgt acgt\n"), "a=ACGTACGT");
    assert_eq!(records(">a\nMklpefwqri lde\n"), "a=MKLPEFWQRILDE");
}

#[test]
fn colour_space_is_refused_by_name() {
    for file in [
        "# Title: run\n>r_F3\nT30221103012321\n",
        ">a\nACGT\n>r\nT.0221.03\n",
        "@r\nT30221\n+\n!IIIII\n",
    ] {
        assert_refused(read(file), &["colour space"]);
    }
    let named = || SequenceReader::with_letters(AlphabetChoice::Auto, "0123").unwrap();
    assert_eq!(read_with(named, ">r\nT30221").unwrap().records, "r=_30221");
}

#[test]
fn ranges_are_not_read_as_a_sequence() {
    for file in [
        "chr1\t0\t100\n",
        "1\t0\t100\tpeak\n2\t5\t9\tpeak\n",
        "track name=a\nchr1 0 100\nchr2 5 9\n",
        "chrom,start,end\nchr1,0,100\n",
    ] {
        assert_refused(read(file), &["BED"]);
        assert_refused(read_as(AlphabetChoice::Dna, file), &["BED"]);
        assert!(read_as(AlphabetChoice::Text, file).is_ok());
    }
    assert!(notices("1 2 3\n4 5 6\n").contains("read as text"));
}

#[test]
fn what_is_compared_with_text_may_start_with_an_at_sign() {
    let alphabet = Alphabet::from_chars("@AB".chars()).unwrap();
    let like = |file| {
        read_with(
            || SequenceReader::like(AlphabetChoice::Auto, &alphabet),
            file,
        )
    };
    assert_eq!(like("@AB").unwrap().records, "in=@AB");
    assert_eq!(like("@A\nABBA\n").unwrap().records, "in=@A_ABBA");
    assert_refused(read("@AB"), &["truncated", "alphabet to text"]);
}
