//! Looking for given words in reads.
//!
//! ```text
//! list ─ sheet ─ WordTable ─┐
//! Inputs ─ feed ─ reads ────┴─ a read's hits ─┬─ tally ─ counts
//!                                             └─ saving
//! ```
//!
//! The reads choose the alphabet, so their first piece is read before the words are.

mod counts;
mod feed;
mod list;
mod reads;
mod saving;
mod sheet;
mod tally;

use std::path::{Path, PathBuf};
use std::{io, thread};

use isaw::{Alphabet, AlphabetKind, Strands};

pub use counts::{LabelCount, LabelCounts, ReadCount, WordCount, WordCounts};
pub use list::WordList;

use crate::agreement::strands_of;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::{Inputs, none_given};
use crate::paths::{is_stdin, stdin_twice};
use crate::progress::Stage;
use crate::settings::Settings;
use feed::Feed;
use reads::Reads;
use saving::Saving;
use sheet::Sheet;
use tally::{ByLabel, ByRead, ByWord, Hits, Tally};

/// A search for given words in reads, or in any other sequences, which together are one sample.
///
/// The reads are streamed, and choose the alphabet. DNA is read on both strands unless the settings
/// ask for one. An *occurrence* is a position at which a word or its reverse complement starts, so
/// a palindrome counts once. No word runs through a break. An empty file brings a notice.
///
/// ```
/// use tasks::{Input, Inputs, Screen, Settings, WordList};
///
/// let reads = Input::new("reads.fa", &b">a\nGATTACATTAC\n>b\nCCGTAATC\n"[..]);
/// let screen = Screen::new(WordList::of(["TTAC", "GGG"]), Inputs::default().input(reads));
/// let counts = screen.by_word(&Settings::default())?;
/// let rows = counts.iter().map(|row| (row.word, row.occurrences, row.reads));
/// assert!(rows.eq([("TTAC", 3, 2), ("GGG", 0, 0)]));
/// # Ok::<(), tasks::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Screen<'a> {
    words: WordList<'a>,
    reads: Inputs<'a>,
    is_paired: bool,
    matched: Vec<PathBuf>,
    unmatched: Vec<PathBuf>,
    min_hits: u64,
}

impl<'a> Screen<'a> {
    /// The `reads` are sequence files or indexes, in which each record is a read.
    pub fn new(words: WordList<'a>, reads: Inputs<'a>) -> Self {
        Self {
            words,
            reads,
            is_paired: false,
            matched: Vec::new(),
            unmatched: Vec::new(),
            min_hits: 1,
        }
    }

    /// Whether the reads are two inputs of mates, which are read in step. A pair is then one read.
    pub fn paired(self, is_paired: bool) -> Self {
        Self { is_paired, ..self }
    }

    /// Also saves the reads that have at least [`min_hits`](Self::min_hits) occurrences, in a file
    /// for each input. They keep their order and their bytes. A file is compressed as its name says,
    /// and appears whole or not at all.
    pub fn matched(mut self, files: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.matched = files.into_iter().map(|file| file.as_ref().into()).collect();
        self
    }

    /// Also saves the other reads, as [`matched`](Self::matched) saves those.
    pub fn unmatched(mut self, files: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.unmatched = files.into_iter().map(|file| file.as_ref().into()).collect();
        self
    }

    /// The occurrences that make a read matched, as [`by_read`](Self::by_read) counts them. The
    /// default is 1.
    pub fn min_hits(self, min_hits: u64) -> Self {
        Self { min_hits, ..self }
    }

    /// Each row of the list, with its word's occurrences and the reads that hold it.
    ///
    /// # Errors
    /// If an input is unreadable, damaged or a word set; if a word has other characters than the
    /// reads' letters; if mates differ in number; or if reads cannot be saved, or only over an input.
    pub fn by_word(self, settings: &Settings) -> Result<WordCounts> {
        let (sheet, tally) = self.run(settings, ByWord::new)?;
        Ok(WordCounts::new(sheet, tally))
    }

    /// A row for each *label*, which is a row's cells left of its word, in order of first appearance.
    ///
    /// # Errors
    /// As [`by_word`](Self::by_word).
    pub fn by_label(self, settings: &Settings) -> Result<LabelCounts> {
        let (sheet, tally) = self.run(settings, ByLabel::new)?;
        LabelCounts::new(sheet, tally)
    }

    /// Calls `visit` with each read, in order. A word that is listed twice, or with its reverse
    /// complement, counts once.
    ///
    /// # Errors
    /// As [`by_word`](Self::by_word), or [`ErrorKind::Output`] at the first error of `visit`.
    pub fn by_read(
        self,
        settings: &Settings,
        visit: impl FnMut(ReadCount<'_>) -> io::Result<()>,
    ) -> Result {
        self.run(settings, |_| Ok(ByRead(visit))).map(drop)
    }

    fn run<T: Tally>(
        self,
        settings: &Settings,
        start: impl FnOnce(&Sheet) -> Result<T>,
    ) -> Result<(Sheet, T)> {
        self.check(settings)?;
        let mut inputs = self.reads.paths();
        inputs.extend(self.words.path());
        let outputs = [&self.unmatched[..], &self.matched];
        let mut saving = Saving::new(outputs, self.reads.len(), &inputs)?;
        let sides = match self.is_paired {
            true => self.reads.into_each().collect(),
            false => vec![self.reads],
        };
        let (saves, is_paired) = (saving.is_wanted(), sides.len() > 1);
        let found = thread::scope(|scope| {
            let start_feed = |inputs| Feed::start(scope, inputs, settings, saves, is_paired);
            let mut feeds: Vec<_> = sides.into_iter().map(start_feed).collect::<Result<_>>()?;
            let mut alphabet = None;
            for feed in &mut feeds {
                alphabet = alphabet.or(feed.alphabet()?);
            }
            let sheet = self.words.into_sheet(alphabet, settings)?;
            let stage = settings.start(Stage::Indexing, None);
            let mut tally = start(&sheet)?;
            let table = sheet.table(strands(sheet.alphabet(), settings)?)?;
            tally.note_repeats(&table)?;
            drop(stage);
            let mut reads = Reads::new(feeds, &table, settings, T::NEEDS_NAMES);
            let mut hits = Hits::default();
            for number in 1.. {
                let Some(read) = reads.next(|word| hits.push(word, number, &mut tally))? else {
                    break;
                };
                let is_matched = read.occurrences >= self.min_hits;
                tally.end_read(read).map_err(Error::of_output)?;
                saving.save(&mut reads, is_matched)?;
            }
            hits.flush(&mut tally);
            Ok::<_, Error>((sheet, tally))
        })?;
        saving.finish(settings)?;
        Ok(found)
    }

    fn check(&self, settings: &Settings) -> Result {
        settings.sequence_reader()?;
        let count = self.reads.len();
        if self.is_paired && count != 2 {
            let cause = format!("paired reads are two files, one for each mate, and not {count}");
            return Err(Error::new(ErrorKind::Call, cause));
        }
        if self.reads.min_count > 1 {
            let cause = "a screen gives every count, and takes no least one";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        if self.reads.is_circular {
            return Err(Error::new(
                ErrorKind::Call,
                "the reads of a screen cannot be circular",
            ));
        }
        if self.words.path().is_some_and(is_stdin) && self.reads.has_stdin() {
            return Err(stdin_twice());
        }
        if count == 0 {
            Err(none_given())
        } else {
            Ok(())
        }
    }
}

/// Reads come from either strand of DNA. With no read there is no alphabet, and nothing to find.
fn strands(alphabet: Option<&Alphabet>, settings: &Settings) -> Result<Strands> {
    match alphabet {
        Some(dna) if dna.kind() == AlphabetKind::Dna => strands_of(dna, settings, Strands::Both),
        Some(other) => strands_of(other, settings, Strands::One),
        None => Ok(Strands::One),
    }
}
