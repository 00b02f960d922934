//! One kind of line end, and no marks.

use std::io::{self, Read};

use super::Lookahead;
use crate::error::{Error, Result};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// DOS programs, and `copy a+b` to this day, end a file with it.
const END_OF_FILE_MARK: u8 = 0x1a;

/// Turns CRLF and CR into LF, and drops byte-order marks wherever `cat` has left them.
pub(super) struct LineEnds<'a>(pub(super) Lookahead<'a>);

impl LineEnds<'_> {
    /// Whether `rest` and the bytes still to come start with `pattern`. If so, consumes the part of
    /// it that was still to come.
    fn completes(&mut self, rest: &[u8], pattern: &[u8]) -> Result<bool> {
        let Some(missing) = pattern.strip_prefix(rest) else {
            return Ok(rest.starts_with(pattern));
        };
        let found = self.0.peek(missing.len())?.starts_with(missing);
        if found {
            self.0.advance(missing.len());
        }
        Ok(found)
    }

    /// Rewrites `bytes` in place, and returns their new length.
    fn rewrite(&mut self, bytes: &mut [u8]) -> Result<usize> {
        let (mut read, mut written) = (0, 0);
        while read < bytes.len() {
            let special = memchr::memchr2(b'\r', BYTE_ORDER_MARK[0], &bytes[read..]);
            let end = special.map_or(bytes.len(), |offset| read + offset);
            if written < read {
                bytes.copy_within(read..end, written);
            }
            written += end - read;
            let (len, replacement) = match &bytes[end..] {
                [] => break,
                [b'\r', b'\n', ..] => (2, Some(b'\n')),
                rest @ [b'\r', ..] => {
                    (1 + usize::from(self.completes(rest, b"\r\n")?), Some(b'\n'))
                }
                rest if self.completes(rest, BYTE_ORDER_MARK)? => (BYTE_ORDER_MARK.len(), None),
                rest => (1, Some(rest[0])),
            };
            if let Some(byte) = replacement {
                bytes[written] = byte;
                written += 1;
            }
            read = end + len;
        }
        Ok(written)
    }

    fn next(&mut self, out: &mut [u8]) -> Result<usize> {
        loop {
            let mut len = self.0.take_into(out)?;
            if len == 0 {
                return Ok(0);
            }
            if out[len - 1] == END_OF_FILE_MARK && self.0.peek(1)?.is_empty() {
                len -= 1;
            }
            match self.rewrite(&mut out[..len])? {
                0 => {}
                len => return Ok(len),
            }
        }
    }
}

impl Read for LineEnds<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.next(out).map_err(Error::into_io)
    }
}
