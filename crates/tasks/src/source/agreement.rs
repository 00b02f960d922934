//! Whether the settings suit what was opened.

use isaw::{Alphabet, AlphabetKind, Index, Strands};

use crate::advice::{Advice, Setting};
use crate::error::{Error, ErrorKind, Result};
use crate::settings::Settings;

/// The strands that were asked for, if the alphabet has them.
pub(super) fn strands_of(alphabet: &Alphabet, settings: &Settings) -> Result<Strands> {
    let (strands, found) = (settings.strands.unwrap_or_default(), alphabet.kind());
    if strands == Strands::Both && found != AlphabetKind::Dna {
        let cause = format!("only DNA has two strands, and this is read as {found}");
        return Err(
            Error::new(ErrorKind::Input, cause).with_advice(Advice::OneStrandOrDna { found })
        );
    }
    Ok(strands)
}

/// Fails at the first setting in which an index is not what was asked for.
pub(super) fn check_index(index: &Index, settings: &Settings) -> Result {
    let alphabet = index.text().alphabet();
    let other_letters = settings.letters.as_ref();
    let other_letters = other_letters.filter(|letters| !spells(letters, alphabet));
    let difference = differ(Setting::Alphabet, alphabet.kind(), settings.alphabet.kind())
        .or(other_letters.map(|asked| (letters_of(alphabet), Setting::Letters(asked.clone()))))
        .or(differ(Setting::Strands, index.strands(), settings.strands))
        .or(differ(Setting::Engine, index.engine(), settings.engine));
    let Some((found, asked)) = difference else {
        return Ok(());
    };
    let cause = format!("this index was built with {found}, not {asked}");
    Err(Error::new(ErrorKind::Input, cause).with_advice(Advice::Rebuild { found, asked }))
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
