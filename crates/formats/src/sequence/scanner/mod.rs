//! The steps that the formats made of lines share. None needs a whole line at once.

use cpu::Cpu;
use isaw::limits::NAME_LEN;

use super::batch::Batch;
use super::composition::Molecule;
use super::layout::is_space;
use super::line_copy::copy_lines;
use super::sink::{Sink, Take};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};
use crate::stream::{Lookahead, first_char, push_decoded};

/// Bytes that are shown of a line before it is read.
const PEEK_LEN: usize = 256;
/// Colours in a row that are no position number, so early in a record.
const LEAST_COLOURS: usize = 4;

pub(super) struct Scanner<'s, 'a> {
    lines: &'s mut Lookahead<'a>,
    sink: &'s mut Sink,
    take: Take<'s>,
    stem: &'s str,
    /// The letters that the user named. They are never taken for spaces, numbers or marks.
    named: &'s str,
    batch: Batch,
    cpu: Cpu,
    /// The number of the line that the next byte is on.
    pub(super) line: u64,
    /// The name of the current record.
    name: String,
    /// The number of positions in all of this file's records so far.
    pub(super) positions: u64,
    /// The number of those that come before the current record.
    record_start: u64,
    has_digits: bool,
    /// What the digits among the letters have spelled since this was last taken.
    pub(super) number: Option<u64>,
    noticed: Vec<&'static str>,
}

impl<'s, 'a> Scanner<'s, 'a> {
    pub(super) fn new(
        lines: &'s mut Lookahead<'a>,
        file: &str,
        stem: &'s str,
        named: &'s str,
        sink: &'s mut Sink,
        take: Take<'s>,
    ) -> Self {
        Self {
            lines,
            sink,
            take,
            stem,
            named,
            batch: Batch::new(file),
            cpu: Cpu::best(),
            line: 1,
            name: String::new(),
            positions: 0,
            record_start: 0,
            has_digits: false,
            number: None,
            noticed: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Result<()> {
        if self.has_digits && self.positions == 0 {
            let cause = "its records hold only numbers, and no sequence";
            return Err(Error::new(ErrorKind::Format, cause).with_advice(Advice::NameDigits));
        }
        if self.positions == 0 {
            self.line = 1;
            self.notice(
                "every record is empty; a sequence must start on the line below its header",
            );
        }
        self.sink.push_batch(&mut self.batch)
    }

    pub(super) fn fault(&self, cause: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, cause).at_line(self.line)
    }

    /// Gives a notice, the first time that this file calls for it.
    pub(super) fn notice(&mut self, message: &'static str) {
        if !self.noticed.contains(&message) {
            self.noticed.push(message);
            let notice = Notice::at(&self.batch.file, self.line, message);
            self.sink.notices.push(notice);
        }
    }

    /// Gives a notice of the whole file.
    pub(super) fn notify(&mut self, message: &str, advice: Advice) {
        let notice = Notice::new(format!("{}: {message}", self.batch.file));
        self.sink.notices.push(notice.with_advice(advice));
    }

    /// Passes on what the file says that it holds.
    pub(super) fn declare(&mut self, molecule: Molecule) -> Result<()> {
        self.sink.declare(molecule)
    }

    pub(super) fn has_named_letters(&self) -> bool {
        !self.named.is_empty()
    }

    #[inline(always)]
    pub(super) fn is_named(&self, character: char) -> bool {
        !self.named.is_empty() && self.named.contains(character)
    }

    #[inline(always)]
    fn peek_char(&mut self) -> Result<Option<(char, usize)>> {
        Ok(match self.lines.peek(char::MAX_LEN_UTF8)? {
            &[byte, ..] if byte.is_ascii() => Some((char::from(byte), 1)),
            bytes => first_char(bytes),
        })
    }

    #[inline(always)]
    fn make_room(&mut self) -> Result<()> {
        self.sink.make_room(&mut self.batch, &mut self.take)
    }

    /// Skips blank lines, comments and indentation, and shows the next line's first character.
    #[inline(always)]
    pub(super) fn next_line(&mut self) -> Result<Option<char>> {
        while let Some((character, len)) = self.peek_char()? {
            match character {
                '\n' => self.line += 1,
                _ if self.is_named(character) => return Ok(Some(character)),
                ';' | '#' => {
                    self.skip_line()?;
                    continue;
                }
                _ if is_space(character) => {}
                _ => return Ok(Some(character)),
            }
            self.lines.advance(len);
        }
        Ok(None)
    }

    /// Shows `visit` the rest of the line, in parts, and consumes it with its line end. Returns
    /// whether it had one.
    #[inline]
    pub(super) fn visit_line(&mut self, mut visit: impl FnMut(&[u8])) -> Result<bool> {
        loop {
            let bytes = self.lines.peek(1)?;
            if let Some(end) = memchr::memchr(b'\n', bytes) {
                visit(&bytes[..end]);
                self.lines.advance(end + 1);
                self.line += 1;
                return Ok(true);
            }
            visit(bytes);
            match bytes.len() {
                0 => return Ok(false),
                len => self.lines.advance(len),
            }
        }
    }

    #[inline(always)]
    pub(super) fn skip_line(&mut self) -> Result<()> {
        if self.lines.peek(1)?.starts_with(b"\n") {
            self.lines.advance(1);
            self.line += 1;
            return Ok(());
        }
        self.visit_line(|_| {}).map(drop)
    }

    /// Consumes `mark`, if it comes next.
    pub(super) fn skip(&mut self, mark: &str) -> Result<bool> {
        let is_next = self.lines.peek(mark.len())?.starts_with(mark.as_bytes());
        self.lines.advance(if is_next { mark.len() } else { 0 });
        Ok(is_next)
    }

    /// The next two bytes, if there are two.
    #[inline(always)]
    pub(super) fn peek_pair(&mut self) -> Result<Option<[u8; 2]>> {
        Ok(self.lines.peek(2)?.first_chunk().copied())
    }

    /// The start of the rest of the line, as far as it is UTF-8.
    pub(super) fn peek_line(&mut self) -> Result<&str> {
        let bytes = self.lines.peek(PEEK_LEN)?;
        let bytes = &bytes[..bytes.len().min(PEEK_LEN)];
        let line = &bytes[..memchr::memchr(b'\n', bytes).unwrap_or(bytes.len())];
        Ok(line.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
    }

    /// Consumes a line, and puts more of it in `text` than any name may take. Returns its number,
    /// or `None` at the end of the file.
    pub(super) fn read_line(&mut self, text: &mut String) -> Result<Option<u64>> {
        let (mut wanted, line) = (PEEK_LEN, self.line);
        let kept = loop {
            let bytes = self.lines.peek(wanted)?;
            let bytes = &bytes[..bytes.len().min(wanted)];
            match memchr::memchr(b'\n', bytes) {
                Some(end) => break &bytes[..end],
                None if bytes.is_empty() => return Ok(None),
                None if bytes.len() < wanted || wanted > NAME_LEN => break bytes,
                None => wanted *= 2,
            }
        };
        text.clear();
        push_decoded(kept, text);
        self.skip_line()?;
        Ok(Some(line))
    }

    /// Starts a record on `line`. One with no name takes the file's.
    pub(super) fn start_record(&mut self, name: &str, line: u64) -> Result<()> {
        (if name.is_empty() { self.stem } else { name }).clone_into(&mut self.name);
        self.start_named(line)
    }

    #[inline(always)]
    fn start_named(&mut self, line: u64) -> Result<()> {
        self.make_room()?;
        self.batch.start_record(&self.name, line);
        self.record_start = self.positions;
        Ok(())
    }

    /// The positions of the current record so far.
    pub(super) fn record_len(&self) -> u64 {
        self.positions - self.record_start
    }

    /// Reads a header line, from its mark on, and starts its record.
    pub(super) fn header(&mut self) -> Result<()> {
        self.lines.advance(1);
        while let Some((character, len)) = self.peek_char()?
            && character != '\n'
            && is_space(character)
        {
            self.lines.advance(len);
        }
        self.read_name()?;
        if self.name.is_empty() {
            self.notice("a header has no name, so its record is named after the file");
            self.stem.clone_into(&mut self.name);
        }
        self.start_named(self.line)?;
        self.skip_line()
    }

    fn read_name(&mut self) -> Result<()> {
        let mut wanted = 64;
        let (len, after) = loop {
            let bytes = self.lines.peek(wanted)?;
            let end = bytes.iter().position(|&byte| byte <= b' ');
            let len = end.unwrap_or(bytes.len());
            if end.is_some() || len < wanted || len > NAME_LEN {
                self.name.clear();
                push_decoded(&bytes[..len], &mut self.name);
                break (len, bytes.get(len).copied());
            }
            wanted = 2 * len;
        };
        if !self.name.is_ascii()
            && let Some(space) = self.name.find(is_space)
        {
            self.name.truncate(space);
            return Ok(());
        }
        if self.name.len() > NAME_LEN {
            let cause = format!("a name is longer than the limit of {NAME_LEN} bytes");
            return Err(Error::new(ErrorKind::Limit, cause)
                .at_line(self.line)
                .advise("Check that a line end follows the header."));
        }
        // NCBI's protein databases join the headers of equal sequences with byte 1.
        if let Some(byte) = after.filter(|&byte| byte != 1 && !is_space(char::from(byte))) {
            return Err(Error::binary(byte).at_line(self.line));
        }
        self.lines.advance(len);
        Ok(())
    }

    /// Reads one sequence line or more. Returns whether it stopped at a `>` inside a line.
    pub(super) fn letters(&mut self) -> Result<bool> {
        self.read_letters::<true>()
    }

    /// As [`letters`](Self::letters), of one line.
    pub(super) fn line_of_letters(&mut self) -> Result<bool> {
        self.read_letters::<false>()
    }

    fn read_letters<const JOINS: bool>(&mut self) -> Result<bool> {
        loop {
            self.make_room()?;
            let copied = copy_lines::<JOINS>(self.cpu, self.lines.peek(128)?, self.batch.room());
            self.lines.advance(copied.read);
            self.batch.commit(copied.written);
            self.line += copied.line_ends();
            self.positions += copied.written as u64;

            let Some((character, len)) = self.peek_char()? else {
                return Ok(false);
            };
            let is_position = match character {
                '\n' => {
                    self.lines.advance(1);
                    self.line += 1;
                    return Ok(false);
                }
                _ if self.is_named(character) => true,
                '>' => return Ok(true),
                '<' => {
                    return Err(self
                        .fault(format!("HTML or other markup in {}", self.record()))
                        .advise("A download may have failed: fetch the file again."));
                }
                '0'..='9' => {
                    self.digit(character as u8 - b'0')?;
                    false
                }
                _ if is_space(character) => false,
                _ if character.is_ascii_control() => {
                    return Err(Error::binary(character as u8).at_line(self.line));
                }
                // What a spreadsheet, a remark or `5'-` leaves shifts all that comes after it.
                _ if self.named.is_empty() && is_stray_mark(character) => {
                    self.notice(
                        "punctuation in a sequence line is read as a break, and takes a position",
                    );
                    true
                }
                _ => true,
            };
            self.lines.advance(len);
            if is_position {
                self.make_room()?;
                self.batch.push(character);
                self.positions += 1;
            }
        }
    }

    /// Notes a digit of a position number. A SOLiD read has digits too: it is one base, and then a
    /// colour from 0 to 3, or a dot, for each step to the next base.
    fn digit(&mut self, value: u8) -> Result<()> {
        let tens = self.number.unwrap_or(0).wrapping_mul(10);
        (self.number, self.has_digits) = (Some(tens.wrapping_add(value.into())), true);
        if matches!(self.record_len(), 1 | 2) {
            let rest = self.peek_line()?.trim_end();
            if rest.len() >= LEAST_COLOURS && rest.bytes().all(|byte| b"0123.".contains(&byte)) {
                let cause = format!("{} is a read in colour space", self.record());
                return Err(Error::new(ErrorKind::Format, cause)
                    .at_line(self.line)
                    .advise("Give reads in bases, as an aligner for SOLiD writes them."));
            }
        }
        Ok(())
    }

    /// The current record, for a message.
    pub(super) fn record(&self) -> String {
        format!("record {}", quote(&self.name))
    }
}

/// Whether a character is punctuation that stands for no gap, stop or unknown letter.
fn is_stray_mark(character: char) -> bool {
    character.is_ascii_punctuation() && !matches!(character, '-' | '.' | '*' | '~' | '?')
}
