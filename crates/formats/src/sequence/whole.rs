//! Plain text and bytes that are held whole, since their alphabet is whatever occurs in them.

use isaw::{Alphabet, AlphabetKind, Text, TextBuilder};

use super::append::{Appended, append_chars, refused};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};

/// The content of a file that has no records of its own.
pub(super) enum Whole {
    Text(String),
    Bytes(Vec<u8>),
}

impl Whole {
    pub(super) fn kind(&self) -> AlphabetKind {
        match self {
            Self::Text(_) => AlphabetKind::Text,
            Self::Bytes(_) => AlphabetKind::Bytes,
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

/// The text of one file or more, each with its name, its record's name and its content.
pub(super) fn build_whole(files: Vec<(String, String, Whole)>) -> Result<Text> {
    let is_text = files[0].2.kind() == AlphabetKind::Text;
    let mut occurs = vec![false; 256];
    for (_, _, content) in &files {
        match content {
            Whole::Text(text) if !text.is_ascii() => {
                occurs.resize(char::MAX as usize + 1, false);
                text.chars()
                    .for_each(|letter| occurs[letter as usize] = true);
            }
            _ => (content.bytes().iter()).for_each(|&byte| occurs[usize::from(byte)] = true),
        }
    }
    occurs[usize::from(b'\n')] &= !is_text;
    let symbols = (0..)
        .zip(occurs)
        .filter_map(|(symbol, occurs)| occurs.then_some(symbol));
    let alphabet = match is_text {
        true => Alphabet::from_chars(symbols.filter_map(char::from_u32)),
        false => Alphabet::from_bytes(&symbols.map(|symbol| symbol as u8).collect::<Vec<_>>()),
    };
    let mut builder = TextBuilder::new(alphabet.map_err(|_| {
        Error::new(ErrorKind::Alphabet, "its alphabet has only one letter")
            .in_file(&files[0].0)
            .with_advice(Advice::NameTwoLetters)
    })?);
    for (file, name, content) in files {
        append_whole(&mut builder, &name, &content)
            .map_err(|error| refused(error).in_file(&file))?;
    }
    Ok(builder.build())
}

/// A line end is in no text's alphabet, so the builder makes it a break.
fn append_whole(builder: &mut TextBuilder, name: &str, content: &Whole) -> Appended {
    builder.start_record(name)?;
    match content {
        Whole::Text(text) => append_chars(builder, text),
        Whole::Bytes(bytes) => builder.push_bytes(bytes),
    }
}
