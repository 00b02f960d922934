//! The bytes of each record as its file has them, for a caller that saves some of the records.
//!
//! The reader copies its input after decompression, and says on which line each record starts. The
//! caller, on any thread, cuts the copy at those lines. So line ends, wrapping, descriptions and
//! qualities all stay as they were, and the grammars need to know nothing of it.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, Sender};

use crate::error::{Error, ErrorKind};
use crate::stream::Lookahead;

/// The reader's end.
#[derive(Clone)]
pub(super) struct Transcriber {
    bytes: Sender<Vec<u8>>,
    lines: Sender<u64>,
}

/// The bytes of the records that a [`SequenceReader`](crate::SequenceReader) has read.
#[derive(Debug)]
pub struct Transcript {
    bytes: Receiver<Vec<u8>>,
    lines: Receiver<u64>,
    chunk: Vec<u8>,
    /// How much of `chunk` has been given, and the number of the line that comes next.
    given: usize,
    line: u64,
    has_begun: bool,
}

pub(super) fn channel() -> (Transcriber, Transcript) {
    let ((send_bytes, bytes), (send_lines, lines)) = (mpsc::channel(), mpsc::channel());
    let transcriber = Transcriber {
        bytes: send_bytes,
        lines: send_lines,
    };
    let transcript = Transcript {
        bytes,
        lines,
        chunk: Vec::new(),
        given: 0,
        line: 1,
        has_begun: false,
    };
    (transcriber, transcript)
}

/// For an input whose records cannot be cut apart at line ends.
pub(super) fn refusal(reason: &str) -> Error {
    let cause = format!("its reads cannot be saved as they are, since {reason}");
    Error::new(ErrorKind::Format, cause).advise("Convert it to ordinary FASTA or FASTQ first.")
}

impl Transcriber {
    /// The same `bytes`, which are copied as they are read.
    pub(super) fn copying<'a>(&self, bytes: Lookahead<'a>) -> Lookahead<'a> {
        Lookahead::new(Copying(bytes, self.bytes.clone()))
    }

    pub(super) fn start_record(&self, line: u64) {
        // If the caller has gone, nobody needs to know.
        let _ = self.lines.send(line);
    }
}

struct Copying<'a>(Lookahead<'a>, Sender<Vec<u8>>);

impl Read for Copying<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(out)?;
        if len > 0 {
            let _ = self.1.send(out[..len].to_vec());
        }
        Ok(len)
    }
}

impl Transcript {
    /// Gives the bytes of the next record to `write`, in parts. Whatever stands above the first
    /// record goes with it. The reader must have begun the record after this one, or have ended.
    ///
    /// # Errors
    /// Those of `write`.
    pub fn next_record<E>(
        &mut self,
        mut write: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        if !std::mem::replace(&mut self.has_begun, true) {
            let _first_record = self.lines.try_recv();
        }
        let end = self.lines.try_recv().unwrap_or(u64::MAX);
        // CR, LF and CRLF each end a line. After a CR, an LF belongs to the line that has ended.
        let mut is_after_cr = false;
        loop {
            let (rest, mut len) = (&self.chunk[self.given..], 0);
            while len < rest.len() {
                if std::mem::take(&mut is_after_cr) && rest[len] == b'\n' {
                    len += 1;
                } else if self.line >= end {
                    self.given += len;
                    return write(&rest[..len]);
                } else if let Some(at) = memchr::memchr2(b'\n', b'\r', &rest[len..]) {
                    is_after_cr = rest[len + at] == b'\r';
                    (len, self.line) = (len + at + 1, self.line + 1);
                } else {
                    len = rest.len();
                }
            }
            write(rest)?;
            (self.chunk, self.given) = (self.bytes.try_recv().unwrap_or_default(), 0);
            if self.chunk.is_empty() {
                return Ok(());
            }
        }
    }
}
