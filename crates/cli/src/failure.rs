//! How a run ends when it does not end well.

use std::fmt::Display;
use std::io;

use tasks::ErrorKind;

use crate::{progress, wording};

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The arguments are wrong whatever the files hold.
    Call(String),
    /// A file, or a region of it, cannot be used; or the system refuses what the work needs.
    Input(String),
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn call(cause: impl Display) -> Self {
        Self::Call(cause.to_string())
    }

    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// Bad input, with the file or region that it concerns.
    pub(crate) fn about(subject: impl Display, cause: impl Display) -> Self {
        Self::Input(format!("{subject}: {cause}"))
    }

    pub(crate) fn of_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::about("cannot write the output", error),
        }
    }

    /// Gives the exit status.
    pub(crate) fn report(self) -> u8 {
        let (message, status) = match self {
            Self::ClosedPipe => return 0,
            Self::Input(message) => (message, 1),
            Self::Call(message) => (message, 2),
        };
        progress::say("error", &message);
        status
    }
}

impl From<tasks::Error> for Failure {
    fn from(error: tasks::Error) -> Self {
        match error.kind() {
            ErrorKind::Output(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            ErrorKind::Call => Self::Call(wording::error(&error)),
            _ => Self::Input(wording::error(&error)),
        }
    }
}
