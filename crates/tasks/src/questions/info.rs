//! Facts about a whole source.

use isaw::Engine;

use crate::error::Result;
use crate::source::Source;

/// What [`Source::info`] finds. The alphabet and the strands are the source's own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// The engine of the index.
    pub engine: Engine,
    /// The number of records.
    pub records: usize,
    /// The total length of the records.
    pub positions: usize,
    /// How many of those positions hold no letter.
    pub breaks: usize,
    /// The length of the shortest words that no record has.
    pub shortest_absent_length: usize,
    /// The size of the index's tables, the text's included.
    pub bytes: usize,
}

impl Source {
    /// Describes it, with its index.
    ///
    /// # Errors
    /// As [`index`](Self::index). A [word set](Self::word_set) describes itself.
    pub fn info(&self) -> Result<Info> {
        let (index, text) = (self.index()?, self.text()?);
        let records = text.records().map(|record| record.range().len());
        let runs = text.runs(0..text.len()).map(|run| run.len());
        let positions = records.fold(0, usize::saturating_add);
        Ok(Info {
            engine: index.engine(),
            records: text.records().len(),
            positions,
            breaks: positions.saturating_sub(runs.fold(0, usize::saturating_add)),
            shortest_absent_length: index.shortest_absent_word(0..text.len())?.len(),
            bytes: index.size_in_bytes(),
        })
    }
}
