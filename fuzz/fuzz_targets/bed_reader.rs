//! Any bytes as a BED file: no panic, rows inside their records, and the same rows however the
//! reads are cut and whichever of the two row parsers takes a line.

#![no_main]

mod trickle;

use std::sync::LazyLock;

use formats::{BedBlock, BedReader, Error, Input, Names};
use isaw::{Alphabet, Text, TextBuilder};
use libfuzzer_sys::fuzz_target;
use trickle::{Trickle, check_message};

static GENOME: LazyLock<Text> = LazyLock::new(|| {
    let mut builder = TextBuilder::new(Alphabet::dna());
    for (name, len) in [("chr1", 300), ("2", 100_000), ("é", 0), ("x", 9), ("x", 5)] {
        builder.start_record(name).unwrap();
        builder.push_breaks(len).unwrap();
    }
    builder.build()
});

fn read(input: Input<'_>, skip_missing: bool) -> Result<Vec<String>, Error> {
    let names = Names::new(&GENOME);
    let mut reader = BedReader::new(input, &names)?.skip_missing(skip_missing);
    let (mut block, mut rows) = (BedBlock::default(), Vec::new());
    while reader.read_block(&mut block)? {
        block.parse(&names)?;
        for (row, range) in block.rows().zip(block.ranges()) {
            let record = names.region(row.name()).unwrap().range();
            assert_eq!(*range, record.start + row.start()..record.start + row.end());
            assert!(range.end <= record.end);
            let extra: Vec<_> = row.extra().collect();
            rows.push(format!("{} {range:?} {extra:?}", row.name()));
        }
    }
    Ok(rows)
}

fuzz_target!(|file: &[u8]| {
    let skip_missing = file.len().is_multiple_of(2);
    let rows = |input: Input<'_>| read(input, skip_missing).inspect_err(check_message).ok();
    let whole = rows(Input::new("in", file));
    assert_eq!(whole, rows(Input::new("in", Trickle(file))));

    // A space at a line's end means nothing, but keeps the line from the parser for plain rows.
    if file
        .iter()
        .all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~'))
    {
        let text = String::from_utf8_lossy(file);
        let spaced = text.replace('\n', " \n");
        if let (Some(whole), Some(spaced)) = (whole, rows(Input::new("in", spaced.as_bytes()))) {
            assert_eq!(whole, spaced);
        }
    }
});
