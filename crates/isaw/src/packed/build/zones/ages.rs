//! From the words of each zone, the gaps that may be maximal.
//!
//! A word's *stamp* is one more than the last zone that had it, or 0 if none did. The *floor* is the
//! least stamp once a zone has been added, so some word is absent from zone `floor` through that
//! zone. Its gap contains each gap that ends in the zone and starts in zone `floor` or later. That
//! leaves only the gaps of the words whose stamp was at most the floor.
//!
//! Stamps are kept as *planes*, one table for each of their bits. A zone is then added, and the words
//! of one stamp are found, by logic on whole vectors:
//!
//! ```text
//! word      u v w x                        u v w x
//! plane 0   1 0 1 0     zone 3 has u, w    0 0 0 0
//! plane 1   0 1 1 1     ──────────────►    0 1 0 1     The floor rises from 1 to 2. The gap of u
//! plane 2                                  1 0 1 0     may be maximal, and that of w is not.
//! stamp     1 2 3 2                        4 2 4 2
//! ```
//!
//! The floor rises at most once for each zone in all, so a zone costs two passes over the planes.
//! There are fewer than 64 of those, so that is less than two `u64`s for each word.

use storage::fallible::{self, Refused};

use super::{Level, ones};
use crate::Strands;
use crate::word::reverse_complement;

/// The `u64`s that go through all planes together, while they are in the first-level cache.
const CHUNK: usize = 512;

/// A gap of `word`, by the zones of the starts around it. `None` is an end of the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) word: u32,
    pub(super) from: Option<usize>,
    pub(super) to: Option<usize>,
}

pub(super) enum Verdict {
    /// Among them is every maximal one. They are in order of both `from` and `to`.
    Gaps(Vec<Gap>),
    /// A bit for each word that no zone had.
    Lacks(Vec<u64>),
    /// There were too many gaps, or a zone had every word and so hides gaps within it.
    Crowded,
}

pub(super) struct Ages<'a> {
    level: Level<'a>,
    /// The number that have been added.
    zones: usize,
    planes: Vec<Vec<u64>>,
    floor: usize,
    /// The words whose stamp is `floor`.
    oldest: Vec<u64>,
    gaps: Vec<Gap>,
    most_gaps: usize,
    is_crowded: bool,
}

impl<'a> Ages<'a> {
    pub(super) fn new(level: Level<'a>, most_gaps: usize) -> Result<Self, Refused> {
        Ok(Self {
            level,
            zones: 0,
            planes: Vec::new(),
            floor: 0,
            oldest: fallible::filled(u64::MAX, level.words() / 64)?,
            gaps: Vec::new(),
            most_gaps,
            is_crowded: false,
        })
    }

    /// Takes the table of the next zone.
    pub(super) fn add(&mut self, zone: &[u64]) -> Result<(), Refused> {
        debug_assert_eq!(zone.len(), self.oldest.len());
        self.level.cpu.run(
            #[inline(always)]
            |_| {
                self.end_gaps(zone);
                if !self.is_crowded {
                    self.stamp(zone)?;
                }
                Ok(())
            },
        )
    }

    pub(super) fn finish(mut self) -> Verdict {
        if self.floor == 0 && !self.is_crowded {
            return Verdict::Lacks(self.oldest);
        }
        // Every word has a gap that reaches the text's end, and the oldest have the longest.
        let oldest = std::mem::take(&mut self.oldest);
        self.note(ones(oldest.into_iter()), None);
        if self.is_crowded {
            return Verdict::Crowded;
        }
        Verdict::Gaps(self.gaps)
    }

    /// Raises the floor to the least stamp of a word that `zone` lacks, and notes the gaps that end
    /// on the way.
    #[inline(always)]
    fn end_gaps(&mut self, zone: &[u64]) {
        let mut oldest = std::mem::take(&mut self.oldest);
        while !self.is_crowded {
            let pairs = oldest.iter().zip(zone);
            let (stay, come) = pairs.fold((0, 0), |(stay, come), (old, here)| {
                (stay | old & !here, come | old & here)
            });
            // Gaps from the text's start all start together, so one that goes on contains the rest.
            if come != 0 && (stay == 0 || self.floor > 0) {
                let words = oldest.iter().zip(zone).map(|(old, here)| old & here);
                self.note(ones(words), Some(self.zones));
            }
            if stay != 0 {
                for (old, here) in oldest.iter_mut().zip(zone) {
                    *old &= !here;
                }
                break;
            }
            self.floor += 1;
            // No stamp is above `zones`, so then the zone lacks no word.
            self.is_crowded |= self.floor > self.zones;
            self.find_oldest(&mut oldest);
        }
        self.oldest = oldest;
    }

    /// Notes that gaps of `words`, whose stamp is the floor, end in zone `to`.
    #[inline(always)]
    fn note(&mut self, words: impl Iterator<Item = u32>, to: Option<usize>) {
        let (level, from) = (self.level, self.floor.checked_sub(1));
        words.for_each(|word| {
            // A word and its reverse complement have the same gaps, which the lesser stands for.
            if level.strands == Strands::Both && reverse_complement(word, level.length) < word {
                return;
            }
            // Gaps for which there is no memory are too many as well: a sweep keeps none.
            self.is_crowded = self.is_crowded
                || self.gaps.len() >= self.most_gaps
                || fallible::push(&mut self.gaps, Gap { word, from, to }).is_err();
        });
    }

    #[inline(always)]
    fn find_oldest(&self, oldest: &mut [u64]) {
        for (i, oldest) in oldest.chunks_mut(CHUNK).enumerate() {
            oldest.fill(u64::MAX);
            for (bit, plane) in self.planes.iter().enumerate() {
                let wanted = spread(self.floor, bit);
                for (old, plane) in oldest.iter_mut().zip(&plane[i * CHUNK..]) {
                    *old &= !(plane ^ wanted);
                }
            }
        }
    }

    #[inline(always)]
    fn stamp(&mut self, zone: &[u64]) -> Result<(), Refused> {
        self.zones += 1;
        if self.zones.is_power_of_two() {
            self.planes.push(fallible::zeros(zone.len())?);
        }
        for (i, zone) in zone.chunks(CHUNK).enumerate() {
            for (bit, plane) in self.planes.iter_mut().enumerate() {
                let new = spread(self.zones, bit);
                for (plane, here) in plane[i * CHUNK..].iter_mut().zip(zone) {
                    *plane = *plane & !here | new & here;
                }
            }
        }
        Ok(())
    }
}

/// One bit of `stamp`, 64 times.
#[inline(always)]
fn spread(stamp: usize, bit: usize) -> u64 {
    ((stamp >> bit) as u64 & 1).wrapping_neg()
}
