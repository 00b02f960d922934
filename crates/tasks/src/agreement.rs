//! Whether the settings suit what was opened.

use isaw::{Alphabet, AlphabetKind, Index, Strands, WordSet};

use crate::advice::{Advice, Setting};
use crate::error::{Error, ErrorKind, Result};
use crate::settings::Settings;

/// The strands that were asked for, or else `own`, if the alphabet has them.
pub(crate) fn strands_of(
    alphabet: &Alphabet,
    settings: &Settings,
    own: Strands,
) -> Result<Strands> {
    let (strands, found) = (settings.strands.unwrap_or(own), alphabet.kind());
    if strands == Strands::Both && found != AlphabetKind::Dna {
        let cause = format!("only DNA has two strands, and this is read as {found}");
        return Err(
            Error::new(ErrorKind::Input, cause).with_advice(Advice::OneStrandOrDna { found })
        );
    }
    Ok(strands)
}

/// Fails at the first setting in which an index is not what was asked for. Its strands matter only
/// to [`check_index_strands`], since a scan can take either.
pub(crate) fn check_index(index: &Index, settings: &Settings) -> Result {
    let difference = other_alphabet(index.text().alphabet(), settings);
    rebuild(difference.or(differ(Setting::Engine, index.engine(), settings.engine)))
}

pub(crate) fn check_index_alphabet(alphabet: &Alphabet, settings: &Settings) -> Result {
    rebuild(other_alphabet(alphabet, settings))
}

pub(crate) fn check_index_strands(index: &Index, asked: Strands) -> Result {
    rebuild(differ(Setting::Strands, index.strands(), Some(asked)))
}

/// Fails at the first setting in which a word set is not what was asked for.
pub(crate) fn check_set(set: &WordSet, settings: &Settings, strands: Strands) -> Result {
    let difference = other_alphabet(set.alphabet(), settings);
    let Some((found, asked)) =
        difference.or(differ(Setting::Strands, set.strands(), Some(strands)))
    else {
        return Ok(());
    };
    Err(remake(&found, asked))
}

pub(crate) fn remake(found: &Setting, asked: Setting) -> Error {
    let cause = format!("this word set was made with {found}, not {asked}");
    Error::new(ErrorKind::Input, cause).with_advice(Advice::RemakeSet(asked))
}

/// Fails unless `set` has exactly the letters of `alphabet`. For plain text, `remedy` gives those to
/// make it again with.
pub(crate) fn check_alphabet(
    alphabet: &Alphabet,
    set: &WordSet,
    remedy: impl FnOnce() -> Option<Alphabet>,
) -> Result {
    let Err(error) = alphabet.check_same(set.alphabet()) else {
        return Ok(());
    };
    let are_texts = [alphabet.kind(), set.alphabet().kind()] == [AlphabetKind::Text; 2];
    Err(match remedy().as_ref().map(letters_of) {
        Some(letters @ Setting::Letters(_)) if are_texts => {
            Error::from(error).with_advice(Advice::RemakeSet(letters))
        }
        _ => error.into(),
    })
}

/// Fails if `length` is past the `known` length of a word set.
pub(crate) fn check_length(known: usize, length: usize) -> Result {
    if length <= known {
        return Ok(());
    }
    let cause = format!("the word set stops at {known} letters, and cannot answer for {length}");
    Err(Error::new(ErrorKind::Input, cause).with_advice(Advice::StayWithinSet(known)))
}

fn rebuild(difference: Option<(Setting, Setting)>) -> Result {
    let Some((found, asked)) = difference else {
        return Ok(());
    };
    let cause = format!("this index was built with {found}, not {asked}");
    Err(Error::new(ErrorKind::Input, cause).with_advice(Advice::Rebuild { found, asked }))
}

fn other_alphabet(alphabet: &Alphabet, settings: &Settings) -> Option<(Setting, Setting)> {
    let letters = settings.letters.as_ref();
    let letters = letters.filter(|letters| !spells(letters, alphabet));
    differ(Setting::Alphabet, alphabet.kind(), settings.alphabet.kind())
        .or(letters.map(|asked| (letters_of(alphabet), Setting::Letters(asked.clone()))))
}

/// What was found and what was asked, if something else was asked.
fn differ<T: PartialEq>(
    setting: fn(T) -> Setting,
    found: T,
    asked: Option<T>,
) -> Option<(Setting, Setting)> {
    let asked = asked.filter(|asked| *asked != found)?;
    Some((setting(found), setting(asked)))
}

/// An alphabet as the setting that would give it.
fn letters_of(alphabet: &Alphabet) -> Setting {
    const MOST_SHOWN: usize = 100;
    match alphabet.kind() {
        AlphabetKind::Text if alphabet.len() <= MOST_SHOWN => {
            let symbols = alphabet.symbols().iter().copied();
            Setting::Letters(symbols.filter_map(char::from_u32).collect())
        }
        kind => Setting::Alphabet(kind),
    }
}

fn spells(letters: &str, alphabet: &Alphabet) -> bool {
    let spelled = match alphabet.kind() {
        AlphabetKind::Text => Alphabet::from_chars(letters.chars()),
        AlphabetKind::Bytes => Alphabet::from_bytes(letters.as_bytes()),
        // These fold case, which named letters never do.
        _ => return false,
    };
    spelled.is_ok_and(|spelled| spelled.symbols() == alphabet.symbols())
}
