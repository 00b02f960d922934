//! From a path or a reader to a source. The first bytes tell a saved file from a sequence file.

use std::path::Path;
use std::sync::Arc;
use std::{io, process};

use formats::Input;
use isaw::{Alphabet, Index, Strands, Text, WordSet};

use super::Source;
use crate::advice::Advice;
use crate::agreement::{check_index, check_set, strands_of};
use crate::content::{Check, Content};
use crate::error::{Error, ErrorKind, Result, about};
use crate::limits::longest_listed;
use crate::paths::check_inputs;
use crate::ranges::Ranges;
use crate::settings::Settings;

impl Source {
    /// Opens a saved index or word set, or reads a sequence file. `path` may be a pipe, or `-` for
    /// standard input.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        // Wrong settings are wrong whatever the file is, so they come first.
        settings.sequence_reader()?;
        check_inputs(&[&path])?;
        Self::read(Input::open(path)?, settings)
    }

    /// Reads an index, a word set or a sequence file from any reader.
    ///
    /// # Errors
    /// If the input is unreadable, damaged, malformed or of another format, or the settings do not
    /// suit it.
    pub fn read(input: Input<'_>, settings: &Settings) -> Result<Self> {
        let name = input.name().to_owned();
        let source = match Content::of(input, Check::Layout)? {
            Content::Sequence(input) => return Self::read_all([Ok(input)], settings),
            _ if settings.masks_lower => {
                let cause = "a saved file keeps no case, so its lower case cannot be masked";
                Err(Error::new(ErrorKind::Input, cause).with_advice(Advice::MaskBeforeSaving))
            }
            Content::Index(index) => Self::from_index(index, settings),
            Content::Set(set) => Self::from_word_set(set, settings),
        };
        Self::named(source, name)
    }

    /// Reads sequence files, in order, as one source.
    ///
    /// # Errors
    /// As [`read`](Self::read), or if there is no path, or one is an index.
    pub fn open_all(paths: &[impl AsRef<Path>], settings: &Settings) -> Result<Self> {
        check_inputs(paths)?;
        Self::read_all(paths.iter().map(|path| Ok(Input::open(path)?)), settings)
    }

    /// A text in memory. The `settings` for reading letters serve only its references.
    ///
    /// # Errors
    /// If both strands are asked of a text that is not DNA.
    pub fn from_text(text: Text, settings: &Settings) -> Result<Self> {
        Ok(Self {
            name: String::new(),
            strands: strands_of(text.alphabet(), settings, Strands::One)?,
            text,
            set: None,
            index: Arc::default(),
            building: Arc::default(),
            stretches: Arc::default(),
            process: process::id(),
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
            strands: settings.strands.unwrap_or(index.strands()),
            index: Arc::new(index.clone().into()),
            ..Self::from_text(index.text().clone(), settings)?
        })
    }

    /// A word set in memory.
    ///
    /// # Errors
    /// If a setting disagrees with the set.
    pub fn from_word_set(set: WordSet, settings: &Settings) -> Result<Self> {
        check_set(
            &set,
            settings,
            strands_of(set.alphabet(), settings, set.strands())?,
        )?;
        let no_letters = Self::from_text(Text::new(set.alphabet().clone(), b"")?, settings)?;
        Ok(Self {
            strands: set.strands(),
            set: Some(set),
            ..no_letters
        })
    }

    fn named(source: Result<Self>, name: String) -> Result<Self> {
        let source = source.map_err(about(&name))?;
        Ok(Self { name, ..source })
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
            let input = settings.follow(input);
            let Some(length) = settings.listed_length else {
                reader.read(input)?;
                continue;
            };
            let alphabet = reader.settled_alphabet();
            let check = || {
                alphabet
                    .get()
                    .map_or(Ok(()), |own| check_listed(own, length))
            };
            let read = reader.read(input.before_each_read(|| check().map_err(io::Error::other)));
            check().and(read.map_err(Error::from))?;
        }
        let (text, notices) = reader.finish()?;
        settings.tell(notices);
        Self::named(
            Self::from_text(text, settings),
            first_name.unwrap_or_default(),
        )
    }
}

/// Fails as a list of the absent words of `length` letters would, on any text over `alphabet`.
fn check_listed(alphabet: &Alphabet, length: usize) -> Result {
    if length <= longest_listed(alphabet) {
        return Ok(());
    }
    let empty = Source::from_text(Text::new(alphabet.clone(), b"")?, &Settings::default())?;
    (empty.count_absent_words(Ranges::none(), Some(length))).map(drop)
}
