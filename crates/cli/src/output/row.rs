//! The cells of a row, as TSV or JSON Lines.
//!
//! A row's first cells, its *head*, are written once and copied into each row about that range.

use std::ops::Range;

use isaw::{Alphabet, AlphabetKind, Word};

use super::{Sink, escape};
use crate::args::Format;
use crate::failure::Outcome;

#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    format: Format,
    alphabet: &'a Alphabet,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(format: Format, alphabet: &'a Alphabet) -> Self {
        Self { format, alphabet }
    }

    #[inline(always)]
    fn json(self, out: &mut Vec<u8>, text: &str) {
        if self.format == Format::Jsonl {
            out.extend_from_slice(text.as_bytes());
        }
    }

    #[inline(always)]
    fn key(self, out: &mut Vec<u8>, key: &str) {
        match self.format {
            Format::Tsv => out.push(b'\t'),
            Format::Jsonl => [",\"", key, "\":"]
                .iter()
                .for_each(|part| self.json(out, part)),
        }
    }

    #[inline]
    fn text(self, out: &mut Vec<u8>, text: &str) {
        self.json(out, "\"");
        escape::label(out, self.format, text);
        self.json(out, "\"");
    }

    /// The line of column names, which JSON does not have.
    pub(crate) fn header(self, extra_columns: usize, last_columns: &[&str]) -> String {
        let extra = (1..=extra_columns).map(|i| format!("\textra{i}"));
        let rest: String = extra
            .chain(last_columns.iter().map(|name| format!("\t{name}")))
            .collect();
        match self.format {
            Format::Tsv => format!("#name\tstart\tend{rest}\n"),
            Format::Jsonl => String::new(),
        }
    }

    #[inline]
    pub(crate) fn name(self, out: &mut Vec<u8>, name: &str) {
        self.json(out, "{\"name\":");
        self.text(out, name);
    }

    #[inline]
    pub(crate) fn span(self, out: &mut Vec<u8>, span: Range<usize>) {
        self.number(out, "start", span.start as u64);
        self.number(out, "end", span.end as u64);
    }

    #[inline]
    pub(crate) fn extra<'c>(self, out: &mut Vec<u8>, cells: impl Iterator<Item = &'c str>) {
        let mut count = 0;
        for cell in cells {
            match self.format {
                Format::Tsv => out.push(b'\t'),
                Format::Jsonl => self.json(out, if count == 0 { ",\"extra\":[" } else { "," }),
            }
            self.text(out, cell);
            count += 1;
        }
        if count > 0 {
            self.json(out, "]");
        }
    }

    #[inline(always)]
    pub(crate) fn number(self, out: &mut Vec<u8>, key: &str, number: u64) {
        self.key(out, key);
        match number {
            0..10 => out.push(b'0' + number as u8),
            _ => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
        }
    }

    /// The length and the word.
    #[inline]
    pub(crate) fn word(self, out: &mut Vec<u8>, word: Word) {
        self.spelled_word(out, word.len(), self.alphabet.spell(word));
    }

    #[inline]
    pub(crate) fn spelled_word(
        self,
        out: &mut Vec<u8>,
        length: usize,
        symbols: impl Iterator<Item = u32>,
    ) {
        self.number(out, "length", length as u64);
        self.key(out, "word");
        self.symbols(out, symbols);
    }

    pub(crate) fn word_or_none(self, out: &mut Vec<u8>, length: usize, word: Option<Word>) {
        if let Some(word) = word {
            return self.word(out, word);
        }
        self.number(out, "length", length as u64);
        self.key(out, "word");
        out.extend_from_slice(if self.format == Format::Tsv {
            b"."
        } else {
            b"null"
        });
    }

    pub(crate) fn count(self, out: &mut Vec<u8>, length: usize, count: u64) {
        self.number(out, "length", length as u64);
        self.number(out, "count", count);
    }

    #[inline]
    pub(crate) fn symbols(self, out: &mut Vec<u8>, symbols: impl Iterator<Item = u32>) {
        self.json(out, "\"");
        match self.alphabet.kind() {
            // Only a program can make such an index. Its symbols are numbers, not characters.
            AlphabetKind::Symbols => {
                let numbers: Vec<_> = symbols.map(|symbol| symbol.to_string()).collect();
                out.extend_from_slice(numbers.join(",").as_bytes());
            }
            kind => symbols.for_each(|symbol| {
                escape::symbol(out, self.format, symbol, kind == AlphabetKind::Bytes);
            }),
        }
        self.json(out, "\"");
    }

    /// Writes a whole row: `head`, and what `cells` adds.
    #[inline(always)]
    pub(crate) fn row(
        self,
        sink: &mut Sink<'_, '_>,
        head: &[u8],
        cells: impl FnOnce(&mut Vec<u8>),
    ) -> Outcome {
        sink.bytes.extend_from_slice(head);
        cells(&mut sink.bytes);
        self.json(&mut sink.bytes, "}");
        sink.bytes.push(b'\n');
        sink.flush_if_full()
    }
}
