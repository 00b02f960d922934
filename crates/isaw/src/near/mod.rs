//! Which words of a target a stream comes near: within a few substitutions.
//!
//! Cut a word into *parts*. If the stream has it with at most D substitutions, then one of D + 1
//! parts has none, and one of ⌊D/2⌋ + 1 parts has at most one. So it is enough to look up short
//! *seeds*, the first letters of each part, exactly or with one letter changed.
//!
//! ```text
//! word     A C G T T | G C A A G        D = 1, so two parts
//! stream   A C C T T   G C A A G        the second seed leads to the word, which is then compared
//! ```
//!
//! `plan` chooses between the two ways, and `seeds` is the table of the target's seeds.

mod plan;
mod seeds;

use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use cpu::Cpu;
use rayon::prelude::*;
use storage::fallible;

use crate::table::{Letters, Tail};
use crate::{Error, Strands, Text, TextBuilder, WordTable, limits, memory};
use plan::Plan;
use seeds::Seeds;

/// Positions of the stream that a thread takes at a time.
const PART_LEN: usize = 1 << 15;
/// Seeds whose buckets are asked for before the first of them is read.
const BATCH: usize = 128;

// What is known of the word that starts at a position. It is 0 if there is none, or if it repeats
// an earlier one.
const SOUGHT: u8 = 1;
const FOUND: u8 = 2;

/// Finds which words of one length in a target lie within a few substitutions of a word of a
/// stream. No word runs through a break. It works on the current rayon pool.
///
/// It takes up to 25 bytes for each letter and strand of the target. The time that a letter of the
/// stream takes grows with the target and the substitutions, and falls with the length; see
/// [`steps`](Self::steps).
///
/// ```
/// use isaw::{Alphabet, NearSearch, Strands, Text};
///
/// let dna = |letters: &[u8]| Text::new(Alphabet::dna(), letters);
/// let mut search = NearSearch::new(&dna(b"GATTACAGG")?, 6, 1, Strands::One)?;
/// search.push(&dna(b"CATTAC")?)?;
/// search.push(&dna(b"T")?)?;
/// // GATTAC is near CATTAC, and ATTACA near ATTACT.
/// assert!(search.found().eq([0, 1]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct NearSearch {
    /// The target, and on both strands a break and its reverse complement.
    joined: Text,
    target_len: usize,
    plan: Plan,
    seeds: Seeds,
    /// For each position of `joined`.
    states: Vec<AtomicU8>,
    /// Each word of the target that repeats an earlier one, with that one. They ascend.
    repeats: Vec<[u32; 2]>,
    tail: Tail,
}

impl NearSearch {
    /// About how many steps, of a nanosecond or so, a letter of the stream would take if the
    /// target did not repeat itself.
    pub fn steps(target: &Text, length: usize, mismatches: usize, strands: Strands) -> u64 {
        let plan = Plan::new(target, length, mismatches, strands);
        plan.map_or(u64::MAX, |(_, steps)| steps)
    }

    /// A search for the words of `length` letters in `target`, with up to `mismatches`.
    ///
    /// # Errors
    /// [`Error::NoStrands`] or [`Error::OutOfMemory`]; or [`Error::PastLimit`] if the target has
    /// over 2·10⁹ positions, or a letter of a stream that resembles it would take more than
    /// [`limits::NEAR_STEPS`].
    pub fn new(
        target: &Text,
        length: usize,
        mismatches: usize,
        strands: Strands,
    ) -> Result<Self, Error> {
        target.check_strands(strands)?;
        crate::error::within(2_000_000_000, "letters to compare", target.len())?;
        let (what, limit) = ("steps for a letter with mismatches", limits::NEAR_STEPS);
        let plan = Plan::new(target, length, mismatches, strands);
        let plan = plan.filter(|&(_, steps)| steps <= limit);
        let (plan, _) = plan.ok_or(Error::PastLimit { what, limit })?;
        memory::require(25 * (strands.count() * target.len()) as u64)?;

        // Only the first of equal words is sought, so that an exact repeat costs no more than one copy.
        let table = WordTable::of_length(target, length, strands)?;
        let repeats = table
            .repeats()
            .map(|(word, first)| [word as u32, first as u32]);
        let repeats = fallible::collect(repeats)?;
        drop(table);
        let joined = joined(target, strands)?;
        let mut states: Vec<u8> = fallible::zeros(joined.len())?;
        for run in target
            .runs(0..target.len())
            .filter(|run| run.len() >= length)
        {
            states[run.start..=run.end - length].fill(SOUGHT);
        }
        repeats
            .iter()
            .for_each(|&[word, _]| states[word as usize] = 0);
        if strands == Strands::Both {
            for start in 0..(target.len() + 1).saturating_sub(length) {
                states[joined.len() - start - length] = states[start];
            }
        }
        let is_seed = |position: usize| {
            let mut starts = plan
                .offsets()
                .filter_map(|offset| position.checked_sub(offset));
            starts.any(|start| states[start] == SOUGHT)
        };
        let seeds = Seeds::new(&joined, plan, is_seed)?;
        if plan.steps(seeds.crowding()) > limit {
            return Err(Error::PastLimit { what, limit });
        }
        Ok(Self {
            joined,
            target_len: target.len(),
            plan,
            seeds,
            states: fallible::collect(states.into_iter().map(AtomicU8::new))?,
            repeats,
            tail: Tail::default(),
        })
    }

    /// Reads the next piece of the stream. It continues the last, so a word may span the two.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`] unless it has the target's alphabet, or [`Error::OutOfMemory`].
    pub fn push(&mut self, piece: &Text) -> Result<(), Error> {
        self.joined.alphabet().check_same(piece.alphabet())?;
        let seam = self.tail.join(piece, self.plan.length - 1)?;
        for text in seam.iter().map(|(seam, _)| seam).chain([piece]) {
            (0..text.len())
                .into_par_iter()
                .step_by(PART_LEN)
                .for_each(|start| {
                    Cpu::best().run(
                        #[inline(always)]
                        |_| self.search(text, start..start + PART_LEN),
                    );
                });
        }
        Ok(())
    }

    /// Ends the stream, so that no word spans the last piece and the next.
    pub fn push_break(&mut self) {
        self.tail = Tail::default();
    }

    /// From left to right, the starts of the target's words that the stream has come near.
    pub fn found(&self) -> impl Iterator<Item = usize> + '_ {
        let (length, mut repeats) = (self.plan.length, self.repeats.iter().peekable());
        (0..(self.target_len + 1).saturating_sub(length)).filter(move |&start| {
            let repeat = repeats.next_if(|pair| pair[0] as usize == start);
            let first = repeat.map_or(start, |pair| pair[1] as usize);
            let has_two = self.joined.len() > self.target_len;
            let opposite = has_two.then(|| self.joined.len() - first - length);
            let mut places = opposite.into_iter().chain([first]);
            places.any(|place| self.states[place].load(Relaxed) == FOUND)
        })
    }

    /// Looks up the seeds of `text` that start among `positions`.
    #[inline(always)]
    fn search(&self, text: &Text, positions: Range<usize>) {
        let (letters, plan) = (Letters::new(text, Strands::One), self.plan);
        let size = text.alphabet().len() as u64;
        let mut batch = Vec::with_capacity(2 * BATCH);
        // A seed may end beyond the positions.
        for run in text.runs(positions.start..positions.end + plan.seed_len - 1) {
            for position in run.start..(run.end + 1).saturating_sub(plan.seed_len) {
                let seed = letters.code(position, plan.seed_len);
                batch.push((position, seed, 0));
                for place in 0..if plan.changes_seeds { plan.seed_len } else { 0 } {
                    let shift = place * letters.width;
                    let letter = seed >> shift & ((1 << letters.width) - 1);
                    let others = (1..size).map(|other| other - u64::from(other <= letter));
                    batch.extend(
                        others.map(|other| (position, seed ^ (letter ^ other) << shift, 1)),
                    );
                }
                if batch.len() >= BATCH {
                    self.look_up(text, &mut batch);
                }
            }
        }
        self.look_up(text, &mut batch);
    }

    /// Empties a `batch` of positions of `text`, each with a seed and the letters changed in that.
    /// All take each step together, so that their cache misses overlap.
    #[inline(always)]
    fn look_up(&self, text: &Text, batch: &mut Vec<(usize, u64, usize)>) {
        let (letters, plan) = (Letters::new(text, Strands::One), self.plan);
        batch
            .iter()
            .for_each(|&(_, seed, _)| self.seeds.prefetch_bounds(seed));
        batch
            .iter()
            .for_each(|&(_, seed, _)| self.seeds.prefetch_bucket(seed));
        for (position, seed, changed) in batch.drain(..) {
            let flanks = self.seeds.flanks(letters, position);
            self.seeds.for_each_near(
                seed,
                flanks,
                plan.mismatches - changed,
                #[inline(always)]
                |place, offset| {
                    if let Some(starts) =
                        place.checked_sub(offset).zip(position.checked_sub(offset))
                    {
                        self.compare(starts.0, text, letters, starts.1);
                    }
                },
            );
        }
    }

    /// Notes whether the word at `place` of the target is near the one at `start` of `text`.
    #[inline(always)]
    fn compare(&self, place: usize, text: &Text, letters: Letters<'_>, start: usize) {
        if self.states[place].load(Relaxed) != SOUGHT {
            return;
        }
        let (own, length) = (Letters::new(&self.joined, Strands::One), self.plan.length);
        let mut mismatches = 0;
        for done in (0..length).step_by(own.chunk_len) {
            let len = own.chunk_len.min(length - done);
            let difference = own.code(place + done, len) ^ letters.code(start + done, len);
            mismatches += self.seeds.differing(difference).count_ones() as usize;
        }
        let end = start + length;
        if mismatches <= self.plan.mismatches
            && end <= text.len()
            && text.breaks().next_break(start, end) == end
        {
            // Threads that race here store the same value.
            self.states[place].store(FOUND, Relaxed);
        }
    }
}

/// On both strands, the word that starts at s of the target has its reverse complement at
/// len − s − length of the result.
fn joined(target: &Text, strands: Strands) -> Result<Text, Error> {
    if strands == Strands::One {
        return Ok(target.clone());
    }
    let mut joined = TextBuilder::new(target.alphabet().clone());
    joined.push_text(target, 0..target.len())?;
    let mut rest = target.len() + 1;
    for run in fallible::collect(target.runs(0..target.len()))?
        .into_iter()
        .rev()
    {
        joined.push_breaks(rest - run.end)?;
        rest = run.start;
        joined.push_letters(target.letters(run).rev().map(|letter| 3 - letter))?;
    }
    joined.push_breaks(rest)?;
    Ok(joined.build())
}
