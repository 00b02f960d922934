//! Which threads share the work.

use std::process;
use std::sync::OnceLock;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::catching;

/// Runs `work` with rayon's global pool, and [catches](catching) its panics.
///
/// A process that was forked, as by `multiprocessing`, inherits that pool without its threads, and
/// would wait on it for ever. There the work has a pool of one thread. With more, `isaw-tasks` would
/// start threads of its own, and they would turn to the global pool.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    static POOL_OWNER: OnceLock<u32> = OnceLock::new();
    catching(|| {
        if *POOL_OWNER.get_or_init(process::id) == process::id() {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        let pool = pool.map_err(|error| PyOSError::new_err(error.to_string()))?;
        pool.install(work)
    })
}
