//! Any bytes as the lines of a GFF file: no panic, rows of four further cells that lie inside their
//! records, and none from after `##FASTA`.

#![no_main]

mod rows;
mod trickle;

use libfuzzer_sys::fuzz_target;
use rows::{Reading, read};

fuzz_target!(|lines: &[u8]| {
    let mut reading = Reading::chosen_by(lines);
    reading.is_stranded = !reading.skips_missing;
    let file = [b"##gff-version 3\n", lines, b"\n"].concat();
    let Some(rows) = read(&file, reading) else {
        return;
    };
    for row in &rows {
        assert!(!row.range.is_empty() && row.extra.len() == 4);
        assert!(!row.is_reverse || !["+", ".", "?"].contains(&row.extra[2].as_str()));
    }
    let with_sequences = [&file[..], b"##FASTA\nchr1\t.\tgene\t1\t9\t.\t+\t.\t.\n"].concat();
    assert_eq!(Some(rows), read(&with_sequences, reading));
});
