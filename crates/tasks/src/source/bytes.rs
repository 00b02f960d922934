//! A source as bytes, to send it to another process.

use isaw::{Index, Options, WordSet};

use super::Source;
use crate::error::Result;
use crate::settings::Settings;

impl Source {
    /// The bytes that [`save`](Self::save) writes. For an engine that cannot be saved, they are
    /// those of a `packed` index of the same text.
    ///
    /// # Errors
    /// As [`index`](Self::index), or if there is no memory for them.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        Ok(match self.word_set() {
            Some(set) => set.to_bytes()?,
            None if self.engine().is_saved() => self.index()?.to_bytes()?,
            None => Index::build(self.text.clone(), &Options::default().strands(self.strands))?
                .to_bytes()?,
        })
    }

    /// Undoes [`to_bytes`](Self::to_bytes), given the settings that the source had.
    ///
    /// # Errors
    /// If the bytes do not match their checksum, or the settings do not suit them.
    pub fn from_bytes(bytes: &[u8], settings: &Settings) -> Result<Self> {
        storage::verify_bytes(bytes).map_err(isaw::Error::from)?;
        if isaw::is_word_set(bytes) {
            return Self::from_word_set(WordSet::from_bytes(bytes)?, settings);
        }
        let index = Index::from_bytes(bytes)?;
        match settings.engine {
            Some(engine) if !engine.is_saved() => Self::from_text(index.text().clone(), settings),
            _ => Self::from_index(index, settings),
        }
    }
}
