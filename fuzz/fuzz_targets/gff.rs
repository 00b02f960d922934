//! Any bytes as the lines of a GFF file: no panic, rows of four further cells that lie inside their
//! records, and none from after `##FASTA`.

#![no_main]

mod rows;
mod trickle;

use formats::BedReader;
use libfuzzer_sys::fuzz_target;
use rows::{Open, check_with_spaces, read};

const SKIPPING: Open = |input, names| Ok(BedReader::new(input, names)?.skip_missing(true));
const STRANDED: Open = |input, names| Ok(BedReader::new(input, names)?.stranded(true));

fuzz_target!(|lines: &[u8]| {
    let open = if lines.len().is_multiple_of(2) {
        SKIPPING
    } else {
        STRANDED
    };
    let file = [b"##gff-version 3\n", lines, b"\n"].concat();
    let Some(rows) = read(&file, open) else {
        return;
    };
    for row in &rows {
        assert!(!row.range.is_empty() && row.extra.len() == 4);
        assert!(!row.is_reverse || !["+", ".", "?"].contains(&row.extra[2].as_str()));
    }
    check_with_spaces(&file, &rows, open);
    let with_sequences = [&file[..], b"##FASTA\nchr1\t.\tgene\t1\t9\t.\t+\t.\t.\n"].concat();
    assert_eq!(Some(rows), read(&with_sequences, open));
});
