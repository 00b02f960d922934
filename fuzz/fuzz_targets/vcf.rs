//! Any bytes as a VCF file: no panic, and rows of ID, REF and one ALT whose REF is what the
//! sequence has in their range.

#![no_main]

mod rows;
mod trickle;

use libfuzzer_sys::fuzz_target;
use rows::{GENOME, Reading, read};

fuzz_target!(|file: &[u8]| {
    let mut reading = Reading::chosen_by(file);
    reading.is_vcf = true;
    let Some(rows) = read(file, reading) else {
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
});
