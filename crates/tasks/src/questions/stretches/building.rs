//! Builds each large index once, with no wait that could last for ever.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;
use std::{process, thread};

use isaw::Options;

use crate::error::Result;
use crate::progress::Stage;
use crate::settings::Settings;
use crate::threads;

/// From this many positions on, a stretch is worth a wait for its index and threads to build it.
pub(super) const LARGE: usize = 1 << 18;

const PAUSE: Duration = Duration::from_millis(1);

/// The value of `cell`, which is made now if it has none. Nobody waits for that: threads that come
/// together each make the same value, and one is kept.
pub(super) fn get_or_make<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}

/// Held during a large build, so that only one takes memory at a time.
///
/// It is the id of the holder's process, or 0. A forked child would inherit a mutex as locked, and
/// without the thread that is to unlock it. Here the child sees another id, and takes the lock.
#[derive(Default)]
pub(super) struct BuildLock(AtomicU32);

struct Held<'a>(&'a BuildLock);

impl BuildLock {
    fn try_hold(&self) -> Option<Held<'_>> {
        let process = process::id();
        (self.0.swap(process, Ordering::Acquire) != process).then(|| Held(self))
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.0.0.store(0, Ordering::Release);
    }
}

/// The progress, the stop and the threads of the question that needs an index.
#[derive(Clone, Copy)]
pub(crate) struct Builder<'a> {
    pub(super) settings: &'a Settings,
    threads: usize,
}

impl<'a> Builder<'a> {
    /// With as many threads as the caller has. A thread that finds rows may have a pool of only one.
    pub(crate) fn new(settings: &'a Settings) -> Self {
        let threads = rayon::current_num_threads();
        Self { settings, threads }
    }

    /// The index in `cell`, of a stretch of so many `positions`.
    pub(super) fn get_or_build<'c, T: Send>(
        self,
        lock: &BuildLock,
        cell: &'c OnceLock<T>,
        positions: usize,
        build: impl FnOnce(Options) -> Result<T> + Send,
    ) -> Result<&'c T> {
        if positions < LARGE {
            return get_or_make(cell, || build(Options::default()));
        }
        let _held = loop {
            if let Some(index) = cell.get() {
                return Ok(index);
            }
            if let Some(held) = lock.try_hold() {
                break held;
            }
            self.settings.check_stop()?;
            thread::sleep(PAUSE);
        };
        // The threads of any other pool may all be waiting for the lock.
        get_or_make(cell, || {
            threads::in_new_pool(self.threads, || {
                let stage = (self.settings).start(Stage::Indexing, Some(positions as u64));
                build(self.settings.build_options(stage))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_that_another_process_holds_is_free() {
        let inherited = BuildLock(AtomicU32::new(process::id() + 1));
        let held = inherited.try_hold();
        assert!(held.is_some() && inherited.try_hold().is_none());
        drop(held);
        assert!(inherited.try_hold().is_some());
    }
}
