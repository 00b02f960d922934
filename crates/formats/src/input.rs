//! A source of bytes, and what to call it.
//!
//! The hidden methods are for the other isaw crates, and are no stable interface.

use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, printable};
use crate::foreign::Foreign;
use crate::stream::{self, Head, Lookahead};

/// A file, a pipe or any other reader, with a name for messages. It is read once, in order.
///
/// ```
/// let mut input = formats::Input::new("genome.fa", &b">chr1\nACGT\n"[..]);
/// assert!(!input.is_index()?);
/// # Ok::<(), formats::Error>(())
/// ```
pub struct Input<'a> {
    /// The name in messages.
    pub(crate) file: String,
    /// The name of a record that has no header.
    pub(crate) stem: String,
    pub(crate) bytes: Lookahead<'a>,
    regular_file: Option<(PathBuf, u64)>,
}

impl Input<'static> {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new(path, io::stdin()));
        }
        match File::open(path) {
            Ok(file) => {
                let metadata = file.metadata().ok().filter(Metadata::is_file);
                Ok(Self {
                    regular_file: metadata.map(|metadata| (path.to_owned(), metadata.len())),
                    ..Self::new(path, file)
                })
            }
            Err(error) => Err(
                Error::new(ErrorKind::Io, format!("cannot open it: {error}"))
                    .caused_by(error)
                    .in_file(&names(path).0),
            ),
        }
    }
}

impl<'a> Input<'a> {
    /// Takes bytes from `reader`, which needs no buffer.
    ///
    /// `path` is never opened. It stands in messages, and without its folders and extensions it
    /// names a record that has no header; `-` gives `stdin`.
    pub fn new(path: impl AsRef<Path>, reader: impl Read + Send + 'a) -> Self {
        let (file, stem) = names(path.as_ref());
        Self {
            file,
            stem,
            bytes: Lookahead::new(reader),
            regular_file: None,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.file
    }

    /// The name of a record of it that has no header.
    #[doc(hidden)] // For the other isaw crates, and no stable interface.
    pub fn stem(&self) -> &str {
        &self.stem
    }

    /// The path and the length in bytes of a regular file, which could also be mapped. `None` for
    /// a pipe or a reader.
    #[doc(hidden)]
    pub fn regular_file(&self) -> Option<(&Path, u64)> {
        let (path, len) = self.regular_file.as_ref()?;
        Some((path, *len))
    }

    /// Has `report` called with the number of bytes read so far, before any decompression.
    #[must_use]
    pub fn on_progress(self, report: impl FnMut(u64) + Send + 'a) -> Self {
        let bytes = Lookahead::new(Counted {
            bytes: self.bytes,
            total: 0,
            report,
        });
        Self { bytes, ..self }
    }

    /// Has `check` called before each read. Its error ends the reading, and is the
    /// [`io_error`](Error::io_error) of the failure.
    #[doc(hidden)]
    #[must_use]
    pub fn before_each_read(self, check: impl FnMut() -> io::Result<()> + Send + 'a) -> Self {
        let bytes = Lookahead::new(Checked {
            bytes: self.bytes,
            check,
        });
        Self { bytes, ..self }
    }

    /// The first 64 bytes, or all if there are fewer. They are still there for a reader.
    ///
    /// # Errors
    /// If the input cannot be read.
    #[doc(hidden)]
    pub fn start(&mut self) -> Result<&[u8], Error> {
        const LEN: usize = 64;
        match self.bytes.peek(LEN) {
            Ok(bytes) => Ok(&bytes[..LEN.min(bytes.len())]),
            Err(error) => Err(error.in_file(&self.file)),
        }
    }

    /// Whether this is a saved index. The bytes that it looks at are still there for a reader.
    ///
    /// # Errors
    /// If the input cannot be read.
    pub fn is_index(&mut self) -> Result<bool, Error> {
        self.start().map(isaw::is_index)
    }

    /// Its text, decompressed, as UTF-8 if it was UTF-16, with LF for every line end.
    ///
    /// # Errors
    /// If the input is unreadable or damaged at its start.
    #[doc(hidden)]
    pub fn into_lines(self) -> Result<impl BufRead + Send + use<'a>, Error> {
        let lines = stream::decompress(self.bytes).and_then(|(bytes, _)| stream::decode(bytes));
        lines.map_err(|error| error.in_file(&self.file))
    }

    /// The [lines](Self::into_lines) of a list of paths. If they look like another format, it also
    /// gives the error to report should the first be no path.
    ///
    /// # Errors
    /// If the input is unreadable or damaged at its start, or of a binary format.
    #[doc(hidden)]
    pub fn into_list(self) -> Result<(impl BufRead + use<'a>, Option<Error>), Error> {
        let open = || {
            let (mut bytes, _) = stream::decompress(self.bytes)?;
            if let Some(format) = Foreign::of_bytes(&mut bytes)? {
                return Err(format.refuse_as_list());
            }
            let mut lines = stream::decode(bytes)?;
            let format = Foreign::of_head(&Head::of(&mut lines, |_| true)?.text);
            let refusal = format.map(|format| format.refuse_as_list().in_file(&self.file));
            Ok((lines, refusal))
        };
        open().map_err(|error| error.in_file(&self.file))
    }

    /// All its bytes, as they are.
    ///
    /// # Errors
    /// If the input cannot be read.
    #[doc(hidden)]
    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        let bytes = self.bytes.take_rest();
        bytes.map_err(|error| error.in_file(&self.file))
    }
}

struct Counted<'a, F> {
    bytes: Lookahead<'a>,
    total: u64,
    report: F,
}

impl<F: FnMut(u64)> Read for Counted<'_, F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.bytes.read(out)?;
        self.total += len as u64;
        (self.report)(self.total);
        Ok(len)
    }
}

struct Checked<'a, F> {
    bytes: Lookahead<'a>,
    check: F,
}

impl<F: FnMut() -> io::Result<()>> Read for Checked<'_, F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (self.check)()?;
        self.bytes.read(out)
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.file).finish()
    }
}

fn names(path: &Path) -> (String, String) {
    if path == Path::new("-") {
        return ("standard input".into(), "stdin".into());
    }
    let stem = path.file_prefix().unwrap_or("sequence".as_ref());
    // Like any other name, it must fit in one column of a BED file, however that is split.
    let splits = |character: char| character.is_control() || character == ' ';
    let stem = stem.to_string_lossy().replace(splits, "_");
    (printable(&path.to_string_lossy()), stem)
}
