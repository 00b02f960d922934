//! Any bytes as a BED file: no panic, rows inside their records, and the same rows however the
//! reads are cut, whichever of the two row parsers takes a line, and whether strands are read.

#![no_main]

mod rows;
mod trickle;

use libfuzzer_sys::fuzz_target;
use rows::{Reading, read};

fuzz_target!(|file: &[u8]| {
    let mut reading = Reading::chosen_by(file);
    let Some(rows) = read(file, reading) else {
        return;
    };
    reading.is_stranded = true;
    if let Some(mut stranded) = read(file, reading) {
        stranded.iter_mut().for_each(|row| row.is_reverse = false);
        assert_eq!(rows, stranded);
    }
});
