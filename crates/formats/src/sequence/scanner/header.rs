//! The header line of FASTA and FASTQ.

use isaw::limits::NAME_LEN;

use super::Scanner;
use crate::error::{Error, ErrorKind, Result};
use crate::sequence::layout::is_space;
use crate::stream::push_decoded;

impl Scanner<'_, '_> {
    /// Reads a header line, from its mark on, and starts its record.
    pub(crate) fn header(&mut self) -> Result<()> {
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
}
