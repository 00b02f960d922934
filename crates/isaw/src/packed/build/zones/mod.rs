//! The high levels of a four-letter text, from tables of bits.
//!
//! A sweep's table has a position for each word, and outgrows a cache every few letters. But at
//! a high level nearly all of those positions are never read: the fragments are many times longer
//! than the number of words, and only a few words ever mark one.
//!
//! So the text is cut into *zones*, about as long as the level has words, and a pass notes only
//! which words start in each. That takes a bit a word, and zones are independent, so threads share
//! them however long the fragments are. A *gap* is the stretch between two starts of one word:
//!
//! ```text
//! zone     0     1     2     3     4     5     6
//! u      │  u  │     │     │     │  u  │     │ u   │
//! v      │ v   │   v │     │     │     │v    │     │
//! w      │   w │ w   │ w   │   w │     │    w│  w  │
//!           └──────────────────────┘ u's gap: may be a fragment
//!                    └──────────────────┘ v's gap: may be a fragment
//!                          └───┘ w's gap: inside u's, wherever in its zones each word lies
//! ```
//!
//! 1. [`tables`] notes the words of each zone. One bit set for each position serves several levels.
//! 2. [`ages`] picks the gaps that zones alone do not show to lie inside another: a few for each zone.
//! 3. [`place`] finds the exact ends of those in the text, and keeps the maximal ones.
//!
//! Each step is linear. A level whose fragments crowd, as in a de Bruijn sequence, is left to a sweep.

mod ages;
mod find;
mod place;
mod tables;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use cpu::Cpu;
use rayon::prelude::*;

use super::fragments::{Fragment, Fragments};
use crate::presence::{WordBits, WordSpace};
use crate::{Error, Strands, Text};
use ages::{Ages, Verdict};
use tables::Tables;

/// The lowest level whose table is a whole number of `u64`s.
const LOWEST: usize = 3;

/// The sizes that steer a pass. None shows in the fragments.
#[derive(Clone, Debug)]
pub(super) struct Sizes {
    /// The positions in a zone of each level: powers of two, and none less than the one before.
    zones: Vec<usize>,
    /// The positions that a thread takes at once: a multiple of every zone.
    task: usize,
    /// The tasks whose tables are held together.
    round: usize,
    /// The most gaps that a level may have to place.
    most_gaps: usize,
    /// The most words that are looked for in a zone one by one.
    few_words: usize,
}

impl Sizes {
    pub(super) fn new(text_len: usize, strands: Strands, levels: &RangeInclusive<usize>) -> Self {
        let words = |level: usize| 1usize << (2 * level);
        let top = words(*levels.end());
        // Longer zones leave exponentially more gaps to place. Shorter ones mean more passes over
        // the tables, and the top level's is folded once for each zone of the lowest. Two strands show
        // twice as many words.
        let zone = |level| words(level).max(top / 32) / strands.count();
        let task = zone(*levels.end()).max(1 << 20);
        let bytes = |level| (task / zone(level) + 1) * (words(level) / 8);
        let task_bytes: usize = levels.clone().map(bytes).sum();
        let affordable = (text_len / 8).max(32 << 20) / task_bytes;
        let threads = rayon::current_num_threads();
        // Small tasks are dealt several to a thread, which evens out the load.
        let wanted = threads * ((4 << 20) / task).clamp(1, threads);
        Self {
            zones: levels.clone().map(zone).collect(),
            task,
            round: wanted.min(affordable).max(1),
            most_gaps: text_len / 256,
            few_words: 64,
        }
    }
}

/// What a pass finds out about a level.
pub(super) enum Outcome {
    /// The text has every word, and these are the long fragments.
    Complete(Fragments),
    /// The words that the whole text lacks, by the codes of [`Word`](crate::Word).
    Lacks(Vec<u64>),
    /// The level needs a sweep.
    Crowded,
}

/// One level of one text, cut into zones.
#[derive(Clone, Copy)]
struct Level<'a> {
    cpu: Cpu,
    text: &'a Text,
    strands: Strands,
    /// The letters in a word.
    length: usize,
    /// The positions in a zone.
    zone: usize,
}

impl Level<'_> {
    fn words(self) -> usize {
        1 << (2 * self.length)
    }

    /// Its codes are those of [`Word`](crate::Word), with the first letter lowest.
    fn empty_table(self) -> Result<WordBits, Error> {
        WordBits::new(WordSpace {
            letters: 4,
            length: self.length,
            size: self.words() as u64,
        })
    }
}

/// The outcome of each of `lengths`, from one pass over `text` on the current thread pool.
pub(super) fn pass(
    cpu: Cpu,
    text: &Text,
    strands: Strands,
    lengths: RangeInclusive<usize>,
    sizes: &Sizes,
    progress: &dyn Fn(usize) -> Result<(), Error>,
) -> Result<Vec<Outcome>, Error> {
    debug_assert!(text.alphabet().len() == 4 && *lengths.start() >= LOWEST);
    debug_assert!(sizes.zones.is_sorted());
    let level = |(length, &zone)| Level {
        cpu,
        text,
        strands,
        length,
        zone,
    };
    let levels: Vec<_> = lengths.zip(&sizes.zones).map(level).collect();
    let new_ages = |&level| Ages::new(level, sizes.most_gaps);
    let mut ages = levels.iter().map(new_ages).collect::<Result<Vec<_>, _>>()?;
    let tasks = text.len().div_ceil(sizes.task);
    let round = (0..sizes.round.min(tasks)).map(|_| Tables::new(&levels, sizes.task));
    let mut round: Vec<_> = round.collect::<Result<_, _>>()?;

    for first in (0..tasks).step_by(sizes.round) {
        round.truncate(tasks - first);
        let numbered = round.par_iter_mut().enumerate().with_max_len(1);
        numbered.try_for_each(|(i, tables)| {
            let start = (first + i) * sizes.task;
            tables.fill(start..text.len().min(start + sizes.task))
        })?;
        // A level takes its zones in order, but needs nothing of the other levels.
        let numbered = ages.par_iter_mut().enumerate().with_max_len(1);
        numbered.try_for_each(|(level, ages)| {
            let mut zones = round.iter().flat_map(|tables| tables.zones(level));
            zones.try_for_each(|zone| ages.add(zone.blocks()))
        })?;
        progress(round.len() * sizes.task)?;
    }
    drop(round);

    let outcome = |(level, ages): (Level<'_>, Ages<'_>)| {
        Ok(match ages.finish() {
            Verdict::Lacks(words) => Outcome::Lacks(words),
            Verdict::Crowded => Outcome::Crowded,
            Verdict::Gaps(gaps) => place::place(level, &gaps, sizes.few_words)?
                .map_or(Outcome::Crowded, |gaps| maximal(gaps, text.len())),
        })
    };
    levels.into_par_iter().zip(ages).map(outcome).collect()
}

/// The gaps that lie inside no other.
fn maximal(mut gaps: Vec<Fragment>, text_len: usize) -> Outcome {
    // Only those from position 0 can share a start, and then the longest comes first.
    gaps.sort_unstable_by_key(|gap| (gap.start, usize::MAX - gap.end));
    let (mut found, mut covered) = (Fragments::new(&(0..text_len)), 0);
    for gap in gaps {
        if gap.end > covered {
            covered = gap.end;
            found.offer(gap);
        }
    }
    Outcome::Complete(found)
}

/// The numbers of the bits that are set in `table`, in order.
#[inline(always)]
pub(super) fn ones(table: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    let filled = table.enumerate().filter(|&(_, bits)| bits != 0);
    filled.flat_map(|(i, bits)| {
        let rest = |&bits: &u64| Some(bits & (bits - 1)).filter(|&rest| rest != 0);
        std::iter::successors(Some(bits), rest)
            .map(move |bits| 64 * i as u32 + bits.trailing_zeros())
    })
}
