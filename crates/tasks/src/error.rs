//! Why a task failed.

use std::{fmt, io};

use formats::write_advised;

use crate::advice::Advice;

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

/// Why a task failed. It prints as its message, and then any advice on a second line.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    cause: String,
    advice: Option<Advice>,
    /// The kind and the number of the I/O error behind it.
    io: Option<(io::ErrorKind, Option<i32>)>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The call is wrong whatever the files hold.
    Call,
    /// A file could not be opened, read or saved.
    Io,
    /// A file or a range is malformed or damaged, or does not suit the question.
    Input,
    /// No record has the name.
    UnknownName,
    /// The input or the question is past a limit.
    Limit,
    /// The system refused the memory, or a thread.
    OutOfMemory,
    /// The caller's own function or writer failed on a row, with an error of this kind.
    Output(io::ErrorKind),
    /// The function given to [`Settings::stop_when`](crate::Settings::stop_when) ended the task.
    Stopped,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place and the cause, without the advice.
    pub fn message(&self) -> String {
        match self.file() {
            Some(file) => format!("{file}: {}", self.0.cause),
            None => self.0.cause.clone(),
        }
    }

    /// What to do about it.
    pub fn advice(&self) -> Option<&Advice> {
        self.0.advice.as_ref()
    }

    /// The file, if the fault is with a whole one. A reader's fault has its place in the message.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The kind of the I/O error behind it, if there is one. A file that saving refuses to replace
    /// gives `AlreadyExists`, and a reader that runs out of memory `OutOfMemory`.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        Some(self.0.io?.0)
    }

    /// The system's number for that error, such as `ENOENT`, if it has one.
    pub fn raw_os_error(&self) -> Option<i32> {
        self.0.io?.1
    }

    fn caused_by(mut self, error: Option<&io::Error>) -> Self {
        self.0.io = error.map(|error| (error.kind(), error.raw_os_error()));
        if self.io_kind() == Some(io::ErrorKind::OutOfMemory) {
            self.0.kind = ErrorKind::OutOfMemory;
        }
        self
    }

    /// For a thread that could not be started. The system gives one error for both causes.
    #[doc(hidden)] // For the command and the Python package; no stable interface.
    pub fn no_thread(_: impl std::error::Error) -> Self {
        let cause = "not enough memory to start a thread, or the system allows no more";
        Self::new(ErrorKind::OutOfMemory, cause)
    }

    pub(crate) fn stopped() -> Self {
        isaw::Error::Stopped.into()
    }

    /// Puts `place` before the cause.
    #[cold]
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.cause = format!("{place}: {}", self.0.cause);
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            cause: cause.to_string(),
            advice: None,
            io: None,
        }))
    }

    pub(crate) fn of_output(error: io::Error) -> Self {
        let kind = ErrorKind::Output(error.kind());
        Self::new(kind, format_args!("cannot write the output: {error}"))
    }

    pub(crate) fn is_of_output(&self) -> bool {
        matches!(self.kind(), ErrorKind::Output(_))
    }

    /// Names the file, unless it has no name, as a source in memory has none.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file = Some(file.to_string()).filter(|file| !file.is_empty());
        self
    }

    /// Replaces both the file and the cause.
    pub(crate) fn with_message(mut self, message: String) -> Self {
        (self.0.file, self.0.cause) = (None, message);
        self
    }

    pub(crate) fn with_advice(mut self, advice: Advice) -> Self {
        self.0.advice = Some(advice);
        self
    }

    /// Says how to mend the input, where no setting helps.
    pub(crate) fn mend(self, sentence: &str) -> Self {
        self.with_advice(Advice::Reading(formats::Advice::Mend(sentence.into())))
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }
}

/// Makes an error of a lower crate into one about `file`.
pub(crate) fn about<E: Into<Error>>(file: impl fmt::Display) -> impl FnOnce(E) -> Error {
    |error| error.into().in_file(file)
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let ours = match error.kind() {
            io::ErrorKind::OutOfMemory => isaw::Error::OutOfMemory.into(),
            _ => Self::new(ErrorKind::Io, &error),
        };
        ours.caused_by(Some(&error))
    }
}

#[doc(hidden)]
impl From<storage::fallible::Refused> for Error {
    fn from(refused: storage::fallible::Refused) -> Self {
        isaw::Error::from(refused).into()
    }
}

impl From<isaw::Error> for Error {
    fn from(error: isaw::Error) -> Self {
        use isaw::{ArchiveError, Error::*};
        let kind = match &error {
            OutOfMemory | TooLittleMemory { .. } | Archive(ArchiveError::OutOfMemory) => {
                ErrorKind::OutOfMemory
            }
            PastLimit { .. } | TextTooLong { .. } => ErrorKind::Limit,
            BadScoring(_) => ErrorKind::Call,
            Stopped => ErrorKind::Stopped,
            UnknownRecord(_) => ErrorKind::UnknownName,
            Archive(ArchiveError::Io(_) | ArchiveError::WouldOverwrite) => ErrorKind::Io,
            _ => ErrorKind::Input,
        };
        match error {
            SetTooShort { length, .. } => {
                Self::new(kind, error).with_advice(Advice::StayWithinSet(length))
            }
            Archive(ArchiveError::Io(error)) => error.into(),
            Archive(ArchiveError::WouldOverwrite) => {
                Self::new(kind, error).caused_by(Some(&io::ErrorKind::AlreadyExists.into()))
            }
            _ => Self::new(kind, error),
        }
    }
}

impl From<formats::Error> for Error {
    fn from(error: formats::Error) -> Self {
        // A stop comes back from the reader that `Settings::follow` gave it to.
        let inner = error.io_error().and_then(io::Error::get_ref);
        if let Some(isaw::Error::Stopped) = inner.and_then(|inner| inner.downcast_ref()) {
            return Self::stopped();
        }
        let kind = match error.kind() {
            formats::ErrorKind::Io => ErrorKind::Io,
            formats::ErrorKind::UnknownName => ErrorKind::UnknownName,
            formats::ErrorKind::Limit => ErrorKind::Limit,
            _ => ErrorKind::Input,
        };
        let mut ours = Self::new(kind, error.message()).caused_by(error.io_error());
        ours.0.advice = error.advice().cloned().map(Advice::Reading);
        ours
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_advised(f, &self.message(), self.advice())
    }
}

impl std::error::Error for Error {}
