//! Filters that tell, from the next few letters of the stream, where a word may start.
//!
//! A *tier* has the words of some neighbouring lengths. It knows each by its *prefix*, which is as
//! long as the tier's shortest word, or as 64 bits hold. On both strands, each reverse
//! complement gives a prefix too, so the stream is only ever read forwards.
//!
//! Each tier costs a pass over the stream, so there should be few. But many prefixes of few letters
//! would let most positions through. With 100 words of 6 letters and a million of 20, the 6-mers get
//! a tier of their own. With 100 words of 15 letters in their place, one tier serves all.

use std::collections::BTreeMap;

use cpu::Cpu;
use storage::{Buffer, fallible};

use super::letters::Letters;
use super::words::Words;
use crate::{Error, Options, Strands, bits};

/// A tier takes in longer words while at most one in this many possible prefixes is a word's.
const SPARSENESS: u64 = 16;
/// A filter or a table of classes gets room to spare while it has up to this many cells.
const SMALL_CELLS: usize = 1 << 18;
/// The lengths of a tier are dealt in turn into this many *classes*.
const CLASSES: usize = u32::BITS as usize;
const BATCH: usize = 64;
/// Odd numbers with no pattern in their bits.
const FACTORS: [u32; 3] = [0x9e37_79b1, 0x85eb_ca6b, 0xc2b2_ae35];

#[derive(Debug)]
pub(super) struct Tier {
    /// Ascending.
    pub(super) lengths: Vec<usize>,
    prefix_len: usize,
    /// A Bloom filter of the prefixes, each of which sets three bits of one cell. The number of cells
    /// is a power of two.
    filter: Buffer<u32>,
    /// A bit for the class of each word whose prefix leads to the cell. It is empty if there is
    /// only one length.
    classes: Buffer<u32>,
}

/// The tiers for `words`, which have these numbers of each length.
pub(super) fn tiers(
    words: &Words,
    counts: &BTreeMap<usize, usize>,
    watcher: &Options,
) -> Result<Vec<Tier>, Error> {
    let letters = words.letters();
    let longest_prefix = letters.chunk_len;
    let base = words.text.alphabet().len() as u64;
    // The lengths of each tier, and its number of prefixes.
    let mut plans: Vec<(Vec<usize>, usize)> = Vec::new();
    for (&length, &count) in counts {
        let more = count * words.strands.count();
        let has_room = |(lengths, prefixes): &&mut (Vec<usize>, usize)| {
            lengths[0] >= longest_prefix
                || (prefixes + more) as u64 <= base.saturating_pow(lengths[0] as u32) / SPARSENESS
        };
        match plans.last_mut().filter(has_room) {
            Some((lengths, prefixes)) => {
                lengths.push(length);
                *prefixes += more;
            }
            None => plans.push((vec![length], more)),
        }
    }
    let empty = |(lengths, prefixes)| Tier::empty(lengths, prefixes, longest_prefix);
    let mut tiers: Vec<_> = plans.into_iter().map(empty).collect::<Result<_, _>>()?;
    // Prefixes whose cells have been asked for, each with its tier and its word's length.
    let mut batch = Vec::with_capacity(BATCH + 1);
    Cpu::best().run(
        #[inline(always)]
        |_| {
            words.for_each(
                watcher,
                #[inline(always)]
                |_, word| {
                    let number = tiers.partition_point(|tier| tier.lengths[0] <= word.len()) - 1;
                    let tier = &tiers[number];
                    let mut push = |prefix| {
                        cpu::prefetch(&tier.filter, tier.cell(hash(prefix)));
                        batch.push((number, prefix, word.len()));
                    };
                    push(letters.code(word.start, tier.prefix_len));
                    if words.strands == Strands::Both {
                        push(letters.opposite_code(word.end, tier.prefix_len));
                    }
                    if batch.len() >= BATCH {
                        insert_all(&mut tiers, &mut batch);
                    }
                },
            );
        },
    );
    insert_all(&mut tiers, &mut batch);
    Ok(tiers)
}

#[inline(always)]
fn insert_all(tiers: &mut [Tier], batch: &mut Vec<(usize, u64, usize)>) {
    for (tier, prefix, length) in batch.drain(..) {
        tiers[tier].insert(prefix, length);
    }
}

impl Tier {
    fn empty(lengths: Vec<usize>, prefixes: usize, longest_prefix: usize) -> Result<Self, Error> {
        // Four prefixes in a cell let about 5% of the other positions through, and one 0.4%.
        let cells = (prefixes / 4).max((prefixes / 2).clamp(2, SMALL_CELLS));
        let class_cells = match lengths.len() {
            1 => 0,
            _ => (prefixes / 2).max((8 * prefixes).min(SMALL_CELLS)),
        };
        Ok(Self {
            prefix_len: lengths[0].min(longest_prefix),
            lengths,
            filter: fallible::buffer(cells.next_power_of_two().min(1 << 31))?,
            classes: fallible::buffer(class_cells)?,
        })
    }

    #[inline(always)]
    fn insert(&mut self, prefix: u64, length: usize) {
        let cell = self.cell(hash(prefix));
        self.filter[cell] |= bits_of(hash(prefix));
        if !self.classes.is_empty() {
            let class = self.lengths.partition_point(|&other| other < length) % CLASSES;
            let cell = self.class_cell(prefix);
            self.classes[cell] |= 1 << class;
        }
    }

    /// The high bits of a hash, which depend on all its letters, are its cell of the filter.
    #[inline(always)]
    fn cell(&self, hash: u32) -> usize {
        (hash >> (u32::BITS - self.filter.len().trailing_zeros())) as usize
    }

    #[inline(always)]
    fn class_cell(&self, prefix: u64) -> usize {
        ((u64::from(hash(prefix)) * self.classes.len() as u64) >> 32) as usize
    }

    /// A bit for each of the 64 positions from `start` on at which a word may start. It takes no
    /// notice of breaks, or of the text's end.
    ///
    /// Each step is a loop of its own with no branch, so that all but the reading of the cells
    /// compile to vector code, and many of those reads are under way at once.
    #[inline(always)]
    pub(super) fn candidates(&self, text: Letters<'_>, start: usize) -> u64 {
        let prefix_bits = u64::MAX >> (64 - self.prefix_len * text.width);
        let (low_bits, high_bits) = (prefix_bits as u32, (prefix_bits >> 32) as u32);
        let mut hashes = [0; 64];
        if text.width == 2 {
            // Each 32 bits from a position on. The upper half of a prefix is 16 positions further.
            let mut halves = [0; 80];
            for (group, halves) in halves.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                let load = text.load(start + 16 * group);
                let (low, high) = (load as u32, (load >> 32) as u32);
                for (i, half) in (0..).zip(halves) {
                    *half = low >> (2 * i) | high << 1 << (31 - 2 * i);
                }
            }
            for (i, hash) in hashes.iter_mut().enumerate() {
                *hash = hash_of(halves[i] & low_bits, halves[i + 16] & high_bits);
            }
        } else {
            for (i, hash) in hashes.iter_mut().enumerate() {
                *hash = self::hash(text.load(start + i) & prefix_bits);
            }
        }
        let mut cells = [0; 64];
        for (cell, hash) in cells.iter_mut().zip(&hashes) {
            *cell = self.filter[self.cell(*hash)];
        }
        let mut flags = [0; 64];
        for ((flag, cell), &hash) in flags.iter_mut().zip(cells).zip(&hashes) {
            *flag = u8::from(bits_of(hash) & !cell == 0);
        }
        bits::from_flags(flags)
    }

    /// Calls `visit` with each length that a word which starts at `start` may have.
    #[inline(always)]
    pub(super) fn for_each_length(
        &self,
        text: Letters<'_>,
        start: usize,
        mut visit: impl FnMut(usize),
    ) {
        if self.classes.is_empty() {
            return visit(self.lengths[0]);
        }
        let mut classes = self.classes[self.class_cell(text.code(start, self.prefix_len))];
        while classes != 0 {
            let mut place = classes.trailing_zeros() as usize;
            while let Some(&length) = self.lengths.get(place) {
                visit(length);
                place += CLASSES;
            }
            classes &= classes - 1;
        }
    }
}

#[inline(always)]
fn hash(prefix: u64) -> u32 {
    hash_of(prefix as u32, (prefix >> 32) as u32)
}

/// A hash of the two halves of a prefix.
#[inline(always)]
fn hash_of(low: u32, high: u32) -> u32 {
    (low.wrapping_mul(FACTORS[0])).wrapping_add(high.wrapping_mul(FACTORS[1]))
}

/// The three bits that a prefix sets in its cell. The prefixes of one cell differ in the low bits of
/// their hashes, which another product carries to the top.
#[inline(always)]
fn bits_of(hash: u32) -> u32 {
    let spread = hash.wrapping_mul(FACTORS[2]);
    1 << (spread >> 27) | 1 << (spread >> 22 & 31) | 1 << (spread >> 17 & 31)
}
