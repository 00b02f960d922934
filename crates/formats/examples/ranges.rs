//! Reads a sequence file and, if one is given, a BED file, and says what they hold.
//!
//! `cargo run --release -p isaw-formats --example ranges -- genome.fa.gz peaks.bed`

use std::process::ExitCode;
use std::time::Instant;

use formats::{AlphabetChoice, BedBlock, BedReader, Error, Input, Names, SequenceReader};

fn main() -> ExitCode {
    let mut paths = std::env::args().skip(1);
    let sequence = paths.next().unwrap_or("-".into());
    match describe(&sequence, paths.next().as_deref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn describe(sequence: &str, bed: Option<&str>) -> Result<(), Error> {
    let clock = Instant::now();
    let mut reader = SequenceReader::new(AlphabetChoice::Auto);
    reader.read(Input::open(sequence)?)?;
    let (text, notices) = reader.finish()?;
    notices.iter().for_each(|notice| eprintln!("{notice}"));
    let (kind, records, time) = (
        text.alphabet().kind(),
        text.records().len(),
        clock.elapsed(),
    );
    println!(
        "{kind:?}: {records} records, {} positions, read in {time:.1?}",
        text.len()
    );

    let Some(bed) = bed else { return Ok(()) };
    let clock = Instant::now();
    let names = Names::new(&text);
    let mut reader = BedReader::new(Input::open(bed)?, &names)?.skip_missing(true);
    let mut block = BedBlock::default();
    let (mut rows, mut skipped) = (0, 0);
    while reader.read_block(&mut block)? {
        block.parse(&names)?;
        rows += block.ranges().len();
        skipped += block.skipped();
    }
    println!(
        "{rows} rows, and {skipped} on other records, read in {:.1?}",
        clock.elapsed()
    );
    Ok(())
}
