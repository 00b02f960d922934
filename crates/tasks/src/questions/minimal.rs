//! Minimal absent words: absent, while every proper substring occurs.

use std::ops::{RangeBounds, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};

use isaw::{Found, MinimalAbsentWords, Options};

use super::lengths::check_lengths;
use super::letters::Letters;
use super::listing::Listing;
use super::scanning::{Count, Footprint, Words};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result, about};
use crate::notice::Notice;
use crate::progress::Stage;
use crate::ranges::Ranges;
use crate::rows::Rows;
use crate::settings::Settings;
use crate::source::Source;
use crate::word::Word;

/// About what sorted suffixes and the words found in them take, if memory is ample.
const SORTING_BYTES_A_LETTER: u64 = 48;

/// Fewer letters than this take a moment, and need neither a progress bar nor a way to stop.
const LONG_WORK_LETTERS: u64 = 1 << 21;

impl Source {
    /// A row for each minimal absent word of a range that has one of these `lengths`, by length and
    /// then alphabetically. `..` means all; a short greatest length saves much time and memory.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad.
    pub fn minimal_absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Rows<'s, Word<'s>>> {
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            let mut push = |word: Word<'s>| {
                let letters = word.owned_len();
                out.push_owning(place.clone(), word, letters)
            };
            for found in search.find(words)?.found() {
                match found.map_err(advised)? {
                    Found::Coded(words) => (words.into_iter())
                        .try_for_each(|word| push(Word::coded(self.alphabet(), word)))?,
                    Found::Spelled(symbols) => push(Word::of_symbols(symbols))?,
                }
            }
            Ok(())
        })
    }

    /// The [minimal absent words](Self::minimal_absent_words) of one range or pool.
    ///
    /// # Errors
    /// As those, or if there is not exactly one.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn minimal_absent_word_listing<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Listing> {
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        let rows = self.scan_each(ranges, footprint, move |words, place, out| {
            out.push(
                place,
                Listing::minimal(self.alphabet(), search.find(words)?),
            )
        })?;
        Listing::of_only(rows, &self.settings)
    }

    /// A row for each length at which a range has [minimal absent
    /// words](Self::minimal_absent_words), with their number.
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad.
    pub fn count_minimal_absent_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<Rows<'s, Count>> {
        let (search, footprint) = self.plan_minimal(&ranges, lengths)?;
        self.scan_each(ranges, footprint, move |words, place, out| {
            let counts = search.find(words)?.try_counts().map_err(advised)?;
            let mut counts = counts.into_iter();
            counts.try_for_each(|(length, count)| out.push(place.clone(), Count { length, count }))
        })
    }

    fn plan_minimal(
        &self,
        ranges: &Ranges<'_>,
        lengths: impl RangeBounds<usize>,
    ) -> Result<(Search<'_>, Footprint)> {
        ranges.check_not_local("minimal absent words")?;
        let lengths = isaw::word_lengths(lengths);
        if let Some(set) = self.word_set() {
            let notice = check_lengths(set.length(), &lengths).map_err(about(&self.name))?;
            self.settings.tell(notice);
        }
        // A large range waits for its turn, and has most of the memory. Meanwhile the other threads
        // may work on small ones, which share an eighth.
        let memory = self.settings.memory;
        let allowance = memory.map(|memory| memory / 8 / rayon::current_num_threads() as u64);
        let footprint = Footprint::new(self.alphabet(), *lengths.end(), SORTING_BYTES_A_LETTER);
        let search = Search {
            settings: &self.settings,
            lengths,
            memory: memory.map(|memory| memory - memory / 8),
            told: AtomicU64::new(0),
        };
        Ok((search, footprint.allowing(allowance)))
    }
}

/// What the ranges of one question share.
struct Search<'s> {
    settings: &'s Settings,
    lengths: RangeInclusive<usize>,
    /// For one range.
    memory: Option<u64>,
    /// The greatest need that a notice has named, in MB.
    told: AtomicU64,
}

impl Search<'_> {
    fn find<'w>(&self, words: Words<'w>) -> Result<MinimalAbsentWords<'w>> {
        let letters = match words {
            Words::Set(set) => return Ok(set.minimal_absent_words(self.lengths.clone())),
            Words::Scan(letters, _) => letters,
        };
        let watcher = self.watcher(letters);
        let scan = letters.scan()?;
        let words = scan.minimal_absent_words_with(self.lengths.clone(), self.memory, &watcher);
        let words = words.map_err(advised)?;
        let needed = words.working_bytes();
        if self.settings.memory.is_some_and(|memory| needed > memory) {
            let needed = needed.div_ceil(1_000_000);
            let message =
                format!("the work needs about {needed} MB, and takes more memory than was allowed");
            if self.told.fetch_max(needed, Ordering::Relaxed) < needed {
                self.settings.tell([Notice::new(message)]);
            }
        }
        Ok(words)
    }

    /// Long work has a stage of its own, which ends when the watcher and its clones are dropped.
    fn watcher(&self, letters: &Letters<'_>) -> Options {
        let lengths = letters.ranges.iter().map(|range| range.len() as u64);
        let len = lengths.fold(0, u64::saturating_add);
        if len < LONG_WORK_LETTERS {
            return Options::default();
        }
        // For other alphabets, the long step is one that cannot tell how far it is.
        let total = (letters.text.alphabet().len() == 4).then_some(len);
        let stage = self.settings.start(Stage::FindingWords, total);
        let settings = self.settings.clone();
        Options::default()
            .progress(move |done, total| stage.set(done, Some(total)))
            .stop_when(move || settings.check_stop().is_err())
    }
}

pub(super) fn advised(error: isaw::Error) -> Error {
    match Error::from(error) {
        error if matches!(error.kind(), ErrorKind::Stopped | ErrorKind::Io) => error,
        error => error.with_advice(Advice::ShortenRangeOrWords),
    }
}
