//! A shortest absent word over a range's own letters, from an index of the stretch around it.
//!
//! A range's *stretch* is the longest part of its record that contains it and has no other letter.
//! Indexed over just those letters, the stretch answers for the range as any text does.
//!
//! ```text
//! record  C G A T T G A A T A G T C A
//!           ├───────────────────┤        the stretch of `TGA`, over A, G and T
//!                     ├─────┤            the stretch of `ATA`, over A and T
//! ```
//!
//! Whether a range is scanned or looked up depends only on the range and the text, and never on what
//! has been built so far. So its word depends on neither the order of the ranges nor the threads.
//! docs/algorithms.md has the bounds.

mod building;
mod gaps;
mod runs;
mod short;

use std::fmt;
use std::ops::Range;
use std::slice;
use std::sync::OnceLock;

use isaw::{Alphabet, Index, LongIndex, Options, Text, TextBuilder};
use storage::fallible;

use super::letters::Letters;
use super::local::{Local, Shortest};
use crate::error::Result;
use crate::selection::Directed;
pub(crate) use building::Builder;
use building::{BuildLock, get_or_make};
use gaps::{Gaps, Stretch};
use runs::Runs;

/// A range with at most this many letters is scanned.
const MOST_SCANNED: usize = 1000;

/// The ranges of a shorter stretch are scanned too, since an index has a fixed cost in time and memory.
const SHORTEST_INDEXED: usize = 4096;

/// The largest alphabet whose stretches are indexed. A position lies in up to about σ² / 2 of them.
const MOST_LETTERS: usize = 8;

/// What has been found and built for the local answers of one index. It only grows, and is read
/// without a lock.
#[derive(Default)]
pub(crate) struct Stretches {
    /// The records that have room for an indexed stretch, in order.
    records: OnceLock<Vec<Record>>,
    lock: BuildLock,
}

struct Record {
    range: Range<usize>,
    /// The answer for all of it. That is often all that is asked, and a scan costs less than an index.
    whole: OnceLock<Option<Shortest>>,
    gaps: OnceLock<Gaps>,
}

/// What is kept about one stretch, once a range needs it.
#[derive(Default)]
struct Kept {
    index: OnceLock<LongIndex>,
    /// In place of that, if it has only one letter.
    runs: OnceLock<Runs>,
}

impl Stretches {
    /// Whether the stretches of a text over `alphabet` are indexed.
    pub(crate) fn suits(alphabet: &Alphabet) -> bool {
        alphabet.len() <= MOST_LETTERS
    }

    /// The local answer for a `range` of one record, or for its reverse complement. It is `None` if
    /// the range has every letter, which its `usual` shortest absent word shows.
    #[inline]
    pub(crate) fn shortest(
        &self,
        index: &Index,
        (range, is_reverse): (Range<usize>, bool),
        usual: isaw::Word,
        builder: Builder<'_>,
    ) -> Result<Option<Shortest>> {
        match usual.len() {
            2.. => Ok(None),
            _ => self.of_lacking(index, range, is_reverse, builder),
        }
    }

    fn of_lacking(
        &self,
        index: &Index,
        range: Range<usize>,
        is_reverse: bool,
        builder: Builder<'_>,
    ) -> Result<Option<Shortest>> {
        let (text, strands) = (index.text(), index.strands());
        // Only DNA is read in reverse, and it is never too large.
        if !Self::suits(text.alphabet()) {
            return scanned(index, range);
        }
        let forward = match is_long(text, range.clone()) {
            true => self.of_long(index, range.clone(), builder)?,
            false => None,
        };
        Ok(Some(match forward {
            Some(forward) if is_reverse => forward.opposite(text.alphabet()),
            Some(forward) => forward,
            None => short::shortest(text, strands, range, is_reverse),
        }))
    }

    /// `None` if the range's stretch is short, or if it has none because the index is damaged.
    fn of_long(
        &self,
        index: &Index,
        range: Range<usize>,
        builder: Builder<'_>,
    ) -> Result<Option<Shortest>> {
        let records = get_or_make(&self.records, || {
            let ranges = index.text().records().map(|record| record.range());
            let long = ranges.filter(|range| range.len() >= SHORTEST_INDEXED);
            Ok(fallible::collect(long.map(|range| Record {
                range,
                whole: OnceLock::new(),
                gaps: OnceLock::new(),
            }))?)
        })?;
        let Some(record) = covering(records, |record| &record.range, &range) else {
            return Ok(None);
        };
        if range == record.range {
            return get_or_make(&record.whole, || scanned(index, range)).cloned();
        }
        let gaps = get_or_make(&record.gaps, || Gaps::new(index, record.range.clone()))?;
        match gaps.around(index, &range) {
            Some(stretch) => self.look_up(index, &stretch, range, builder).map(Some),
            None => Ok(None),
        }
    }

    fn look_up(
        &self,
        index: &Index,
        stretch: &Stretch<'_>,
        range: Range<usize>,
        builder: Builder<'_>,
    ) -> Result<Shortest> {
        let (text, kept, whole) = (index.text(), stretch.kept, &stretch.range);
        if let [symbol] = stretch.symbols[..] {
            let runs = get_or_make(&kept.runs, || Runs::new(text, whole.clone()))?;
            return Ok(Shortest::past_run(symbol, runs.longest(text, range)));
        }
        let build = |options: Options| {
            let mut copy = TextBuilder::new(Alphabet::from_symbols(&stretch.symbols)?);
            copy.reserve(whole.len())?;
            for start in whole.clone().step_by(building::LARGE) {
                builder.settings.check_stop()?;
                copy.push_text(text, start..whole.end.min(start + building::LARGE))?;
            }
            let options = options.strands(index.strands());
            Ok(LongIndex::build(copy.build(), &options)?)
        };
        let own = builder.get_or_build(&self.lock, &kept.index, whole.len(), build)?;
        let word = own.shortest_absent_word(range.start - whole.start..range.end - whole.start);
        let word = own.text().alphabet().spell(word).collect();
        Ok(Shortest::over(&stretch.symbols, word))
    }
}

/// Whether `range` has more letters than are scanned. Its breaks do not count, so the runs of N in
/// an ordinary genome are never indexed.
fn is_long(text: &Text, range: Range<usize>) -> bool {
    // In parts, since a run is followed to its end and may be as long as a chromosome.
    const PART: usize = 1 << 16;
    let part = |start| text.runs(start..range.end.min(start + PART));
    let mut letters = 0;
    range.len() > MOST_SCANNED
        && range.clone().step_by(PART).flat_map(part).any(|run| {
            letters += run.len();
            letters > MOST_SCANNED
        })
}

fn scanned(index: &Index, range: Range<usize>) -> Result<Option<Shortest>> {
    let (forward, reverse) = (slice::from_ref(&range), &[][..]);
    let letters = Letters::new(index.text(), Directed { forward, reverse }, index.strands())?;
    let local = Local::of(&letters)?;
    local.map(|local| local.shortest()).transpose()
}

/// The item whose range contains `range`, of `items` whose ranges are disjoint and in order.
fn covering<'a, T>(
    items: &'a [T],
    range_of: impl Fn(&T) -> &Range<usize>,
    range: &Range<usize>,
) -> Option<&'a T> {
    let before = items.partition_point(|item| range_of(item).start <= range.start);
    (items[..before].last()).filter(|item| range.end <= range_of(item).end)
}

impl fmt::Debug for Stretches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stretches").finish_non_exhaustive()
    }
}
