//! How far apart genomes are, by their minimal absent words.
//!
//! The suffixes of all the genomes are sorted together, and walked once. aWb is a word of a genome
//! that has aW and Wb and lacks aWb, so the walk keeps a set of genomes for each of those. Each word
//! is met once with all its *holders*, is counted for each pair of them, and is forgotten.

mod pairs;

use std::ops::{RangeBounds, RangeInclusive};
use std::{iter, mem};

use storage::fallible;

use self::pairs::{Block, Counter, Pairs};
use super::minimal::tables;
use super::sorted::{Branch, Entry, Reader, Sorted};
use crate::bits::width_of;
use crate::error::within;
use crate::presence::WordSpace;
use crate::{Error, Options, Scan, limits, word_lengths};

/// Each thread counts all the pairs. There are fewer threads if that would take more than this.
const MOST_PAIR_BYTES: u64 = 1 << 30;

/// How the minimal absent words of two genomes differ. A and B are their sets of words.
///
/// Two genomes that have no word are at distance 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Distance {
    /// |A ∩ B|.
    pub shared: u64,
    /// The words that only the first has.
    pub only_a: u64,
    /// The words that only the second has.
    pub only_b: u64,
    /// 1 − |A ∩ B| / |A ∪ B|.
    pub jaccard: f64,
    /// 1 − |A ∩ B| / √(|A| · |B|).
    pub cosine: f64,
    /// The sum of 1 / length² over the words of only one (Chairungsee and Crochemore, 2012).
    pub lw: f64,
}

/// The [`Distance`] of each pair of some genomes. Their words are never held.
///
/// ```
/// use isaw::{Alphabet, Distances, Options, Scan, Strands, Text};
///
/// let text = Text::new(Alphabet::dna(), b"CAGACCGTTTGATCGATATA")?;
/// let genomes = [Scan::new(&text, 0..10, Strands::One)?, Scan::new(&text, 10..20, Strands::One)?];
/// let distances = Distances::new(&genomes, .., None, &Options::default())?;
/// let pair = distances.between(0, 1).unwrap();
/// assert_eq!((pair.shared, pair.only_a, pair.only_b), (5, 12, 9));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Distances {
    pairs: Pairs,
    working_bytes: u64,
}

impl Distances {
    /// Compares the words of these `lengths`; `..` means all. The `memory` and the `watcher` are as
    /// for [`Scan::minimal_absent_words_with`], on all the letters together. Each thread also takes
    /// 32 bytes for each pair.
    ///
    /// # Errors
    /// As that, if there are more than [`limits::GENOMES`], or [`Error::AlphabetsDiffer`].
    pub fn new(
        genomes: &[Scan<'_>],
        lengths: impl RangeBounds<usize>,
        memory: Option<u64>,
        watcher: &Options,
    ) -> Result<Self, Error> {
        within(limits::GENOMES as u64, "genomes to compare", genomes.len())?;
        let Some(alphabet) = genomes.first().map(|first| first.text.alphabet()) else {
            let (pairs, working_bytes) = (Counter::new(0)?.finish(), 0);
            return Ok(Self {
                pairs,
                working_bytes,
            });
        };
        (genomes.iter()).try_for_each(|genome| alphabet.check_same(genome.text.alphabet()))?;
        let threads = (MOST_PAIR_BYTES / Pairs::bytes_for(genomes.len())).max(1) as usize;
        let sorted = Sorted::new(genomes, Sorted::memory(genomes, memory), threads, watcher)?;

        let (shortest, longest) = word_lengths(lengths).into_inner();
        let in_tables = longest.min(sorted.shallowest() + 1);
        let (ends, blocks) = (sorted.ends(genomes)?, genomes.len().div_ceil(64));
        let start = || {
            Ok(Holders {
                ends: &ends,
                letters: alphabet.len(),
                block_width: width_of(blocks as u64 - 1),
                extended: fallible::zeros(blocks)?,
                holders: fallible::with_capacity(blocks)?,
                counter: Counter::new(genomes.len())?,
            })
        };
        let depths = shortest.max(in_tables + 1).saturating_sub(2)..longest.saturating_sub(1);
        let mut counters =
            (sorted.walk(depths, watcher, start)?.into_iter()).map(|own| own.counter);
        let mut counter = counters
            .next()
            .map_or_else(|| Counter::new(genomes.len()), Ok)?;
        count_short(genomes, shortest..=in_tables, &mut counter, watcher)?;
        let mut pairs = counter.finish();
        counters.for_each(|other| pairs.add(&other.finish()));
        let working_bytes =
            sorted.bytes() + sorted.threads() as u64 * Pairs::bytes_for(genomes.len());
        Ok(Self {
            pairs,
            working_bytes,
        })
    }

    /// About the most memory that the comparison took.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn working_bytes(&self) -> u64 {
        self.working_bytes
    }

    /// The distance of the genomes with these numbers, from 0; `None` if there is no such genome.
    pub fn between(&self, a: usize, b: usize) -> Option<Distance> {
        let [both, a, b] = [
            self.pairs.get(a, b)?,
            self.pairs.get(a, a)?,
            self.pairs.get(b, b)?,
        ];
        let (shared, only_a, only_b) = (both.words, a.words - both.words, b.words - both.words);
        let (differing, geometric_mean) =
            (only_a + only_b, (a.words as f64 * b.words as f64).sqrt());
        Some(Distance {
            shared,
            only_a,
            only_b,
            jaccard: differing as f64 / (differing + shared).max(1) as f64,
            cosine: match (differing, shared) {
                (0, _) => 0.0,
                (_, 0) => 1.0,
                _ => 1.0 - shared as f64 / geometric_mean,
            },
            lw: pairs::as_fraction((a.weight - both.weight) + (b.weight - both.weight)),
        })
    }
}

/// Counts the words that are too short for the walk, from each genome's tables.
fn count_short(
    genomes: &[Scan<'_>],
    lengths: RangeInclusive<usize>,
    counter: &mut Counter,
    watcher: &Options,
) -> Result<(), Error> {
    let space = WordSpace::new(genomes[0].text.alphabet(), *lengths.end());
    let Some(space) = space.filter(|_| !lengths.is_empty()) else {
        return Ok(());
    };
    // For each length and each possible word, a bit for each genome.
    let (shortest, blocks) = (*lengths.start(), genomes.len().div_ceil(64));
    let table = |length| fallible::zeros::<u64>(space.shortened(length).size as usize * blocks);
    let mut holders = lengths.clone().map(table).collect::<Result<Vec<_>, _>>()?;
    let quiet = watcher.clone().progress(|_, _| {});
    for (number, genome) in genomes.iter().enumerate() {
        for word in tables::words(&tables::build(genome, shortest, space, &quiet)?) {
            let block = word.code() as usize * blocks + number / 64;
            holders[word.len() - shortest][block] |= 1 << (number % 64);
        }
    }
    let mut own = Vec::new();
    for (length, holders) in lengths.zip(holders) {
        for bits in holders.chunks(blocks) {
            own.clear();
            own.extend(iter::zip(0.., bits.iter().copied()).filter(|&(_, bits)| bits != 0));
            counter.count(length, &own)?;
        }
    }
    Ok(())
}

/// Finds the holders of each word. Genomes are in blocks of 64. A key has a letter in its high bits
/// and a block's number in its low ones, and its value has a bit for each genome of that block.
struct Holders<'a> {
    ends: &'a [usize],
    letters: usize,
    block_width: u32,
    /// The genomes that have Wb. It is all zeros between two visits.
    extended: Vec<u64>,
    holders: Vec<Block>,
    counter: Counter,
}

impl Reader for Holders<'_> {
    fn keys(&self) -> usize {
        (self.letters + 1) << self.block_width
    }

    #[inline(always)]
    fn needs_order(&self) -> bool {
        self.extended.len() > 1
    }

    #[inline(always)]
    fn entry(&self, position: usize, before: u32) -> Entry {
        let genome = self.ends.partition_point(|&end| end <= position);
        Entry {
            key: (before as usize) << self.block_width | (genome / 64),
            value: 1 << (genome % 64),
        }
    }

    #[inline(always)]
    fn add(earlier: u64, later: u64) -> u64 {
        earlier | later
    }

    #[inline(always)]
    fn visit(&mut self, branch: Branch<'_>) -> Result<(), Error> {
        let (width, length) = (self.block_width, branch.depth + 2);
        if width == 0 {
            let extended = (branch.entries.iter()).fold(0, |all, entry| all | entry.value);
            for &Entry { key, value } in branch.whole {
                let holders =
                    u64::from(key < self.letters) * (value & extended & !branch.sums[key]);
                self.counter.count_in_only_block(length, holders)?;
            }
            return Ok(());
        }
        let (letter, block) = (|key| key >> width, |key| key & ((1 << width) - 1));
        for entry in branch.entries {
            self.extended[block(entry.key)] |= entry.value;
        }
        let mut holders = mem::take(&mut self.holders);
        for entries in (branch.whole).chunk_by(|a, b| letter(a.key) == letter(b.key)) {
            holders.clear();
            for &Entry { key, value } in entries {
                let bits = value & self.extended[block(key)] & !branch.sums[key];
                if bits != 0 && letter(key) < self.letters {
                    holders.push((block(key), bits));
                }
            }
            self.counter.count(length, &holders)?;
        }
        self.holders = holders;
        for entry in branch.entries {
            self.extended[block(entry.key)] = 0;
        }
        Ok(())
    }
}
