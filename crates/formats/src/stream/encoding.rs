//! Encodings: UTF-16 by its mark, and Latin-1 for any byte that is not UTF-8.

use std::io::{self, Read};

use super::Lookahead;
use crate::error::{Error, ErrorKind, Result};

/// Recodes UTF-16 as UTF-8, and leaves anything else as it is.
pub(super) fn from_utf16(mut bytes: Lookahead<'_>) -> Result<Lookahead<'_>> {
    let unit: fn([u8; 2]) -> u16 = match *bytes.peek(8)? {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(refusal("it is UTF-32")),
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        [a, 0, b, 0, c, 0, d, 0, ..] | [0, a, 0, b, 0, c, 0, d, ..]
            if [a, b, c, d].iter().all(|byte| (9..127).contains(byte)) =>
        {
            return Err(refusal("it looks like UTF-16 with no byte-order mark"));
        }
        _ => return Ok(bytes),
    };
    Ok(Lookahead::new(Utf16 { bytes, unit }))
}

fn refusal(cause: &str) -> Error {
    Error::new(ErrorKind::Encoding, cause).advise("Save it as UTF-8.")
}

struct Utf16<'a> {
    bytes: Lookahead<'a>,
    unit: fn([u8; 2]) -> u16,
}

impl Utf16<'_> {
    fn recode(&mut self, out: &mut [u8]) -> Result<usize> {
        let bytes = self.bytes.peek(4)?;
        let units = bytes.as_chunks().0.iter().map(|&pair| (self.unit)(pair));
        let (mut read, mut written) = (0, 0);
        // Half a pair may be the buffer's end. If it is a fault, it comes first in the next call.
        for character in char::decode_utf16(units).map_while(|decoded| decoded.ok()) {
            if written + character.len_utf8() > out.len() {
                break;
            }
            written += character.encode_utf8(&mut out[written..]).len();
            read += 2 * character.len_utf16();
        }
        if read == 0 && !bytes.is_empty() {
            return Err(refusal("its UTF-16 is invalid or truncated"));
        }
        self.bytes.advance(read);
        Ok(written)
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.recode(out).map_err(Error::into_io)
    }
}

/// Appends UTF-8 as it is and every other byte as Latin-1. Returns the offset of the first such.
#[inline]
pub(crate) fn push_decoded(bytes: &[u8], text: &mut String) -> Option<usize> {
    match str::from_utf8(bytes) {
        Ok(valid) => {
            text.push_str(valid);
            None
        }
        Err(error) => {
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
            }
            Some(error.valid_up_to())
        }
    }
}

/// The first character as [`push_decoded`] reads it, and its length in `bytes`.
pub(crate) fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
    Some(match chunk.valid().chars().next() {
        Some(character) => (character, character.len_utf8()),
        None => (char::from(bytes[0]), 1),
    })
}
