//! What an input holds, told by its first bytes.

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
        let verifies = check == Check::EveryByte;
        let opened = if let Some((path, _)) = input.regular_file() {
            let verified = if verifies {
                storage::verify(path)
            } else {
                Ok(())
            };
            verified.map_err(Into::into).and_then(|()| match is_set {
                true => WordSet::open(path).map(Self::Set),
                false => Index::open(path).map(Self::Index),
            })
        } else {
            let bytes = input.into_bytes()?;
            let verified = if verifies {
                storage::verify_bytes(&bytes)
            } else {
                Ok(())
            };
            verified.map_err(Into::into).and_then(|()| match is_set {
                true => WordSet::from_bytes(&bytes).map(Self::Set),
                false => Index::from_bytes(&bytes).map(Self::Index),
            })
        };
        opened.map_err(about(name))
    }
}
