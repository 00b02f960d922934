//! What questions are asked of.

mod bytes;
mod open;
mod sequences;

use std::process;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use isaw::{Alphabet, Engine, Index, Strands, Text, WordSet};

use crate::advice::Advice;
use crate::agreement::check_index_strands;
use crate::error::{Error, ErrorKind, Result, about};
use crate::progress::Stage;
use crate::questions::Stretches;
use crate::settings::Settings;
use crate::threads;

pub use sequences::Sequence;

/// A saved index, a sequence file or a word set, opened.
///
/// The first two answer every question. A sequence file is indexed in memory by the first question
/// that needs an index, which is one word for each range; the others only scan the letters. The
/// [crate] page has an example.
///
/// A word set has no positions. It answers for absent and minimal absent words up to its length, on
/// the default [`Ranges`](crate::Ranges), with the rows of a pool.
#[derive(Debug)]
pub struct Source {
    /// What messages call it; empty if it came from memory.
    pub(crate) name: String,
    /// Empty for a word set.
    pub(crate) text: Text,
    set: Option<WordSet>,
    strands: Strands,
    index: Arc<OnceLock<Index>>,
    /// Held while the index is built, so that each thread does not build its own. The second is for
    /// the threads of pools, which must not wait for a build that is running on their pool.
    building: Arc<[Mutex<()>; 2]>,
    pub(crate) stretches: Arc<Stretches>,
    /// The process that opened it.
    process: u32,
    pub(crate) settings: Settings,
}

impl Source {
    /// The letters that its words are made of.
    pub fn alphabet(&self) -> &Alphabet {
        self.text.alphabet()
    }

    /// The strands that its answers are for.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// Its letters and records.
    ///
    /// # Errors
    /// If it is a word set.
    pub fn text(&self) -> Result<&Text> {
        if self.set.is_none() {
            return Ok(&self.text);
        }
        let cause = "this is a word set, which has no records, regions or positions";
        let error = Error::new(ErrorKind::Input, cause).in_file(&self.name);
        Err(error.with_advice(Advice::UseSequence))
    }

    /// The same source, with the notices, progress, stop and any memory of `settings`, so that each
    /// question can have its own. Nothing is copied, and an index that one builds serves both.
    #[doc(hidden)] // For the command and the Python package; no stable interface.
    #[must_use]
    pub fn watched_by(&self, settings: &Settings) -> Self {
        Self {
            name: self.name.clone(),
            text: self.text.clone(),
            set: self.set.clone(),
            strands: self.strands,
            index: Arc::clone(&self.index),
            building: Arc::clone(&self.building),
            stretches: Arc::clone(&self.stretches),
            process: self.process,
            settings: self.settings.watched_as(settings),
        }
    }

    /// The engine of its index, whether or not that is built yet.
    pub fn engine(&self) -> Engine {
        let built = self.index.get().map(Index::engine);
        built.or(self.settings.engine).unwrap_or_default()
    }

    /// The word set that it is, if it is one.
    pub fn word_set(&self) -> Option<&WordSet> {
        self.set.as_ref()
    }

    /// Its index, if it has one already, and for its strands.
    pub(crate) fn index_at_hand(&self) -> Option<&Index> {
        self.index
            .get()
            .filter(|index| index.strands() == self.strands)
    }

    /// Its index, which is built now if it has none yet.
    ///
    /// # Errors
    /// If it is a word set, or an index of other strands than the settings ask for; or as
    /// [`Index::build`].
    pub fn index(&self) -> Result<&Index> {
        let text = self.text()?;
        if let Some(index) = self.index.get() {
            check_index_strands(index, self.strands).map_err(about(&self.name))?;
            return Ok(index);
        }
        let building = &self.building[usize::from(threads::is_in_pool())];
        // A forked process may have inherited the lock from a thread that it does not have.
        let _building = (self.process == process::id())
            .then(|| building.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let index = threads::apart(|| self.build_index(text))?;
        Ok(self.index.get_or_init(|| index))
    }

    fn build_index(&self, text: &Text) -> Result<Index> {
        let stage = (self.settings).start(Stage::Indexing, Some(text.len() as u64));
        let options = self.settings.build_options(stage);
        let options = options.strands(self.strands).engine(self.engine());
        Ok(Index::build(text.clone(), &options)?)
    }
}
