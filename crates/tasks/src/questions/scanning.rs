//! What the questions that read the letters share.

use std::ops::Range;

use isaw::{AbsentWords, Alphabet, WordSet};

use super::letters::Letters;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::longest_listed;
use crate::ranges::{Grouping, Ranges};
use crate::rows::{Outbox, Rows};
use crate::selection::{Batch, Cost, Directed, Place, Selection, Supply};
use crate::sorting::Budget;
use crate::source::Source;

/// Work that holds more bytes than this waits for the work before it to end, so that the memory of
/// a run does not grow with the number of threads.
const LARGE_WORK_BYTES: u64 = 1 << 28;

/// About what sorted suffixes and the words found in them take, if memory is ample.
const SORTING_BYTES_A_LETTER: u64 = 48;

/// How many words of one length there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The letters in each word.
    pub length: usize,
    /// Their number.
    pub count: u64,
}

impl Count {
    pub(super) fn of(words: &AbsentWords) -> Self {
        Self {
            length: words.word_length(),
            count: words.len() as u64,
        }
    }
}

/// The absent words of `length` letters, or the shortest.
pub(super) fn list(letters: &Letters<'_>, length: Option<usize>) -> Result<AbsentWords> {
    let words = match length {
        Some(length) => letters.scan()?.absent_words(length),
        None => letters.scan()?.shortest_absent_words(),
    };
    words.map_err(|error| match Error::from(error) {
        error if error.kind() == ErrorKind::Limit => {
            error.with_advice(Advice::ListUpTo(longest_listed(letters.text.alphabet())))
        }
        error => error,
    })
}

/// About what a scan holds: a bit for each possible word, or some bytes for each letter, whichever
/// is less. The default is next to nothing.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    table_bytes: u64,
    bytes_a_letter: u64,
    /// The greatest length of its words, or 0 for the shortest absent ones. A circular record is
    /// unrolled far enough for words of this length.
    longest: usize,
    /// What work may hold beside other work, if that is less than usual.
    allowance: Option<u64>,
}

impl Footprint {
    pub(super) fn new(alphabet: &Alphabet, longest: usize, bytes_a_letter: u64) -> Self {
        let length = longest.try_into().unwrap_or(u32::MAX);
        Self {
            table_bytes: (alphabet.len() as u64).saturating_pow(length) / 8,
            bytes_a_letter,
            longest,
            allowance: None,
        }
    }

    /// For words of up to `length` letters, whose suffixes are sorted unless tables are smaller.
    pub(super) fn of_sorting(alphabet: &Alphabet, length: usize, budget: &Budget<'_>) -> Self {
        Self {
            allowance: budget.beside_others(),
            ..Self::new(alphabet, length, SORTING_BYTES_A_LETTER)
        }
    }

    fn is_large(self, ranges: Directed<'_>) -> bool {
        let lengths = ranges.iter().map(|range| range.len() as u64);
        let letters = lengths.fold(0, u64::saturating_add);
        let bytes = letters.saturating_mul(self.bytes_a_letter);
        bytes.min(self.table_bytes) > LARGE_WORK_BYTES.min(self.allowance.unwrap_or(u64::MAX))
    }
}

/// What one answer is taken from.
#[derive(Clone, Copy)]
pub(super) enum Words<'a> {
    /// With their range of the source, unless they pool several or are circular.
    Scan(&'a Letters<'a>, Option<&'a Range<usize>>),
    Set(&'a WordSet),
}

impl Source {
    /// The rows that `answer` gives from a scan of each range or of their pool, or from a word set.
    pub(super) fn scan_each<'s, A>(
        &'s self,
        ranges: Ranges<'s>,
        footprint: Footprint,
        answer: impl for<'b> Fn(Words<'_>, Place<'b>, &mut Outbox<'_, 'b, A>) -> Result
        + Send
        + Sync
        + 's,
    ) -> Result<Rows<'s, A>> {
        let is_circular = ranges.is_circular;
        if is_circular {
            self.check_can_be_circular(&ranges)?;
        }
        let ranges = ranges.circular(false);
        if let Some(set) = self.word_set().filter(|_| !ranges.needs_positions()) {
            let selection = Selection::new(&self.text, &self.settings, &ranges.pooled())?;
            let positions = set.positions().try_into().unwrap_or(usize::MAX);
            let supply = Supply::of_set(&selection, positions)?;
            return Ok(Rows::new(
                selection,
                supply,
                move |batch, selection, out| {
                    batch.try_for_each(selection, |place| answer(Words::Set(set), place, out))
                },
            ));
        }
        let rows = self.each_to_scan(ranges, move |batch, place, out| {
            let ranges = batch.ranges_of(&place);
            if footprint.is_large(ranges) {
                out.flush()?;
            }
            let only = ranges
                .iter()
                .next()
                .filter(|_| ranges.iter().nth(1).is_none() && !is_circular);
            let letters = Letters::new(&self.text, ranges, self.strands())?;
            let letters = if is_circular {
                letters.closed(footprint.longest)?
            } else {
                letters
            };
            answer(Words::Scan(&letters, only), place.clone(), out)
        })?;
        if let Some(part) = is_circular
            .then(|| rows.places().find(|place| !place.is_whole(&self.text)))
            .flatten()
        {
            let name = part.name.escape_debug();
            return Err(not_circular(&format!("a part of '{name}'")));
        }
        Ok(rows)
    }

    fn check_can_be_circular(&self, ranges: &Ranges<'_>) -> Result {
        if self.word_set().is_some() {
            let error = Error::new(
                ErrorKind::Input,
                "a word set is circular or not as it was made",
            );
            return Err(error.in_file(&self.name).with_advice(Advice::UseSequence));
        }
        match ranges.grouping {
            _ if ranges.is_local => {
                let cause =
                    "words over only a range's own letters are not found in circular records";
                Err(Error::new(ErrorKind::Call, cause))
            }
            _ if ranges.bed.is_some() => Err(not_circular("the ranges of a BED file")),
            Grouping::EachWindow(_) => Err(not_circular("a window")),
            _ => Ok(()),
        }
    }

    /// The rows that `answer` gives for each range or for their pool, in batches that suit a scan.
    pub(super) fn each_to_scan<'s, A>(
        &'s self,
        ranges: Ranges<'s>,
        answer: impl for<'b> Fn(&Batch, Place<'b>, &mut Outbox<'_, 'b, A>) -> Result + Send + Sync + 's,
    ) -> Result<Rows<'s, A>> {
        let selection = Selection::new(self.text()?, &self.settings, &ranges)?;
        let supply = Supply::new(&selection, ranges, Cost::Scan)?;
        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                batch.try_for_each(selection, |place| answer(batch, place, out))
            },
        ))
    }
}

fn not_circular(what: &str) -> Error {
    Error::new(
        ErrorKind::Call,
        format!("only a whole record can be circular, and not {what}"),
    )
}
