//! Which threads share the work.

use std::process;
use std::sync::OnceLock;

use pyo3::prelude::*;

use crate::errors::{catching, no_thread};

/// Runs `work` with rayon's global pool, and [catches](catching) its panics.
///
/// A process that was forked, as by `multiprocessing`, inherits that pool without its threads, and
/// would wait on it for ever. There the work has a pool of one thread.
///
/// The same holds if the global pool's threads could not be started, since rayon tries only once.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    static POOL_OWNER: OnceLock<Option<u32>> = OnceLock::new();
    catching(|| {
        let start = || {
            rayon::ThreadPoolBuilder::new()
                .build_global()
                .ok()
                .map(|()| process::id())
        };
        if *POOL_OWNER.get_or_init(start) == Some(process::id()) {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        pool.map_err(no_thread)?.install(work)
    })
}
