//! What the readers tell their user: errors and notices.

use std::panic::AssertUnwindSafe;
use std::{fmt, io};

use crate::advice::{Advice, write_advised};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why an input was refused.
///
/// It prints as one or two lines: the file, the line and the cause, and then what to do.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    cause: String,
    advice: Option<Advice>,
    is_empty_file: bool,
    /// It is only ever read, so a panic cannot leave it half changed.
    io: Option<AssertUnwindSafe<io::Error>>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io,
    /// Compressed data is truncated or damaged.
    Compression,
    /// The bytes are not text in an encoding that is read.
    Encoding,
    /// The input is empty, or of another format.
    Format,
    /// A line, a region or a number breaks the rules of its format.
    Syntax,
    /// The alphabet cannot be told, or cannot be used.
    Alphabet,
    /// No record has the name.
    UnknownName,
    /// Several records have the name, or a region can be read in two ways.
    DuplicateName,
    /// A range starts after its end, or lies outside its record.
    OutOfRange,
    /// The input is past one of the [`limits`](crate::limits), or one of [`isaw::limits`].
    Limit,
    /// The REF of a variant is not what the sequence has.
    Mismatch,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the fault, counted from 1, if it has one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The file, the line and the cause, without the advice.
    pub fn message(&self) -> String {
        let cause = &self.0.cause;
        match (&self.0.file, self.0.line) {
            (Some(file), Some(line)) => format!("{file}, line {line}: {cause}"),
            (Some(file), None) => format!("{file}: {cause}"),
            (None, _) => cause.clone(),
        }
    }

    /// What to do about it.
    pub fn advice(&self) -> Option<&Advice> {
        self.0.advice.as_ref()
    }

    /// The system's or the reader's own error, if that is the cause. A lack of memory is one too.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_deref()
    }

    /// Whether the fault is only that a sequence file holds nothing.
    #[doc(hidden)] // For the other isaw crates, and no stable interface.
    pub fn is_empty_file(&self) -> bool {
        self.0.is_empty_file
    }

    pub(crate) fn empty_file() -> Self {
        let mut error = Self::new(ErrorKind::Format, "it is empty: there is no sequence in it");
        error.0.is_empty_file = true;
        error.advise("Check the step that wrote it.")
    }

    pub(crate) fn caused_by(mut self, error: io::Error) -> Self {
        self.0.io = Some(AssertUnwindSafe(error));
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            line: None,
            cause: cause.into(),
            advice: None,
            is_empty_file: false,
            io: None,
        }))
    }

    pub(crate) fn binary(byte: u8) -> Self {
        let cause = format!("binary data (byte 0x{byte:02X}) among the text");
        Self::new(ErrorKind::Encoding, cause).advise(
            "The file is damaged, or joined to a compressed or UTF-16 one: give the parts apart.",
        )
    }

    /// Compressed data that is cut or fails a check.
    pub(crate) fn damage(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Compression, cause).advise("Download or copy the file again.")
    }

    /// A record that is cut, or is not what it says of itself.
    pub(crate) fn broken(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, cause).advise("Download or copy the file again.")
    }

    pub(crate) fn out_of_memory() -> Self {
        Self::new(ErrorKind::Limit, isaw::Error::OutOfMemory.to_string())
            .caused_by(io::ErrorKind::OutOfMemory.into())
    }

    /// Says how to mend the input. Advice that names a setting goes to [`Error::with_advice`].
    pub(crate) fn advise(self, sentence: impl Into<String>) -> Self {
        self.with_advice(Advice::Mend(sentence.into()))
    }

    pub(crate) fn with_advice(mut self, advice: Advice) -> Self {
        self.0.advice = Some(advice);
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names the file, unless code nearer to the fault has done so.
    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Wraps the error so that it can rise through layers of [`io::Read`].
    pub(crate) fn into_io(self) -> io::Error {
        io::Error::other(self)
    }

    /// Undoes [`Error::into_io`].
    pub(crate) fn from_io(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| {
            Self::new(ErrorKind::Io, format!("cannot read it: {error}")).caused_by(error)
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_advised(f, &self.message(), self.advice())
    }
}

impl std::error::Error for Error {}

/// Something about an input that was read, but perhaps not as its user expects.
///
/// It prints as its message, and then any advice on a second line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    message: String,
    advice: Option<Advice>,
}

impl Notice {
    /// What happened, in one line and without the advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do if that was not meant.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }

    pub(crate) fn new(message: String) -> Self {
        let advice = None;
        Self { message, advice }
    }

    pub(crate) fn at(file: &str, line: u64, message: impl fmt::Display) -> Self {
        Self::new(format!("{file}, line {line}: {message}"))
    }

    /// Says how to mend the input, where no setting helps.
    pub(crate) fn advise(self, sentence: &str) -> Self {
        self.with_advice(Advice::Mend(sentence.into()))
    }

    pub(crate) fn with_advice(mut self, advice: Advice) -> Self {
        self.advice = Some(advice);
        self
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_advised(f, &self.message, self.advice())
    }
}

/// A user's text as it may stand in a message: in quotes, short, and on one line.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("'{}…'", printable(&text[..cut])),
        None => format!("'{}'", printable(text)),
    }
}

pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}
