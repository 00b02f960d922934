//! The steps that the formats made of lines share. None needs a whole line at once.

mod header;
mod letters;
mod line_copy;
mod lines;

use std::fmt::Display;

use cpu::Cpu;

use super::batch::Batch;
use super::composition::Molecule;
use super::sink::{Sink, Take};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};
use crate::stream::{Lookahead, first_char};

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
        self.notice_at(self.line, message, message);
    }

    /// Gives a notice of an earlier `line`. Only the first of its `kind` in this file is given.
    pub(super) fn notice_at(&mut self, line: u64, kind: &'static str, message: impl Display) {
        if !self.noticed.contains(&kind) {
            self.noticed.push(kind);
            let notice = Notice::at(&self.batch.file, line, message);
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

    /// Whether each record must start a line, so that its bytes can be kept.
    pub(super) fn is_transcribed(&self) -> bool {
        self.sink.transcriber.is_some()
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

    /// Starts a record on `line`. One with no name takes the file's.
    pub(super) fn start_record(&mut self, name: &str, line: u64) -> Result<()> {
        (if name.is_empty() { self.stem } else { name }).clone_into(&mut self.name);
        self.start_named(line)
    }

    #[inline(always)]
    fn start_named(&mut self, line: u64) -> Result<()> {
        self.make_room()?;
        self.batch.start_record(&self.name, line);
        if let Some(transcriber) = &self.sink.transcriber {
            transcriber.start_record(line);
        }
        self.record_start = self.positions;
        Ok(())
    }

    /// The positions of the current record so far.
    pub(super) fn record_len(&self) -> u64 {
        self.positions - self.record_start
    }

    /// The current record, for a message.
    pub(super) fn record(&self) -> String {
        format!("record {}", quote(&self.name))
    }
}
