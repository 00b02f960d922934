//! What the targets for files of ranges share.

use std::ops::Range;
use std::sync::LazyLock;

use formats::{BedBlock, BedReader, Error, Input, Names};
use isaw::{Alphabet, Text, TextBuilder};

use crate::trickle::{Trickle, check_message};

/// Its first record is `ACGTN` over and over, and the others are breaks.
pub static GENOME: LazyLock<Text> = LazyLock::new(|| {
    let mut builder = TextBuilder::new(Alphabet::dna());
    builder.start_record("chr1").unwrap();
    builder.push_bytes(&b"ACGTN".repeat(60)).unwrap();
    for (name, len) in [("2", 100_000), ("é", 0), ("a,b", 50), ("x", 9), ("x", 5)] {
        builder.start_record(name).unwrap();
        builder.push_breaks(len).unwrap();
    }
    builder.build()
});

#[derive(Debug, PartialEq)]
pub struct Row {
    pub name: String,
    pub range: Range<usize>,
    pub extra: Vec<String>,
    pub is_reverse: bool,
}

/// How a file is read.
#[derive(Clone, Copy)]
pub struct Reading {
    pub is_vcf: bool,
    pub is_stranded: bool,
    pub skips_missing: bool,
}

impl Reading {
    /// As ranges without strands. The fuzzer's `data` decides whether unknown records are skipped.
    pub fn chosen_by(data: &[u8]) -> Self {
        Self {
            is_vcf: false,
            is_stranded: false,
            skips_missing: data.len().is_multiple_of(2),
        }
    }
}

/// The rows of a file, or `None` if it is refused. They lie inside their records, and are the same
/// however the reads are cut, and whether or not a line takes the short cut for plain rows.
pub fn read(file: &[u8], reading: Reading) -> Option<Vec<Row>> {
    let rows = |input: Input<'_>| read_input(input, reading).inspect_err(check_message).ok();
    let whole = rows(Input::new("in", file));
    assert_eq!(whole, rows(Input::new("in", Trickle(file))));
    let whole = whole?;
    let is_plain = |byte: &u8| matches!(byte, b'\t' | b'\n' | b' '..=b'~');
    if file.iter().all(is_plain) {
        // A space at a line's end means nothing, but keeps the line from the short cut.
        let spaced = String::from_utf8_lossy(file).replace('\n', " \n");
        if let Some(spaced) = rows(Input::new("in", spaced.as_bytes())) {
            assert_eq!(whole, spaced);
        }
    }
    Some(whole)
}

fn read_input(input: Input<'_>, reading: Reading) -> Result<Vec<Row>, Error> {
    let names = Names::new(&GENOME);
    let reader = match reading.is_vcf {
        true => BedReader::vcf(input)?,
        false => BedReader::new(input, &names)?,
    };
    let mut reader = (reader.stranded(reading.is_stranded)).skip_missing(reading.skips_missing);
    let (mut block, mut rows) = (BedBlock::default(), Vec::new());
    while reader.read_block(&mut block)? {
        block.parse(&names)?;
        for (row, range) in block.rows().zip(block.ranges()) {
            let record = names.record(row.name()).unwrap();
            assert_eq!(*range, record.start + row.start()..record.start + row.end());
            assert!(range.end <= record.end);
            rows.push(Row {
                name: row.name().to_owned(),
                range: range.clone(),
                extra: row.extra().map(str::to_owned).collect(),
                is_reverse: row.is_reverse(),
            });
        }
    }
    Ok(rows)
}
