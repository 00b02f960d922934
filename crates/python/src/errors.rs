//! Errors and panics, as Python's own exceptions.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use pyo3::exceptions::{PyKeyError, PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use tasks::{Error, ErrorKind};

use crate::wording;

/// Tables that could not be allocated. Each is a panic, whose message a thread's join may lose.
static REFUSED_TABLES: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn exception(error: Error) -> PyErr {
    let message = wording::error(&error);
    match (error.kind(), error.io_kind(), error.raw_os_error()) {
        (ErrorKind::OutOfMemory, ..) => PyMemoryError::new_err(message),
        (ErrorKind::UnknownName, ..) => PyKeyError::new_err(message),
        // Python chooses the subclass by the number, and prints that and the file itself.
        (_, _, Some(number)) if cfg!(unix) => {
            let cause = message.replace(&format!(" (os error {number})"), "");
            let file = error.file();
            match file.and_then(|file| cause.strip_prefix(file)?.strip_prefix(": ")) {
                Some(cause) => {
                    PyOSError::new_err((number, cause.to_owned(), file.map(String::from)))
                }
                None => PyOSError::new_err((number, cause)),
            }
        }
        (_, Some(kind), _) => io::Error::new(kind, message).into(),
        (ErrorKind::Io, ..) => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub(crate) fn no_thread(error: impl std::error::Error) -> PyErr {
    exception(Error::no_thread(error))
}

/// Runs `work`, and makes a panic in it, or in a thread that it waits for, an ordinary exception.
pub(crate) fn catching<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    count_refused_tables();
    let refused = REFUSED_TABLES.load(Ordering::Relaxed);
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        if REFUSED_TABLES.load(Ordering::Relaxed) != refused {
            return Err(PyMemoryError::new_err("not enough memory"));
        }
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        let cause = text.unwrap_or("no cause was given");
        Err(PyRuntimeError::new_err(format!(
            "isaw failed unexpectedly: {cause}"
        )))
    })
}

/// The module has its own copy of Rust's standard library, so the hook sees no other module's panics.
fn count_refused_tables() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        let refusal = tasks::isaw::ArchiveError::OutOfMemory.to_string();
        panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
            Some(message) if message.starts_with(&refusal) => {
                REFUSED_TABLES.fetch_add(1, Ordering::Relaxed);
            }
            _ => print(panic),
        }));
    });
}
