//! Shortest absent words by record name, for a caller that asks often or has its ranges in arrays.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use formats::Names;
use isaw::Index;
use rayon::prelude::*;

use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;
use crate::questions::{Builder, Stretches};
use crate::selection::check_has_strands;
use crate::settings::Settings;
use crate::source::Source;
use crate::word::{Word, reverse_complement};

/// Rows that go through each step together. Their ranges and words stay in the second-level cache.
const PIECE_ROWS: usize = 4096;
/// With fewer rows, waking other threads costs more than it saves.
const FEWEST_SHARED_ROWS: usize = 8 * PIECE_ROWS;

self_cell::self_cell! {
    struct NamedIndex {
        owner: Index,
        #[not_covariant]
        dependent: Names,
    }
    impl { Debug }
}

/// An index with a table of its records' names, from [`Source::lookup`].
///
/// Its words are those of [`Source::shortest_absent_word`], and names are matched as for
/// [`Ranges`](crate::Ranges). But it sets nothing up for a question, so one range costs one look-up
/// of its name and one query.
///
/// ```
/// use tasks::{Input, Settings, Source};
///
/// let source = Source::read(Input::new("-", &b">20\nAACCGGTT\n"[..]), &Settings::default())?;
/// let lookup = source.lookup()?;
/// assert_eq!(lookup.shortest_absent_word("chr20", 0, Some(6))?.to_string(), "T");
/// # Ok::<(), tasks::Error>(())
/// ```
#[derive(Debug)]
pub struct Lookup {
    named: NamedIndex,
    stretches: Arc<Stretches>,
    width: usize,
    /// The kinds of alias that a notice has told of.
    told: AtomicUsize,
}

/// Ranges as the columns of a table. Positions are signed, as data frames have them.
// For the Python package, and no stable interface, like `Lookup::width` and `Lookup::fill`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct RangeColumns<'a> {
    /// The names that the rows choose from.
    pub names: &'a [&'a str],
    /// Each row's place in `names`. Without it, every row has the first.
    pub name_numbers: Option<&'a [u32]>,
    /// Each row's first position in its record, counted from 0.
    pub starts: &'a [i64],
    /// The position after its last.
    pub ends: &'a [i64],
    /// Which rows are answered for their reverse complement. With it, the text must be DNA.
    pub is_reverse: Option<&'a [bool]>,
    /// What errors call the first row, so that a long table can be answered in parts.
    pub first_row: usize,
    /// Whether a row on an unknown record gets the empty word, and is no error.
    pub skip_missing: bool,
}

impl Source {
    /// Prepares for many quick questions.
    ///
    /// # Errors
    /// As [`index`](Self::index).
    pub fn lookup(&self) -> Result<Lookup> {
        let index = self.index()?.clone();
        Ok(Lookup {
            // What the whole text lacks, every range lacks.
            width: (index.shortest_absent_word(0..index.text().len())?.len()).max(1),
            named: NamedIndex::new(index, |index| Names::new(index.text())),
            stretches: Arc::clone(&self.stretches),
            told: AtomicUsize::new(0),
        })
    }
}

impl Lookup {
    /// A shortest word that a range of the record `name` lacks. With no `end`, it is the record's.
    ///
    /// # Errors
    /// If no record or several have the name, or the range is backwards or past the record's end.
    pub fn shortest_absent_word(
        &self,
        name: &str,
        start: usize,
        end: Option<usize>,
    ) -> Result<Word<'_>> {
        let index = self.named.borrow_owner();
        let word = index.shortest_absent_word(self.in_text(name, start, end)?)?;
        Ok(Word::coded(index.text().alphabet(), word))
    }

    /// The same over only the range's own letters, as with [`Ranges::local`](crate::Ranges::local).
    ///
    /// # Errors
    /// As [`shortest_absent_word`](Self::shortest_absent_word), or as [`Index::build`].
    pub fn shortest_local_word(
        &self,
        name: &str,
        start: usize,
        end: Option<usize>,
    ) -> Result<Word<'_>> {
        let (index, range) = (self.named.borrow_owner(), self.in_text(name, start, end)?);
        let (usual, settings) = (
            index.shortest_absent_word(range.clone())?,
            Settings::default(),
        );
        let builder = Builder::new(&settings);
        Ok(
            match self
                .stretches
                .shortest(index, (range, false), usual, builder)?
            {
                Some(local) => local.word(None).unwrap_or_default(),
                None => Word::coded(index.text().alphabet(), usual),
            },
        )
    }

    #[inline]
    fn in_text(&self, name: &str, start: usize, end: Option<usize>) -> Result<Range<usize>> {
        let region = self.named.with_dependent(|_, names| match end {
            Some(end) => names.range(name, start..end),
            None => names.range_from(name, start),
        })?;
        Ok(region.range())
    }

    /// The letters in the longest word that any range gets.
    #[doc(hidden)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The notice that a name was matched by adding or dropping `chr`, or by adding a version. It is
    /// given only once for each of those.
    pub fn take_notice(&self) -> Option<Notice> {
        self.named.with_dependent(|_, names| {
            let kinds = names.alias_kinds();
            let is_new = kinds > self.told.load(Ordering::Relaxed)
                && kinds > self.told.fetch_max(kinds, Ordering::Relaxed);
            Some(is_new.then(|| names.alias_notice())??.into())
        })
    }

    /// Answers each row of `ranges`, on the current rayon pool if they are many. A row's word is
    /// spelled into [`width`](Self::width) places of `symbols`, with zeros after its end.
    ///
    /// # Errors
    /// If the slices do not have one entry for each row; or for the first row that
    /// [`shortest_absent_word`](Self::shortest_absent_word) would refuse, or that has a negative
    /// position. Other rows may then have been answered.
    #[doc(hidden)]
    pub fn fill(
        &self,
        ranges: RangeColumns<'_>,
        lengths: &mut [i64],
        symbols: &mut [u32],
    ) -> Result {
        let rows = ranges.starts.len();
        let named = ranges.name_numbers.map_or(rows, <[_]>::len);
        let directed = ranges.is_reverse.map_or(rows, <[_]>::len);
        if [ranges.ends.len(), named, directed, lengths.len()] != [rows; 4]
            || symbols.len() != rows * self.width
        {
            return Err(Error::new(ErrorKind::Call, "the columns differ in length"));
        }
        if ranges.is_reverse.is_some() {
            check_has_strands(self.named.borrow_owner().text())?;
        }
        let fill_piece = |(piece, (lengths, symbols)): (usize, (&mut [i64], &mut [u32]))| {
            self.fill_piece(&ranges, piece * PIECE_ROWS, lengths, symbols)
        };
        let piece_symbols = PIECE_ROWS * self.width;
        if rows < FEWEST_SHARED_ROWS || rayon::current_num_threads() == 1 {
            let pieces = (lengths.chunks_mut(PIECE_ROWS)).zip(symbols.chunks_mut(piece_symbols));
            return pieces.enumerate().try_for_each(fill_piece);
        }
        let pieces =
            (lengths.par_chunks_mut(PIECE_ROWS)).zip(symbols.par_chunks_mut(piece_symbols));
        let outcomes = pieces.enumerate().map(fill_piece);
        outcomes.find_first(Result::is_err).unwrap_or(Ok(()))
    }

    fn fill_piece(
        &self,
        ranges: &RangeColumns<'_>,
        first: usize,
        lengths: &mut [i64],
        symbols: &mut [u32],
    ) -> Result {
        let mut in_text = vec![0..0; lengths.len()];
        let mut skipped = Vec::new();
        let mut done = 0;
        while done < in_text.len() {
            // Rows of one name mostly lie together, and share its look-up.
            let row = first + done;
            let (number, run) = match ranges.name_numbers {
                Some(numbers) => {
                    let rest = numbers[row..first + in_text.len()].iter();
                    (
                        numbers[row],
                        1 + rest.skip(1).take_while(|&&n| n == numbers[row]).count(),
                    )
                }
                None => (0, in_text.len()),
            };
            let name = ranges.names.get(number as usize);
            let name = name.ok_or_else(|| Error::new(ErrorKind::Call, "a row has no name"))?;
            let run = done..done + run;
            done = run.end;
            if ranges.skip_missing && !self.named.with_dependent(|_, names| names.knows(name)) {
                skipped.push(run);
            } else {
                self.place(ranges, name, row, &mut in_text[run])?;
            }
        }
        let index = self.named.borrow_owner();
        let mut words = vec![isaw::Word::default(); in_text.len()];
        index.shortest_absent_word_batch(&in_text, &mut words)?;
        for run in skipped {
            words[run].fill(isaw::Word::default());
        }
        for (length, word) in lengths.iter_mut().zip(&words) {
            *length = word.len() as i64;
        }
        let alphabet = index.text().alphabet();
        alphabet.spell_rows(&words, self.width, symbols);
        if let Some(is_reverse) = ranges.is_reverse {
            // A range lacks a word exactly when its reverse complement lacks that of the word.
            for row in (0..words.len()).filter(|row| is_reverse[first + row]) {
                let word = &mut symbols[row * self.width..][..words[row].len()];
                reverse_complement(alphabet, word);
            }
        }
        Ok(())
    }

    /// Finds where in the text the rows from `first` on lie, which all have this `name`.
    fn place(
        &self,
        ranges: &RangeColumns<'_>,
        name: &str,
        first: usize,
        in_text: &mut [Range<usize>],
    ) -> Result {
        let at = |row, error: Error| error.at(format_args!("row {}", ranges.first_row + row));
        let record = self.named.with_dependent(|_, names| names.record(name));
        let record = record.map_err(|error| at(first, error.into()))?;
        let bounds = ranges.starts[first..].iter().zip(&ranges.ends[first..]);
        for (row, (place, (&start, &end))) in (first..).zip(in_text.iter_mut().zip(bounds)) {
            // As unsigned numbers, negative positions are past any record's end.
            if start as u64 > end as u64 || end as u64 > record.len() as u64 {
                return Err(at(row, self.fault(name, start, end)));
            }
            *place = record.start + start as usize..record.start + end as usize;
        }
        Ok(())
    }

    /// What is wrong with a range that does not lie in its record.
    #[cold]
    fn fault(&self, name: &str, start: i64, end: i64) -> Error {
        let refusal = match (usize::try_from(start), usize::try_from(end)) {
            (Ok(start), Ok(end)) => self.shortest_absent_word(name, start, Some(end)).err(),
            _ => None,
        };
        refusal.unwrap_or_else(|| {
            let (role, position) = if start < 0 {
                ("start", start)
            } else {
                ("end", end)
            };
            Error::new(
                ErrorKind::Input,
                format!("the {role} {position} is negative"),
            )
        })
    }
}
