//! GenBank and EMBL files.

use fastrand::Rng;
use formats::{AlphabetChoice, SequenceReader};
use isaw::AlphabetKind::{Dna, Protein};
use quickcheck::{Gen, QuickCheck};

use crate::disguises::disguise;
use crate::support::*;

/// Lines of 60 letters in blocks of 10, each with the number of letters before it.
fn blocks(letters: &str) -> impl Iterator<Item = (usize, String)> {
    let lines = (0..).step_by(60).zip(letters.as_bytes().chunks(60));
    lines.map(|(before, line)| {
        let blocks: Vec<_> = line.chunks(10).collect();
        (before, String::from_utf8(blocks.join(&b' ')).unwrap())
    })
}

fn genbank(locus: &str, fields: &str, letters: &str) -> String {
    let lines = blocks(letters).map(|(before, line)| format!("{:>9} {line}\n", before + 1));
    let (len, lines) = (letters.len(), lines.collect::<String>());
    format!("LOCUS       {locus} {len} bp    DNA\n{fields}ORIGIN      \n{lines}//\n")
}

fn embl(id: &str, fields: &str, letters: &str) -> String {
    let len = letters.len();
    let lines = blocks(letters)
        .map(|(before, line)| format!("     {line:<65} {:>9}\n", len.min(before + 60)));
    let lines: String = lines.collect();
    format!("ID   {id}; {len} BP.\nXX\n{fields}SQ   Sequence {len} BP;\n{lines}//\n")
}

#[test]
fn entries_read_as_their_letters_however_they_are_saved() {
    fn holds(seed: u64) -> bool {
        let mut random = Rng::with_seed(seed);
        let (is_embl, mut file, mut expected) = (random.bool(), String::new(), Vec::new());
        for number in 0..random.usize(1..4) {
            let (name, letters) = (
                format!("n{number}"),
                random_letters("acgtACGTnr-", random.usize(20..400)),
            );
            file += ["", "\n", " \n", "; note\n"][random.usize(..4)];
            file += &match is_embl {
                true => embl(&name, "CC   SQ // ID é\nFT   CDS   (1.3)..9\n", &letters),
                false => genbank(
                    &name,
                    "COMMENT     é\n    ORIGIN\n    //\n    LOCUS\n",
                    &letters,
                ),
            };
            expected.push(format!(
                "{name}={}",
                letters.to_uppercase().replace(['N', 'R', '-'], "_")
            ));
        }
        records(disguise(&file, &mut random)) == expected.join(" ")
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    check.tests(100).quickcheck(holds as fn(u64) -> bool);
}

#[test]
fn an_entry_is_named_by_its_accession_and_version_or_else_its_locus() {
    for (fields, name) in [
        ("", "pX"),
        ("ACCESSION   \nVERSION\n", "pX"),
        ("ACCESSION   .\nVERSION     .\n", "pX"),
        ("ACCESSION   unknown\nVERSION     Unknown.1\n", "pX"),
        ("ACCESSION   <unknown id>\nVERSION     <unknown id>\n", "pX"),
        ("ACCESSION   XXX\n", "pX"),
        (
            "COMMENT     first\nACCESSION   A1\nVERSION     A1.2\n",
            "A1.2",
        ),
        (
            "ACCESSION A1\n  TITLE     of\nVERSION 3\nVERSION two of it\n",
            "A1",
        ),
        (
            "DEFINITION  of\nID 7 in the freezer\nAC power\nSV 40\n",
            "pX",
        ),
        (
            "FEATURES\nVERSION 2 of it\nACCESSION pending\nLOCUS of control\n",
            "pX",
        ),
        ("ACCESSION   A1 A2\n            A3\n", "A1"),
        (
            "ACCESSION   A1 REGION: 1..4\nVERSION     A1.2  GI:77\n",
            "A1.2",
        ),
        ("VERSION     A1.2\n", "A1.2"),
        ("ACCESSION   A1\nVERSION     draft\n", "draft"),
    ] {
        assert_eq!(
            records(genbank("pX", fields, "acgt")),
            format!("{name}=ACGT")
        );
    }
    for (id, fields, name) in [
        ("X1; SV 3; linear; DNA; STD; SYN", "AC   X2;\n", "X1.3"),
        ("XXX; SV XXX; linear; DNA; STD; SYN", "", "in"),
        (
            "XXX; SV 1; linear; DNA; XXX; PRO",
            "AC   XXX;\nAC * _c_1\n",
            "c_1",
        ),
        (
            "XXX; XXX; linear; DNA; XXX; PRO",
            "AC   ;\nAC * _c1\n",
            "c1",
        ),
        ("c1; XXX; linear; DNA; XXX; PRO", "AC   XXX;\n", "c1"),
        ("c1; linear", "CC   first\nAC   X1;\n", "X1"),
        ("X1; SV 3; linear", "DE   an\nSV 40 promoter\n", "X1.3"),
        (
            "X1; SV 3; linear; DNA; STD; SYN",
            "AC   X1;\nAC * _c1\n",
            "X1.3",
        ),
        (
            "c1; linear",
            "FT   gene 1..2\nID 7 in the freezer\nAC power\nSV 40\n",
            "c1",
        ),
        ("OLD standard; DNA; PRO", "", "OLD"),
        (
            "OLD standard; DNA; PRO",
            "AC   X1; X2;\nAC   X3;\nSV   X1.4\n",
            "X1.4",
        ),
    ] {
        assert_eq!(records(embl(id, fields, "acgt")), format!("{name}=ACGT"));
    }
    assert_eq!(records(genbank("", "", "acgt")), "in=ACGT");
    let run_together =
        "LOCUS       cov_1.254 bp DNA\nFEATURES\n     source  1..4\nORIGIN\n1 acgt\n//";
    assert_eq!(records(run_together), "cov_1.25=ACGT");
    let long = "n".repeat(2 * isaw::limits::NAME_LEN + 9);
    assert_refused(
        read(genbank("a", &format!("ACCESSION   {long}\n"), "ac")),
        &["name"],
    );
}

#[test]
fn a_slice_does_not_take_the_name_of_its_whole_accession() {
    for (region, name) in [
        ("51..54", "A1.2:51-54"),
        ("\n            51..54", "A1.2:51-54"),
        ("complement(1..4)", "A1.2:c4-1"),
        ("join(1..2, 7..8)", "A1.2:join(1..2,7..8)"),
    ] {
        let fields = format!("ACCESSION   A1 REGION: {region}\nVERSION     A1.2\n");
        let read = read(genbank("A1", &fields, "acgt").repeat(2)).unwrap();
        assert_eq!(read.records, format!("{name}=ACGT {name}=ACGT"));
        assert!(read.notices.contains("line 1: a slice") && read.notices.lines().count() == 1);
    }
}

#[test]
fn an_entry_that_is_cut_in_its_notes_does_not_take_the_next_one_s_letters() {
    let file = genbank("pX", "FEATURES\nLOCUS       pY\n", "acgt");
    assert_refused(read(file), &["truncated"]);
}

#[test]
fn a_unit_in_a_locus_is_not_the_size() {
    for (locus, name) in [
        ("pX 20 bp spacer", "pX"),
        ("clone AA", "clone"),
        ("12 AA tag", "12"),
        ("AA", "AA"),
        ("bp", "bp"),
    ] {
        let read = read(genbank(locus, "", "acgt")).unwrap();
        assert_eq!((read.kind, read.records), (Dna, format!("{name}=ACGT")));
    }
}

#[test]
fn every_cut_of_an_entry_is_refused() {
    let letters = random_letters("acgt", 70);
    for entry in [
        genbank("a", "VERSION     A.1\n", &letters),
        embl("a", "", &letters),
    ] {
        for len in 1..entry.len() - 1 {
            let cut = &entry[..len];
            assert!(read(format!("{entry}{cut}")).is_err(), "{cut}");
            if len > 30 {
                assert_refused(read(cut), &["line 1:", "truncated"]);
                assert!(read(format!("{cut}\n{entry}")).is_err(), "{cut}");
            }
        }
        let joined = records(format!("{}{entry}", entry.trim_end()));
        assert_eq!(joined, [records(&entry), records(&entry)].join(" "));
    }
}

#[test]
fn an_entry_that_lacks_some_or_all_of_its_sequence_is_refused() {
    for file in [
        "LOCUS       a 9 bp DNA\nCONTIG      join(B.1:1..9)\n//\n",
        "LOCUS       a 9 bp DNA\nORIGIN\n//\n",
        "ID   a; SV XXX; linear; DNA; CON; PRO; 9 BP.\nCO   join(B.1:1..9)\n//\n",
    ] {
        assert_refused(read(file), &["line 1:", "'a' has no sequence"]);
    }
    let short = genbank("a", "", "acgtac").replace("acgtac", "acgt");
    assert_refused(read(short), &["states 6 letters, and has 4"]);
}

#[test]
fn only_the_notes_of_a_release_may_stand_outside_the_entries() {
    let entry = genbank("a", "", "acgt");
    let notes = "GBSYN1.SEQ   Genetic Sequence Data Bank\n\n  1 loci\n\n";
    assert_eq!(
        records(format!("{notes}{entry}").repeat(2)),
        "a=ACGT a=ACGT"
    );
    assert_refused(read(format!("{entry}{notes}")), &["truncated"]);
    assert_refused(
        read(format!("My plasmid\n{entry}")),
        &["line 1:", "outside"],
    );
    assert_refused(read(format!("{entry}>b\nACGT\n")), &["line 5:", "outside"]);
    assert_eq!(
        records(format!("  {}", entry.replace('\n', "\n  "))),
        "a=ACGT"
    );
}

#[test]
fn an_entry_says_whether_it_is_dna_or_protein() {
    let genpept = genbank("p", "", "gattaca").replace(" bp ", " aa ");
    let uniprot =
        "ID   A_B   Reviewed;   2 AA.\nAC   P1; P2;\nSQ   SEQUENCE   2 AA;\n     ID\n//\n";
    let dna = genbank("d", "", "mkkavdr");
    for (file, kind, expected) in [
        (&*genpept, Protein, "p=GATTACA"),
        (uniprot, Protein, "P1=ID"),
        (&dna, Dna, "d=___A___"),
    ] {
        assert_eq!(
            (read(file).unwrap().kind, &*records(file)),
            (kind, expected)
        );
    }
    assert_refused(read(format!("{dna}{genpept}")), &["line 5:", "is protein"]);
}

#[test]
fn the_lower_case_of_an_entry_is_masked_like_any_other() {
    let masked = || SequenceReader::new(AlphabetChoice::Auto).mask_lower(true);
    let read = |letters| read_with(masked, genbank("a", "", letters)).unwrap();
    assert_eq!(read("ACgt").records, "a=AC__");
    assert!(read("acgt").notices.contains("lower case, which is masked"));
    let named = || SequenceReader::with_letters(AlphabetChoice::Auto, "ac1 ").unwrap();
    assert_eq!(
        read_with(named, genbank("a", "", "acgt")).unwrap().records,
        "a=ac__"
    );
}
