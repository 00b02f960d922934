//! The crate's own threads, which must never wait for a pool that is waiting for them.
//!
//! Parallel work on a plain thread goes to rayon's global pool. But the caller may be a thread of
//! that pool, as in a `par_iter` over genomes, and all its other threads may be callers too. So
//! a thread that is started from any pool gets a pool of its own.

use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};

use rayon::ThreadPoolBuilder;

use crate::error::{Error, Result};

/// Whether this thread belongs to a rayon pool.
pub(crate) fn is_in_pool() -> bool {
    rayon::current_thread_index().is_some()
}

/// Starts `work`. If it needs a pool of its own, that has `pool_threads`.
pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    pool_threads: usize,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>> {
    let pool = is_in_pool().then(|| ThreadPoolBuilder::new().num_threads(pool_threads).build());
    let pool = pool.transpose().map_err(Error::no_thread)?;
    let started = thread::Builder::new().spawn_scoped(scope, move || match pool {
        Some(pool) => pool.install(work),
        None => work(),
    });
    started.map_err(Error::no_thread)
}

/// Waits for a thread, and passes on its panic.
pub(crate) fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

/// Does parallel `work` on new `threads`, so that it waits for no other pool. Meanwhile the caller
/// takes up no task of its own pool.
pub(crate) fn in_new_pool<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(Error::no_thread)?;
    thread::scope(|scope| {
        let started = thread::Builder::new().spawn_scoped(scope, || pool.install(work));
        join(started.map_err(Error::no_thread)?)
    })
}

/// Does parallel `work` under a lock. A pool's thread that did it itself would take up other tasks
/// of its pool whenever it waited for a part, and one of those may want the same lock.
pub(crate) fn apart<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    match is_in_pool().then(rayon::current_num_threads) {
        Some(threads @ 2..) => in_new_pool(threads, work),
        _ => work(),
    }
}
