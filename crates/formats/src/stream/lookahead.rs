//! A buffered reader that can promise a number of bytes.

use std::io::{self, BufRead, Read};

use crate::error::{Error, Result};

/// Large enough to hide the cost of a system call, and small enough to stay in the L2 cache.
const READ_LEN: usize = 128 << 10;
/// The least room that the reader below is ever given, so that a layer can write whole characters.
pub(super) const MIN_ROOM: usize = 4 << 10;

pub(crate) struct Lookahead<'a> {
    reader: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
}

impl<'a> Lookahead<'a> {
    pub(crate) fn new(reader: impl Read + Send + 'a) -> Self {
        Self {
            reader: Box::new(reader),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            has_ended: false,
        }
    }

    /// All the bytes at hand: at least `len` of them, unless the stream ends first.
    #[inline]
    pub(crate) fn peek(&mut self, len: usize) -> Result<&[u8]> {
        if self.end - self.start < len && !self.has_ended {
            self.fill(len)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Consumes `len` bytes that [`Lookahead::peek`] has shown.
    #[inline]
    pub(crate) fn advance(&mut self, len: usize) {
        debug_assert!(len <= self.end - self.start);
        self.start += len;
    }

    #[inline(never)]
    fn fill(&mut self, len: usize) -> Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < len + MIN_ROOM {
            self.buffer.resize(len + READ_LEN, 0);
        }
        while self.end < len && !self.has_ended {
            let read = read_some(&mut self.reader, &mut self.buffer[self.end..])?;
            self.end += read;
            self.has_ended = read == 0;
        }
        Ok(())
    }

    /// Like [`Read::read`]. A large read of an empty buffer goes past it, and saves a copy.
    pub(crate) fn take_into(&mut self, out: &mut [u8]) -> Result<usize> {
        if self.start == self.end && out.len() >= MIN_ROOM && !self.has_ended {
            let read = read_some(&mut self.reader, out)?;
            self.has_ended = read == 0;
            return Ok(read);
        }
        let bytes = self.peek(1)?;
        let len = bytes.len().min(out.len());
        out[..len].copy_from_slice(&bytes[..len]);
        self.advance(len);
        Ok(len)
    }

    /// Consumes what may follow binary data, and returns whether anything else does. Tapes and xz
    /// pad with zeros, and a shell or a web server may add a line end.
    pub(crate) fn skip_padding(&mut self) -> Result<bool> {
        loop {
            let rest = self.peek(1)?;
            match rest.iter().take_while(|b| b"\0\r\n".contains(b)).count() {
                0 => return Ok(!rest.is_empty()),
                padding => self.advance(padding),
            }
        }
    }

    pub(crate) fn take_rest(&mut self) -> Result<Vec<u8>> {
        let mut rest = Vec::new();
        self.read_to_end(&mut rest).map_err(Error::from_io)?;
        Ok(rest)
    }
}

fn read_some(reader: &mut impl Read, out: &mut [u8]) -> Result<usize> {
    loop {
        match reader.read(out) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result.map_err(Error::from_io),
        }
    }
}

impl Read for Lookahead<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.take_into(out).map_err(Error::into_io)
    }
}

impl BufRead for Lookahead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1).map_err(Error::into_io)
    }

    fn consume(&mut self, len: usize) {
        self.advance(len);
    }
}
