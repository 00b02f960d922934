//! What the questions that sort suffixes share: their memory, progress and stop.

use std::sync::atomic::{AtomicU64, Ordering};

use isaw::{Alphabet, Options};

use crate::advice::Advice;
use crate::error::{Error, ErrorKind};
use crate::notice::Notice;
use crate::progress::Stage;
use crate::settings::Settings;

/// Fewer letters than this take a moment, and need no progress bar.
const LONG_WORK_LETTERS: u64 = 1 << 21;

/// The memory for each range of one question.
///
/// A large range waits for its turn, and has most of what is allowed. Meanwhile the other threads may
/// work on small ones, which share an eighth.
pub(crate) struct Budget<'s> {
    settings: &'s Settings,
    /// The greatest need that a notice has named, in MB.
    told: AtomicU64,
}

impl<'s> Budget<'s> {
    pub(crate) fn new(settings: &'s Settings) -> Self {
        let told = AtomicU64::new(0);
        Self { settings, told }
    }

    pub(crate) fn for_one_range(&self) -> Option<u64> {
        self.settings.memory.map(|memory| memory - memory / 8)
    }

    /// What a range may take without waiting for its turn.
    pub(crate) fn beside_others(&self) -> Option<u64> {
        (self.settings.memory).map(|memory| memory / 8 / rayon::current_num_threads() as u64)
    }

    /// Gives a notice if a range has `needed` more bytes than are allowed, and than any before it.
    pub(crate) fn note(&self, needed: u64) {
        if self.settings.memory.is_some_and(|memory| needed > memory) {
            let needed = needed.div_ceil(1_000_000);
            let message =
                format!("the work needs about {needed} MB, and takes more memory than was allowed");
            if self.told.fetch_max(needed, Ordering::Relaxed) < needed {
                self.settings.tell([Notice::new(message)]);
            }
        }
    }
}

/// For work on ranges of these `lengths`. If it is long it has a stage of its own, which ends when
/// the watcher and its clones are dropped.
pub(crate) fn watcher(
    settings: &Settings,
    alphabet: &Alphabet,
    lengths: impl Iterator<Item = usize>,
) -> Options {
    let watcher = settings.watcher();
    let len = lengths.fold(0, usize::saturating_add) as u64;
    if len < LONG_WORK_LETTERS {
        return watcher;
    }
    // For other alphabets, the long step is one that cannot tell how far it is.
    let stage = settings.start(Stage::FindingWords, (alphabet.len() == 4).then_some(len));
    watcher.progress(move |done, total| stage.set(done, Some(total)))
}

pub(crate) fn advised(error: isaw::Error) -> Error {
    match Error::from(error) {
        error if matches!(error.kind(), ErrorKind::Stopped | ErrorKind::Io) => error,
        error => error.with_advice(Advice::ShortenRangeOrWords),
    }
}
