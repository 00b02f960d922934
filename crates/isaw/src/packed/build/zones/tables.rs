//! Which words start in each zone of a stretch of the text, for several levels at once.
//!
//! Only the top level's words are read. A word's first letters are its code's low digits, so the
//! table of the level below is the OR of the four quarters:
//!
//! ```text
//! top level   │ …A │ …C │ …G │ …T │
//! one below   │ …  │ = …A or …C or …G or …T, and the words that a break keeps from growing
//! ```
//!
//! The text is read in *steps*, each a zone of the lowest level. After a step, each level's fresh
//! words move into the zone that holds the step, and are folded into the level below.

use std::ops::Range;

use super::Level;
use crate::presence::{WordBits, insert_mirrors};
use crate::{Error, Strands, bits};

/// The words that are cut from one load.
const GROUP: usize = 8;

/// A larger table mostly misses the second-level cache, so its bits are prefetched, `AHEAD` positions early.
const CACHED_BYTES: usize = 2 << 20;
const AHEAD: usize = 64;

/// The `u64`s that are moved and folded together, while they are in the first-level cache.
const CHUNK: usize = 512;

/// One task's tables, which are used again for each task.
pub(super) struct Tables<'a> {
    /// From the lowest level up.
    layers: Vec<Layer<'a>>,
    filled: usize,
}

struct Layer<'a> {
    level: Level<'a>,
    /// The words of the step in hand, on one strand. It is empty between steps.
    fresh: WordBits,
    zones: Vec<WordBits>,
}

impl<'a> Tables<'a> {
    /// For stretches of up to `task` positions.
    pub(super) fn new(levels: &[Level<'a>], task: usize) -> Result<Self, Error> {
        let layer = |&level: &Level<'a>| {
            debug_assert!(task.is_multiple_of(level.zone));
            let zones = task.min(level.text.len()).div_ceil(level.zone);
            let zones = (0..zones).map(|_| level.empty_table());
            Ok(Layer {
                level,
                fresh: level.empty_table()?,
                zones: zones.collect::<Result<_, Error>>()?,
            })
        };
        let layers = levels.iter().map(layer).collect::<Result<_, Error>>()?;
        Ok(Self { layers, filled: 0 })
    }

    /// The tables of the stretch that was filled last, for the level with this index.
    pub(super) fn zones(&self, level: usize) -> &[WordBits] {
        let layer = &self.layers[level];
        &layer.zones[..self.filled.div_ceil(layer.level.zone)]
    }

    /// Notes the words that start in `stretch`, which itself starts a zone of every level.
    pub(super) fn fill(&mut self, stretch: Range<usize>) -> Result<(), Error> {
        let lowest = self.layers[0].level;
        self.filled = stretch.len();
        for start in stretch.clone().step_by(lowest.zone) {
            let end = stretch.end.min(start + lowest.zone);
            lowest.cpu.run(
                #[inline(always)]
                |_| {
                    self.read(start..end);
                    self.move_fresh(start - stretch.start);
                },
            );
            for layer in &mut self.layers {
                let Level { strands, zone, .. } = layer.level;
                if strands == Strands::Both && (end == stretch.end || end.is_multiple_of(zone)) {
                    // Reversing and complementing digits is the same whichever end is lowest.
                    insert_mirrors(&mut layer.zones[(start - stretch.start) / zone])?;
                }
            }
        }
        Ok(())
    }

    /// For each position of `step`, marks the longest word of any level that starts there.
    #[inline(always)]
    fn read(&mut self, step: Range<usize>) {
        let (lowest, last) = (self.layers[0].level, self.layers.len() - 1);
        let (text, top) = (lowest.text, lowest.length + last);
        let packed = text.packed_letters();
        for run in text.runs(step.start..step.end + top - 1) {
            // A run that the range cuts short has a whole word at every position of the step.
            let whole = run.start..(run.end + 1).saturating_sub(top);
            mark(self.layers[last].fresh.blocks_mut(), packed, whole);
            for layer in &mut self.layers[..last] {
                let length = layer.level.length;
                if run.len() >= length && run.end - length < step.end {
                    let letters = bits::read(packed, 2 * (run.end - length));
                    layer.fresh.insert(letters & bits::mask(2 * length as u32));
                }
            }
        }
    }

    /// Ends the step that starts `offset` positions into the stretch.
    #[inline(always)]
    fn move_fresh(&mut self, offset: usize) {
        let mut layers = &mut self.layers[..];
        while let [lower @ .., layer] = layers {
            // A zone's first step overwrites what an earlier task left there.
            let kept = match offset % layer.level.zone {
                0 => 0,
                _ => u64::MAX,
            };
            let zone = layer.zones[offset / layer.level.zone].blocks_mut();
            let fresh = layer.fresh.blocks_mut();
            let mut below = lower.last_mut().map(|below| below.fresh.blocks_mut());
            // No chunk lies across two quarters.
            let chunk = CHUNK.min(below.as_ref().map_or(CHUNK, |below| below.len()));
            let chunks = fresh.chunks_mut(chunk).zip(zone.chunks_mut(chunk));
            for (i, (fresh, zone)) in chunks.enumerate() {
                if let Some(below) = &mut below {
                    let first = (i * chunk) & (below.len() - 1);
                    for (below, fresh) in below[first..].iter_mut().zip(&*fresh) {
                        *below |= fresh;
                    }
                }
                for (zone, fresh) in zone.iter_mut().zip(fresh) {
                    *zone = *zone & kept | std::mem::take(fresh);
                }
            }
            layers = lower;
        }
    }
}

/// Sets the bit of the word at each of `starts`. The size of `table` gives the words' length.
#[inline(always)]
fn mark(table: &mut [u64], packed: &[u64], starts: Range<usize>) {
    debug_assert!(table.len().is_power_of_two());
    debug_assert!(table.len().ilog2() + 6 + 2 * (GROUP as u32 - 1) <= bits::MAX_WIDTH);
    // Past this check, the compiler sees that a masked index is in bounds.
    let Some(last) = table.len().checked_sub(1) else {
        return;
    };
    let index = |letters: u64, i: usize| (letters >> (2 * i + 6)) as usize & last;
    let is_large = size_of_val(table) > CACHED_BYTES;
    let mut start = starts.start;
    while start + GROUP <= starts.end {
        if is_large {
            let ahead = bits::read(packed, 2 * (start + AHEAD));
            for i in 0..GROUP {
                cpu::prefetch(table, index(ahead, i));
            }
        }
        let letters = bits::read(packed, 2 * start);
        for i in 0..GROUP {
            table[index(letters, i)] |= 1 << ((letters >> (2 * i)) % 64);
        }
        start += GROUP;
    }
    let letters = bits::read(packed, 2 * start);
    for i in 0..starts.end.saturating_sub(start) {
        table[index(letters, i)] |= 1 << ((letters >> (2 * i)) % 64);
    }
}
