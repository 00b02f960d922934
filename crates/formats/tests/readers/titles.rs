//! The titles of a table: which line they are, and what they say of its columns.

use crate::bed::{RECORDS, bed, rows};
use crate::support::{assert_refused, genome, read_bed};

/// The table with every separator, and with its titles bare and as a comment.
fn spellings(table: &str) -> Vec<String> {
    let marked = |mark| ["\t", ",", ";", " "].map(|by| format!("{mark}{}", table.replace('|', by)));
    ["", "#", "# ", "#filter: none\n##"].map(marked).concat()
}

#[track_caller]
fn assert_read(file: &str, row: &str, notice: &str) {
    let read = bed(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    assert_eq!(read.rows, [row], "{file:?}");
    let is_as_expected =
        read.notices.contains(notice) && read.notices.is_empty() == notice.is_empty();
    assert!(is_as_expected, "{file:?}: {:?}", read.notices);
}

#[test]
fn titles_say_where_the_columns_are_with_a_hash_or_without() {
    for (table, row, notice) in [
        ("chrom|start|end\n20|30|40", "20|30|40", ""),
        ("name|start|end|x\n20|30|40|a", "20|30|40|a", ""),
        ("chr|start|finish\n20|30|40", "20|30|40", ""),
        (
            "Name|End|Start|Chrom\nx|40|30|20",
            "20|30|40|x",
            "4, 3 and 2",
        ),
        (
            "name|start|end|chrom\ng|30|40|20",
            "20|30|40|g",
            "4, 2 and 3",
        ),
        (
            "name|chrom|txStart|txEnd\ng|20|30|40",
            "20|30|40|g",
            "2, 3 and 4",
        ),
        (
            "bin|chrom|chromStart|chromEnd\n585|20|30|40",
            "20|30|40|585",
            "2, 3 and 4",
        ),
        (
            "bin|name|chrom|strand|txStart|txEnd|cdsStart|cdsEnd\n1|g|20|-|30|40|33|36",
            "20|30|40|1|g|-|33|36",
            "3, 5 and 6",
        ),
        (
            "bin|swScore|milliDiv|genoName|genoStart|genoEnd|repStart|repEnd\n0|9|83|20|30|40|1|7",
            "20|30|40|0|9|83|1|7",
            "4, 5 and 6",
        ),
        (
            "mm10.refGene.name|mm10.refGene.chrom|mm10.refGene.txStart|mm10.refGene.txEnd\ng|20|3|4",
            "20|3|4|g",
            "2, 3 and 4",
        ),
    ] {
        for file in spellings(table) {
            assert_read(&file, row, notice);
        }
    }
}

#[test]
fn titles_that_contradict_bed_are_refused_with_a_hash_or_without() {
    for (table, title) in [
        ("chr|start|length\n1|10|200", "'length'"),
        ("chr|start|size|name\n1|10|200|a", "'size'"),
        ("chrom|pos|depth\n1|10|200", "'depth'"),
        ("CHROM|POS|DP\n1|10|200", "'DP'"),
        ("name|start|length\n1|10|200", "'length'"),
        ("rname|pos|reads\n1|10|200", "'reads'"),
        ("sequence|offset|length\n1|10|200", "'length'"),
        ("chr|start|length|name\n1|10|200", "'length'"),
    ] {
        for file in spellings(table) {
            assert_refused(bed(file), &[title, "has an end"]);
        }
    }
    for (file, title) in [
        ("#chr start length\n1\t10\t200\n", "'length'"),
        ("#chr\tstart\tlength\n# sorted\n1\t10\t200\ta\n", "'length'"),
        (
            "#chr\tstart\tlength\n#chr\tbp\tbp\n1\t10\t200\n",
            "'length'",
        ),
        (
            &format!(
                "#chr\tstart\tlength\n{}1\t10\t200\n",
                "#1\t0\t9\n".repeat(99)
            ),
            "'length'",
        ),
        ("#chr\tposition\treads\n1\t10\t200\n", "'reads'"),
        ("chr,peak_start,peak_height\n1,10,200\n", "'peak_height'"),
        (",chr,pos,Score\n0,1,10,200\n", "'Score'"),
        ("id,chr,left,right\n1,20,30,40\n", "'chr'"),
        ("chrom pos depth\n", "'depth'"),
    ] {
        assert_refused(bed(file), &["line 1:", title]);
    }
}

#[test]
fn a_remark_that_mentions_titles_stays_a_remark() {
    for remark in [
        "# chr from start to end",
        "# sorted by length",
        "# chromosome start sites",
        "# sorted by chr start end",
        "# chr, start, length were converted",
        "# the start and length of each contig",
        "#bin\tchrom\tstart\tend",
        "#chr1\t0\t9",
        "#genome\thg38\tfrom\tUCSC",
        "#genes,exons,from,gencode",
        "#Parameters:\tstart\t100\tend\t200",
    ] {
        for row in ["chr1|30|40", "chr1|30|40|50|60"] {
            for separator in ["\t", ",", " "] {
                assert_read(
                    &format!("{remark}\n{}\n", row.replace('|', separator)),
                    row,
                    "",
                );
            }
        }
    }
    assert_read("#start\tend\tchr\nchr1\t30\t40\n", "chr1|30|40", "");
}

#[test]
fn a_row_with_two_ranges_is_read_for_one_of_them_whole() {
    let cells = "1|10|90|20|30|40";
    for (titles, row, notice) in [
        ("chrom_a|start_a|end_a|chrom|start|end", cells, ""),
        (
            "peak_chr|peak_start|peak_end|chrom|txStart|txEnd",
            cells,
            "",
        ),
        (
            "query|qstart|qend|chrom|start|end",
            "20|30|40|1|10|90",
            "4, 5 and 6",
        ),
    ] {
        for mark in ["", "#"] {
            assert_read(
                &format!("{mark}{titles}\n{cells}\n").replace('|', "\t"),
                row,
                notice,
            );
        }
    }
}

#[test]
fn an_end_with_an_unknown_title_is_read_with_a_notice() {
    for titles in ["chr|pos|pos2", "chr|start|TES", "chr|start|start+1"] {
        for mark in ["", "#"] {
            let file = format!("{mark}{titles}\n1|10|90\n").replace('|', "\t");
            assert_read(&file, "1|10|90", "columns 1, 2 and 3");
        }
    }
    assert_eq!(rows("chr\tpos_from\tpos_to\n1\t10\t90\n"), "1|10|90");
    assert_refused(bed("Cannot start backend\n"), &["line 1:"]);
    assert_refused(bed("#chr end start\n1\t10\t90\n"), &["line 2:"]);
}

#[test]
fn titles_decide_whether_a_row_that_looks_like_a_feature_is_one() {
    let row = "1|NM|x|10|90|20|+|.";
    for mark in ["", "#"] {
        let file = |titles| format!("{mark}{titles}\n{row}\n").replace('|', "\t");
        let table = file("chrom|gene|biotype|start|end|score|strand|note");
        assert_read(&table, "1|10|90|NM|x|20|+|.", "1, 4 and 5");
        let gff = file("chrom|source|type|start|end|score|strand|phase");
        assert_read(&gff, "1|9|90|x|20|+|.", "");
    }
}

#[test]
fn row_names_are_dropped() {
    for file in [
        "\"\",\"chr\",\"start\",\"end\",\"n\"\n\"1\",\"20\",30,40,x\n",
        ",V1,V2,V3,V4\n0,20,30,40,x\n",
        ",0,1,2,3\n0,20,30,40,x\n",
        ",chr,start,end,n\n0,20,30,40,x,\n",
        "\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" \"20\" 30 40 \"x\"\n",
        "chr\tstart\tend\tn\n7\t20\t30\t40\tx\n",
    ] {
        assert_read(file, "20|30|40|x", "line 1: by these titles");
    }
    assert_eq!(rows("chr start end\nchr1 30 40 50\n"), "chr1|30|40|50");
    assert_eq!(rows("chr\tstart\tend\n1\t30\t40\t50\n"), "1|30|40|50");
    assert_refused(bed("\"1\" \"chr1\" 30 40\n"), &["line 1", "row names"]);
}

#[test]
fn titles_may_be_numbers_or_have_units_or_come_again() {
    assert_read(
        "id,chr,start (bp),end_bp\n1,20,30,40\n",
        "20|30|40|1",
        "2, 3 and 4",
    );
    assert_read(
        "n,chr,start,end\nx,20,3,4\nn,chr,start,end\n",
        "20|3|4|x",
        "2, 3 and 4",
    );
    assert_read(
        "sep=;\nSequence name;Left edge;Right edge\n1;3;4\n",
        "1|3|4",
        "",
    );
    assert_read("chr,start,end,2019,2020\n1,3,4,5,6\n", "1|3|4|5|6", "");
    assert_read("chr start end name\n1\t3\t4\ta b\n", "1|3|4|a b", "");
    assert_read("0\t1\t2\n20\t30\t40\n", "20|30|40", "");
    let on_zero = read_bed(&genome(&[("0", 9)]), false, "0\t1\t2\n");
    assert_eq!(on_zero.unwrap().rows, ["0|1|2"]);
    let of_a_bacterium = read_bed(
        &genome(&[("Chromosome", 9)]),
        false,
        "Chromosome,Start,End\n",
    );
    assert!(of_a_bacterium.unwrap().rows.is_empty());
    assert_eq!(rows("\"V1\",\"V2\",\"V3\"\n"), "");
}

#[test]
fn a_first_row_on_an_unknown_record_does_not_move_the_columns() {
    let file = "id,start,end,chrom\n1,0,5,chrUn\n2,3,4,20\n";
    let read = read_bed(&genome(&RECORDS), true, file).unwrap();
    assert_eq!((read.rows.join(" "), read.skipped), ("20|3|4|2".into(), 1));
}

#[test]
fn a_later_chrom_column_that_names_no_record_is_a_further_cell() {
    for mark in ["", "#"] {
        let file = format!("{mark}name,start,end,chrom\n20,30,40,X\n");
        assert_read(&file, "20|30|40|X", "'chrom' names no record");
    }
}

#[test]
fn no_line_is_dropped_as_titles_in_silence_unless_it_is_one() {
    for line in [
        "404: Not Found",
        "Internal Server Error",
        "chromosome not found",
        "chr1\tNA\tNA",
        "chr9\tNA\tNA",
        "chr1\tabc\tdef",
        "chr9\t5\tx",
        "chr9\t5",
        "chr1:5-9",
        "chr9\t1O\t2O",
        "chr9\t\t\tx",
    ] {
        assert_refused(bed(line), &["line 1:"]);
        if !line.starts_with("chromosome") {
            assert_refused(bed(format!("{line}\nchr1\t0\t5\n")), &["line 1:"]);
        }
    }
    assert_read(
        "Sequenz;Anfang;Schluss\n1;3;4\n",
        "1|3|4",
        "line 1: this line is skipped",
    );
    assert_refused(
        bed("chr\tstart\tend\nname\tbp\tbp\n"),
        &["line 2:", "not a number"],
    );
    assert_refused(bed("id,chr,start,end\ng,1,NA,NA\n"), &["line 2:", "'NA'"]);
    assert_refused(bed("\t0\t5\n"), &["line 1:", "no name"]);
}

#[test]
fn a_table_that_shows_that_it_counts_from_one_gets_a_notice() {
    let notices = |file: &str| bed(file).unwrap().notices;
    for (file, sign) in [
        (
            "# peaks\nchr\tstart\tend\tlength\n1\t11\t90\t80\n",
            "line 2: column 4",
        ),
        (
            "#chr\tstart\tend\tname\tsize\n1\t11\t90\ta\t80\n",
            "column 5",
        ),
        (
            "chr,start,end,length\n1,11,90,NA\n1,11,90,80\n1,11,90,\n",
            "column 4",
        ),
        (
            "Gene stable ID\tChromosome/scaffold name\tExon region start (bp)\tExon region end (bp)\ng\t1\t11\t90\n",
            "BioMart",
        ),
        ("chr start end width\n7 chr1 11 90 80\n", "column 5"),
        ("1\t1\t9\ta\t9\n1\t5\t9\tb\t5\n1\t7\t9\tc\t3\n", "column 5"),
        ("GeneID\tChr\tStart\tEnd\tStrand\ng\t1\t11\t90\t+\n", "SAF"),
        (
            "Gene stable ID,Chromosome/scaffold name,Gene start (bp),Gene end (bp)\ng,1,11,90\n",
            "BioMart",
        ),
        (
            "chromosome_name,start_position,end_position\n1,11,90\n",
            "BioMart",
        ),
        ("seqnames,start,end,width\n1,1,4,4\n", "GRanges"),
    ] {
        let notices = notices(file);
        assert!(
            notices.contains(sign) && notices.contains("counts from 1"),
            "{file:?}: {notices}"
        );
    }
    for file in [
        "chr,start,end,length\n1,10,90,80\n",
        "chr,start,end,length\n1,11,90,80\n1,11,90,500\n",
        "seqnames,start,end,width\n1,10,90,80\n",
        "chromosome_name,start_position,end_position\n1,5,9\n1,0,9\n",
        "1\t10\t19\ta\t10\n1\t20\t29\tb\t10\n1\t30\t39\tc\t10\n",
    ] {
        assert_eq!(notices(file), "", "{file:?}");
    }
}
