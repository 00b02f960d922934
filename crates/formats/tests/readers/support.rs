//! Ways to read an input, and to put the result in words that a test can compare.

use std::io::{self, Read};

use formats::{AlphabetChoice, BedBlock, BedReader, Error, Input, Names, SequenceReader};
use isaw::{Alphabet, AlphabetKind, Text, TextBuilder};

/// Gives 1 to 7 bytes a call, and is interrupted now and then, as a slow pipe is.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.1.u8(..) == 0 {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = self.1.usize(1..=7).min(out.len());
        self.0.read(&mut out[..len])
    }
}

/// Reads `bytes` whole and trickled, and checks that both give the same.
pub(crate) fn both_ways<T: PartialEq + std::fmt::Debug>(
    path: &str,
    bytes: &[u8],
    read: impl Fn(Input<'_>) -> Result<T, Error>,
) -> Result<T, String> {
    let trickle = Trickle(bytes, fastrand::Rng::with_seed(bytes.len() as u64));
    let whole = read(Input::new(path, bytes)).map_err(|error| error.to_string());
    let trickled = read(Input::new(path, trickle)).map_err(|error| error.to_string());
    assert!(whole == trickled, "{whole:?} but, trickled, {trickled:?}");
    if let Err(message) = &whole {
        assert!(message.starts_with(path), "{message}");
        assert!(message.lines().count() <= 2, "{message}");
        let flags = ["--alphabet", "--letters", "--skip-missing"];
        assert!(
            !flags.iter().any(|flag| message.contains(flag)),
            "{message}"
        );
    }
    whole
}

#[derive(Debug, PartialEq)]
pub(crate) struct Sequences {
    pub(crate) kind: AlphabetKind,
    /// `name=LETTERS` for each record, with `_` for a break.
    pub(crate) records: String,
    pub(crate) notices: String,
}

pub(crate) fn finish(reader: SequenceReader) -> Result<Sequences, Error> {
    let (text, notices) = reader.finish()?;
    let letter = |at| text.get(at).and_then(char::from_u32).unwrap_or('_');
    let records = text.records().map(|record| {
        let letters: String = record.range().map(letter).collect();
        format!("{}={letters}", record.name())
    });
    Ok(Sequences {
        kind: text.alphabet().kind(),
        records: records.collect::<Vec<_>>().join(" "),
        notices: notices.iter().map(|notice| format!("{notice}\n")).collect(),
    })
}

pub(crate) fn symbols(text: &Text) -> impl Iterator<Item = Option<u32>> {
    (0..text.len()).map(|at| text.get(at))
}

pub(crate) fn read_with(
    reader: impl Fn() -> SequenceReader,
    bytes: impl AsRef<[u8]>,
) -> Result<Sequences, String> {
    both_ways("dir/in.fa.gz", bytes.as_ref(), |input| {
        let mut reader = reader();
        reader.read(input)?;
        finish(reader)
    })
}

pub(crate) fn read_as(
    choice: AlphabetChoice,
    bytes: impl AsRef<[u8]>,
) -> Result<Sequences, String> {
    read_with(|| SequenceReader::new(choice), bytes)
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<Sequences, String> {
    read_as(AlphabetChoice::Auto, bytes)
}

/// The records of an input that must be read without a notice.
#[track_caller]
pub(crate) fn records(bytes: impl AsRef<[u8]>) -> String {
    let sequences = read(bytes).unwrap();
    assert_eq!(sequences.notices, "");
    sequences.records
}

/// The record of an input that must be taken for text, with no notice but of that.
#[track_caller]
pub(crate) fn text_record(bytes: impl AsRef<[u8]>) -> String {
    let Sequences {
        records, notices, ..
    } = read(bytes).unwrap();
    assert!(notices.contains("read as text") && notices.lines().count() == 2);
    records
}

#[track_caller]
pub(crate) fn assert_refused<T: std::fmt::Debug>(result: Result<T, String>, parts: &[&str]) {
    let message = result.unwrap_err();
    for part in parts {
        assert!(message.contains(part), "{message:?} lacks {part:?}");
    }
}

pub(crate) fn random_letters(letters: &str, len: usize) -> String {
    let mut random = fastrand::Rng::with_seed(len as u64);
    let letter = |_| char::from(letters.as_bytes()[random.usize(..letters.len())]);
    (0..len).map(letter).collect()
}

/// A text of records with these names and lengths.
pub(crate) fn genome(records: &[(&str, usize)]) -> Text {
    let mut builder = TextBuilder::new(Alphabet::dna());
    for &(name, len) in records {
        builder.start_record(name).unwrap();
        builder.push_breaks(len).unwrap();
    }
    builder.build()
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Bed {
    /// `name|start|end|further|cells` for each row.
    pub(crate) rows: Vec<String>,
    pub(crate) skipped: usize,
    pub(crate) notices: String,
}

pub(crate) fn read_bed(text: &Text, skip: bool, bytes: impl AsRef<[u8]>) -> Result<Bed, String> {
    both_ways("in.bed", bytes.as_ref(), |input| {
        let names = Names::new(text);
        let mut reader = BedReader::new(input, &names)?.skip_missing(skip);
        let (mut block, mut bed) = (BedBlock::default(), Bed::default());
        while reader.read_block(&mut block)? {
            block.parse(&names)?;
            bed.skipped += block.skipped();
            for (row, range) in block.rows().zip(block.ranges()) {
                let record = names.region(&format!("{{{}}}", row.name()))?.range().start;
                assert_eq!(*range, record + row.start()..record + row.end());
                let extra: String = row.extra().map(|cell| format!("|{cell}")).collect();
                let (name, start, end) = (row.name(), row.start(), row.end());
                bed.rows.push(format!("{name}|{start}|{end}{extra}"));
            }
        }
        let notices = reader.notices().into_iter().chain(names.alias_notice());
        bed.notices = notices.map(|notice| format!("{notice}\n")).collect();
        Ok(bed)
    })
}
