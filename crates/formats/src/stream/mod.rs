//! The layers under every parser: bytes → [`decompress`] → [`decode`] → lines that end in LF.
//!
//! Each layer reads from a [`Lookahead`], so none keeps state about a mark, a character or a line
//! end that two reads cut apart: it peeks at the rest.

mod ahead;
mod bgzf;
mod compress;
mod decompress;
mod encoding;
mod line_ends;
mod lookahead;

pub(crate) use ahead::{can_read_ahead, read_ahead};
pub use compress::Compressor;
pub(crate) use decompress::decompress;
pub(crate) use encoding::{first_char, push_decoded};
pub(crate) use lookahead::Lookahead;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::LINE_LEN;

/// Turns decompressed bytes into lines: UTF-16 becomes UTF-8, every line end becomes LF, and
/// byte-order marks go. Bytes that are not UTF-8 pass, for the parser to judge.
pub(crate) fn decode(bytes: Lookahead<'_>) -> Result<Lookahead<'_>> {
    let utf8 = encoding::from_utf16(bytes)?;
    Ok(Lookahead::new(line_ends::LineEnds(utf8)))
}

/// The lines of `text`, each with its number.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (u64, &str)> + Clone {
    (1..).zip(text.split_terminator('\n'))
}

pub(crate) fn count_line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

/// The start of a stream as text, to tell its format from. Nothing is consumed.
pub(crate) struct Head {
    pub(crate) text: String,
    /// Whether the text is all of the stream. If not, its last line may be cut.
    pub(crate) is_whole: bool,
}

impl Head {
    /// Looks at 64 KiB, or at as much more as it takes to satisfy `is_enough`. The result does not
    /// depend on the sizes of the reads.
    pub(crate) fn of(lines: &mut Lookahead<'_>, is_enough: impl Fn(&str) -> bool) -> Result<Self> {
        let mut len = 1 << 16;
        loop {
            let bytes = lines.peek(len + 1)?;
            let is_whole = bytes.len() <= len;
            let mut text = String::new();
            push_decoded(&bytes[..len.min(bytes.len())], &mut text);
            if is_whole || is_enough(&text) {
                return Ok(Self { text, is_whole });
            }
            if len >= LINE_LEN {
                let cause = format!("its first {LINE_LEN} bytes hold no whole line of data");
                return Err(Error::new(ErrorKind::Limit, cause)
                    .advise("Check that it is the right file; that is the limit for one line."));
            }
            len *= 4;
        }
    }

    /// The text, without a last line that may be cut.
    pub(crate) fn whole_lines(&self) -> &str {
        match self.is_whole {
            true => &self.text,
            false => &self.text[..self.text.rfind('\n').unwrap_or(0)],
        }
    }
}
