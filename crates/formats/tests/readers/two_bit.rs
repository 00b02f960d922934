//! 2bit files.

use std::ops::Range;

use fastrand::Rng;
use formats::{AlphabetChoice, SequenceReader};
use quickcheck::{Gen, QuickCheck};

use crate::disguises::COMPRESSIONS;
use crate::support::*;

struct Record {
    name: String,
    bases: String,
    unknown: Vec<Range<usize>>,
    masked: Vec<Range<usize>>,
}

impl Record {
    fn random(name: String, random: &mut Rng) -> Self {
        let most = [0, 9, 99, 150_000][random.usize(..4)];
        let len = random.usize(..=most);
        let mut blocks = || {
            let count = random.usize(..4);
            let block = |_| {
                let start = random.usize(..=len);
                start..start + random.usize(..=len - start) / 2
            };
            (0..count).map(block).collect()
        };
        Self {
            name,
            bases: random_letters("ACGT", len),
            unknown: blocks(),
            masked: blocks(),
        }
    }

    fn expected(&self, is_masked: bool) -> String {
        let has = |blocks: &[Range<usize>], at| blocks.iter().any(|block| block.contains(&at));
        let is_break = |at| has(&self.unknown, at) || is_masked && has(&self.masked, at);
        let letters = self
            .bases
            .char_indices()
            .map(|(at, base)| if is_break(at) { '_' } else { base });
        format!("{}={}", self.name, letters.collect::<String>())
    }
}

fn two_bit(records: &[Record], version: usize, is_big_endian: bool) -> Vec<u8> {
    let field = |value: usize, len: usize| {
        let mut bytes = (value as u64).to_le_bytes()[..len].to_vec();
        if is_big_endian {
            bytes.reverse();
        }
        bytes
    };
    let header = [0x1a41_2743, version, records.len(), 0];
    let (mut file, mut data) = (header.map(|value| field(value, 4)).concat(), Vec::new());
    let offset_len = 4 << version.min(1);
    let index_len: usize = records
        .iter()
        .map(|record| 1 + record.name.len() + offset_len)
        .sum();
    for record in records {
        file.push(record.name.len() as u8);
        file.extend(record.name.bytes());
        file.extend(field(16 + index_len + data.len(), offset_len));
        let mut numbers = vec![record.bases.len()];
        for blocks in [&record.unknown, &record.masked] {
            numbers.push(blocks.len());
            numbers.extend(blocks.iter().map(|block| block.start));
            numbers.extend(blocks.iter().map(Range::len));
        }
        data.extend(
            numbers
                .into_iter()
                .chain([0])
                .flat_map(|value| field(value, 4)),
        );
        for bases in record.bases.as_bytes().chunks(4) {
            let codes = bases
                .iter()
                .map(|&base| "TCAG".find(char::from(base)).unwrap() as u8);
            data.push(
                codes
                    .zip([6, 4, 2, 0])
                    .map(|(code, shift)| code << shift)
                    .sum(),
            );
        }
    }
    [file, data].concat()
}

/// The index's offset is at byte 18, and the record at 22.
fn small(version: usize) -> Vec<u8> {
    let (name, bases) = ("a".into(), "GATTACA".into());
    two_bit(
        &[Record {
            name,
            bases,
            unknown: vec![1..2, 5..6],
            masked: Vec::new(),
        }],
        version,
        false,
    )
}

#[test]
fn records_are_read_in_every_form_of_the_format() {
    fn holds(seed: u64) -> bool {
        let mut random = Rng::with_seed(seed);
        let records: Vec<_> = (0..random.usize(1..4))
            .map(|number| Record::random(format!("chr{}", 9 - number), &mut random))
            .collect();
        let mut file = two_bit(&records, random.usize(..2), random.bool());
        if random.bool() {
            file = COMPRESSIONS[random.usize(..5)](&file);
        }
        let is_masked = random.bool();
        let reader = || SequenceReader::new(AlphabetChoice::Auto).mask_lower(is_masked);
        let expected: Vec<_> = records
            .iter()
            .map(|record| record.expected(is_masked))
            .collect();
        read_with(reader, file).unwrap().records == expected.join(" ")
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    check.tests(40).quickcheck(holds as fn(u64) -> bool);
}

#[test]
fn every_cut_is_refused() {
    let file = small(0);
    assert_eq!(records(&file), "a=G_TTA_A");
    assert_eq!(records([&file[..], b"\n"].concat()), "a=G_TTA_A");
    assert!(file.ends_with(&[0b11_10_00_00, 0b10_01_10_00]));
    for len in 4..file.len() {
        assert_refused(read(&file[..len]), &["2bit", "truncated"]);
    }
}

#[test]
fn no_count_or_offset_is_trusted() {
    for (at, value, fault) in [
        (8, 0, "empty"),
        (8, u32::MAX, "2bit"),
        (18, 3, "inside the index"),
        (18, u32::MAX, "truncated"),
        (22, u32::MAX, "truncated"),
        (26, u32::MAX, "truncated"),
        (30, u32::MAX, "past its end"),
        (38, 7, "past its end"),
    ] {
        let mut file = small(0);
        file[at..at + 4].copy_from_slice(&value.to_le_bytes());
        assert_refused(read(file), &[fault]);
    }
    assert_refused(read(small(2)), &["version 2"]);
    assert_refused(read(small(0).repeat(2)), &["other bytes follow"]);
}
