//! From a path or a reader to a source. The first bytes tell an index from a sequence file.

use std::path::Path;
use std::sync::{Mutex, OnceLock};

use formats::Input;
use isaw::{Index, Text};

use super::Source;
use super::agreement::{check_index, strands_of};
use crate::error::{Result, about};
use crate::paths::check_inputs;
use crate::progress::Stage;
use crate::settings::Settings;

impl Source {
    /// Opens a saved index, or reads a sequence file. `path` may be a pipe, or `-` for standard
    /// input.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        // Wrong settings are wrong whatever the file is, so they come first.
        settings.sequence_reader()?;
        check_inputs(&[&path])?;
        Self::read(Input::open(path)?, settings)
    }

    /// Reads an index or a sequence file from any reader.
    ///
    /// # Errors
    /// If the input is unreadable, damaged, malformed or of another format, or the settings do not
    /// suit it.
    pub fn read(mut input: Input<'_>, settings: &Settings) -> Result<Self> {
        if !input.is_index()? {
            return Self::read_all([Ok(input)], settings);
        }
        let name = input.name().to_owned();
        let index = match input.regular_file() {
            Some((path, _)) => Index::open(path),
            None => Index::from_bytes(&input.into_bytes()?),
        };
        let source = index.map_err(Into::into);
        let source = source.and_then(|index| Self::from_index(index, settings));
        source.map_err(about(name))
    }

    /// Reads sequence files, in order, as one source.
    ///
    /// # Errors
    /// As [`read`](Self::read), or if there is no path, or one is an index.
    pub fn open_all(paths: &[impl AsRef<Path>], settings: &Settings) -> Result<Self> {
        check_inputs(paths)?;
        Self::read_all(paths.iter().map(|path| Ok(Input::open(path)?)), settings)
    }

    /// A text in memory. Of the `settings`, the alphabet and the letters are not used.
    ///
    /// # Errors
    /// If both strands are asked of a text that is not DNA.
    pub fn from_text(text: Text, settings: &Settings) -> Result<Self> {
        Ok(Self {
            strands: strands_of(text.alphabet(), settings)?,
            text,
            index: OnceLock::new(),
            building: Mutex::new(()),
            settings: settings.clone(),
        })
    }

    /// An index in memory.
    ///
    /// # Errors
    /// If a setting disagrees with the index.
    pub fn from_index(index: Index, settings: &Settings) -> Result<Self> {
        check_index(&index, settings)?;
        Ok(Self {
            text: index.text().clone(),
            strands: index.strands(),
            index: index.into(),
            building: Mutex::new(()),
            settings: settings.clone(),
        })
    }

    fn read_all<'a>(
        inputs: impl IntoIterator<Item = Result<Input<'a>>>,
        settings: &Settings,
    ) -> Result<Self> {
        let mut reader = settings.sequence_reader()?;
        let mut first_name = None;
        for input in inputs {
            let input = input?;
            first_name.get_or_insert_with(|| input.name().to_owned());
            reader.read(with_progress(input, settings))?;
        }
        let (text, notices) = reader.finish()?;
        settings.tell(notices);
        Self::from_text(text, settings).map_err(about(first_name.unwrap_or_default()))
    }
}

/// Starts the stage of reading `input`, which ends when that is dropped.
fn with_progress<'a>(input: Input<'a>, settings: &Settings) -> Input<'a> {
    let total = input.regular_file().map(|(_, len)| len);
    let stage = settings.start(Stage::Reading(input.name()), total);
    input.on_progress(move |done| stage.set(done, total))
}
