//! The rows of a list of words, kept so that they can be given back with their counts.

use std::collections::{BTreeSet, HashSet};
use std::iter;

use formats::{WordColumns, titles};
use isaw::{Alphabet, AlphabetKind, Strands, TextBuilder, WordTable};
use storage::fallible;

use crate::columns::CellWriter;
use crate::error::Result;
use crate::word::Word;

// UTF-8 has neither byte.
const CELL_END: u8 = 0xff;
const ROW_END: u8 = 0xfe;

#[derive(Debug)]
pub(super) struct Sheet {
    /// Once all rows are in, each has a title of its own.
    columns: WordColumns,
    /// For each column, whether every cell so far is a whole number, in its plain spelling.
    are_numbers: Vec<bool>,
    /// The further BED cells of the first row.
    first_extra_len: usize,
    /// The cells and rows, each with its end.
    bytes: Vec<u8>,
    len: usize,
    alphabet: Option<Alphabet>,
}

/// The cells of one row. The default is a blank row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SheetRow<'s>(&'s [u8]);

impl Sheet {
    pub(super) fn new(columns: WordColumns) -> Self {
        Self {
            are_numbers: vec![true; columns.titles.len()],
            columns,
            first_extra_len: 0,
            bytes: Vec::new(),
            len: 0,
            alphabet: None,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn alphabet(&self) -> Option<&Alphabet> {
        self.alphabet.as_ref()
    }

    pub(super) fn push<'c>(&mut self, cells: impl Iterator<Item = &'c str> + Clone) -> Result {
        let count = cells.clone().count();
        let extra_len = self.columns.extra_len(count);
        if self.len == 0 {
            self.first_extra_len = extra_len;
        }
        // A row that is wider than the others adds columns, in which the earlier rows are empty.
        let width = self.are_numbers.len().max(count - extra_len);
        self.are_numbers.resize(width, self.len == 0);
        let extra = self.columns.extra.unwrap_or(0);
        let others = cells.clone().take(extra);
        let others = others.chain(cells.clone().skip(extra + extra_len));
        for (is_number, cell) in self
            .are_numbers
            .iter_mut()
            .zip(others.chain(iter::repeat("")))
        {
            *is_number = *is_number && number(cell).is_some();
        }
        for cell in cells {
            fallible::reserve(&mut self.bytes, cell.len() + 2)?;
            self.bytes.extend_from_slice(cell.as_bytes());
            self.bytes.push(CELL_END);
        }
        self.bytes.push(ROW_END);
        self.len += 1;
        Ok(())
    }

    /// Ends the rows. If the `alphabet` is open, the words add their characters to it.
    pub(super) fn over(mut self, alphabet: Option<Alphabet>, is_open: bool) -> Result<Self> {
        self.alphabet = alphabet;
        if let Some(alphabet) = self.alphabet.as_ref().filter(|_| is_open) {
            let mut all = BTreeSet::from_iter(alphabet.symbols().iter().copied());
            all.extend(self.words().flat_map(str::chars).map(u32::from));
            self.alphabet = Some(match alphabet.kind() {
                AlphabetKind::Bytes => {
                    Alphabet::from_bytes(&Vec::from_iter(all.into_iter().map(|byte| byte as u8)))
                }
                _ => Alphabet::from_chars(all.into_iter().filter_map(char::from_u32)),
            }?);
        }
        let all = &mut self.columns.titles;
        all.resize(self.are_numbers.len(), String::new());
        for (column, title) in all.iter_mut().enumerate() {
            if title.is_empty() {
                *title = format!("column{}", column + 1);
            }
            // Chromosome 20 is a name.
            self.are_numbers[column] &= ![titles::NAME, titles::ID].contains(&&**title);
        }
        Ok(self)
    }

    /// Renames the columns whose titles are among the `added` ones, or came before, since a JSON
    /// object or a Python table would lose one of the two.
    pub(super) fn make_way_for(&mut self, added: &[&str]) {
        let mut taken: HashSet<_> = added.iter().map(|&title| title.to_owned()).collect();
        for (column, title) in self.columns.titles.iter_mut().enumerate() {
            while !taken.insert(title.clone()) {
                *title = format!("{title}_{}", column + 1);
            }
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = SheetRow<'_>> {
        let rows = self.bytes.split(|&byte| byte == ROW_END);
        rows.take(self.len).map(SheetRow)
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.rows().map(|row| self.split(row).1)
    }

    /// The cells left of the word, and the word.
    pub(super) fn split<'r>(&self, row: SheetRow<'r>) -> (SheetRow<'r>, &'r str) {
        let before = row.0.split(|&byte| byte == CELL_END);
        let before = before.take(self.columns.word + self.extra_len(row));
        let len = before.map(|cell| cell.len() + 1).sum();
        let (label, rest) = row.0.split_at(row.0.len().min(len));
        (SheetRow(label), SheetRow(rest).cells().next().unwrap_or(""))
    }

    fn extra_len(&self, row: SheetRow<'_>) -> usize {
        match row.0.iter().filter(|&&byte| byte == CELL_END) {
            _ if self.columns.extra.is_none() => 0,
            _ if row.0.is_empty() => self.first_extra_len,
            ends => self.columns.extra_len(ends.count()),
        }
    }

    /// The words, numbered as the rows are. With no alphabet there are no reads, and it is empty.
    pub(super) fn table(&self, strands: Strands) -> Result<WordTable> {
        let mut letters = TextBuilder::new(self.alphabet.clone().unwrap_or_else(Alphabet::dna));
        let mut lengths: Vec<u32> = fallible::with_capacity(self.len)?;
        for word in self.words().take_while(|_| self.alphabet.is_some()) {
            match word.is_ascii() {
                true => letters.push_bytes(word.as_bytes()),
                false => letters.push_symbols(&Vec::from_iter(word.chars().map(u32::from))),
            }?;
            lengths.push(word.chars().count() as u32);
        }
        let ranges = lengths.into_iter().scan(0, |end, length| {
            *end += length as usize;
            Some(*end - length as usize..*end)
        });
        Ok(WordTable::new(&letters.build(), ranges, strands)?)
    }

    /// Hands the cells of `row` to `writer`: all of them, or only its label.
    pub(super) fn write(&self, row: SheetRow<'_>, is_label: bool, writer: &mut impl CellWriter) {
        let WordColumns {
            titles,
            word,
            extra,
        } = &self.columns;
        let mut cells = row.cells().chain(iter::repeat(""));
        let count = if is_label { *word } else { titles.len() };
        for (column, title) in titles.iter().enumerate().take(count) {
            if *extra == Some(column) {
                writer.extra(cells.by_ref().take(self.extra_len(row)));
            }
            let cell = cells.next().unwrap_or_default();
            if column == *word {
                let mut symbols = Vec::with_capacity(cell.len());
                symbols.extend(cell.chars().map(u32::from));
                writer.word(title, Some(&Word::of_symbols(symbols)));
            } else if self.are_numbers[column] {
                writer.number(title, number(cell).unwrap_or(0));
            } else {
                writer.text(title, cell);
            }
        }
    }
}

impl<'s> SheetRow<'s> {
    pub(super) fn cells(self) -> impl Iterator<Item = &'s str> {
        let cells = self.0.split_inclusive(|&byte| byte == CELL_END);
        cells.map(|cell| str::from_utf8(&cell[..cell.len() - 1]).unwrap_or_default())
    }

    /// Equal cells give equal bytes.
    pub(super) fn as_bytes(self) -> &'s [u8] {
        self.0
    }
}

/// The number that would be spelled just as `cell` is, if there is one that NumPy can hold.
fn number(cell: &str) -> Option<u64> {
    let is_plain = cell == "0" || cell.starts_with(|first| matches!(first, '1'..='9'));
    let number = cell.parse::<i64>().ok().filter(|_| is_plain)?;
    Some(number as u64)
}
