//! What questions are asked of.

mod agreement;
mod open;

use std::sync::{Mutex, OnceLock, PoisonError};

use isaw::{Alphabet, Index, Options, Strands, Text};

use crate::error::Result;
use crate::progress::Stage;
use crate::settings::Settings;

/// A saved index or a sequence file, opened.
///
/// Either answers every question. A sequence file is indexed in memory by the first question that
/// needs an index, which is one word for each range; the others only scan the letters. The [crate]
/// page has an example.
#[derive(Debug)]
pub struct Source {
    text: Text,
    strands: Strands,
    index: OnceLock<Index>,
    /// Held while the index is built, so that two threads do not build it twice.
    building: Mutex<()>,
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
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Its index, which is built now if it has none yet.
    ///
    /// # Errors
    /// As [`Index::build`].
    pub fn index(&self) -> Result<&Index> {
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let _building = self.building.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let stage = (self.settings).start(Stage::Indexing, Some(self.text.len() as u64));
        let options = Options::default()
            .strands(self.strands)
            .engine(self.settings.engine.unwrap_or_default())
            .progress(move |done, total| stage.set(done, Some(total)));
        let index = Index::build(self.text.clone(), &options)?;
        Ok(self.index.get_or_init(|| index))
    }
}
