//! Tasks that make or check a file.

use std::path::Path;

use isaw::{ArchiveError, Engine, Index, WordSet};

use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result, about};
use crate::paths::{check_inputs, check_output};
use crate::progress::Stage;
use crate::settings::Settings;
use crate::source::Source;

/// Indexes sequence files, and saves one index of all their records, whole or not at all.
///
/// # Errors
/// Before any input is read: if the engine cannot be saved, an input is missing, or `output` cannot
/// be written or is neither empty nor saved by isaw. After that, as
/// [`Source::open_all`] and [`Source::save`].
pub fn build(
    inputs: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    settings: &Settings,
) -> Result<Source> {
    let output = output.as_ref();
    check_is_saved(settings.engine.unwrap_or_default())?;
    check_inputs(inputs)?;
    check_output(output, inputs)?;
    let source = Source::open_all(inputs, settings)?;
    source.save(output)?;
    Ok(source)
}

impl Source {
    /// Saves its index, or the word set that it is, whole or not at all.
    ///
    /// # Errors
    /// If the engine cannot be saved, `path` is neither empty nor saved by isaw, or writing fails;
    /// or as [`index`](Self::index).
    pub fn save(&self, path: impl AsRef<Path>) -> Result {
        let path = path.as_ref();
        if let Some(set) = self.word_set() {
            let _stage = self.settings.start(Stage::Saving, None);
            return set.save(path).map_err(about(path.display()));
        }
        check_is_saved(self.engine())?;
        // The index may have yet to be built.
        Index::check_save_path(path).map_err(about(path.display()))?;
        let index = self.index()?;
        let _stage = self.settings.start(Stage::Saving, None);
        index.save(path).map_err(about(path.display()))
    }
}

fn check_is_saved(engine: Engine) -> Result {
    if engine.is_saved() {
        return Ok(());
    }
    let cause = format!("the {engine} engine cannot be saved; only packed and linear can");
    Err(Error::new(ErrorKind::Call, cause).with_advice(Advice::UseUnsaved(engine)))
}

/// Reads every byte of a saved index or word set against its checksum. Of the `settings` it uses only
/// [`on_stage`](Settings::on_stage).
///
/// # Errors
/// If the file cannot be read, was not saved by isaw, or is damaged.
pub fn verify(path: impl AsRef<Path>, settings: &Settings) -> Result {
    let path = path.as_ref();
    let _stage = settings.start(Stage::Verifying, None);
    // The checksum comes first, and is the same for any kind of file.
    let verified = match Index::verify(path) {
        Err(isaw::Error::Archive(ArchiveError::WrongKind { .. }))
            if WordSet::open(path).is_ok() =>
        {
            Ok(())
        }
        verified => verified,
    };
    verified.map_err(about(path.display()))
}
