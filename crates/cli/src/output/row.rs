//! The cells of a row, as TSV or JSON Lines.

use tasks::columns::{CellWriter, Cells, Head, spell_fraction, titles};
use tasks::{Alphabet, AlphabetKind, Row, Word};

use super::{digits, escape};
use crate::args::Format;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(super) format: Format,
    alphabet: AlphabetKind,
    /// Whether no letter needs an escape, as in DNA and protein.
    is_plain: bool,
}

impl Layout {
    pub(crate) fn new(format: Format, alphabet: &Alphabet) -> Self {
        let is_plain = alphabet.kind() != AlphabetKind::Symbols
            && alphabet
                .symbols()
                .iter()
                .all(|&symbol| escape::is_plain(symbol));
        Self {
            format,
            alphabet: alphabet.kind(),
            is_plain,
        }
    }

    /// For rows that hold no word but as text.
    pub(super) fn of_text(format: Format) -> Self {
        Self {
            format,
            alphabet: AlphabetKind::Text,
            is_plain: false,
        }
    }

    /// The start of a row: its range, and any further cells.
    #[inline(always)]
    pub(super) fn head<A>(self, out: &mut Vec<u8>, head: Head, row: &Row<'_, A>) {
        // Each arm is compiled with its format as a constant, which spares every cell a branch.
        match self.format {
            Format::Tsv => head.write(row, &mut self.line(Format::Tsv, out, true)),
            Format::Jsonl => head.write(row, &mut self.line(Format::Jsonl, out, true)),
        }
    }

    /// The rest of a row that has its [`head`](Self::head).
    #[inline(always)]
    pub(super) fn answer(self, out: &mut Vec<u8>, answer: &impl Cells) {
        self.line(self.format, out, false).end_with(answer);
    }

    /// A whole row that has no range.
    #[inline]
    pub(super) fn row(self, out: &mut Vec<u8>, row: &impl Cells) {
        self.line(self.format, out, true).end_with(row);
    }

    /// A word alone, as its cell has it.
    pub(super) fn word(self, out: &mut Vec<u8>, word: &Word<'_>) {
        self.line(self.format, out, true).spell(word);
    }

    pub(crate) fn symbols(self, out: &mut Vec<u8>, symbols: &[u32]) {
        let mut line = self.line(self.format, out, true);
        let start = line.open_string();
        symbols
            .iter()
            .for_each(|&symbol| line.symbol(start, symbol));
        line.json("\"");
    }

    #[inline(always)]
    fn line(self, format: Format, out: &mut Vec<u8>, is_empty: bool) -> Line<'_> {
        Line {
            layout: Self { format, ..self },
            out,
            is_empty,
        }
    }
}

/// A row that is being spelled at the end of `out`.
struct Line<'o> {
    layout: Layout,
    out: &'o mut Vec<u8>,
    is_empty: bool,
}

impl Line<'_> {
    #[inline(always)]
    fn is_json(&self) -> bool {
        self.layout.format == Format::Jsonl
    }

    #[inline(always)]
    fn json(&mut self, text: &str) {
        if self.is_json() {
            self.out.extend_from_slice(text.as_bytes());
        }
    }

    /// Starts a cell. The `title` must need no escape in JSON.
    #[inline(always)]
    fn key(&mut self, title: &str) {
        let is_first = std::mem::take(&mut self.is_empty);
        if self.is_json() {
            self.json(if is_first { "{\"" } else { ",\"" });
            self.json(title);
            self.json("\":");
        } else if !is_first {
            self.out.push(b'\t');
        }
    }

    /// Starts a cell whose title may be the user's.
    #[inline(always)]
    fn any_key(&mut self, title: &str) {
        // For a title that is a constant, this test is made by the compiler.
        if self.is_json() && !title.bytes().all(|byte| escape::is_plain(byte.into())) {
            return self.key(&escape::json_key(title));
        }
        self.key(title);
    }

    #[inline(always)]
    fn string(&mut self, text: &str) {
        self.json("\"");
        escape::label(self.out, self.layout.format, text);
        self.json("\"");
    }

    /// Gives the place in `out` of the string's first symbol.
    #[inline(always)]
    fn open_string(&mut self) -> usize {
        self.json("\"");
        self.out.len()
    }

    #[inline(always)]
    fn symbol(&mut self, string_start: usize, symbol: u32) {
        let Layout {
            format, alphabet, ..
        } = self.layout;
        if alphabet != AlphabetKind::Symbols {
            return escape::symbol(self.out, format, symbol, alphabet == AlphabetKind::Bytes);
        }
        // Only a program can make an index whose symbols are numbers, and not characters.
        if self.out.len() > string_start {
            self.out.push(b',');
        }
        digits::push(self.out, symbol.into());
    }

    #[inline(always)]
    fn spell(&mut self, word: &Word<'_>) {
        let start = self.open_string();
        if self.layout.is_plain {
            self.out.resize(start + word.len(), 0);
            let mut bytes = self.out[start..].iter_mut();
            word.for_each_symbol(|symbol| bytes.next().map_or((), |byte| *byte = symbol as u8));
        } else {
            word.for_each_symbol(|symbol| self.symbol(start, symbol));
        }
        self.json("\"");
    }

    fn nothing(&mut self) {
        let mark: &[u8] = if self.is_json() { b"null" } else { b"." };
        self.out.extend_from_slice(mark);
    }

    #[inline(always)]
    fn end_with(mut self, cells: &impl Cells) {
        cells.write(&mut self);
        self.json("}");
        self.out.push(b'\n');
    }
}

impl CellWriter for Line<'_> {
    #[inline(always)]
    fn text(&mut self, title: &str, text: &str) {
        self.any_key(title);
        self.string(text);
    }

    #[inline(always)]
    fn number(&mut self, title: &str, number: u64) {
        self.any_key(title);
        digits::push(self.out, number);
    }

    fn fraction(&mut self, title: &str, fraction: f64) {
        self.any_key(title);
        match fraction.is_finite() {
            true => self
                .out
                .extend_from_slice(spell_fraction(fraction).as_bytes()),
            false => self.nothing(),
        }
    }

    #[inline(always)]
    fn word(&mut self, title: &str, word: Option<&Word<'_>>) {
        self.any_key(title);
        // The empty word is the local answer for a range with no letter, and is written as none.
        match word.filter(|word| !word.is_empty()) {
            Some(word) => self.spell(word),
            None => self.nothing(),
        }
    }

    #[inline(always)]
    fn extra<'c>(&mut self, cells: impl Iterator<Item = &'c str>) {
        let mut count = 0;
        for cell in cells {
            if count == 0 || !self.is_json() {
                self.key(titles::EXTRA);
            }
            self.json(if count == 0 { "[" } else { "," });
            self.string(cell);
            count += 1;
        }
        if count > 0 {
            self.json("]");
        }
    }
}

/// The line of titles above TSV.
#[derive(Default)]
pub(super) struct Titles(Vec<u8>);

impl Titles {
    fn push(&mut self, title: &str) {
        self.0.push(if self.0.is_empty() { b'#' } else { b'\t' });
        escape::label(&mut self.0, Format::Tsv, title);
    }

    pub(super) fn end_with(mut self, blank: &impl Cells) -> Vec<u8> {
        blank.write(&mut self);
        self.0.push(b'\n');
        self.0
    }
}

impl CellWriter for Titles {
    fn text(&mut self, title: &str, _: &str) {
        self.push(title);
    }

    fn number(&mut self, title: &str, _: u64) {
        self.push(title);
    }

    fn fraction(&mut self, title: &str, _: f64) {
        self.push(title);
    }

    fn word(&mut self, title: &str, _: Option<&Word<'_>>) {
        self.push(title);
    }

    fn extra<'c>(&mut self, cells: impl Iterator<Item = &'c str>) {
        (0..cells.count()).for_each(|number| self.push(&titles::extra(number)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Scored(f64);

    impl Cells for Scored {
        fn write(&self, writer: &mut impl CellWriter) {
            writer.text("a \"b\"", "c");
            writer.fraction("score", self.0);
        }
    }

    #[test]
    fn any_row_type_is_written_by_its_own_columns() {
        let spelled = |format| {
            let mut out = Vec::new();
            for score in [-12.117_34, f64::NAN] {
                Layout::of_text(format).row(&mut out, &Scored(score));
            }
            String::from_utf8(out).unwrap()
        };
        assert_eq!(spelled(Format::Tsv), "c\t-12.1173\nc\t.\n");
        let json = r#"{"a \"b\"":"c","score":-12.1173} {"a \"b\"":"c","score":null} "#;
        assert_eq!(spelled(Format::Jsonl).replace('\n', " "), json);
        let titles = Titles::default().end_with(&Scored(0.0));
        assert_eq!(titles, b"#a \"b\"\tscore\n");
    }
}
