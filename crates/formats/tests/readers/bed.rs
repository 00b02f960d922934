//! BED files, and the tables that stand for them.

use fastrand::Rng;
use formats::{BedBlock, BedReader, Input, Names, limits};
use quickcheck::{Gen, QuickCheck};
use rayon::prelude::*;

use crate::disguises::disguise;
use crate::support::*;

pub(crate) const RECORDS: [(&str, usize); 5] = [
    ("chr1", 300),
    ("20", 2_000_000),
    ("1", 300),
    ("track", 300),
    ("é,1", 300),
];

pub(crate) fn bed(file: impl AsRef<[u8]>) -> Result<Bed, String> {
    read_bed(&genome(&RECORDS), false, file)
}

#[track_caller]
pub(crate) fn rows(file: impl AsRef<[u8]>) -> String {
    bed(file).unwrap().rows.join(" ")
}

/// Random rows in a random dialect, and what they must read as.
fn untidy_rows(random: &mut Rng) -> (String, Vec<String>) {
    let separator = ["\t", ",", ";", " ", "  ", ", ", " \t"][random.usize(..7)];
    let (has_titles, further, quotes) = (random.bool(), random.usize(..3), random.u8(..3));
    let has_tabs = separator.contains('\t');
    let has_row_names = has_titles && random.bool();
    let write = |cells: &[String], random: &mut Rng| {
        let cells = cells.iter().map(|cell| {
            let must = cell.is_empty() || cell.contains([',', ';', ' ', '\t', '"']);
            match must || random.u8(..2) < quotes {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.clone(),
            }
        });
        let cells = cells.collect::<Vec<_>>().join(separator);
        let before = [
            "",
            "",
            "",
            "\n",
            "#a\tb\n",
            "track name=\"a b\" color=255,0,0\n",
            "browser position chr1:1,000-2,000\n",
            ",,\n",
        ];
        let after = ["", "", " ", if has_tabs { "" } else { separator }];
        [
            before[random.usize(..8)],
            &cells,
            after[random.usize(..4)],
            "\n",
        ]
        .concat()
    };
    let (mut file, mut expected) = (String::new(), Vec::new());
    if has_titles {
        let titles =
            ["", "Chromosome", "Start (bp)", "End (bp)", "name", "score"].map(String::from);
        file += &write(&titles[usize::from(!has_row_names)..4 + further], random);
    }
    for number in 1..random.usize(1..8) {
        let (name, len) = RECORDS[random.usize(..5)];
        let end = random.usize(..=len);
        let start = random.usize(..=end);
        let mut cells = vec![number.to_string(), name.to_owned()];
        for position in [start, end] {
            let spellings = [
                format!("{position}.0"),
                format!("{position:e}"),
                position.to_string(),
            ];
            cells.push(spellings[random.usize(..6).min(2)].clone());
        }
        let odd = if has_tabs { "x 1 2" } else { "x\t1\t2" };
        let extra = ["+", "7", "a b", "x,1,2", "x;1;2", odd, "5\" end", "ü"];
        cells.extend((0..further).map(|_| extra[random.usize(..8)].to_owned()));
        file += &write(&cells[usize::from(!has_row_names)..], random);
        let extra: String = cells[4..].iter().map(|cell| format!("|{cell}")).collect();
        expected.push(format!("{name}|{start}|{end}{extra}"));
    }
    (file, expected)
}

#[test]
fn no_mix_of_dialects_changes_the_rows() {
    fn holds(seed: u64) {
        let mut random = Rng::with_seed(seed);
        let (file, expected) = untidy_rows(&mut random);
        let rows = bed(disguise(&file, &mut random)).map(|bed| bed.rows);
        assert_eq!(rows, Ok(expected), "{file:?}");
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 2));
    check.tests(600).quickcheck(holds as fn(u64));
}

#[test]
fn each_row_may_have_its_own_separator() {
    let file = "chr1\t0\t5\nchr1 1\t6 a,7,8\nchr1,2,7,b 1 2\nchr1;3;8\n";
    assert_eq!(
        rows(file),
        "chr1|0|5 chr1|1|6|a,7,8 chr1|2|7|b 1 2 chr1|3|8"
    );
}

#[test]
fn further_cells_keep_their_places_and_their_text() {
    assert_eq!(rows("1\t0\t5\t\t+\n1\t0\t5\tx\t\t\n"), "1|0|5||+ 1|0|5|x||");
    assert_eq!(
        rows("1\t0\t5\tid \"g\"; n 2\t\"open\n"),
        "1|0|5|id \"g\"; n 2|\"open"
    );
    assert_eq!(rows(r#"1 0 5 "a \"b\" c" "d\""#), r#"1|0|5|a "b" c|d\"#);
    assert_refused(bed("1,0,5,\"two\nlines\"\n"), &["line 1", "quoted cell"]);
    let latin1 = bed(b"1\t0\t5\n\xe9,1\t0\t5\tcaf\xe9\n").unwrap();
    assert_eq!(latin1.rows[1], "é,1|0|5|café");
    assert!(latin1.notices.contains("line 2") && latin1.notices.contains("Latin-1"));
}

#[test]
fn between_tabs_every_cell_is_kept_and_no_quote_joins_two() {
    assert_eq!(rows("1\t0\t5\t\"a\t0\t+\tb\"\n"), "1|0|5|\"a|0|+|b\"");
    assert_eq!(rows("1\t0\t5\t\"a,b\"\t\n"), "1|0|5|a,b|");
    assert_eq!(rows("1 0 5\n1\t0\t5\ta b\n"), "1|0|5 1|0|5|a b");
}

#[test]
fn a_column_that_is_filled_late_shifts_no_row() {
    for separator in ["\t", ",", ";"] {
        for (titles, count) in [("", 2000), ("", 9000), ("chr|start|end|id|note\n", 9000)] {
            let expected = "chr1|0|5|x|\n".repeat(count) + "chr1|0|5|x|note";
            let file = format!("{titles}{expected}").replace('|', separator);
            assert!(rows(file) == expected.replace('\n', " "));
        }
    }
    assert_eq!(rows("1;0;5;;;\n1;0;5;x;;\n"), "1|0|5| 1|0|5|x");
}

#[test]
fn unused_last_columns_are_dropped_from_a_file_of_any_length() {
    for titles in ["", "chr,start,end,,\n", "#chr,start,end,,\n"] {
        for count in [2, 9000] {
            let padded = titles.to_owned() + &"chr1,0,5,,\n".repeat(count);
            assert!(bed(&padded).unwrap().rows == vec!["chr1|0|5"; count]);
            let late = bed(padded + "chr1,0,5,x,").unwrap().rows;
            assert!(late[..count] == vec!["chr1|0|5|"; count] && late[count..] == ["chr1|0|5|x"]);
        }
    }
}

#[test]
fn a_cell_is_kept_even_if_its_column_is_empty_as_far_as_the_reader_looks() {
    let comment = format!("#{}\n", "x".repeat(limits::LINE_LEN / 256));
    let file = "1,0,5,,\n".repeat(3) + &comment.repeat(256) + "1,0,5,x,\n";
    assert_eq!(rows(file), "1|0|5 1|0|5 1|0|5 1|0|5|x");
}

#[test]
fn a_row_whose_label_makes_it_a_comment_gets_a_notice() {
    let told = |line: &str| {
        let read = bed(format!("id,chr,start,end\na,1,0,5\n{line}\n{line}\n")).unwrap();
        assert_eq!(read.rows, ["1|0|5|a"]);
        read.notices.contains("line 3: rows that start with '#'")
    };
    assert!(told("#2,1,0,6") && told("\"#2\",\"1\",0,6"));
    assert!(!told("# a, b, c, d") && !told("#id,chr,start,end") && !told("#2,chrUn,0,6"));
    assert_eq!(bed("1,0,5\n#1,0,6\n").unwrap().notices, "");
}

#[test]
fn instructions_to_a_browser_are_skipped_wherever_they_stand() {
    for line in [
        "track name=peaks color=255,0,0",
        "\"track name=\"\"a\"\" color=0,60,120\",,",
        "track\tname=x\tcolorByStrand=\"255,0,0 0,0,255\"",
        "browser position chr1:1,000-2,000",
        "track",
    ] {
        assert_eq!(
            rows(format!("{line}\n1\t0\t5\n{line}\n1,0,6\n")),
            "1|0|5 1|0|6"
        );
        let titled = format!("{line}\nid,chr,start,end\n{line}\na,1,0,5\ntrack 2,1,0,6\n");
        assert_eq!(rows(titled), "1|0|5|a 1|0|6|track 2");
    }
    assert_eq!(rows("track,0,5\n\"track\" 1 5\n"), "track|0|5 track|1|5");
}

#[test]
fn whole_numbers_are_read_exactly_in_any_spelling() {
    for number in [
        "1.5e+06",
        "1.50E+06",
        "15000000e-1",
        "1500000.00",
        "+1500000",
        "01500000",
        "1,500,000",
        "1.500.000",
        "1'500'000",
    ] {
        assert_eq!(rows(format!("20\t0\t{number}\n")), "20|0|1500000");
    }
    assert_eq!(rows("20;100,0;1,5e+06\n"), "20|100|1500000");
    for (row, part) in [
        ("20\t-5\t9", "negative"),
        ("20\t0\t9.5", "fractional"),
        ("20\t0\t1e-1", "fractional"),
        ("20\t0\t1000000.00000000000000001", "fractional"),
        ("20\t0\t2.000", "thousands"),
        ("20;0;2,000", "thousands"),
        ("20\t0\t2 000", "not a number"),
        ("20\t0\t2k", "not a number"),
        ("20\t0\t18446744073709551616", "too large"),
        ("20\t9\t8", "after the end"),
        ("chr1\t0\t301", "length is 300"),
    ] {
        let file = format!("20\t0\t5\n\n{row}\n20\t0\t5\n20\t0\t5\n20\t0\t5\n");
        assert_refused(bed(file), &["in.bed, line 3:", part]);
    }
}

#[test]
fn rows_that_a_crash_or_a_formula_destroyed_are_not_passed_over() {
    assert_refused(bed("1,0,5,a\n1,0,5,b\0\0\0c\n"), &["line 2:", "binary"]);
    assert_refused(bed("1,0,5\n#N/A,0,5\n"), &["line 2:", "'#N/A'"]);
    assert_refused(
        bed("#REF!,#REF!,#REF!\n1,0,5\n"),
        &["line 1:", "not a number"],
    );
}

#[test]
fn unknown_names_are_refused_or_counted() {
    let file = "chrUn\t0\t5\nchr20\t1\t2\nchrUn,0,5\nchrM\t0\t5\n";
    assert_refused(bed(file), &["line 1", "'chrUn'", "unknown records skipped"]);
    let read = read_bed(&genome(&RECORDS), true, file).unwrap();
    assert_eq!((read.rows.join(" "), read.skipped), ("chr20|1|2".into(), 3));
    assert!(read.notices.contains("'chr20' is read as record '20'"));
    let twins = genome(&[("x", 9), ("x", 9)]);
    assert_refused(read_bed(&twins, true, "x\t0\t5\n"), &["duplicate"]);
}

#[test]
fn other_formats_are_named() {
    let intervals = "@SQ\tSN:chr1\tLN:300\n".repeat(5000) + "chr1\t1\t9\t+\tbait\n";
    for (name, file) in [
        ("GFF", "1\t0\t5\nchr9\tsrc\tgene\t1\t9\t.\t+\t.\tID=g\n"),
        ("Picard interval list", &intervals),
        ("SAM", "@HD\tVN:1.6\nr\t0\tchr1\t1\t9\t1M\t*\t0\t0\tA\t*\n"),
        ("VCF", "##fileformat=VCFv4.2\nchr1\t5\t9\tA\tG\t.\t.\t.\n"),
        ("VCF", "chr1\t5\trs9\tA\tG\t50\tPASS\t.\n"),
        ("FASTA", ">chr1\nACGT\n"),
        ("Excel", "PK\x03\x04"),
    ] {
        assert_refused(bed(file), &[name, "not BED"]);
    }
    assert_eq!(rows(""), "");
}

#[test]
fn blocks_parse_in_any_order_with_the_files_line_numbers() {
    let row = |n: usize| format!("20\t{n}\t{}\tpeak {n}\r\n#\r\n", 2 * n);
    let file: String = (0..30_000).map(row).chain(["20\t2\t1".into()]).collect();
    let text = genome(&RECORDS);
    let names = Names::new(&text);
    let mut reader = BedReader::new(Input::new("-", file.as_bytes()), &names).unwrap();
    let mut blocks = vec![BedBlock::default()];
    while reader.read_block(blocks.last_mut().unwrap()).unwrap() {
        blocks.push(BedBlock::default());
    }
    assert!(blocks.len() > 5);
    let errors = blocks
        .par_iter_mut()
        .rev()
        .filter_map(|block| block.parse(&names).err());
    assert_eq!(
        errors.map(|error| error.line()).collect::<Vec<_>>(),
        [Some(60_001)]
    );
    let rows = blocks.iter().flat_map(BedBlock::rows);
    let rows = rows.map(|row| (row.start(), row.end(), row.extra().collect::<String>()));
    assert!(rows.eq((0..30_000).map(|n| (n, 2 * n, format!("peak {n}")))));
}

#[test]
fn a_line_may_be_longer_than_a_block_up_to_the_limit() {
    let cell = "x".repeat(300_000);
    assert!(rows(format!("1\t0\t5\t{cell}\n1\t1\t2")) == format!("1|0|5|{cell} 1|1|2"));
    let text = genome(&RECORDS);
    let names = Names::new(&text);
    for start in ["", "1\t0\t5\n1\t0\t5\n1\t0\t5\n"] {
        let endless = std::io::Read::chain(start.as_bytes(), std::io::repeat(b'x'));
        let result = BedReader::new(Input::new("-", endless), &names).and_then(|mut reader| {
            while reader.read_block(&mut BedBlock::default())? {}
            Ok(())
        });
        assert_refused(
            result.map_err(|e| e.to_string()),
            &[&limits::LINE_LEN.to_string()],
        );
    }
}

#[test]
fn the_row_iterator_gives_the_rows_before_an_error_and_then_ends() {
    let text = genome(&[("a", 5), ("b", 50_000)]);
    let names = Names::new(&text);
    // Several blocks, of which one has only skipped rows.
    let rows: String = (0..20_000)
        .map(|i| format!("b\t{i}\t{}\tx{i}\n", i + 2))
        .collect();
    let file = format!(
        "{rows}{}a\t0\t5\na\t0\t6\na\t0\t1\n",
        "c\t0\t1\n".repeat(40_000)
    );
    let input = Input::new("in.bed", file.as_bytes());
    let mut reader = BedReader::new(input, &names).unwrap().skip_missing(true);
    let mut rows = reader.rows(&names);
    for i in 0..20_000 {
        let row = rows.next().unwrap().unwrap();
        assert_eq!((row.name(), row.start(), row.end()), ("b", i, i + 2));
        assert_eq!(row.range(), 6 + i..8 + i);
        assert!(row.extra().eq([format!("x{i}")]));
    }
    assert_eq!(rows.next().unwrap().unwrap().range(), 0..5);
    assert_eq!(rows.next().unwrap().unwrap_err().line(), Some(60_002));
    assert!(rows.next().is_none() && rows.next().is_none());
    assert_eq!(rows.skipped(), 40_000);
}
