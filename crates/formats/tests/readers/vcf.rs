//! VCF files, as callers, spreadsheets and people write them.

use formats::{BedBlock, BedReader, Input, Names};
use isaw::{Alphabet, Text, TextBuilder};

use crate::support::{assert_refused, both_ways, read_bed};

const HEADER: &str = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";

fn genome() -> Text {
    let mut text = TextBuilder::new(Alphabet::dna());
    for (name, letters) in [("0", &b"TT"[..]), ("1", b"ACGTNACGTA")] {
        text.start_record(name).unwrap();
        text.push_bytes(letters).unwrap();
    }
    text.build()
}

fn notices(file: &str) -> String {
    let text = genome();
    let mut reader = BedReader::vcf(Input::new("in.vcf", file.as_bytes())).unwrap();
    assert!(reader.rows(&Names::new(&text)).all(|row| row.is_ok()));
    String::from_iter(reader.notices().iter().map(|notice| notice.message()))
}

/// The rows as `name start end id ref alt`, and the alleles that were skipped.
fn read(file: impl AsRef<[u8]>) -> Result<(Vec<String>, usize), String> {
    let text = genome();
    both_ways("in.vcf", file.as_ref(), |input: Input<'_>| {
        let (names, mut reader) = (Names::new(&text), BedReader::vcf(input)?);
        let (mut block, mut rows, mut skipped) = (BedBlock::default(), Vec::new(), 0);
        while reader.read_block(&mut block)? {
            block.parse(&names)?;
            block.shrink_to_rows();
            skipped += block.skipped_alleles();
            for row in block.rows() {
                assert_eq!(row.range(), 3 + row.start()..3 + row.end());
                let extra = row.extra().collect::<Vec<_>>().join(" ");
                rows.push(format!(
                    "{} {} {} {extra}",
                    row.name(),
                    row.start(),
                    row.end()
                ));
            }
        }
        Ok((rows, skipped))
    })
}

#[test]
fn every_way_to_save_a_file_gives_the_same_alleles() {
    let rows = "1\t2\trs1\tCG\tC,CGG\t.\tPASS\tA=1,2\tGT\t0/1\n1\t10\t.\tA\tT\t.\t.\t.\n";
    let utf16 = format!("\u{feff}{HEADER}{rows}");
    let utf16: Vec<_> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [
        format!("{HEADER}{rows}"),
        rows.into(),
        rows.trim_end().into(),
        format!("\u{feff}{HEADER}\n{rows}\n{HEADER}").replace('\n', "\r\n"),
        format!("{HEADER}{rows}").replace('\t', "  "),
        format!(
            "\"##INFO=<ID=A,Number=1>\"\t\t\n{}\t\t\t\n",
            rows.replace("C,CGG", "\"C,CGG\"")
        ),
        "1\t2\trs1\tCG\tC,CGG\n1\t10\t\tA\tT".into(),
        "CHROM,POS,ID,REF,ALT\n1,2,rs1,CG,\"C,CGG\"\n1,1e+01,.,A,T\n".into(),
        "#CHROM;POS;ID;REF;ALT\n1;2;rs1;CG;C,CGG\n1;10;.;A;T\n".into(),
    ];
    for file in files.map(String::into_bytes).into_iter().chain([utf16]) {
        let (rows, skipped) = read(&file).unwrap();
        assert_eq!(rows, ["1 1 3 rs1 CG C", "1 1 3 rs1 CG CGG", "1 9 10 . A T"]);
        assert_eq!(skipped, 0);
    }
    assert_eq!(read(HEADER), Ok((vec![], 0)));
}

#[test]
fn alleles_that_are_no_sequence_are_counted() {
    let rows =
        "1\t1\t.\tA\t<DEL>,*,G,A]2:5],.A\n1\t2\t.\tC\t.\n1\t0\t.\tN\t.[1:5[\n1\t11\t.\tN\tN[0:1[\n";
    assert_eq!(read(rows), Ok((vec!["1 0 1 . A G".into()], 7)));
    let rows = "1\t1\t.\tA\tX\n1\t2\t.\tC\t\t.\n1\t3\t.\tGT\t*T,x,G,T*,\n";
    assert_eq!(read(rows), Ok((vec!["1 2 4 . GT G".into()], 6)));
}

#[test]
fn a_variant_before_its_record_is_skipped_with_a_notice() {
    let rows = "1\t1\t.\tA\tG\n1\t0\t.\tA\tCA\n";
    assert_eq!(read(rows), Ok((vec!["1 0 1 . A G".into()], 0)));
    assert!(notices(rows).contains("line 2: a variant at POS 0 is skipped"));
}

#[test]
fn an_n_that_may_mean_nothing_brings_a_notice() {
    for (cells, is_told) in [
        ("2\t.\tCG\tN", true),
        ("2\t.\tN\tGGA,TT", true),
        ("2\t.\tNG\tN", false),
        ("2\t.\tn\tNGGA", false),
        ("2\t.\tN\t<INS>", false),
        ("2\t.\tC\tCNNG", false),
        ("5\t.\tN\tG", false),
    ] {
        let told = notices(&format!("1\t{cells}\n").repeat(3));
        let is_as_expected =
            told.contains("line 1: an allele that is only N") && told.contains("2 more");
        assert!(
            if is_told {
                is_as_expected
            } else {
                told.is_empty()
            },
            "{cells}: {told}"
        );
    }
}

#[test]
fn variants_with_numeric_ids_do_not_pass_for_ranges() {
    let as_bed = |file| read_bed(&genome(), false, file);
    for file in [
        "1\t3\t9\tG\tGA\t.\t.\tID=1\n",
        "1\t2\t3\tC\tT\t50\tPASS\t.\n1\t3\t9\tG\tA,<DEL>\t.\tq10\t.\n",
        "1\t2\t9\tC\tT\n",
    ] {
        assert_refused(as_bed(file), &["line 1:", "VCF file, not BED"]);
    }
    for file in [
        "1\t1\t2\tC\tT\t50\tPASS\t.\n",
        "1\t2\t9\tC\t0\t+\t2\t9\n",
        "1\t2\t9\tC\t.\t.\n",
        "1\t2\t9\tA\tT\n",
        "1\t2\t9\tA\tT\t50\tPASS\t.\n",
        "1\t0\t9\tA\tT\t50\tPASS\t.\n",
        "1\t2\t9\tN\tT\n",
        "#chrom\tstart\tend\tref\talt\n1\t2\t9\tC\tT\n",
    ] {
        assert_eq!(as_bed(file).unwrap().rows.len(), 1, "{file}");
    }
}

#[test]
fn ref_must_agree_with_the_letters_in_either_case() {
    for reference in ["tna", "TNA", "TGA", "NNA", "UNA"] {
        assert_eq!(
            read(format!("chr1\t4\t.\t{reference}\tt\n"))
                .unwrap()
                .0
                .len(),
            1
        );
    }
    let file = format!("{HEADER}1\t1\t.\tA\tC\n1\t4\t.\tTNC\tT\n");
    assert_refused(
        read(file),
        &["line 4", "REF is 'TNC'", "has 'TNA'", "assembly"],
    );
    assert_refused(read("1\t1\t.\tC\t<DEL>\n"), &["line 1", "REF"]);
    for (alleles, seem_swapped) in [("C\tG,a", true), ("ATT\tA", true), ("C\tG,N", false)] {
        let message = read(format!("1\t1\t.\t{alleles}\n")).unwrap_err();
        assert_eq!(message.contains("seem swapped"), seem_swapped, "{message}");
    }
}

#[test]
fn what_is_not_a_variant_is_refused_with_its_cause() {
    let cases = [
        ("1\t10\t.\tAC\tA\n", "past the end"),
        ("1\t18446744073709551615\t.\tAC\tA\n", "past the end"),
        ("7\t1\t.\tA\tC\n", "no record is named '7'"),
        ("1\t1\t.\tA\t-\n", "ALT '-'"),
        ("1\t1\t.\t-\tA\n", "REF '-'"),
        ("1\t1\t.\tA\tDEL\n", "ALT 'DEL'"),
        (
            "1\t1\t.\tA\t\tC\t.\n",
            "'C' after ALT may be another allele",
        ),
        ("1\t1\t.\tA\n", "no variant"),
        ("1\t1\t.\tA\tT.G\n", "ALT 'T.G'"),
        (
            "1,1,.,A,C,G,50,PASS\n",
            "'G' after ALT may be another allele",
        ),
        (
            "##fileformat=VCFv4.2\n##contig=<ID=",
            "line 2: the last line is truncated",
        ),
        ("404: Not Found\n", "no variant"),
        (
            "#CHROM\tPOS\tREF\tALT\tQUAL\n1\t1\tA\tA\t5\n",
            "'REF' stands where VCF has ID",
        ),
        (
            "1\t1\t.\tA\tC\t.\t.\t.\n1\t2\t.\tC\tCA",
            "line 2: the last line is truncated",
        ),
        (">1\nACGT\n", "FASTA"),
        ("##gff-version 3\n", "GFF file, not VCF"),
        ("BCF\x02\x02", "bcftools view"),
        ("", "empty"),
    ];
    for (file, cause) in cases {
        assert_refused(read(file), &[cause]);
    }
}
