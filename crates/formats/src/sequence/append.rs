//! Letters into the text's builder.

use isaw::TextBuilder;

use super::batch::Batch;
use crate::error::{Error, ErrorKind};

pub(super) type Appended = Result<(), isaw::Error>;

pub(super) fn append_batch(builder: &mut TextBuilder, batch: &Batch) -> Appended {
    batch.pieces().try_for_each(|piece| {
        if let Some((name, _)) = piece.header {
            builder.start_record(name)?;
        }
        match batch.has_wide {
            true => append_chars(builder, &String::from_utf8_lossy(piece.letters)),
            false => builder.push_bytes(piece.letters),
        }
    })
}

pub(super) fn append_chars(builder: &mut TextBuilder, text: &str) -> Appended {
    if text.is_ascii() {
        return builder.push_bytes(text.as_bytes());
    }
    let mut chars = text.chars();
    let mut symbols = Vec::new();
    while !chars.as_str().is_empty() {
        symbols.clear();
        symbols.extend(chars.by_ref().take(4096).map(u32::from));
        builder.push_symbols(&symbols)?;
    }
    Ok(())
}

pub(super) fn refused(error: isaw::Error) -> Error {
    match error {
        isaw::Error::OutOfMemory => Error::out_of_memory(),
        _ => Error::new(ErrorKind::Limit, error.to_string()),
    }
}
