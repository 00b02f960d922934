//! What an input holds, told by its first bytes.

use std::path::Path;

use formats::Input;
use isaw::{Index, WordSet};

use crate::error::{Result, about};

// One is made for each input, so its size does not matter.
#[allow(clippy::large_enum_variant)]
pub(crate) enum Content<'a> {
    /// Still unread.
    Sequence(Input<'a>),
    Index(Index),
    Set(WordSet),
}

/// How much of a saved file is checked when it is opened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    /// Its length and layout, which takes no time.
    Layout,
    /// Its checksum too. This suits a file that will be read whole in any case.
    EveryByte,
}

impl<'a> Content<'a> {
    /// A saved file is mapped if it can be, and otherwise read into memory.
    pub(crate) fn of(mut input: Input<'a>, check: Check) -> Result<Self> {
        if !input.is_index()? {
            return Ok(Self::Sequence(input));
        }
        let (name, is_set) = (input.name().to_owned(), isaw::is_word_set(input.start()?));
        let opened = match input.regular_file() {
            Some((path, _)) => Self::mapped(path, is_set, check),
            None => Self::copied(&input.into_bytes()?, is_set, check),
        };
        opened.map_err(about(name))
    }

    fn mapped(path: &Path, is_set: bool, check: Check) -> Result<Self> {
        if check == Check::EveryByte {
            storage::verify(path).map_err(isaw::Error::from)?;
        }
        Ok(match is_set {
            true => Self::Set(WordSet::open(path)?),
            false => Self::Index(Index::open(path)?),
        })
    }

    fn copied(bytes: &[u8], is_set: bool, check: Check) -> Result<Self> {
        if check == Check::EveryByte {
            storage::verify_bytes(bytes).map_err(isaw::Error::from)?;
        }
        Ok(match is_set {
            true => Self::Set(WordSet::from_bytes(bytes)?),
            false => Self::Index(Index::from_bytes(bytes)?),
        })
    }
}
