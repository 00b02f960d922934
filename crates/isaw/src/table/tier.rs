//! Filters that tell, from the next few letters of the stream, where a word may start.
//!
//! A *tier* has the words of some neighbouring lengths. It knows each by its *prefix*, which is as
//! long as the tier's shortest word, or as one load allows. On both strands, each reverse
//! complement gives a prefix too, so the stream is only ever read forwards.
//!
//! Each tier costs a pass over the stream, so there should be few. But many prefixes of few letters
//! would let most positions through. With 100 words of 6 letters and a million of 20, the 6-mers get
//! a tier of their own. With 100 words of 15 letters in their place, one tier serves all.

use std::collections::BTreeMap;

use cpu::Cpu;
use storage::{Buffer, fallible};

use super::letters::{Letters, SPREAD};
use super::words::Words;
use crate::{Error, Strands};

/// A tier takes in longer words while at most one in this many possible prefixes is a word's.
const SPARSENESS: u64 = 16;
/// Positions of DNA that are cut from one load.
const GROUP: usize = 8;
/// A filter or a table of classes gets room to spare while it has up to this many cells.
const SMALL_CELLS: usize = 1 << 16;
/// The lengths of a tier are dealt in turn into this many *classes*.
const CLASSES: usize = u32::BITS as usize;

#[derive(Debug)]
pub(super) struct Tier {
    /// Ascending.
    pub(super) lengths: Vec<usize>,
    prefix_len: usize,
    /// A Bloom filter of the prefixes, each of which sets two bits of one cell. The number of cells
    /// is a power of two.
    filter: Buffer<u64>,
    /// A bit for the class of each word whose prefix leads to the cell. It is empty if there is
    /// only one length.
    classes: Buffer<u32>,
}

/// The tiers for `words`, which have these numbers of each length.
pub(super) fn tiers(words: &Words, counts: &BTreeMap<usize, usize>) -> Result<Vec<Tier>, Error> {
    let letters = words.letters();
    let longest_prefix = letters.chunk_len + 1 - group_len(letters);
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
    Cpu::best().run(
        #[inline(always)]
        |_| {
            words.for_each(
                #[inline(always)]
                |_, word| {
                    let tier = tiers.partition_point(|tier| tier.lengths[0] <= word.len()) - 1;
                    let tier = &mut tiers[tier];
                    tier.insert(letters.code(word.start, tier.prefix_len), word.len());
                    if words.strands == Strands::Both {
                        tier.insert(letters.opposite_code(word.end, tier.prefix_len), word.len());
                    }
                },
            );
        },
    );
    Ok(tiers)
}

fn group_len(letters: Letters<'_>) -> usize {
    if letters.width == 2 { GROUP } else { 1 }
}

impl Tier {
    fn empty(lengths: Vec<usize>, prefixes: usize, longest_prefix: usize) -> Result<Self, Error> {
        // Eight prefixes in a cell let about 6% of the other positions through, and two 0.5%.
        let cells = (prefixes / 8).max((prefixes / 2).clamp(2, SMALL_CELLS));
        let class_cells = match lengths.len() {
            1 => 0,
            _ => (prefixes / 2).max((8 * prefixes).min(SMALL_CELLS)),
        };
        Ok(Self {
            prefix_len: lengths[0].min(longest_prefix),
            lengths,
            filter: fallible::buffer(cells.next_power_of_two())?,
            classes: fallible::buffer(class_cells)?,
        })
    }

    #[inline(always)]
    fn insert(&mut self, prefix: u64, length: usize) {
        let (cell, [first, second]) = bits_of(prefix, self.filter.len());
        self.filter[cell] |= 1u64.wrapping_shl(first) | 1u64.wrapping_shl(second);
        if !self.classes.is_empty() {
            let class = self.lengths.partition_point(|&other| other < length) % CLASSES;
            let cell = self.class_cell(prefix);
            self.classes[cell] |= 1 << class;
        }
    }

    #[inline(always)]
    fn class_cell(&self, prefix: u64) -> usize {
        ((u128::from(prefix.wrapping_mul(SPREAD)) * self.classes.len() as u128) >> 64) as usize
    }

    /// A bit for each of the 64 positions from `start` on at which a word may start. It takes no
    /// notice of breaks, or of the text's end.
    #[inline(always)]
    pub(super) fn candidates(&self, text: Letters<'_>, start: usize) -> u64 {
        match group_len(text) {
            GROUP => self.candidates_in_groups::<GROUP>(text, start),
            _ => self.candidates_in_groups::<1>(text, start),
        }
    }

    /// No branch depends on the filter, so that the reads of many cells are under way at once.
    #[inline(always)]
    fn candidates_in_groups<const LEN: usize>(&self, text: Letters<'_>, start: usize) -> u64 {
        let (filter, mut found) = (&*self.filter, 0);
        let prefix_bits = u64::MAX >> (64 - self.prefix_len * text.width);
        assert!(
            !filter.is_empty(),
            "this spares the loop its checks of bounds"
        );
        // From the last position to the first, which so ends up as the lowest bit.
        for group in (0..64 / LEN).rev() {
            let load = text.load(start + group * LEN);
            for i in (0..LEN).rev() {
                let (cell, [first, second]) = bits_of(load >> (2 * i) & prefix_bits, filter.len());
                let cell = filter[cell];
                found = 2 * found + (cell.wrapping_shr(first) & cell.wrapping_shr(second) & 1);
            }
        }
        found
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

/// The cell of a filter that `prefix` belongs to, and its two bits there, modulo 64. All three are
/// from the high half of a product, which depends on the most letters.
#[inline(always)]
fn bits_of(prefix: u64, cells: usize) -> (usize, [u32; 2]) {
    let hash = prefix.wrapping_mul(SPREAD);
    let cell = hash.rotate_left(cells.trailing_zeros()) as usize & (cells - 1);
    (cell, [(hash >> 34) as u32, (hash >> 28) as u32])
}
