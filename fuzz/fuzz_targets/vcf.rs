//! Any bytes as a VCF file: no panic, and rows of ID, REF and one ALT whose REF is what the
//! sequence has in their range.

#![no_main]

mod rows;
mod trickle;

use formats::BedReader;
use libfuzzer_sys::fuzz_target;
use rows::{GENOME, Open, check_with_spaces, read};

const PLAIN: Open = |input, _| BedReader::vcf(input);
const SKIPPING: Open = |input, _| Ok(BedReader::vcf(input)?.skip_missing(true));

fuzz_target!(|file: &[u8]| {
    let open = if file.len().is_multiple_of(2) {
        SKIPPING
    } else {
        PLAIN
    };
    let Some(rows) = read(file, open) else {
        return;
    };
    for row in &rows {
        let [_, reference, alternate] = &row.extra[..] else {
            panic!("{row:?}");
        };
        assert!(!alternate.is_empty() && alternate.bytes().all(|byte| byte.is_ascii_alphabetic()));
        assert_eq!(reference.len(), row.range.len());
        let reference = reference.to_ascii_uppercase().replace('U', "T");
        for (position, letter) in row.range.clone().zip(reference.chars()) {
            let found = GENOME.get(position);
            assert!(letter == 'N' || found.is_none_or(|found| found == u32::from(letter)));
        }
    }
    check_with_spaces(file, &rows, open);
});
