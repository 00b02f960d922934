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
//! `plan` chooses between the two ways, `seeds` is the table of the target's seeds, and `sorted`
//! puts those of the stream in an order that suits the cache.

mod plan;
mod seeds;
mod sorted;

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use cpu::Cpu;
use rayon::prelude::*;
use storage::fallible;

use crate::table::{Letters, Tail};
use crate::{Error, Strands, Text, TextBuilder, WordTable, limits, memory};
use plan::Plan;
use seeds::Seeds;
use sorted::{Item, Sorted};

/// Positions of the stream that a thread sorts at a time, and that are looked up together.
const PART_LEN: usize = 1 << 18;
const ROUND_LEN: usize = 16 * PART_LEN;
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

/// A seed of the stream, perhaps with a letter changed, and the mismatches that are left to it.
struct Probe {
    position: usize,
    seed: u32,
    flanks: u32,
    mismatches: usize,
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
            for round in (0..text.len()).step_by(ROUND_LEN) {
                let starts = (round..text.len().min(round + ROUND_LEN)).into_par_iter();
                let parts = starts.step_by(PART_LEN).map(|start| {
                    Cpu::best().run(
                        #[inline(always)]
                        |_| Sorted::new(text, start..start + PART_LEN, self.plan, &self.seeds),
                    )
                });
                let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
                (0..parts[0].groups()).into_par_iter().for_each(|group| {
                    Cpu::best().run(
                        #[inline(always)]
                        |_| self.search(text, &parts, group),
                    );
                });
            }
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

    /// Makes the look-ups that lead into one `group` of the target's seeds.
    #[inline(always)]
    fn search(&self, text: &Text, parts: &[Sorted], group: usize) {
        let (letters, plan) = (Letters::new(text, Strands::One), self.plan);
        let (width, size) = (letters.width, text.alphabet().len() as u32);
        let changes = if plan.changes_seeds { plan.seed_len } else { 0 };
        // The letters that could take the place of the one at `place` of `seed`, as what to add by XOR.
        let others = |seed: u32, place: usize| {
            let letter = seed >> (place * width) & ((1 << width) - 1);
            let others = (1..size).map(move |other| other - u32::from(other <= letter));
            others.map(move |other| (letter ^ other) << (place * width))
        };
        let mut batch = Vec::with_capacity(2 * BATCH);
        for part in parts {
            let shift = part.free_letters * width;
            let probe = |item: &Item, change: u32| Probe {
                position: part.start + item.offset as usize,
                seed: item.seed ^ change,
                flanks: item.flanks,
                mismatches: plan.mismatches - usize::from(change != 0),
            };
            for items in part.group(group).chunks(BATCH) {
                batch.extend(items.iter().map(|item| probe(item, 0)));
                self.look_up(text, letters, &mut batch);
                for item in items.iter().filter(|_| changes > 0) {
                    for place in 0..part.free_letters {
                        batch.extend(others(item.seed, place).map(|change| probe(item, change)));
                    }
                    if batch.len() >= BATCH {
                        self.look_up(text, letters, &mut batch);
                    }
                }
            }
            // A change to one of the other letters brings a seed here from another group.
            for place in part.free_letters..changes {
                for change in others((group << shift) as u32, place) {
                    for items in part.group(group ^ (change as usize >> shift)).chunks(BATCH) {
                        batch.extend(items.iter().map(|item| probe(item, change)));
                        self.look_up(text, letters, &mut batch);
                    }
                }
            }
        }
        self.look_up(text, letters, &mut batch);
    }

    /// Empties a `batch`. All its probes take each step together, so that any cache misses overlap.
    #[inline(always)]
    fn look_up(&self, text: &Text, letters: Letters<'_>, batch: &mut Vec<Probe>) {
        batch
            .iter()
            .for_each(|probe| self.seeds.prefetch_bucket(probe.seed));
        for probe in batch.drain(..) {
            self.seeds.for_each_near(
                probe.seed,
                probe.flanks,
                probe.mismatches,
                #[inline(always)]
                |place, offset| {
                    let starts = place
                        .checked_sub(offset)
                        .zip(probe.position.checked_sub(offset));
                    if let Some((place, start)) = starts {
                        self.compare(place, text, letters, start);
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
