//! Which threads share the work.

use std::process;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use pyo3::prelude::*;

use crate::errors::{catching, no_thread};

/// Runs `work` with rayon's global pool, and [catches](catching) its panics.
///
/// A process that was forked, as by `multiprocessing`, inherits that pool without its threads, and
/// would wait on it for ever. There the work has a pool of one thread.
///
/// The same holds if the global pool's threads could not be started, since rayon tries only once.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    static POOL_OWNER: AtomicU32 = AtomicU32::new(0);
    static HAS_POOL: OnceLock<bool> = OnceLock::new();
    catching(|| {
        // Only the owner touches the lock, which a fork may have copied while it was held.
        let claim = POOL_OWNER.compare_exchange(0, process::id(), Relaxed, Relaxed);
        let is_owner = claim.is_ok() || claim == Err(process::id());
        let start = || rayon::ThreadPoolBuilder::new().build_global().is_ok();
        if is_owner && *HAS_POOL.get_or_init(start) {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        pool.map_err(no_thread)?.install(work)
    })
}
