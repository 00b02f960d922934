//! A source of bytes, and what to call it.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, ErrorKind, printable};
use crate::stream::Lookahead;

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
            Ok(file) => Ok(Self::new(path, file)),
            Err(error) => Err(
                Error::new(ErrorKind::Io, format!("cannot open it: {error}"))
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
        let bytes = Lookahead::new(reader);
        Self { file, stem, bytes }
    }

    /// Whether this is a saved index. The bytes that it looks at are still there for a reader.
    ///
    /// # Errors
    /// If the input cannot be read.
    pub fn is_index(&mut self) -> Result<bool, Error> {
        match self.bytes.peek(8) {
            Ok(start) => Ok(isaw::is_index(start)),
            Err(error) => Err(error.in_file(&self.file)),
        }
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
