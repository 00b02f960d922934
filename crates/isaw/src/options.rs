//! Choices made when an index is built.

use std::fmt;
use std::sync::Arc;

use crate::{Engine, Error};

/// Which strands of DNA a word is looked for on.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize,
)]
pub enum Strands {
    /// The text as it is written.
    #[default]
    One,
    /// A word is present if it or its reverse complement occurs.
    Both,
}

impl Strands {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::One => 1,
            Self::Both => 2,
        }
    }
}

/// `one` or `both`.
impl fmt::Display for Strands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::One => "one",
            Self::Both => "both",
        })
    }
}

/// How to build an index. The default is the `packed` engine on one strand.
///
/// ```
/// use isaw::{Engine, Options, Strands};
///
/// let options = Options::default().engine(Engine::Packed).strands(Strands::Both);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) strands: Strands,
    progress: Option<Arc<dyn Fn(u64, u64) + Send + Sync>>,
    stop: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Options {
    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Chooses the strands.
    pub fn strands(self, strands: Strands) -> Self {
        Self { strands, ..self }
    }

    /// Has the build call `report(done, total)` now and then, from any of its threads. The units
    /// are the engine's own, and `total` is an estimate that may change.
    pub fn progress(mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }

    /// Has a build of the `packed` engine fail with [`Error::Stopped`] soon after `is_stopped` turns
    /// true, unless it has made its last pass over the text. It is asked from any thread, as often
    /// as [`progress`](Self::progress) is reported, and must then stay true.
    pub fn stop_when(mut self, is_stopped: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.stop = Some(Arc::new(is_stopped));
        self
    }

    pub(crate) fn check_stop(&self) -> Result<(), Error> {
        match &self.stop {
            Some(is_stopped) if is_stopped() => Err(Error::Stopped),
            _ => Ok(()),
        }
    }

    pub(crate) fn report(&self, done: u64, total: u64) {
        if let Some(report) = &self.progress {
            report(done.min(total), total);
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("engine", &self.engine)
            .field("strands", &self.strands)
            .finish_non_exhaustive()
    }
}
