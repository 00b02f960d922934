//! A table of words, or a list, which is a table of one column.

use super::columns::{WordColumns, is_own_word, is_word_title};
use crate::bed::{Cells, SEPARATORS, comment, is_instruction, is_remark, used_width};
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::Foreign;
use crate::stream::{Head, Lookahead, numbered_lines};
use crate::titles::LENGTH;

pub(super) struct Table {
    separator: u8,
    /// The row of titles. It is skipped wherever it comes again, as it does in joined files.
    titles: Option<String>,
    /// Between commas or semicolons, empty cells after this many are a spreadsheet's padding.
    width: usize,
    /// Whether each word follows its length, as in isaw's rows. Then a word that is cut short shows.
    has_lengths: bool,
}

/// Whether a line holds no row. Unlike in BED, `track` may be one: it is a peptide.
pub(super) fn is_skipped(line: &str) -> bool {
    let is_plain = line.starts_with(|first: char| first.is_ascii_alphanumeric() && first != 's');
    !is_plain && is_remark(line) && !is_instruction(line)
}

/// The first separator that parts the line.
fn separator_of(line: &str) -> Option<u8> {
    (SEPARATORS.into_iter()).find(|&separator| Cells::of(line, separator).len() > 1)
}

/// The cells of a line, if one of them is the word's title.
fn titles_in(line: &str) -> Option<Cells> {
    let cells = Cells::of(line, separator_of(line).unwrap_or(b'\t'));
    let has_word = cells.iter().any(is_word_title);
    has_word.then_some(cells)
}

impl Table {
    pub(super) fn of(lines: &mut Lookahead<'_>, head: &Head) -> Result<(Self, WordColumns)> {
        let text = head.whole_lines();
        let mut rows = numbered_lines(text).filter(|(_, line)| !is_skipped(line));
        let first = rows.next().unwrap_or((1, ""));
        let title_row = titles_in(first.1);
        let (number, line) = match title_row {
            Some(_) => rows.next().unwrap_or((first.0, "")),
            None => first,
        };
        let separator = separator_of(first.1).or(separator_of(line));
        let mut table = Self {
            separator: separator.unwrap_or(b'\t'),
            titles: title_row.is_some().then(|| first.1.trim().to_owned()),
            width: usize::MAX,
            has_lengths: false,
        };
        if matches!(table.separator, b',' | b';') {
            table.width = used_width(lines, head, table.separator)?;
        }
        let mut row = Cells::default();
        table
            .split(line, &mut row)
            .map_err(|error| error.at_line(number))?;

        // A comment may only speak of a word, so it must also have a title for each cell.
        let above = text.lines().take_while(|line| is_skipped(line));
        let commented = above.filter_map(comment).last().and_then(titles_in);
        let commented = commented.filter(|titles| line.is_empty() || titles.len() == row.len());
        let titles = title_row.or(commented).unwrap_or_default();
        let mut titles = Vec::from_iter(titles.iter().take(titles.filled_len()).map(String::from));
        if titles.is_empty() && line.is_empty() {
            return Ok((table, WordColumns::default()));
        }
        // R's `write.table` starts each row with its number, and gives that no title.
        if table.titles.is_some() && row.len() == titles.len() + 1 && row.get(0) == "1" {
            titles.insert(0, String::new());
        }
        // The ALT of a VCF file would pass for a word, and so might a cell of SAM.
        let may_be_foreign = titles.is_empty() && !row.has_numbers(1, 2);
        if let Some(format) = Foreign::of_row(line).filter(|_| may_be_foreign) {
            return Err(format.refuse_as_words());
        }
        let columns = WordColumns::of(titles, &row).map_err(|error| error.at_line(number))?;
        table.has_lengths = (columns.titles[..columns.word].last()).is_some_and(|it| it == LENGTH)
            && is_own_word(&row, columns.word + columns.extra_len(row.len()));
        Ok((table, columns))
    }

    /// Cuts a line that is not skipped, and gives the place of its word; or `None` for the titles.
    pub(super) fn row(
        &self,
        line: &str,
        columns: &WordColumns,
        cells: &mut Cells,
    ) -> Result<Option<usize>> {
        if self.titles.as_deref() == Some(line.trim()) {
            return Ok(None);
        }
        self.split(line, cells)?;
        let word = columns.word + columns.extra_len(cells.len());
        let cause = if columns.extra.is_some() && cells.len() < columns.titles.len() {
            "the row has fewer cells than the first"
        } else if self.has_lengths && !is_own_word(cells, word) {
            "the word does not have the length that stands before it"
        } else {
            return Ok(Some(word));
        };
        Err(Error::new(ErrorKind::Syntax, cause)
            .advise("Check that the file is whole, and that all its rows are of one kind."))
    }

    fn split(&self, line: &str, cells: &mut Cells) -> Result<()> {
        cells.split(line, self.separator);
        cells.check_quotes(self.separator)?;
        cells.truncate(cells.filled_len().max(self.width));
        // In a word of plain text, isaw writes spaces and quotes as they are, and escapes the rest.
        if self.separator == b'\t' && line.contains([' ', '"', '\\']) | !line.is_ascii() {
            let raw = line.split('\t');
            for (column, (length, cell)) in (1..).zip(raw.clone().zip(raw.skip(1))) {
                if let Ok(length) = length.parse::<usize>()
                    && let word = unescaped(cell)
                    && word.chars().count() == length
                {
                    cells.replace(column, &word);
                }
            }
        }
        Ok(())
    }
}

/// Undoes `\t`, `\\` and `\xNN`.
fn unescaped(cell: &str) -> String {
    let (mut word, mut rest) = (String::new(), cell);
    while let Some((before, after)) = rest.split_once('\\') {
        let hex = after.get(1..3).map(|hex| u8::from_str_radix(hex, 16));
        let (character, len) = match (after.bytes().next(), hex) {
            (Some(b't'), _) => ('\t', 1),
            (Some(b'\\'), _) => ('\\', 1),
            (Some(b'x'), Some(Ok(byte))) => (char::from(byte), 3),
            _ => ('\\', 0),
        };
        word.push_str(before);
        word.push(character);
        rest = &after[len..];
    }
    word + rest
}
