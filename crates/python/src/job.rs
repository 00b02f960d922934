//! Long work, on a thread of its own that never calls Python.
//!
//! The caller waits a moment at a time, without the GIL, and between waits the interpreter handles
//! signals. So Ctrl-C raises at once, even while a pipe is read or suffixes are sorted; the thread
//! then ends at its next look at the stop flag. `python/isaw/_jobs.py` has the caller's loop.
//!
//! An iterator may wait for its caller for ever. So its work *pauses* after each part: the thread
//! ends, and the caller's next wait starts another for the rest.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{io, mem, process, thread};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use tasks::Settings;

use crate::errors::{catching, exception, no_thread};
use crate::{threads, wording};

/// Parts of its result that a job may be ahead of the caller by.
const PARTS_AHEAD: usize = 2;

/// Some of a result, which becomes a Python object once the caller's thread has it.
type Part = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

type Work = Box<dyn FnOnce(&Outlet) -> Result<(), tasks::Error> + Send>;

enum Message {
    Part(Part),
    /// The rest of the work, which has no thread until it is wanted.
    Paused(Work),
    Failed(PyErr),
}

/// A stage's name, how much of it is done, and its total if that is known.
type Step = (String, u64, Option<u64>);

/// What the work has to tell, until the caller takes it.
#[derive(Default)]
struct News {
    notices: Vec<String>,
    /// The last step of each stage.
    steps: Vec<Step>,
}

/// Work under way. Dropping it stops the work.
#[pyclass(frozen, generic, module = "isaw._native")]
pub(crate) struct Job {
    parts: Mutex<Receiver<Message>>,
    news: Arc<Mutex<News>>,
    is_stopped: Arc<AtomicBool>,
    process: u32,
}

/// The work's end of a [`Job`].
pub(crate) struct Outlet(SyncSender<Message>);

impl Outlet {
    /// Waits while the caller is behind, and fails once it has gone.
    pub(crate) fn send_with(
        &self,
        part: impl FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send + 'static,
    ) -> io::Result<()> {
        self.post(Message::Part(Box::new(part)))
    }

    /// Leaves the `rest` of the work until the caller has taken all that was sent, and wants more.
    pub(crate) fn pause(
        &self,
        rest: impl FnOnce(&Self) -> Result<(), tasks::Error> + Send + 'static,
    ) -> io::Result<()> {
        self.post(Message::Paused(Box::new(rest)))
    }

    fn post(&self, message: Message) -> io::Result<()> {
        (self.0.send(message)).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    pub(crate) fn send<T>(&self, value: T) -> io::Result<()>
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        self.send_with(|py| value.into_py_any(py))
    }
}

impl Job {
    /// `work` gets the `settings` with this job's notices, progress and stop.
    pub(crate) fn start(
        settings: Settings,
        work: impl FnOnce(&Settings, &Outlet) -> Result<(), tasks::Error> + Send + 'static,
    ) -> PyResult<Self> {
        let job = Self {
            parts: Mutex::new(closed()),
            news: Arc::default(),
            is_stopped: Arc::default(),
            process: process::id(),
        };
        let settings = job.watching(settings);
        *lock(&job.parts) = spawn(Box::new(move |outlet| work(&settings, outlet)))?;
        Ok(job)
    }

    /// A forked process may have inherited the locks from threads that it does not have.
    fn is_inherited(&self) -> bool {
        self.process != process::id()
    }

    fn watching(&self, settings: Settings) -> Settings {
        let (notices, stages) = (Arc::clone(&self.news), Arc::clone(&self.news));
        let is_stopped = Arc::clone(&self.is_stopped);
        settings
            .stop_when(move || is_stopped.load(Ordering::Relaxed))
            .on_notice(move |notice| lock(&notices).notices.push(wording::notice(notice)))
            .on_stage(move |stage, total| {
                let (news, name) = (Arc::clone(&stages), stage.to_string());
                let meter = move |done, total| {
                    let steps = &mut lock(&news).steps;
                    match steps.last_mut().filter(|last| last.0 == name) {
                        Some(last) => (last.1, last.2) = (done, total),
                        None => steps.push((name.clone(), done, total)),
                    }
                };
                meter(0, total);
                Box::new(meter)
            })
    }
}

#[pymethods]
impl Job {
    /// Whether the job has ended, and the next part of its result if one came within `seconds`.
    fn wait(&self, py: Python<'_>, seconds: f64) -> PyResult<(bool, Option<Py<PyAny>>)> {
        if self.is_inherited() {
            let cause = "an iterator cannot be carried into a forked process; make it there";
            return Err(PyRuntimeError::new_err(cause));
        }
        let patience = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        match py.detach(|| lock(&self.parts).recv_timeout(patience)) {
            Ok(Message::Part(part)) => Ok((false, Some(catching(|| part(py))?))),
            Ok(Message::Paused(rest)) => {
                *lock(&self.parts) = spawn(rest)?;
                Ok((false, None))
            }
            Ok(Message::Failed(error)) => Err(error),
            Err(RecvTimeoutError::Timeout) => Ok((false, None)),
            Err(RecvTimeoutError::Disconnected) => Ok((true, None)),
        }
    }

    /// The notices and the steps of progress since the last call.
    fn news(&self) -> (Vec<String>, Vec<Step>) {
        if self.is_inherited() {
            return Default::default();
        }
        let News { notices, steps } = mem::take(&mut *lock(&self.news));
        (notices, steps)
    }

    /// Ends the work at its next chance, without waiting for that.
    fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
        if !self.is_inherited() {
            // Closing the channel frees a thread that waits to send.
            *lock(&self.parts) = closed();
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }
}

fn spawn(work: Work) -> PyResult<Receiver<Message>> {
    let (sender, parts) = mpsc::sync_channel(PARTS_AHEAD);
    let run = move || {
        let outlet = Outlet(sender);
        if let Err(error) = threads::run(|| work(&outlet).map_err(exception)) {
            // If the caller has gone, nobody needs to know.
            let _ = outlet.post(Message::Failed(error));
        }
    };
    let thread = thread::Builder::new().name("isaw".into());
    thread.spawn(run).map_err(no_thread)?;
    Ok(parts)
}

fn closed() -> Receiver<Message> {
    mpsc::sync_channel(0).1
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
