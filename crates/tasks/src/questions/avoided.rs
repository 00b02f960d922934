//! Words that occur far less often than expected, or far more.

use std::ops::Range;

use isaw::{Scoring, Surprise};

use super::scanning::{Footprint, Words};
use crate::error::Result;
use crate::notice::Notice;
use crate::ranges::Ranges;
use crate::rows::Rows;
use crate::sorting::{Budget, advised, watcher};
use crate::source::Source;
use crate::word::Word;

/// A word that a [`Scoring`] lists.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ScoredWord<'s> {
    /// The word.
    pub word: Word<'s>,
    /// Its occurrences, expectation, score and p.
    pub surprise: Surprise,
}

impl Source {
    /// A row for each word of a range that `scoring` lists. The most extreme score comes first, and
    /// ties go by length and then alphabetically.
    ///
    /// ```
    /// use tasks::{Input, Ranges, Scoring, Settings, Source};
    ///
    /// let source = Source::read(Input::new("-", &b">x\nAGCGCGACGTCTGTGT\n"[..]), &Settings::default())?;
    /// let scoring = Scoring::default().lengths(3..=3).threshold(0.7);
    /// let rows = source.avoided_words(Ranges::default(), scoring)?.collect()?;
    /// assert_eq!((&*rows[0].answer.word.to_string(), rows[0].answer.surprise.score), ("TCG", -0.75));
    /// # Ok::<(), tasks::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a named range or the head of the BED file is bad, the source is a word set, or the
    /// `scoring` asks for what cannot be.
    pub fn avoided_words<'s>(
        &'s self,
        ranges: Ranges<'s>,
        scoring: Scoring,
    ) -> Result<Rows<'s, ScoredWord<'s>>> {
        ranges.check_not_local("avoided words")?;
        let alphabet = self.text()?.alphabet();
        self.settings.tell(scoring.check(alphabet)?.map(|least| {
            Notice::new(format!(
                "words of under {least} letters have no expected count here, and are left out"
            ))
        }));
        let budget = Budget::new(&self.settings);
        let footprint = Footprint::of_sorting(alphabet, usize::MAX, &budget);
        self.scan_each(ranges, footprint, move |words, place, out| {
            let Words::Scan(letters, _) = words else {
                return Ok(());
            };
            let watcher = watcher(
                &self.settings,
                alphabet,
                letters.ranges.iter().map(Range::len),
            );
            let found = letters
                .scan()?
                .avoided_words(&scoring, budget.for_one_range(), &watcher);
            let found = found.map_err(advised)?;
            drop(watcher);
            budget.note(found.working_bytes());
            for scored in found {
                let (symbols, surprise) = scored?;
                let (letters, word) = (symbols.len(), Word::of_symbols(symbols));
                out.push_owning(place.clone(), ScoredWord { word, surprise }, letters)?;
            }
            Ok(())
        })
    }
}
