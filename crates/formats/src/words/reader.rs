//! Tells the format of a list of words, and reads it row by row.

use std::fmt;
use std::io::{BufRead, Read};

use super::columns::WordColumns;
use super::json;
use super::table::{Table, is_skipped};
use crate::bed::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::Foreign;
use crate::input::Input;
use crate::limits::LINE_LEN;
use crate::stream::{self, Head, Lookahead, numbered_lines, push_decoded};
use crate::titles::{NAME, WORD};

/// Reads a list of words, compressed and encoded in any way that a sequence file may be.
pub struct WordReader<'a> {
    file: String,
    grammar: Grammar,
    columns: WordColumns,
    lines: Lines<'a>,
    cells: Cells,
}

enum Grammar {
    Table(Table),
    Json,
    Fasta,
}

/// A row that has a word.
#[derive(Debug)]
pub struct WordRow<'r> {
    /// The number of the line that it starts on.
    pub line: u64,
    /// The place of the word among its cells.
    pub word: usize,
    cells: &'r Cells,
}

impl<'r> WordRow<'r> {
    /// Its cells, without their quotes. They may end before the word's, which is then empty.
    pub fn cells(&self) -> impl Iterator<Item = &'r str> + Clone + use<'r> {
        self.cells.iter()
    }
}

impl<'a> WordReader<'a> {
    /// Reads the head of the input, which may be empty.
    ///
    /// # Errors
    /// If it is unreadable, damaged or of another format, or no column holds words.
    pub fn new(input: Input<'a>) -> Result<Self> {
        let Input { file, bytes, .. } = input;
        let open = || {
            let (mut bytes, _) = stream::decompress(bytes)?;
            if let Some(format) = Foreign::of_bytes(&mut bytes)? {
                return Err(format.refuse_as_words());
            }
            let mut bytes = stream::decode(bytes)?;
            let (grammar, columns) = Grammar::of(&mut bytes)?;
            Ok(Self {
                file: file.clone(),
                grammar,
                columns,
                lines: Lines::new(bytes),
                cells: Cells::default(),
            })
        };
        open().map_err(|error| error.in_file(&file))
    }

    /// The columns of its rows.
    pub fn columns(&self) -> &WordColumns {
        &self.columns
    }

    /// The next row. Those whose word is `.` or `null` are passed over.
    ///
    /// # Errors
    /// If the input is unreadable or damaged, or a line is malformed or longer than [`LINE_LEN`].
    pub fn next_row(&mut self) -> Result<Option<WordRow<'_>>> {
        let found = self.find_row().map_err(|error| error.in_file(&self.file))?;
        let cells = &self.cells;
        Ok(found.map(|(line, word)| WordRow { line, word, cells }))
    }

    fn find_row(&mut self) -> Result<Option<(u64, usize)>> {
        while self.lines.next()? {
            let (line, number) = (&self.lines.line, self.lines.number);
            let word = match &self.grammar {
                _ if is_skipped(line) => continue,
                Grammar::Table(table) => table.row(line, &self.columns, &mut self.cells),
                Grammar::Json => json::row(line, &self.columns, &mut self.cells),
                Grammar::Fasta if line.starts_with(';') => continue,
                Grammar::Fasta => self.record().map(|()| Some(self.columns.word)),
            };
            let word = word.map_err(|error| error.at_line(number))?;
            // In JSON a dot is a word like any other.
            let is_json = matches!(self.grammar, Grammar::Json);
            if let Some(word) = word.filter(|&word| is_json || self.cells.get(word) != ".") {
                return Ok(Some((number, word)));
            }
        }
        Ok(None)
    }

    /// Makes a row of the FASTA record whose header has just been read.
    fn record(&mut self) -> Result<()> {
        let header = self.lines.line.trim_start().trim_start_matches('>');
        self.cells.truncate(0);
        (self.cells).push(header.split_whitespace().next().unwrap_or_default());
        self.cells.push("");
        while self.lines.next()? {
            let line = self.lines.line.trim_start();
            if line.starts_with('>') {
                self.lines.is_held = true;
                break;
            }
            if !line.starts_with([';', '#']) {
                (line.split_whitespace()).for_each(|letters| self.cells.extend_last(letters));
            }
            if self.cells.get(1).len() > LINE_LEN {
                return Err(too_long("word"));
            }
        }
        Ok(())
    }
}

impl Grammar {
    fn of(lines: &mut Lookahead<'_>) -> Result<(Self, WordColumns)> {
        // Titles and a row are whole once a third line has begun.
        let is_enough = |head: &str| head.lines().filter(|line| !is_skipped(line)).count() > 2;
        let head = Head::of(lines, |head| head.starts_with('>') || is_enough(head))?;
        if let Some(format) = Foreign::of_header(&head.text) {
            return Err(format.refuse_as_words());
        }
        let mut rows = numbered_lines(&head.text).map(|(number, line)| (number, line.trim_start()));
        match rows.find(|(_, line)| !is_skipped(line) && !line.starts_with(';')) {
            Some((_, line)) if line.starts_with('>') => {
                Ok((Self::Fasta, WordColumns::of_titles(&[NAME, WORD])))
            }
            Some((number, line)) if line.starts_with('{') => {
                let columns = json::columns(line).map_err(|error| error.at_line(number))?;
                Ok((Self::Json, columns))
            }
            _ => Table::of(lines, &head).map(|(table, columns)| (Self::Table(table), columns)),
        }
    }
}

struct Lines<'a> {
    bytes: Lookahead<'a>,
    raw: Vec<u8>,
    /// The last that was read, without its end.
    line: String,
    number: u64,
    /// Whether that one is to come again.
    is_held: bool,
}

impl<'a> Lines<'a> {
    fn new(bytes: Lookahead<'a>) -> Self {
        Self {
            bytes,
            raw: Vec::new(),
            line: String::new(),
            number: 0,
            is_held: false,
        }
    }

    /// Reads a line, and says whether there was one.
    fn next(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.is_held) {
            return Ok(true);
        }
        self.raw.clear();
        self.line.clear();
        self.number += 1;
        let mut bytes = (&mut self.bytes).take(LINE_LEN as u64 + 1);
        (bytes.read_until(b'\n', &mut self.raw)).map_err(Error::from_io)?;
        let line = self.raw.strip_suffix(b"\n").unwrap_or(&self.raw);
        if line.len() > LINE_LEN {
            return Err(too_long("line").at_line(self.number));
        }
        if line.contains(&0) {
            return Err(Error::binary(0).at_line(self.number));
        }
        push_decoded(line, &mut self.line);
        Ok(!self.raw.is_empty())
    }
}

fn too_long(what: &str) -> Error {
    let cause = format!("the {what} is longer than the limit of {LINE_LEN} bytes");
    Error::new(ErrorKind::Limit, cause).advise("Check that it is the file of words.")
}

impl fmt::Debug for WordReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WordReader").field(&self.file).finish()
    }
}
