//! The cells of a row, as TSV or JSON Lines.

use tasks::{Alphabet, AlphabetKind, Count, Row, Word};

use super::{digits, escape};
use crate::args::Format;

pub(crate) struct Layout {
    format: Format,
    alphabet: AlphabetKind,
    /// Whether no letter needs an escape, as in DNA and protein.
    is_plain: bool,
    /// The names of a row's further cells, if they have any.
    pub(super) extra_names: &'static [&'static str],
}

impl Layout {
    pub(crate) fn new(format: Format, alphabet: &Alphabet) -> Self {
        let is_plain = alphabet.kind() != AlphabetKind::Symbols
            && alphabet
                .symbols()
                .iter()
                .all(|&symbol| escape::is_plain(symbol));
        let alphabet = alphabet.kind();
        Self {
            format,
            alphabet,
            is_plain,
            extra_names: &[],
        }
    }

    #[inline(always)]
    fn json(&self, out: &mut Vec<u8>, text: &str) {
        if self.format == Format::Jsonl {
            out.extend_from_slice(text.as_bytes());
        }
    }

    #[inline(always)]
    fn key(&self, out: &mut Vec<u8>, key: &str) {
        match self.format {
            Format::Tsv => out.push(b'\t'),
            Format::Jsonl => [",\"", key, "\":"]
                .iter()
                .for_each(|part| self.json(out, part)),
        }
    }

    #[inline(always)]
    fn text(&self, out: &mut Vec<u8>, text: &str) {
        self.json(out, "\"");
        escape::label(out, self.format, text);
        self.json(out, "\"");
    }

    /// The line of column names, which JSON does not have.
    pub(crate) fn header(&self, extra_columns: usize, last_columns: &[&str]) -> String {
        let mut names: Vec<_> = (1..=extra_columns).map(|i| format!("extra{i}")).collect();
        if !self.extra_names.is_empty() {
            names = self.extra_names.iter().map(|&name| name.into()).collect();
        }
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        self.titles(&[&["name", "start", "end"], &*names, last_columns].concat())
    }

    pub(super) fn titles(&self, columns: &[&str]) -> String {
        match self.format {
            Format::Tsv => format!("#{}\n", columns.join("\t")),
            Format::Jsonl => String::new(),
        }
    }

    /// A whole row that has no range, but only `cells`.
    pub(super) fn bare_row(&self, out: &mut Vec<u8>, cells: impl FnOnce(&mut Vec<u8>)) {
        let start = out.len();
        cells(out);
        // Each cell starts with a separator, which the first must not have.
        match self.format {
            Format::Tsv => drop(out.remove(start)),
            Format::Jsonl => out[start] = b'{',
        }
        self.end_row(out);
    }

    /// The start of a row: its range, and any further cells.
    #[inline(always)]
    pub(super) fn head<A>(&self, out: &mut Vec<u8>, row: &Row<'_, A>) {
        // Each arm is compiled with its format as a constant, which spares every cell a branch.
        match self.format {
            Format::Tsv => Self {
                format: Format::Tsv,
                ..*self
            }
            .head_cells(out, row),
            Format::Jsonl => Self {
                format: Format::Jsonl,
                ..*self
            }
            .head_cells(out, row),
        }
    }

    #[inline(always)]
    fn head_cells<A>(&self, out: &mut Vec<u8>, row: &Row<'_, A>) {
        self.json(out, "{\"name\":");
        self.text(out, row.name);
        self.number(out, "start", row.start as u64);
        self.number(out, "end", row.end as u64);
        self.extra(out, row.extra.clone());
    }

    #[inline(always)]
    pub(super) fn end_row(&self, out: &mut Vec<u8>) {
        self.json(out, "}");
        out.push(b'\n');
    }

    #[inline(always)]
    fn extra<'c>(&self, out: &mut Vec<u8>, cells: impl Iterator<Item = &'c str>) {
        if !self.extra_names.is_empty() {
            for (name, cell) in self.extra_names.iter().zip(cells) {
                self.key(out, name);
                self.text(out, cell);
            }
            return;
        }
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
    pub(crate) fn number(&self, out: &mut Vec<u8>, key: &str, number: u64) {
        self.key(out, key);
        digits::push(out, number);
    }

    /// The length and the word.
    #[inline]
    pub(crate) fn word(&self, out: &mut Vec<u8>, word: &Word<'_>) {
        self.number(out, "length", word.len() as u64);
        self.key(out, "word");
        if self.is_plain {
            self.json(out, "\"");
            let start = out.len();
            out.resize(start + word.len(), 0);
            let mut bytes = out[start..].iter_mut();
            word.for_each_symbol(|symbol| bytes.next().map_or((), |byte| *byte = symbol as u8));
        } else {
            let mut speller = self.speller(out);
            word.for_each_symbol(|symbol| speller.push(symbol));
        }
        self.json(out, "\"");
    }

    pub(crate) fn word_or_none(&self, out: &mut Vec<u8>, length: usize, word: Option<&Word<'_>>) {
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

    pub(crate) fn count(&self, out: &mut Vec<u8>, count: &Count) {
        self.number(out, "length", count.length as u64);
        self.number(out, "count", count.count);
    }

    pub(crate) fn symbols(&self, out: &mut Vec<u8>, symbols: &[u32]) {
        let mut speller = self.speller(out);
        symbols.iter().for_each(|&symbol| speller.push(symbol));
        self.json(out, "\"");
    }

    /// Opens a string.
    #[inline(always)]
    fn speller<'o>(&'o self, out: &'o mut Vec<u8>) -> Speller<'o> {
        self.json(out, "\"");
        Speller {
            layout: self,
            start: out.len(),
            out,
        }
    }
}

/// Spells the symbols of one word, which starts at `start` in `out`.
struct Speller<'o> {
    layout: &'o Layout,
    start: usize,
    out: &'o mut Vec<u8>,
}

impl Speller<'_> {
    #[inline(always)]
    fn push(&mut self, symbol: u32) {
        match self.layout.alphabet {
            AlphabetKind::Symbols => self.push_number(symbol),
            kind => escape::symbol(
                self.out,
                self.layout.format,
                symbol,
                kind == AlphabetKind::Bytes,
            ),
        }
    }

    /// Only a program can make an index whose symbols are numbers, and not characters.
    #[cold]
    fn push_number(&mut self, symbol: u32) {
        if self.out.len() > self.start {
            self.out.push(b',');
        }
        digits::push(self.out, symbol.into());
    }
}
