//! Any bytes as a BED file: no panic, rows inside their records, and the same rows however the
//! reads are cut, whichever of the two row parsers takes a line, and whether strands are read.

#![no_main]

mod rows;
mod trickle;

use formats::BedReader;
use libfuzzer_sys::fuzz_target;
use rows::{Open, check_with_spaces, read};

const PLAIN: Open = |input, names| BedReader::new(input, names);
const SKIPPING: Open = |input, names| Ok(BedReader::new(input, names)?.skip_missing(true));
const STRANDED: Open = |input, names| Ok(BedReader::new(input, names)?.stranded(true));

fuzz_target!(|file: &[u8]| {
    let open = if file.len().is_multiple_of(2) {
        SKIPPING
    } else {
        PLAIN
    };
    let Some(rows) = read(file, open) else {
        return;
    };
    check_with_spaces(file, &rows, open);
    if let Some(mut stranded) = read(file, STRANDED) {
        check_with_spaces(file, &stranded, STRANDED);
        stranded.iter_mut().for_each(|row| row.is_reverse = false);
        assert_eq!(rows, stranded);
    }
});
