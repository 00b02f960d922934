//! Regions and names.

use formats::{ErrorKind, Names};

use crate::support::*;

fn region(records: &[(&str, usize)], region: &str) -> Result<String, String> {
    let text = genome(records);
    let names = Names::new(&text);
    let found = names.region(region).map_err(|error| error.to_string())?;
    assert_eq!(found.extra().count(), 0);
    Ok(format!(
        "{} {} {} {:?}",
        found.name(),
        found.start(),
        found.end(),
        found.range()
    ))
}

const TWO: &[(&str, usize)] = &[("chr1", 9), ("2", 5000)];

#[test]
fn regions_count_from_one_and_include_their_end() {
    for (asked, expected) in [
        ("chr1", "chr1 0 9 0..9"),
        (" chr1:9-9\r", "chr1 8 9 8..9"),
        ("2:100", "2 99 5000 109..5010"),
        ("2:100-", "2 99 5000 109..5010"),
        ("2:1,000-2,000", "2 999 2000 1009..2010"),
        ("2:1k–2.5K", "2 999 2500 1009..2510"),
        ("2:1e3-2e+03", "2 999 2000 1009..2010"),
        ("2:-100", "2 0 100 10..110"),
        ("{2}:–1,000", "2 0 1000 10..1010"),
        ("{2}:1-5", "2 0 5 10..15"),
        ("{2}", "2 0 5000 10..5010"),
    ] {
        assert_eq!(region(TWO, asked).unwrap(), expected);
    }
}

#[test]
fn bad_positions_are_named() {
    for (asked, part) in [
        ("chr1:0-5", "count from 1"),
        ("chr1:0", "count from 1"),
        ("chr1:1-10", "length is 9"),
        ("chr1:10", "length is 9"),
        ("chr1:5-4", "after the end"),
        ("chr1:5-4", "Records are linear"),
        ("chr1:5-4", "read forward"),
        ("chr1:-5-7", "negative"),
        ("chr1:-10", "length is 9"),
        ("chr1:-0", "count from 1"),
        ("chr1:-", "not a number"),
        ("chr1:1--5", "negative"),
        ("chr1:1.5-3", "fractional"),
        ("2:1.000-2.000", "thousands"),
        ("2:1,00-2,00", "not a number"),
        ("chr1:1..5", "not a number"),
        ("chr1:", "not a number"),
        ("chr1:1-99999999999999999999999", "too large"),
        ("chr1:1-1e999999999", "too large"),
        ("3-5", "NAME:START-END"),
    ] {
        assert_refused(region(TWO, asked), &[part]);
    }
}

#[test]
fn a_single_record_needs_no_name() {
    assert_eq!(region(&[("20", 30)], "8-14").unwrap(), "20 7 14 7..14");
    assert_eq!(region(&[("8-14", 30)], "8-14").unwrap(), "8-14 0 30 0..30");
    assert_refused(region(&[("20", 30)], "21"), &["no record is named '21'"]);
    assert_refused(region(&[("20", 30)], "-5"), &["no record is named '-5'"]);
}

#[test]
fn colons_need_braces_only_where_two_readings_match() {
    let odd = &[
        ("a:1", 9),
        ("b", 9),
        ("b:2-3", 9),
        ("b:x", 9),
        ("{c}", 9),
        ("chra", 9),
    ];
    for (asked, expected) in [
        ("a:1", "a:1 0 9 0..9"),
        ("a:1:2-3", "a:1 1 3 1..3"),
        ("b:x", "b:x 0 9 30..39"),
        ("{b}:2-3", "b 1 3 11..13"),
        ("{b:2-3}", "b:2-3 0 9 20..29"),
        ("{c}", "{c} 0 9 40..49"),
        ("{c}:2", "{c} 1 9 41..49"),
    ] {
        assert_eq!(region(odd, asked).unwrap(), expected);
    }
    assert_refused(region(odd, "b:2-3"), &["ambiguous", "{b:2-3}", "{b}:2-3"]);
    assert_refused(region(odd, "{d:1}:2"), &["named 'd:1'"]);
}

#[test]
fn chr_is_added_or_dropped_with_a_notice() {
    let text = genome(&[("chr1", 9), ("2", 9), ("MT", 9), ("chrX", 9), ("X", 9)]);
    let names = Names::new(&text);
    assert_eq!(names.region("X").unwrap().range(), 40..49);
    assert_eq!(
        names.region("chrM").unwrap_err().kind(),
        ErrorKind::UnknownName
    );
    assert_eq!(names.alias_notice(), None);
    for (asked, start, record) in [("chr2", 10, "'2'"), ("1", 0, "'chr1'")] {
        let found = names.region(asked).unwrap();
        assert_eq!((found.name(), found.range().start), (asked, start));
        let notice = names.alias_notice().unwrap().to_string();
        assert!(notice.starts_with(&format!("'{asked}' is read as record {record}")));
    }
}

#[test]
fn an_unknown_name_lists_the_closest() {
    let records = [
        "1",
        "2",
        "3",
        "MT",
        "X",
        "NC_001416.1",
        "NC_001416.2",
        "NC_00141",
    ];
    let records = records.map(|name| (name, 9));
    for (asked, closest) in [
        ("chrM:1-5", "MT"),
        ("ChrX", "X"),
        ("NC_001416", "NC_001416.1"),
    ] {
        assert_refused(
            region(&records, asked),
            &[&format!("closest are '{closest}'")],
        );
    }
    assert_refused(region(&records, "a\nb\x1b"), &[r"'a\nb\u{1b}'"]);
}

#[test]
fn a_name_without_its_version_finds_the_one_record_that_has_it() {
    let records = [
        ("NC_1.12", 9),
        ("B2.1", 9),
        ("B2", 5),
        ("7.1", 9),
        ("x.y", 9),
        ("20", 9),
    ];
    assert_eq!(region(&records, "NC_1:2-3").unwrap(), "NC_1 1 3 1..3");
    assert_eq!(region(&records, "B2").unwrap(), "B2 0 5 20..25");
    for asked in ["NC_1.1", "7", "x"] {
        assert_refused(region(&records, asked), &["no record is named"]);
    }
    let text = genome(&records);
    let names = Names::new(&text);
    let notice_after = |name| names.record(name).ok().and(names.alias_notice());
    assert_eq!(notice_after("B2"), None);
    let version = "'NC_1' is read as record 'NC_1.12'";
    assert!(notice_after("NC_1").unwrap().message().starts_with(version));
    let both = notice_after("chr20").unwrap().to_string();
    assert!(both.contains(version) && both.contains("'chr20' is read as record '20'"));
}

#[test]
fn a_shared_name_is_a_duplicate() {
    let records = [("chr1", 9), ("y", 9), ("chr1", 5)];
    for asked in ["chr1", "chr1:1-2", "1"] {
        assert_refused(region(&records, asked), &["duplicate"]);
    }
    assert_eq!(region(&records, "y").unwrap(), "y 0 9 10..19");
    let notice = Names::new(&genome(&records)).duplicate_notice();
    assert!(notice.unwrap().to_string().contains("'chr1'"));
    assert_eq!(Names::new(&genome(TWO)).duplicate_notice(), None);
}
