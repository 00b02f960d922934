//! VCF files, as callers, spreadsheets and people write them.

use formats::{BedBlock, BedReader, Input, Names};
use isaw::{Alphabet, TextBuilder};

use crate::support::{assert_refused, both_ways};

const HEADER: &str = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n";

/// The rows as `name start end id ref alt`, and the alleles that were skipped.
fn read(file: impl AsRef<[u8]>) -> Result<(Vec<String>, usize), String> {
    let mut text = TextBuilder::new(Alphabet::dna());
    for (name, letters) in [("0", &b"TT"[..]), ("1", b"ACGTNACGTA")] {
        text.start_record(name).unwrap();
        text.push_bytes(letters).unwrap();
    }
    let text = text.build();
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
}

#[test]
fn what_is_not_a_variant_is_refused_with_its_cause() {
    let cases = [
        ("1\t0\t.\tA\tC\n", "counts from 1"),
        ("1\t10\t.\tAC\tA\n", "past the end"),
        ("1\t18446744073709551615\t.\tAC\tA\n", "past the end"),
        ("7\t1\t.\tA\tC\n", "no record is named '7'"),
        ("1\t1\t.\tA\t-\n", "ALT '-'"),
        ("1\t1\t.\t-\tA\n", "REF '-'"),
        ("1\t1\t.\tA\tDEL\n", "ALT 'DEL'"),
        ("1\t1\t.\tA\tC,\n", "ALT ''"),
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
