//! The words to look for, as the caller gives them.

use std::path::{Path, PathBuf};

use formats::{Input, WordColumns, WordReader, quote, titles};
use isaw::limits::WORD_LEN;
use isaw::{Alphabet, AlphabetKind};

use super::sheet::Sheet;
use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;
use crate::paths::check_inputs;
use crate::references::is_plain;
use crate::settings::Settings;

/// Rows that each have a word, for a [`Screen`](crate::Screen).
///
/// A file may be the output of any command that lists words, in any format; a word on each line; a
/// table; or FASTA with a word in each record, whose row is then its name and the word. In a table
/// the word is in the column titled `word`, in any case, or else in the last one whose first row
/// holds only letters or `.`. Rows whose word is `.` are left out.
#[derive(Debug)]
#[must_use]
pub struct WordList<'a>(Origin<'a>);

#[derive(Debug)]
enum Origin<'a> {
    Path(PathBuf),
    Input(Input<'a>),
    Words(Vec<String>),
    Labelled(Vec<[String; 2]>),
}

impl<'a> WordList<'a> {
    /// Those of a file, or of standard input for `-`.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        check_inputs(&[&path])?;
        Ok(Self(Origin::Path(path.as_ref().to_owned())))
    }

    /// Those of any reader.
    pub fn read(input: Input<'a>) -> Self {
        Self(Origin::Input(input))
    }

    /// A row for each word, with no other cell.
    pub fn of(words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Origin::Words(words.into_iter().map(Into::into).collect()))
    }

    /// A row for each label and its word.
    pub fn labelled(
        rows: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let row = |(label, word): (_, _)| [Into::into(label), Into::into(word)];
        Self(Origin::Labelled(rows.into_iter().map(row).collect()))
    }

    pub(super) fn path(&self) -> Option<&Path> {
        match &self.0 {
            Origin::Path(path) => Some(path),
            _ => None,
        }
    }

    /// Reads the rows, and holds their words to the `alphabet` of the reads, if they have one.
    pub(super) fn into_sheet(
        self,
        alphabet: Option<Alphabet>,
        settings: &Settings,
    ) -> Result<Sheet> {
        // Plain text has whichever characters occur in it. A word with another is only absent.
        let is_open = alphabet.as_ref().is_some_and(is_plain) && settings.letters.is_none();
        let check = WordCheck::new(alphabet.as_ref(), is_open);
        let sheet = match self.0 {
            Origin::Path(path) => read(Input::open(path)?, &check, settings),
            Origin::Input(input) => read(input, &check, settings),
            Origin::Words(words) => copy(&[titles::WORD], words.iter().map(|w| [w]), &check),
            Origin::Labelled(rows) => {
                let rows = rows.iter().map(<[_; 2]>::each_ref);
                copy(&[titles::NAME, titles::WORD], rows, &check)
            }
        };
        let sheet = sheet?;
        if sheet.len() == 0 {
            settings.tell([Notice::new("there is no word to look for")]);
        }
        sheet.over(alphabet, is_open)
    }
}

fn read(input: Input<'_>, check: &WordCheck<'_>, settings: &Settings) -> Result<Sheet> {
    let name = input.name().to_owned();
    let mut reader = WordReader::new(settings.follow(input))?;
    let mut sheet = Sheet::new(reader.columns().clone());
    while let Some(row) = reader.next_row()? {
        let word = row.cells().nth(row.word).unwrap_or_default();
        check.word(word).map_err(|error| {
            let error = error.at(format_args!("{name}, line {}", row.line));
            match sheet.len() == 0 && error.kind() == ErrorKind::Input {
                true => {
                    error.mend("If this is a title or the wrong column, title the words 'word'.")
                }
                false => error,
            }
        })?;
        sheet.push(row.cells())?;
    }
    Ok(sheet)
}

fn copy<'r, const N: usize>(
    titles: &[&str; N],
    rows: impl Iterator<Item = [&'r String; N]>,
    check: &WordCheck<'_>,
) -> Result<Sheet> {
    let mut sheet = Sheet::new(WordColumns::of_titles(titles));
    for (number, cells) in rows.enumerate().filter(|(_, cells)| cells[N - 1] != ".") {
        let checked = check.word(cells[N - 1]);
        checked.map_err(|error| error.at(format_args!("row {number}")))?;
        sheet.push(cells.into_iter().map(String::as_str))?;
    }
    Ok(sheet)
}

struct WordCheck<'a> {
    alphabet: Option<&'a Alphabet>,
    is_open: bool,
    /// What [`is_letter`](Self::is_letter) says of each ASCII character.
    ascii: [bool; 128],
}

impl<'a> WordCheck<'a> {
    fn new(alphabet: Option<&'a Alphabet>, is_open: bool) -> Self {
        let mut check = Self {
            alphabet,
            is_open,
            ascii: [false; 128],
        };
        check.ascii = std::array::from_fn(|byte| check.is_letter(char::from(byte as u8)));
        check
    }

    fn is_letter(&self, character: char) -> bool {
        self.alphabet.is_none_or(|alphabet| match alphabet.kind() {
            AlphabetKind::Bytes if self.is_open => u8::try_from(character).is_ok(),
            _ if self.is_open => character != '\n',
            _ => alphabet.letter(character.into()).is_some(),
        })
    }

    fn word(&self, word: &str) -> Result {
        let is_stray = |&character: &char| match self.ascii.get(character as usize) {
            Some(is_letter) => !is_letter,
            None => !self.is_letter(character),
        };
        let (kind, cause) = if word.len() > WORD_LEN && word.chars().count() > WORD_LEN {
            let cause = format!("the word is past the limit of {WORD_LEN} letters");
            (ErrorKind::Limit, cause)
        } else if let Some((stray, alphabet)) = word.chars().find(is_stray).zip(self.alphabet) {
            let (word, kind) = (quote(word), alphabet.kind());
            let cause =
                format!("{word} is no word: the reads are {kind}, with no letter {stray:?}");
            (ErrorKind::Input, cause)
        } else if word.is_empty() {
            (ErrorKind::Input, "the word is missing".into())
        } else {
            return Ok(());
        };
        Err(Error::new(kind, cause))
    }
}
