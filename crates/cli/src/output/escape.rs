//! Users' text inside a TSV cell, a JSON string or a track line.

use std::io::Write;

use crate::args::Format;

#[inline]
pub(super) fn is_plain(symbol: u32) -> bool {
    (0x20..0x7f).contains(&symbol) && symbol != u32::from(b'\\') && symbol != u32::from(b'"')
}

/// A name or a BED cell. In TSV a backslash stays as it is, so that names still match other files.
#[inline(always)]
#[allow(
    clippy::manual_inspect,
    reason = "only `map` keeps the length that `extend` trusts"
)]
pub(super) fn label(out: &mut Vec<u8>, format: Format, text: &str) {
    // Names are short, so one pass that copies and checks is quicker than two.
    let (start, mut is_all_plain) = (out.len(), true);
    out.extend(text.bytes().map(|byte| {
        is_all_plain &= is_plain(byte.into());
        byte
    }));
    if !is_all_plain {
        out.truncate(start);
        special_label(out, format, text);
    }
}

#[cold]
fn special_label(out: &mut Vec<u8>, format: Format, text: &str) {
    for character in text.chars() {
        match (format, character) {
            (Format::Tsv, '\\') => out.push(b'\\'),
            _ => symbol(out, format, character.into(), false),
        }
    }
}

/// A title of the user's, as it stands between the quotes of a key.
#[cold]
pub(super) fn json_key(title: &str) -> String {
    let mut out = Vec::new();
    special_label(&mut out, Format::Jsonl, title);
    String::from_utf8_lossy(&out).into_owned()
}

/// A value of a track line, in quotes. UCSC's reader takes `\"` and `\\` there. Control characters
/// are escaped as in TSV, so that the line stays one line.
pub(super) fn track_value(text: &str) -> String {
    let mut out = Vec::new();
    for character in text.chars() {
        if character == '"' {
            out.push(b'\\');
        }
        symbol(&mut out, Format::Tsv, character.into(), false);
    }
    format!("\"{}\"", String::from_utf8_lossy(&out))
}

/// A letter of a word. In JSON a byte above 127 is the character with that number.
#[inline]
pub(super) fn symbol(out: &mut Vec<u8>, format: Format, symbol: u32, is_byte: bool) {
    if is_plain(symbol) {
        out.push(symbol as u8)
    } else {
        special(out, format, symbol, is_byte)
    }
}

#[cold]
fn special(out: &mut Vec<u8>, format: Format, symbol: u32, is_byte: bool) {
    let character = char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER);
    let as_number = character.is_control() || (is_byte && symbol > 127);
    // Writing to a vector cannot fail.
    let _ = match (format, character) {
        (_, '\t') => write!(out, "\\t"),
        (_, '\\') => write!(out, "\\\\"),
        (Format::Jsonl, '"') => write!(out, "\\\""),
        (Format::Jsonl, _) if as_number => write!(out, "\\u{symbol:04x}"),
        // Some readers of lines split at these two.
        (Format::Jsonl, '\u{2028}' | '\u{2029}') => write!(out, "\\u{symbol:04x}"),
        (Format::Tsv, _) if as_number => write!(out, "\\x{symbol:02x}"),
        _ => write!(out, "{character}"),
    };
}
