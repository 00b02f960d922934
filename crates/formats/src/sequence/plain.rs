//! Plain text and bytes: one record, which streams if its alphabet is known, and is otherwise held
//! whole.

use isaw::AlphabetKind;

use super::append::append_chars;
use super::sink::{Sink, Take};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result};
use crate::stream::{Lookahead, count_line_ends};

/// Checks a whole plain text, and drops the line ends at its end.
pub(super) fn whole_text(bytes: Vec<u8>) -> Result<String> {
    let mut text = String::from_utf8(bytes).map_err(|error| {
        let (before, after) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        not_utf8(after[0], count_line_ends(before) + 1)
    })?;
    text.truncate(text.trim_end_matches('\n').len());
    Ok(text)
}

/// Reads as [`whole_text`] does, a buffer at a time.
pub(super) fn stream_text(
    lines: &mut Lookahead<'_>,
    file: &str,
    name: &str,
    sink: &mut Sink,
    mut take: Take<'_>,
) -> Result<()> {
    sink.push_plain(0, |builder| builder.start_record(name))?;
    // Line ends wait for a character to follow them, since those that end the file are dropped.
    let (mut line, mut waiting, mut is_empty) = (1, 0, true);
    while let Some(chunk) = lines.peek(char::MAX_LEN_UTF8)?.utf8_chunks().next() {
        let (text, len) = (chunk.valid().trim_end_matches('\n'), chunk.valid().len());
        if len == 0 {
            return Err(not_utf8(chunk.invalid()[0], line));
        }
        if !text.is_empty() {
            sink.push_plain(waiting, |builder| builder.push_breaks(waiting))?;
            sink.see(file, |check, alphabet| {
                check.see_chars(alphabet, text.chars())
            });
            sink.push_plain(len, |builder| append_chars(builder, text))?;
            (waiting, is_empty) = (0, false);
        }
        waiting += len - text.len();
        line += count_line_ends(chunk.valid().as_bytes());
        lines.advance(len);
        sink.cut(&mut take)?;
    }
    if is_empty {
        Err(Error::empty_file())
    } else {
        Ok(())
    }
}

pub(super) fn stream_bytes(
    bytes: &mut Lookahead<'_>,
    file: &str,
    name: &str,
    sink: &mut Sink,
    mut take: Take<'_>,
) -> Result<()> {
    if bytes.peek(1)?.is_empty() {
        return Err(Error::empty_file());
    }
    sink.push_plain(0, |builder| builder.start_record(name))?;
    while let chunk @ [_, ..] = bytes.peek(1)? {
        let len = chunk.len();
        sink.see(file, |check, alphabet| check.see_bytes(alphabet, chunk));
        sink.push_plain(len, |builder| builder.push_bytes(chunk))?;
        bytes.advance(len);
        sink.cut(&mut take)?;
    }
    Ok(())
}

fn not_utf8(byte: u8, line: u64) -> Error {
    let cause = format!("the byte 0x{byte:02X} is not valid UTF-8");
    let advice = Advice::MendOrReadAs {
        mend: "Save the file as UTF-8",
        alphabet: AlphabetKind::Bytes,
    };
    Error::new(ErrorKind::Encoding, cause)
        .at_line(line)
        .with_advice(advice)
}

/// Text is what `auto` falls back on, and so what a failed download or a bare protein becomes.
pub(super) fn guess_notice(file: &str, text: &str) -> Notice {
    let is_residue = |byte: u8| byte.is_ascii_uppercase() || b"\n*-".contains(&byte);
    let is_wrapped = text.find('\n').is_some_and(|width| width >= 40);
    let (remark, advice) = match is_wrapped && text.bytes().all(is_residue) {
        true => ("where a line end is a break", Advice::ReadAsProtein),
        false => ("since it has no header and is not DNA", Advice::ConfirmText),
    };
    Notice::new(format!("{file}: read as text, {remark}")).with_advice(advice)
}
