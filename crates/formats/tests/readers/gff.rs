//! GFF and GTF files as ranges.

use fastrand::Rng;
use formats::{BedBlock, BedReader, Input, Names};
use quickcheck::{Gen, QuickCheck};
use rayon::prelude::*;

use crate::bed::{RECORDS, bed, rows};
use crate::disguises::disguise;
use crate::support::{assert_refused, genome, read_bed};

const GENE: &str = "chr1\tsrc\tgene\t11\t90\t.\t-\t.\tID=g1\n";
const GENE_ROW: &str = "chr1|10|90|gene|.|-|ID=g1";

/// Random features as a program or a spreadsheet saves them, and what they must read as.
fn features(random: &mut Rng) -> (String, Vec<String>) {
    let (separator, is_sheet) = match random.bool() {
        true => (["\t", ",", ";"][random.usize(..3)], true),
        false => (["\t", " "][random.usize(..2)], false),
    };
    let line = |cells: &[&str]| {
        let quoted = |cell: &&str| match is_sheet && cell.contains([',', ';', '"']) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => (*cell).to_owned(),
        };
        let mut cells: Vec<_> = cells.iter().map(quoted).collect();
        if is_sheet {
            cells.resize(10, String::new());
        }
        cells.join(separator) + "\n"
    };
    let pick = |random: &mut Rng, choices: &[&'static str]| choices[random.usize(..choices.len())];
    let mut file = line(&[pick(
        random,
        &["##gff-version 3.1.26", "#!build 1, of May", ""],
    )]);
    let mut expected = Vec::new();
    for _ in 0..random.usize(1..6) {
        let (name, len) = RECORDS[random.usize(..3)];
        let end = random.usize(1..=len);
        let first = random.usize(1..=end);
        let (score, strand) = (
            pick(random, &[".", "1e-5"]),
            pick(random, &["+", "-", ".", "?"]),
        );
        let attributes = pick(
            random,
            &["ID=a;Parent=b,c;Note=d%3B e", "gene_id \"g\"; n 1;", "."],
        );
        let (from, to, phase) = (
            first.to_string(),
            end.to_string(),
            pick(random, &[".", "2"]),
        );
        file += &line(&[
            name, ".", "CDS", &from, &to, score, strand, phase, attributes,
        ]);
        file += &line(&[pick(random, &["", "###", "track name=a color=255,0,0"])]);
        expected.push(format!(
            "{name}|{}|{end}|CDS|{score}|{strand}|{attributes}",
            first - 1
        ));
    }
    if random.bool() {
        file += &line(&[pick(random, &["##FASTA", ">chr1 whole, circular"])]);
        file += "ACGT\n";
    }
    (file, expected)
}

#[test]
fn every_way_to_save_features_gives_the_same_rows() {
    fn holds(seed: u64) {
        let mut random = Rng::with_seed(seed);
        let (file, expected) = features(&mut random);
        let read = bed(disguise(&file, &mut random)).map(|bed| bed.rows);
        assert_eq!(read, Ok(expected), "{file:?}");
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 3));
    check.tests(200).quickcheck(holds as fn(u64));
}

#[test]
fn titles_and_missing_cells_change_no_position() {
    let titles = "seqid\tsource\ttype\tstart\tend\tscore\tstrand\tphase\tattributes\n";
    assert_eq!(rows(format!("{titles}{GENE}")), GENE_ROW);
    assert_eq!(rows(format!("#{titles}{GENE}")), GENE_ROW);
    assert_eq!(rows("1\ta\texon\t1\t1\t\t+\t0\n"), "1|0|1|exon|.|+|.");
    assert_eq!(rows("##gff-version 3\n"), "");
    let pyranges = "Chromosome,Source,Feature,Start,End,Score,Strand,Frame\n1,a,gene,10,90,.,+,.\n";
    assert_eq!(rows(pyranges), "1|10|90|a|gene|.|+|.");
    assert_eq!(rows("1\t0\t9\t5\t7\t.\t+\t0\n"), "1|0|9|5|7|.|+|0");
}

#[test]
fn escapes_in_a_name_are_undone_unless_a_record_has_them() {
    let text = genome(&[("é,1", 99), ("a%41", 99), ("aA", 99), ("5%", 99)]);
    for (seqid, name) in [
        ("%C3%A9%2c1", "é,1"),
        ("a%41", "a%41"),
        ("5%25", "5%"),
        ("5%", "5%"),
    ] {
        let read = read_bed(&text, false, GENE.replace("chr1", seqid)).unwrap();
        assert_eq!(read.rows, [GENE_ROW.replace("chr1", name)]);
    }
}

#[test]
fn a_bad_feature_is_refused_with_its_line() {
    for (cells, cause) in [
        ("0\t9\t.\t+\t.\t.", "counts from 1"),
        ("9\t8\t.\t-\t.\t.", "the start 9 is after the end 8"),
        ("290\t310\t.\t+\t.\t.", "crosses the origin"),
        ("301\t310\t.\t+\t.\t.", "length is 300"),
        ("1.5\t9\t.\t+\t.\t.", "fractional"),
        (".\t.\t.\t+\t.\t.", "no GFF feature"),
        ("NA\t9\t.\t+\t.\t.", "the start 'NA' is not a number"),
        ("1\t2", "no GFF feature"),
    ] {
        let file = format!("{GENE}chr1\tsrc\tgene\t{cells}\n");
        assert_refused(bed(file), &["line 2:", cause]);
    }
    let elsewhere = GENE.replace("chr1", "chrUn") + GENE;
    assert_refused(bed(&elsewhere), &["line 1:", "'chrUn'"]);
    let read = read_bed(&genome(&RECORDS), true, elsewhere).unwrap();
    assert_eq!((read.rows.len(), read.skipped), (1, 1));
}

#[test]
fn numbers_in_the_first_attributes_make_no_bed_row() {
    for attributes in ["ID=g;color=255,0,0", "Note=a;1;2", "Target=est 1 21"] {
        let (file, row) = (
            GENE.replace("ID=g1", attributes),
            GENE_ROW.replace("ID=g1", attributes),
        );
        assert_eq!(rows(&file), row);
        assert_eq!(rows(file.replace('\t', " ")), row);
    }
}

#[test]
fn a_feature_across_the_origin_can_be_skipped() {
    let skipping = |file: String| read_bed(&genome(&RECORDS), true, file);
    let crossing = GENE.replace("11\t90", "290\t310");
    let read = skipping(format!("{GENE}{crossing}{crossing}{GENE}")).unwrap();
    assert_eq!(read.rows, [GENE_ROW; 2]);
    assert!(
        read.notices
            .contains("line 2: a feature that crosses the origin")
    );
    assert!(read.notices.contains("1 more row"));
    assert_refused(
        skipping(GENE.replace("11\t90", "301\t310")),
        &["length is 300"],
    );
}

#[test]
fn no_block_holds_anything_after_the_features() {
    let text = genome(&RECORDS);
    let names = Names::new(&text);
    let letters = "ACGT".repeat(100_000);
    // The mark falls at the end of the first block, at the start of the next, and further on.
    let in_a_block = (96 << 10) / GENE.len();
    for count in [in_a_block - 1, in_a_block, in_a_block + 1, 3 * in_a_block] {
        let genes = GENE.repeat(count);
        let file = format!("{genes}##FASTA\n>chr1\n{letters}\n##gff-version 3\n{genes}");
        let input = Input::new("-", file.as_bytes());
        let mut reader = BedReader::new(input, &names).unwrap().stranded(true);
        let mut blocks = vec![BedBlock::default()];
        while reader.read_block(blocks.last_mut().unwrap()).unwrap() {
            blocks.push(BedBlock::default());
        }
        let parsed = blocks
            .par_iter_mut()
            .rev()
            .try_for_each(|block| block.parse(&names));
        parsed.unwrap();
        let rows = blocks.iter().flat_map(BedBlock::rows);
        let rows: Vec<_> = rows.map(|row| (row.range(), row.is_reverse())).collect();
        assert!(rows == vec![(10..90, true); count]);
        let expected = format!("line {}: another GFF file", count + 4);
        assert!(reader.notices()[0].message().contains(&expected));
    }
}
