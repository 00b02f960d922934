//! Lines that hold no sequence: skipping them, looking at them and reading them.

use isaw::limits::NAME_LEN;

use super::Scanner;
use crate::error::Result;
use crate::sequence::layout::is_space;
use crate::stream::push_decoded;

/// Bytes that are shown of a line before it is read.
const PEEK_LEN: usize = 256;

impl Scanner<'_, '_> {
    /// Skips blank lines, comments and indentation, and shows the next line's first character.
    #[inline(always)]
    pub(crate) fn next_line(&mut self) -> Result<Option<char>> {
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

    /// Moves to the first header. The comments and spaces above it are no letters even if those are
    /// named, since there is no record yet for them to be in.
    pub(crate) fn skip_opening(&mut self) -> Result<()> {
        let named = std::mem::take(&mut self.named);
        let first = self.next_line();
        self.named = named;
        first.map(drop)
    }

    /// Shows `visit` the rest of the line, in parts, and consumes it with its line end. Returns
    /// whether it had one.
    #[inline]
    pub(crate) fn visit_line(&mut self, mut visit: impl FnMut(&[u8])) -> Result<bool> {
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
    pub(crate) fn skip_line(&mut self) -> Result<()> {
        if self.lines.peek(1)?.starts_with(b"\n") {
            self.lines.advance(1);
            self.line += 1;
            return Ok(());
        }
        self.visit_line(|_| {}).map(drop)
    }

    /// Consumes `mark`, if it comes next.
    pub(crate) fn skip(&mut self, mark: &str) -> Result<bool> {
        let is_next = self.lines.peek(mark.len())?.starts_with(mark.as_bytes());
        self.lines.advance(if is_next { mark.len() } else { 0 });
        Ok(is_next)
    }

    /// The next two bytes, if there are two.
    #[inline(always)]
    pub(crate) fn peek_pair(&mut self) -> Result<Option<[u8; 2]>> {
        Ok(self.lines.peek(2)?.first_chunk().copied())
    }

    /// The start of the rest of the line, as far as it is UTF-8.
    pub(crate) fn peek_line(&mut self) -> Result<&str> {
        let bytes = self.lines.peek(PEEK_LEN)?;
        let bytes = &bytes[..bytes.len().min(PEEK_LEN)];
        let line = &bytes[..memchr::memchr(b'\n', bytes).unwrap_or(bytes.len())];
        Ok(line.utf8_chunks().next().map_or("", |chunk| chunk.valid()))
    }

    /// Consumes a line, and puts more of it in `text` than any name may take. Returns its number,
    /// or `None` at the end of the file.
    pub(crate) fn read_line(&mut self, text: &mut String) -> Result<Option<u64>> {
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
}
