//! The words of one range or pool, for a caller that takes a few now and more later.
//!
//! [`Rows`] go to a function, so a thread would have to wait for such a caller. A listing is only data.

use std::{fmt, iter};

use isaw::{AbsentWords, Alphabet, Found, MinimalAbsentWords};
use rayon::iter::Either::{Left, Right};

use crate::error::{Error, ErrorKind, Result};
use crate::progress::{Progress, Stage};
use crate::rows::Rows;
use crate::settings::Settings;
use crate::sorting::advised;
use crate::word::Word;

type Remaining<'a> = Box<dyn Iterator<Item = Result<Word<'a>>> + Send + 'a>;

self_cell::self_cell! {
    struct Cell {
        owner: (Alphabet, Option<MinimalAbsentWords<'static>>),
        #[not_covariant]
        dependent: Remaining,
    }
}

/// The words that have not been taken yet. It borrows nothing from its source.
pub struct Listing {
    words: Cell,
    /// Its range counts as answered once the last word is taken.
    stage: Option<Progress>,
}

impl Listing {
    fn of(words: Cell) -> Self {
        Self { words, stage: None }
    }

    pub(super) fn absent(alphabet: &Alphabet, words: AbsentWords) -> Self {
        Self::of(Cell::new((alphabet.clone(), None), |(alphabet, _)| {
            Box::new(words.map(|word| Ok(Word::coded(alphabet, word))))
        }))
    }

    pub(super) fn minimal(alphabet: &Alphabet, words: MinimalAbsentWords<'_>) -> Self {
        let owner = (alphabet.clone(), Some(words.into_owned()));
        Self::of(Cell::new(owner, |(alphabet, words)| {
            let found = words.iter().flat_map(MinimalAbsentWords::found);
            Box::new(found.flat_map(move |found| match found {
                Ok(Found::Coded(words)) => {
                    Left((words.into_iter()).map(move |word| Ok(Word::coded(alphabet, word))))
                }
                Ok(Found::Spelled(symbols)) => Right(iter::once(Ok(Word::of_symbols(symbols)))),
                Err(error) => Right(iter::once(Err(advised(error)))),
            }))
        }))
    }

    pub(super) fn at_most_one(alphabet: &Alphabet, word: Option<Word<'static>>) -> Self {
        Self::of(Cell::new((alphabet.clone(), None), |_| {
            Box::new(word.map(Ok).into_iter())
        }))
    }

    /// The answer of the only one of these `rows`.
    pub(super) fn of_only(rows: Rows<'_, Self>, settings: &Settings) -> Result<Self> {
        match <[_; 1]>::try_from(rows.collect()?) {
            Ok([row]) => Ok(Self {
                stage: Some(settings.start(Stage::Answering, Some(1))),
                ..row.answer
            }),
            Err(_) => Err(Error::new(
                ErrorKind::Call,
                "a listing is of one range or one pool",
            )),
        }
    }

    /// Shows `take` the next words for as long as it returns true. Returns whether more may follow.
    ///
    /// # Errors
    /// If minimal absent words cannot be gathered.
    pub fn take_while(&mut self, mut take: impl FnMut(Word<'_>) -> bool) -> Result<bool> {
        self.words.with_dependent_mut(|_, words| {
            for word in words {
                if !take(word?) {
                    return Ok(true);
                }
            }
            self.stage.take().inspect(|stage| stage.add(1));
            Ok(false)
        })
    }
}

impl fmt::Debug for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listing").finish_non_exhaustive()
    }
}
