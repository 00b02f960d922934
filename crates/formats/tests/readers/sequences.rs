//! FASTA, FASTQ, text and the formats that are refused.

use fastrand::Rng;
use formats::{AlphabetChoice, Input, SequenceReader};
use quickcheck::{Gen, QuickCheck};

use crate::disguises::disguise;
use crate::support::*;

/// Random records, written with every liberty of the format, and what they must read as.
fn untidy_records(random: &mut Rng) -> (String, String) {
    let is_fastq = random.bool();
    let (mut file, mut expected) = (String::new(), Vec::new());
    let mut pick = {
        let mut random = random.fork();
        move |choices: &[&'static str]| choices[random.usize(..choices.len())]
    };
    let filler = ["", "", "", "\n", " \t\n", "; note > this\n", "#note\n"];
    for number in 0..random.usize(1..5) {
        let name = format!("{}{number}", pick(&["chr", "é:", "a>b", "@"]));
        let mark = if is_fastq { '@' } else { '>' };
        let (space, note) = (pick(&["", " "]), pick(&["", " a note", "\tx", " "]));
        file += &format!("{}{mark}{space}{name}{note}\n", pick(&filler));
        let len = if random.u8(..8) == 0 {
            0
        } else {
            random.usize(20..300)
        };
        let letters = random_letters("ACGTACGTacgtNnR-", len);
        let width = random.usize(1..200);
        for (index, line) in letters.as_bytes().chunks(width).enumerate() {
            file += pick(&filler);
            if random.u8(..4) == 0 {
                file += &format!("{:>9} ", index * width + 1);
            }
            let (left, right) = str::from_utf8(line).unwrap().split_at(line.len() / 2);
            file += &[
                left,
                pick(&["", "", " ", "\u{a0}"]),
                right,
                pick(&["\n", " \n"]),
            ]
            .concat();
        }
        if is_fastq {
            file += "+\n";
            for line in random_letters("@+#;>I5", len)
                .as_bytes()
                .chunks(random.usize(1..400))
            {
                file += &[str::from_utf8(line).unwrap(), pick(&["\n", " \n", "\n\n"])].concat();
            }
        }
        expected.push(format!(
            "{name}={}",
            letters.to_uppercase().replace(['N', 'R', '-'], "_")
        ));
    }
    (file, expected.join(" "))
}

#[test]
fn no_mix_of_liberties_changes_the_records() {
    fn holds(seed: u64) -> bool {
        let mut random = Rng::with_seed(seed);
        let (file, expected) = untidy_records(&mut random);
        let found = read(disguise(&file, &mut random)).unwrap();
        let has_letters = expected.split(' ').any(|record| !record.ends_with('='));
        found.records == expected && found.notices.is_empty() == has_letters
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    check.tests(400).quickcheck(holds as fn(u64) -> bool);
}

#[test]
fn long_lines_and_many_records_cross_every_buffer() {
    let letters = random_letters("ACGT", 700_000);
    let (note, quality) = ("x".repeat(300_000), "@".repeat(letters.len()));
    assert!(records(format!(";{note}\n>a {note}\n{letters}")) == format!("a={letters}"));
    assert!(records(format!("@a\n{letters}\n+\n{quality}")) == format!("a={letters}"));
    assert!(records(&letters) == format!("in={letters}"));

    let reads = (0..20_000).map(|number| (number, &letters[number..][..number % 70]));
    let fasta: String = reads
        .clone()
        .map(|(n, read)| format!(">r{n}\r\n{read}\r\n"))
        .collect();
    let expected: Vec<_> = reads.map(|(n, read)| format!("r{n}={read}")).collect();
    assert!(records(&fasta) == expected.join(" "));
    assert_refused(read(fasta + "AC\0"), &["line 40001:"]);
}

#[test]
fn a_character_outside_the_alphabet_is_one_break() {
    assert_eq!(records(">a\nACGTNRY-.*XACGT"), "a=ACGT_______ACGT");
    let dash = read_as(AlphabetChoice::Dna, b">a\nAC\xe2\x80\x93GT\xe9A\xa0C").unwrap();
    assert_eq!(dash.records, "a=AC_GT_AC");
}

#[test]
fn names_are_kept_whole_and_latin_1_is_read() {
    assert_eq!(
        records(b">caf\xe9 cr\xe8me\nAC\n>gi|1\x01gi|2\nGT"),
        "café=AC gi|1=GT"
    );
    for space in ['\u{a0}', '\u{2003}', '\u{3000}', '\u{200b}'] {
        assert_eq!(records(format!(">chr1{space}a note\nAC")), "chr1=AC");
    }
    let longest = "n".repeat(isaw::limits::NAME_LEN);
    assert!(records(format!(">{longest}\nAC")) == format!("{longest}=AC"));
    assert_refused(read(format!(">a\n>n{longest}\nAC")), &["line 2", "limit"]);
}

#[test]
fn a_header_without_a_name_or_a_line_of_its_own_gets_a_notice() {
    let sequences = read(">\nACGT>b note\nGG").unwrap();
    assert_eq!(sequences.records, "in=ACGT b=GG");
    assert!(sequences.notices.contains("line 1: a header has no name"));
    assert!(sequences.notices.contains("line 2: a '>' inside"));
}

#[test]
fn every_cut_of_a_fastq_record_is_refused() {
    let file = "@a\nACGT\n+\nIIII\n@b\nACGTAC\nGT\n+b\n@IIIII\n+I";
    assert_eq!(records(file), "a=ACGT b=ACGTACGT");
    for len in (1..14).chain(16..file.len()) {
        let line = if len < 14 { "line 1:" } else { "line 5:" };
        assert_refused(read(&file[..len]), &["truncated", line]);
    }
}

#[test]
fn qualities_must_match_the_letters() {
    let next = "@next\nAC\n+\nII\n";
    assert_refused(
        read(format!("@a\nACGT\n+\nIII\n{next}")),
        &["'a'", "4 letters and 3"],
    );
    assert_refused(
        read(format!("@a\nACGT\n+\nIIIII\n{next}")),
        &["'a'", "4 letters and 5"],
    );
    assert_refused(read(format!("@a\nACGT\n{next}")), &["'a'", "no quality"]);
    assert_refused(
        read(format!("@a\nACGTAC\n+\nI\n{next}")),
        &["line 6", "'a'"],
    );
}

#[test]
fn what_was_joined_to_a_sequence_file_is_refused() {
    assert_refused(
        read(">a\nAC\n@b\nAC\n+\nII\n"),
        &["line 3", "separate files"],
    );
    assert_refused(
        read("@b\nAC\n+\nII\n>a\nAC\n"),
        &["line 5", "separate files"],
    );
    assert_refused(read(">a\nAC\n<html>Timeout</html>\n"), &["line 3", "HTML"]);
    assert_refused(read(">a\nACGT\0\0\0\0"), &["line 2", "binary"]);
    assert_refused(read(">a\n40 40 38\n"), &["only numbers"]);
}

#[test]
fn a_title_above_records_is_refused() {
    let dna = random_letters("ACGT", 100_000);
    for below in [
        ">a\nACGT\n",
        ">p\nMKVLE\n>q\nMEEPQ\n",
        ">p\nmkvleeqpaw ilkhgfdsay\n",
        "More words\n\n>a note\n  1 acgt acgt\n",
        "@a\nACGT\n+\nIIII\n",
        &dna,
    ] {
        for title in ["Contigs, 2nd try", "chr1"] {
            assert_refused(read(format!("\n{title}\n{below}")), &["line 2:", "header"]);
        }
    }
    assert_refused(read(format!("{dna}\n>b\nAC")), &["line 1:", "on line 2"]);
    assert_refused(
        read_as(AlphabetChoice::Dna, "x\n>b\n"),
        &["line 1:", "header"],
    );
    assert_refused(read("\">a\"\n\"ACGT\"\n"), &["quotes"]);
}

#[test]
fn prose_with_marks_is_text() {
    for prose in [
        "She wrote:\n> see you\nand so we did, at last",
        "@ann thanks\nsee you there",
        "# Notes",
        "# Notes\nID   cards\nLOCUS of control",
    ] {
        assert_eq!(
            text_record(prose),
            format!("in={}", prose.replace('\n', "_"))
        );
    }
}

#[test]
fn a_line_end_in_text_is_one_break_and_bytes_are_as_they_come() {
    assert_eq!(text_record("\nÉ b\r\n\rc \r\n\n"), "in=_É b__c ");
    assert_eq!(
        read_as(AlphabetChoice::Text, ">a\nAc\n").unwrap().records,
        "in=>a_Ac"
    );
    let bytes = read_as(AlphabetChoice::Bytes, b"\xff\xfe>\r\n").unwrap();
    assert_eq!(bytes.records, "in=ÿþ>\r\n");
    assert_refused(
        read(b"one\ncaf\xe9"),
        &["line 2", "UTF-8", "alphabet to bytes"],
    );
    assert_refused(read("zz\nz\n"), &["one letter", "two letters"]);
}

#[test]
fn an_empty_file_is_refused_and_an_empty_record_is_not() {
    use AlphabetChoice::*;
    for choice in [Auto, Dna, Protein, Text, Bytes] {
        assert_refused(read_as(choice, ""), &["empty"]);
        assert_refused(read_as(choice, crate::disguises::gzip(b"")), &["empty"]);
    }
    assert_refused(read("\u{feff}\r\n \n"), &["empty"]);
    assert_eq!(read(">a\n>b").unwrap().records, "a= b=");
    assert_eq!(records("@a\n\n+\n\n@b\nA\n+\nI"), "a= b=A");
}

#[test]
fn other_formats_are_named() {
    let tar = [&[b'a'; 257][..], b"ustar\x0000"].concat();
    for (name, file) in [
        ("SAM", &b"@HD\tVN:1.6\n"[..]),
        ("SAM", b"r\t0\tchr1\t5\t60\t4M\t*\t0\t0\tACGT\tIIII\n"),
        ("BAM", b"BAM\x01\0\0\0\0"),
        ("VCF", b"##fileformat=VCFv4.3\n"),
        ("VCF", b"1\t5\t.\tA\tG\t.\tPASS\t.\n"),
        ("no sequence under ##FASTA", b"##gff-version 3\n##FASTA\n"),
        ("SnapGene", b"\x09\0\0\0\x0eSnapGene\0\x01ACGT"),
        ("ABI", b"ABIF\0etdir"),
        ("list of files", b"a.fa\n"),
        ("list of files", b"a.fa\tone\nb.fa\ttwo\n"),
        (
            "list of files",
            b"# hosts\r\n\"my genome.FNA.gz\"\r\nb.isaw\r\n",
        ),
        ("list of files", b"path\n/data/acgt\n../cat\n"),
        ("GFF", b"#!build 1\n1\tsrc\tgene\t1\t9\t.\t+\t.\tID=g\n"),
        ("HTML", b"\xef\xbb\xbf\r\n  <HTML lang=en>"),
        ("HTML", b"<!-- moved -->\n<html>"),
        ("Clustal", b"CLUSTAL W (1.83)\n\na ACGT\n"),
        ("ZIP", b"PK\x03\x04"),
        ("tar", &tar),
    ] {
        assert_refused(read(file), &[name]);
        assert_refused(read(crate::disguises::bgzf(file)), &[name]);
        assert_refused(read_as(AlphabetChoice::Dna, file), &[name]);
        assert!(read_as(AlphabetChoice::Bytes, file).is_ok());
    }
}

#[test]
fn text_that_only_mentions_a_file_is_no_list() {
    assert_eq!(text_record("see a.fa\nor / not"), "in=see a.fa_or / not");
}

#[test]
fn the_sequences_that_end_a_gff_file_are_read() {
    let feature = "a\tsrc\tgene\t1\t4\t.\t+\t.\tID=g;Note=>x\n";
    let file = format!("##gff-version 3\n{feature}##FASTA\n>a first\nAC\ngt\n\n>b\nGG\n");
    let bare = file
        .replace("##gff-version 3\n", "")
        .replace("##FASTA\n", "");
    for file in [
        &file,
        &bare,
        &file.replace('\n', "\r\n"),
        &file.replace('\t', " "),
    ] {
        assert_eq!(records(file), "a=ACGT b=GG");
        assert_eq!(records(file.repeat(2)), "a=ACGT b=GG a=ACGT b=GG");
    }
}

#[test]
fn several_inputs_make_one_text() {
    let read_all = |files: &[(&str, &str)]| {
        let mut reader = SequenceReader::new(AlphabetChoice::Auto);
        let mut inputs = files
            .iter()
            .map(|(path, text)| Input::new(path, text.as_bytes()));
        let read = inputs.try_for_each(|input| reader.read(input));
        let finished = finish(reader);
        assert!(read.is_ok() || finished.is_err());
        read.and(finished)
            .map(|all| all.records)
            .map_err(|error| error.to_string())
    };
    let dna = [
        ("a", ">x\nAC"),
        ("my b.seq", "gg\ntt"),
        ("c", "@y\nA\n+\nI"),
    ];
    assert_eq!(read_all(&dna).unwrap(), "x=AC my_b=GGTT y=A");
    assert_eq!(
        read_all(&[("a.txt", "zz"), (".b.txt", "éé")]).unwrap(),
        "a=zz .b=éé"
    );
    assert_eq!(
        read_all(&[("a", ">x\nGA"), ("b", ">y\nMEPLIK")]).unwrap(),
        "x=GA y=MEPLIK"
    );
    assert_refused(
        read_all(&[dna[0], ("b", "hello")]),
        &["b: ", "one alphabet"],
    );
    assert_refused(
        read_all(&[("b", "hello"), dna[0]]),
        &["a: ", "one alphabet"],
    );
    assert_refused(read_all(&[dna[0], ("b", "")]), &["b: ", "empty"]);
    assert_refused(read_all(&[]), &["no input"]);
    assert!(SequenceReader::new(AlphabetChoice::Dna).finish().is_err());
}
