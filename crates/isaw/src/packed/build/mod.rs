//! Building the levels: the passes over the text, from the lowest level up.
//!
//! The high levels of a four-letter text are found by [`zones`], and all others by a [`sweep`].
//!
//! Whether a level exists is known only after its pass. So where the text is too short to be likely
//! to hold all of a level's words, the build first looks for one that is [`absent`]. A sweep's table
//! of more than n / 32 words (or 256, for a small text) is thus made only if the level is needed.

mod absent;
mod block;
mod encode;
#[cfg(test)]
mod example;
mod fragments;
mod gaps;
mod oldest;
mod plan;
mod slots;
mod sweep;
mod zones;

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};

use cpu::Cpu;
use rayon::prelude::*;

use super::search::Guesses;
use super::{Packed, SHORT};
use crate::word::reverse_complement;
use crate::{Error, Options, Text};
use fragments::{Fragment, Fragments};
use slots::{BLOCK, Slots};
use zones::{Outcome, Sizes};

impl Packed {
    pub(crate) fn build(text: &Text, options: &Options) -> Result<Self, Error> {
        Builder::new(Cpu::best(), text, options).build()
    }
}

pub(super) struct Builder<'a> {
    cpu: Cpu,
    text: &'a Text,
    options: &'a Options,
    /// Whether positions need more than 32 bits.
    pub(super) wide: bool,
    /// The first level of a four-letter text that is found by zones.
    pub(super) first_zoned: usize,
    /// Positions swept so far, over all passes.
    swept: AtomicU64,
}

impl<'a> Builder<'a> {
    pub(super) fn new(cpu: Cpu, text: &'a Text, options: &'a Options) -> Self {
        Self {
            cpu,
            text,
            options,
            wide: text.len() as u64 >= u64::from(u32::MAX) - BLOCK as u64,
            first_zoned: plan::FIRST_ZONED,
            swept: AtomicU64::new(0),
        }
    }

    pub(super) fn build(&self) -> Result<Packed, Error> {
        let (levels, absent_everywhere) = self.find_levels()?;
        let mut packed = Packed {
            strands: self.options.strands,
            absent_everywhere,
            levels: encode::encode(levels, self.text, encode::BUCKET_LOAD)?,
            guesses: Guesses::default(),
        };
        packed.guesses = Guesses::sample(&packed, self.text);
        self.options.report(1, 1);
        Ok(packed)
    }

    /// The fragments of each level at which the text has every word, and a word absent at the next.
    fn find_levels(&self) -> Result<(Vec<Vec<Fragments>>, u64), Error> {
        let mut levels = Vec::new();
        if self.text.len() <= SHORT {
            return Ok((levels, 0));
        }
        loop {
            let next = levels.len() + 1;
            let by_zones = self.has_four_letters() && next >= self.first_zoned;
            let likely = if by_zones {
                self.most_zoned_words()
            } else {
                self.most_swept_words()
            };
            let found = if self.words(next) > likely {
                // The level is unlikely to exist, and its pass would be dear.
                let (text, strands) = (self.text, self.options.strands);
                // A scan reads both strands only of DNA. With two letters the sweep's table is at
                // most twice that of the level below, which exists.
                if text.check_strands(strands).is_ok()
                    && let Some(word) = absent::first_absent(self.cpu, text, strands, next)?
                {
                    return Ok((levels, word));
                }
                let limit = u64::from(u32::MAX) - 1;
                if self.words(next) > limit {
                    let what = "words of one length that all occur";
                    return Err(Error::PastLimit { what, limit });
                }
                match by_zones {
                    true => self.run_zones(next..=next)?,
                    false => self.run_sweeps(&[next..=next])?,
                }
            } else if by_zones {
                self.run_zones(self.next_zoned(next))?
            } else {
                self.run_sweeps(&self.next_sweeps(next))?
            };
            for level in found {
                level.iter().try_for_each(|part| part.room)?;
                match level[0].absent_from_all(self.text.len()) {
                    Some(word) => return Ok((levels, word)),
                    None => levels.push(level),
                }
            }
        }
    }

    /// Reports positions as they are read, in so many more passes. It fails once the build is stopped.
    fn progress(&self, passes: usize) -> impl Fn(usize) -> Result<(), Error> + Sync {
        let planned = self.swept.load(Ordering::Relaxed) + (passes * self.text.len()) as u64;
        move |positions: usize| {
            let before = self.swept.fetch_add(positions as u64, Ordering::Relaxed);
            self.options.report(before + positions as u64, planned);
            self.options.check_stop()
        }
    }

    /// What [`run_sweeps`](Self::run_sweeps) would give, up to the first level that lacks a word.
    fn run_zones(&self, lengths: RangeInclusive<usize>) -> Result<Vec<Vec<Fragments>>, Error> {
        let (text, strands) = (self.text, self.options.strands);
        let (sizes, progress) = (Sizes::new(text.len(), strands, &lengths), self.progress(1));
        let outcomes = zones::pass(self.cpu, text, strands, lengths.clone(), &sizes, &progress)?;
        let mut levels = Vec::new();
        for (level, outcome) in lengths.zip(outcomes) {
            match outcome {
                Outcome::Complete(fragments) => levels.push(vec![fragments]),
                Outcome::Crowded => levels.extend(self.run_sweeps(&[level..=level])?),
                Outcome::Lacks(words) => {
                    let (start, end, word) = (0, text.len(), self.choose_absent(level, words));
                    let mut whole = Fragments::new(&(start..end));
                    whole.keep(Fragment { start, end, word });
                    levels.push(vec![whole]);
                    break;
                }
            }
        }
        Ok(levels)
    }

    /// The word to save, out of a table of those that the whole text lacks. It is the one that the
    /// build would give without zones: a sweep's has the least code, and a scan's is alphabetically
    /// first.
    fn choose_absent(&self, level: usize, words: Vec<u64>) -> u32 {
        let mut words = zones::ones(words.into_iter());
        let chosen = if self.words(level) <= self.most_swept_words() {
            words.next()
        } else {
            // Complementing twice leaves the letters reversed.
            words.min_by_key(|&word| reverse_complement(!word, level))
        };
        chosen.unwrap_or_default()
    }

    /// The fragments of every level of `passes`, in parts.
    fn run_sweeps(&self, passes: &[RangeInclusive<usize>]) -> Result<Vec<Vec<Fragments>>, Error> {
        let progress = self.progress(passes.len());
        // The highest pass is the slowest, so it starts first.
        let tasks = passes.iter().rev().flat_map(|pass| {
            self.parts(*pass.end())
                .map(move |part| (pass.clone(), part))
        });
        let tasks: Vec<_> = tasks.collect();
        let sweep = |(pass, part): (RangeInclusive<usize>, Range<usize>)| {
            let slots = Slots::new(self.text, self.options.strands, pass.clone());
            let found = match self.wide {
                _ if pass == gaps::LEVELS => {
                    progress(part.len())?;
                    self.cpu.run(
                        #[inline(always)]
                        |cpu| gaps::gaps(cpu, self.text, self.options.strands, part.clone()),
                    )
                }
                false => sweep::sweep::<u32>(self.cpu, &slots, part.clone(), &progress)?,
                true => sweep::sweep::<u64>(self.cpu, &slots, part.clone(), &progress)?,
            };
            let numbered = pass.zip(found);
            Ok(numbered.map(move |(level, found)| (level, part.start, found)))
        };
        let found = tasks
            .into_iter()
            .par_bridge()
            .map(sweep)
            .collect::<Result<Vec<_>, Error>>()?;
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_by_key(|&(level, start, _)| (level, start));
        let mut levels: Vec<Vec<Fragments>> = Vec::new();
        for (_, start, fragments) in found {
            match levels.last_mut() {
                Some(level) if start > 0 => level.push(fragments),
                _ => levels.push(vec![fragments]),
            }
        }
        Ok(levels)
    }
}
