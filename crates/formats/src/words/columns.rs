//! Which column of a list holds its words, and what all are called.

use crate::bed::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::titles::{self, ALT, END, ID, LENGTH, NAME, REF, START, WORD};

/// The cells of a range: name, start and end.
const RANGE_CELLS: usize = 3;
/// Those, and then id, REF and ALT.
const ALLELE_CELLS: usize = 6;

/// The columns of a list of words, as its titles and its first row show them.
#[derive(Clone, Debug)]
pub struct WordColumns {
    /// The titles that are known, of the first columns. An empty one is unknown too.
    pub titles: Vec<String>,
    /// The place of the word among those columns.
    pub word: usize,
    /// In isaw's rows about ranges, the place of the further cells of a BED row. They are not among
    /// the columns above, since their number may differ from row to row.
    pub extra: Option<usize>,
}

impl Default for WordColumns {
    fn default() -> Self {
        Self::of_titles(&[WORD])
    }
}

impl WordColumns {
    /// Columns of which the last is the word.
    pub fn of_titles(titles: &[&str]) -> Self {
        Self {
            titles: titles.iter().map(|&title| title.into()).collect(),
            word: titles.len().saturating_sub(1),
            extra: None,
        }
    }

    /// The place of the word in a table with these `titles`, if it has any, and this first `row`.
    ///
    /// # Errors
    /// If no column is one of words, or the row is an allele's with no word.
    pub fn word_among(titles: &[String], row: &[String]) -> Result<usize> {
        let mut cells = Cells::default();
        row.iter().for_each(|cell| cells.push(cell));
        find_word(titles, &cells)
    }

    pub(super) fn of(mut titles: Vec<String>, row: &Cells) -> Result<Self> {
        let word = find_word(&titles, row)?;
        if titles.is_empty() {
            titles = vec![String::new(); row.len()];
            titles[word] = WORD.into();
            if word > RANGE_CELLS && row.has_numbers(1, 2) && is_own_word(row, word) {
                let mut own = vec![NAME.to_owned(), START.into(), END.into()];
                match word == ALLELE_CELLS + 1 && is_alt(row, ALLELE_CELLS - 1) {
                    true => own.extend([ID, REF, ALT].map(String::from)),
                    false => own.extend((0..word - 1 - RANGE_CELLS).map(titles::extra)),
                }
                own.push(LENGTH.into());
                titles.splice(..word, own);
            }
        }
        let extras = RANGE_CELLS..word.saturating_sub(1);
        let has_extra = word > RANGE_CELLS
            && titles[..RANGE_CELLS] == [NAME, START, END]
            && titles[extras.end] == LENGTH
            && (extras.clone()).all(|at| titles[at] == titles::extra(at - RANGE_CELLS));
        let extra = has_extra.then(|| titles.drain(extras).len());
        Ok(Self {
            titles,
            word: word - extra.unwrap_or(0),
            extra: extra.map(|_| RANGE_CELLS),
        })
    }

    /// The number of further cells of a BED row, in a row of `len` cells.
    pub fn extra_len(&self, len: usize) -> usize {
        (self.extra).map_or(0, |_| len.saturating_sub(self.titles.len()))
    }
}

pub(super) fn is_word_title(title: &str) -> bool {
    title.eq_ignore_ascii_case(WORD)
}

fn find_word(titles: &[String], row: &Cells) -> Result<usize> {
    if let Some(titled) = titles.iter().position(|title| is_word_title(title)) {
        return Ok(titled);
    }
    let is_word = |&column: &usize| {
        let cell = row.get(column);
        let is_letters = !cell.is_empty() && cell.chars().all(char::is_alphabetic);
        // The letters of plain text may be any characters, but isaw writes the length before them.
        is_letters || cell == "." || is_own_word(row, column) && cell.parse::<f64>().is_err()
    };
    match (0..row.len()).rfind(is_word) {
        Some(word) if is_alt(row, word) => {
            let cause = "its rows hold alleles and counts, and no words";
            Err(Error::new(ErrorKind::Format, cause)
                .advise("Give the rows that list each allele's words, and not their count."))
        }
        Some(word) => Ok(word),
        None => Err(Error::new(ErrorKind::Format, "no column holds a word").advise(
            "Check that it is the file of words, and not of reads. In a table, title their column \
             'word'.",
        )),
    }
}

/// Whether the cell is a word as isaw writes one: after its length, or a `.` after any number.
pub(super) fn is_own_word(row: &Cells, column: usize) -> bool {
    let length = column.checked_sub(1).map(|before| row.get(before).parse());
    let word = row.get(column);
    length
        .is_some_and(|length| length.is_ok_and(|n: usize| n == word.chars().count() || word == "."))
}

/// Whether the cell stands as ALT does in the rows of `variants`: after the range of REF, id and REF,
/// and before a length and more. Other cells may have been put in front.
fn is_alt(row: &Cells, column: usize) -> bool {
    let number = |column| row.get(column).parse::<usize>().ok();
    let span = || number(column - 3)?.checked_sub(number(column - 4)?);
    column >= ALLELE_CELLS - 1
        && span() == Some(row.get(column - 1).chars().count())
        && number(column + 1).is_some()
        && row.len() > column + 2
}
