//! Building the levels: which passes to make over the text, and on which threads.
//!
//! A level's table has a slot for each word, and whether a level exists is known only after its
//! pass. So a table of more than n / 32 words (or 256, for a small text) is made only after a scan
//! with a bit for each word has shown that the text holds them all, and the level is needed.

mod encode;
#[cfg(test)]
mod example;
mod fragments;
mod gaps;
mod oldest;
mod slots;
mod sweep;

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};

use cpu::Cpu;
use rayon::prelude::*;

use super::search::Guesses;
use super::{Packed, SHORT};
use crate::{Error, Options, Scan, Strands, Text};
use fragments::Fragments;
use slots::{BLOCK, Slots};

/// The most words in a table that still fits the second-level cache. Passes with such tables are
/// cheap enough to run side by side, before it is known whether their levels exist.
const CACHED_WORDS: u64 = 1 << 18;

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
            let mut passes = self.next_passes(next);
            if passes.is_empty() {
                // The table would outweigh the text. A bit for each word shows if it is needed.
                let scan = Scan::new(self.text, 0..self.text.len(), self.options.strands)?;
                if let Some(word) = scan.absent_among(next, u64::MAX)?.next() {
                    return Ok((levels, word.code()));
                }
                let limit = u64::from(u32::MAX) - 1;
                if self.words(next) > limit {
                    let what = "words of one length that all occur";
                    return Err(Error::PastLimit { what, limit });
                }
                passes.push(next..=next);
            }
            let found = self.run(&passes);
            // Parts are then missing from what was found.
            if self.options.is_stopped() {
                return Err(Error::Stopped);
            }
            for level in found {
                match level[0].absent_from_all(self.text.len()) {
                    Some(word) => return Ok((levels, word)),
                    None => levels.push(level),
                }
            }
        }
    }

    fn has_four_letters(&self) -> bool {
        self.text.alphabet().len() == 4
    }

    fn words(&self, level: usize) -> u64 {
        (self.text.alphabet().len() as u64).saturating_pow(level as u32)
    }

    /// The passes to run together from `level` on, each as the levels that share its table.
    fn next_passes(&self, mut level: usize) -> Vec<RangeInclusive<usize>> {
        // Even a random text needs about 20 positions a word to hold them all.
        let affordable = (self.text.len() as u64 / 32).clamp(1 << 8, 1 << 30);
        let shares = self.has_four_letters() && self.options.strands == Strands::One;
        let mut passes = Vec::new();
        while self.words(level) <= affordable {
            // A lower level reads four times more of the table at each fragment. That costs less
            // than a pass of its own only while the table is near the core.
            let wanted = match level {
                1 if self.has_four_letters() => *gaps::LEVELS.end(),
                _ if !shares => level,
                5 => 7,
                _ => level + 1,
            };
            let top = (level..=wanted).rfind(|&top| self.words(top) <= affordable);
            let top = top.unwrap_or(level);
            if self.words(top) > CACHED_WORDS && !passes.is_empty() {
                break;
            }
            passes.push(level..=top);
            level = top + 1;
        }
        passes
    }

    /// Parts of the text for threads to sweep. Each sweep runs on to the end of its last fragment,
    /// so a part must be long beside the fragments.
    fn parts(&self, top: usize) -> impl Iterator<Item = Range<usize>> {
        let (len, threads) = (self.text.len(), rayon::current_num_threads());
        let room = (len as u64 / self.words(top) / 256) as usize;
        // Small tables allow more parts than threads, which evens out the load.
        let wanted = (room / 16).clamp(threads, 4 * threads - 3);
        let size = len.div_ceil(room.clamp(1, wanted)).next_multiple_of(BLOCK);
        (0..len).step_by(size).map(move |at| at..len.min(at + size))
    }

    /// The fragments of every level of `passes`, in parts.
    fn run(&self, passes: &[RangeInclusive<usize>]) -> Vec<Vec<Fragments>> {
        let planned = self.swept.load(Ordering::Relaxed) + (passes.len() * self.text.len()) as u64;
        let progress = |positions: usize| {
            let before = self.swept.fetch_add(positions as u64, Ordering::Relaxed);
            self.options.report(before + positions as u64, planned);
        };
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
                    progress(part.len());
                    self.cpu.run(
                        #[inline(always)]
                        |cpu| gaps::gaps(cpu, self.text, self.options.strands, part.clone()),
                    )
                }
                false => sweep::sweep::<u32>(self.cpu, &slots, part.clone(), &progress),
                true => sweep::sweep::<u64>(self.cpu, &slots, part.clone(), &progress),
            };
            pass.zip(found)
                .map(move |(level, found)| (level, part.start, found))
        };
        let mut found: Vec<_> = tasks
            .into_iter()
            .take_while(|_| !self.options.is_stopped())
            .par_bridge()
            .flat_map_iter(sweep)
            .collect();
        found.sort_by_key(|&(level, start, _)| (level, start));
        let mut levels: Vec<Vec<Fragments>> = Vec::new();
        for (_, start, fragments) in found {
            match levels.last_mut() {
                Some(level) if start > 0 => level.push(fragments),
                _ => levels.push(vec![fragments]),
            }
        }
        levels
    }
}
