//! Sequence lines: what in them takes a position, what is skipped and what is refused.

use super::Scanner;
use super::line_copy::copy_lines;
use crate::error::{Error, ErrorKind, Result};
use crate::sequence::layout::is_space;

/// Colours in a row that are no position number, so early in a record.
const LEAST_COLOURS: usize = 4;

impl Scanner<'_, '_> {
    /// Reads one sequence line or more. Returns whether it stopped at a `>` inside a line.
    pub(crate) fn letters(&mut self) -> Result<bool> {
        self.read_letters::<true>()
    }

    /// As [`letters`](Self::letters), of one line.
    pub(crate) fn line_of_letters(&mut self) -> Result<bool> {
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
}

/// Whether a character is punctuation that stands for no gap, stop or unknown letter.
fn is_stray_mark(character: char) -> bool {
    character.is_ascii_punctuation() && !matches!(character, '-' | '.' | '*' | '~' | '?')
}
