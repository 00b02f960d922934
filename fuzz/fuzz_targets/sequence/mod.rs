//! What the targets for sequence files check: no panic, and the same result however the reads are cut.

use formats::{AlphabetChoice, Error, ErrorKind, Input, SequenceReader};

use crate::trickle::{Trickle, check_message};

fn reader(mode: u8) -> Result<SequenceReader, Error> {
    let reader = match mode % 8 {
        0 => SequenceReader::new(AlphabetChoice::Dna),
        1 => SequenceReader::new(AlphabetChoice::Protein),
        2 => SequenceReader::new(AlphabetChoice::Text),
        3 => SequenceReader::new(AlphabetChoice::Bytes),
        4 => SequenceReader::with_letters(AlphabetChoice::Auto, "Aa0 #@+é")?,
        _ => SequenceReader::new(AlphabetChoice::Auto),
    };
    Ok(reader.mask_lower(mode >= 0xc0))
}

/// The records with their first symbols, and the notices.
fn read(mode: u8, input: Input<'_>) -> Result<String, Error> {
    let mut reader = reader(mode)?;
    reader.read(input)?;
    let (text, notices) = reader.finish()?;
    let records: Vec<_> = text.records().map(|r| (r.name(), r.range())).collect();
    assert!(records.iter().all(|(name, _)| !name.is_empty()));
    assert!(
        records
            .iter()
            .all(|(name, _)| !name.contains(['\t', '\n', ' ']))
    );
    let symbols: Vec<_> = (0..text.len().min(5000)).map(|at| text.get(at)).collect();
    Ok(format!("{records:?} {symbols:?} {notices:?}"))
}

/// Reads `opening` and then `data`, whose last byte chooses the settings instead.
pub fn check(opening: &[u8], data: &[u8]) {
    let Some((&mode, rest)) = data.split_last() else {
        return;
    };
    let file = &[opening, rest].concat()[..];
    let whole = read(mode, Input::new("in", file));
    let trickled = read(mode, Input::new("in", Trickle(file)));
    match (whole, trickled) {
        (Ok(whole), Ok(trickled)) => assert_eq!(whole, trickled),
        (Err(whole), Err(trickled)) => {
            check_message(&whole);
            // Of two faults, the sizes of the reads may decide which a lower layer meets first.
            let is_low = |error: &Error| {
                use ErrorKind::{Compression, Encoding, Limit};
                matches!(error.kind(), Compression | Encoding | Limit)
            };
            assert!(
                is_low(&whole) || is_low(&trickled) || whole.to_string() == trickled.to_string()
            );
        }
        (whole, trickled) => panic!("{whole:?} but, trickled, {trickled:?}"),
    }
}
