//! The strands of rows.

use formats::{BedReader, Input, Names};

use crate::support::{assert_refused, both_ways, genome};

/// A sign for each row.
fn read(file: &str, is_stranded: bool) -> Result<String, String> {
    let text = genome(&[("chr1", 300)]);
    both_ways("in.bed", file.as_bytes(), |input| {
        let names = Names::new(&text);
        let mut reader = BedReader::new(input, &names)?.stranded(is_stranded);
        let rows = reader.rows(&names);
        rows.map(|row| Ok(if row?.is_reverse() { '-' } else { '+' }))
            .collect()
    })
}

#[test]
fn a_strand_has_many_spellings_and_counts_only_if_it_is_asked_for() {
    let spellings = "+ . ? * 1 +1 plus '+ - − – -1 minus '- \"-\"".split(' ');
    let rows = spellings.map(|strand| format!("chr1\t0\t9\tg\t0\t{strand}\tfurther\n"));
    let file: String = rows.collect();
    for separator in ["\t", ",", ";", " "] {
        let file = file.replace('\t', separator);
        assert_eq!(read(&file, true).unwrap(), "++++++++-------");
        assert_eq!(read(&file, false).unwrap(), "+".repeat(15));
    }
}

#[test]
fn a_title_says_where_the_strand_is() {
    for file in [
        "chr,start,end,Strand,a,b\nchr1,0,9,-,+,+\n",
        "#chrom\tstart\tend\tstrand\nchr1\t0\t9\t-\n",
        "#bin\tstrand\tchrom\tchromStart\tchromEnd\n585\t-\tchr1\t0\t9\n",
        ",chr,start,end,strand\n1,chr1,0,9,-\n",
        "chr start end strand\n1 chr1 0 9 -\n",
        "chr,start,end,gene_strand,name,score\nchr1,0,9,-,g,1\n",
        "V1,V2,V3,V4,V5,V6\nchr1,0,9,g,0,-\n",
        ",V1,V2,V3,V4,V5,V6\n1,chr1,0,9,g,0,-\n",
    ] {
        assert_eq!(read(file, true).unwrap(), "-", "{file}");
    }
}

#[test]
fn a_row_without_a_strand_does_not_pass_as_forward() {
    for (cells, cause) in [
        ("", "no strand"),
        ("\t-", "no strand"),
        ("\tg\t0\t\tx", "no strand"),
        ("\tg\t0\t0", "strand '0'"),
        ("\t\tg\t1\t-", "doubled tab"),
        ("\tg\t\t.\t-\tx", "doubled tab"),
        ("\tg\t\t.\tminus", "doubled tab"),
        ("\t\t\t.\t.\t+", "doubled tab"),
        ("\tg\t0\t#NAME?", "strand '#NAME?'"),
    ] {
        let sound = "chr1\t0\t9\tg\t0\t+\n";
        let file = format!("{sound}chr1\t0\t9{cells}\n{sound}{sound}");
        assert_refused(read(&file, true), &["line 2:", cause]);
        assert_eq!(read(&file, false).unwrap(), "++++");
    }
    let scored = "chr,start,end,side,name,score\nchr1,0,9,-,g,1\n";
    assert_refused(read(scored, true), &["line 2:", "no strand"]);
}

#[test]
fn empty_cells_before_a_sound_strand_are_no_fault() {
    let file = "chr1\t0\t9\t\t\t-\t+\nchr1\t0\t9\t\t0\t.\t0\t9\n";
    assert_eq!(read(file, true).unwrap(), "-+");
    let titled = "chrom\tstart\tend\tgene\tstrand\tchange\nchr1\t0\t9\t\t1\t-1";
    assert_eq!(read(&format!("{titled}\n"), true).unwrap(), "+");
    assert_refused(read(&format!("{titled}\t2\n"), true), &["doubled tab"]);
    let doubled = "##gff-version 3\nchr1\ts\tgene\t1\t9\t\t.\t-\t.\tID=g\n";
    assert_refused(read(doubled, true), &["line 2:", "doubled tab"]);
}

#[test]
fn a_strand_of_1_brings_a_notice_unless_its_column_is_titled() {
    let text = genome(&[("chr1", 300)]);
    let notices = |titles: &str, is_stranded| {
        let names = Names::new(&text);
        let file = format!("{titles}chr1\t0\t9\tg\t0\t-\nchr1\t0\t9\tg\t0\t1\n");
        let reader = BedReader::new(Input::new("in.bed", file.as_bytes()), &names);
        let mut reader = reader.unwrap().stranded(is_stranded);
        assert_eq!(reader.rows(&names).flatten().count(), 2);
        String::from_iter(reader.notices().iter().map(|notice| notice.message()))
    };
    assert!(notices("", true).contains("line 2: the 1 in the sixth column"));
    assert_eq!(notices("", false), "");
    assert_eq!(
        notices("#chrom\tstart\tend\tname\tscore\tstrand\n", true),
        ""
    );
}

#[test]
fn a_variant_has_no_strand() {
    let text = genome(&[("chr1", 300)]);
    let names = Names::new(&text);
    let calls = Input::new("in.vcf", &b"chr1\t3\t.\tA\tG\n"[..]);
    let mut reader = BedReader::vcf(calls).unwrap().stranded(true);
    let error = reader.rows(&names).next().unwrap().unwrap_err();
    assert_eq!(error.message(), "in.vcf, line 1: a variant has no strand");
}
