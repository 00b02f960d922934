//! Rows as FASTA: a record for each row that has a word.
//!
//! The header is `name:first-last`, counting from 1, or as much of that as the row has. Other columns
//! follow it as `title=value`. A header that was used before gets `_` and the record's number.

use std::collections::HashMap;
use std::io::Write;

use tasks::Word;
use tasks::columns::{CellWriter, spell_fraction, titles};

use super::row::Layout;
use super::{digits, escape};
use crate::args::Format;

pub(super) struct Fasta {
    layout: Layout,
    record: Record,
    count: u64,
    /// A number for each name so far.
    names: HashMap<Vec<u8>, usize>,
    /// For a name, a length and 64 neighbouring starts, a bit for each that has had a header.
    used: HashMap<(usize, u64, u64), u64>,
}

/// The cells of the row that is being written.
#[derive(Default)]
struct Record {
    name: Vec<u8>,
    start: Option<u64>,
    end: Option<u64>,
    description: Vec<u8>,
    word: Vec<u8>,
}

impl Fasta {
    pub(super) fn new(layout: Layout) -> Self {
        Self {
            layout,
            record: Record::default(),
            count: 0,
            names: HashMap::new(),
            used: HashMap::new(),
        }
    }

    /// Spells the cells that were written since the last call.
    pub(super) fn end_row(&mut self, out: &mut Vec<u8>) {
        if !self.record.word.is_empty() {
            self.count += 1;
            out.push(b'>');
            self.header(out);
            out.extend_from_slice(&self.record.description);
            out.push(b'\n');
            // Plain text may have these letters, which would start another kind of line.
            let word = match &self.record.word[..] {
                [mark @ (b'>' | b';' | b'#'), rest @ ..] => {
                    // Writing to a vector cannot fail.
                    let _ = write!(out, "\\x{mark:02x}");
                    rest
                }
                word => word,
            };
            out.extend_from_slice(word);
            out.push(b'\n');
        }
        let record = &mut self.record;
        for cell in [&mut record.name, &mut record.description, &mut record.word] {
            cell.clear();
        }
    }

    fn header(&mut self, out: &mut Vec<u8>) {
        let Record {
            name, start, end, ..
        } = &self.record;
        let header_start = out.len();
        out.extend_from_slice(name);
        let is_new = match start.zip(*end) {
            _ if name.is_empty() => {
                out.extend_from_slice(titles::WORD.as_bytes());
                false
            }
            Some((start, end)) => {
                out.push(b':');
                digits::push(out, start + 1);
                out.push(b'-');
                digits::push(out, end);
                let next = self.names.len();
                let name = match self.names.get(name) {
                    Some(&number) => number,
                    None => *self.names.entry(name.clone()).or_insert(next),
                };
                let key = (name, end.wrapping_sub(start), start / 64);
                let (bits, bit) = (self.used.entry(key).or_default(), 1 << (start % 64));
                std::mem::replace(bits, *bits | bit) & bit == 0
            }
            None => {
                // A bare name may itself end as a numbered one does.
                while self.names.insert(out[header_start..].to_vec(), 0).is_some() {
                    out.push(b'_');
                    digits::push(out, self.count);
                }
                true
            }
        };
        if !is_new {
            out.push(b'_');
            digits::push(out, self.count);
        }
    }

    fn describe(&mut self, title: &str) -> &mut Vec<u8> {
        let description = &mut self.record.description;
        description.push(b' ');
        escape::label(description, Format::Tsv, title);
        description.push(b'=');
        description
    }
}

impl CellWriter for Fasta {
    fn text(&mut self, title: &str, text: &str) {
        match title {
            // A space would end the header's name.
            titles::NAME => escape::label(
                &mut self.record.name,
                Format::Tsv,
                &text.replace(char::is_whitespace, "_"),
            ),
            _ => escape::label(self.describe(title), Format::Tsv, text),
        }
    }

    fn number(&mut self, title: &str, number: u64) {
        match title {
            titles::START => self.record.start = Some(number),
            titles::END => self.record.end = Some(number),
            titles::LENGTH => {}
            _ => digits::push(self.describe(title), number),
        }
    }

    fn fraction(&mut self, title: &str, fraction: f64) {
        self.describe(title)
            .extend_from_slice(spell_fraction(fraction).as_bytes());
    }

    fn word(&mut self, _: &str, word: Option<&Word<'_>>) {
        if let Some(word) = word {
            self.layout.word(&mut self.record.word, word);
        }
    }

    fn extra<'c>(&mut self, _: impl Iterator<Item = &'c str>) {}
}
