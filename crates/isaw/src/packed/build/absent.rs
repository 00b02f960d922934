//! The alphabetically first word of one length that the whole text lacks.
//!
//! A table of all words would miss the cache at every position. But a text that lacks any word
//! mostly lacks many, and then one of them starts with a few As. Those words come first, their table
//! is small, and the few places where they start are picked out of 24 positions at once. So a
//! four-letter text is searched for ever wider sets of them before it is scanned for all words.

use std::ops::Range;

use cpu::Cpu;
use rayon::prelude::*;

use crate::bits::EVEN;
use crate::presence::{WordBits, WordSpace};
use crate::{Error, Scan, Strands, Text, bits};

/// The numbers of As to try. Together they mark a third as many words as a scan does.
const PREFIXES: [usize; 3] = [4, 2, 1];

/// The positions that are tested in one load, which also holds the longest prefix of the last.
const ROW: usize = 24;

/// The fewest positions that are worth waking another thread for.
const LEAST_SHARED: usize = 1 << 18;

/// That word's code. The text must have every shorter word, which bounds the size of the tables.
pub(super) fn first_absent(
    cpu: Cpu,
    text: &Text,
    strands: Strands,
    length: usize,
) -> Result<Option<u64>, Error> {
    let space = WordSpace::new(text.alphabet(), length).filter(|space| space.letters == 4);
    if let Some(space) = space {
        for prefix in PREFIXES.into_iter().filter(|&prefix| prefix < length) {
            let search = Search {
                text,
                strands,
                space,
                prefix,
            };
            // Leading As add nothing to an alphabetical code.
            if let Some(code) = search.present(cpu)?.next_absent(0) {
                return Ok(Some(space.word(code).code()));
            }
        }
    }
    let scan = Scan::new(text, 0..text.len(), strands)?;
    let word = scan.absent_among(length, u64::MAX)?.next();
    Ok(word.map(|word| word.code()))
}

/// A search for the words of `space` that start with `prefix` As.
#[derive(Clone, Copy)]
struct Search<'a> {
    text: &'a Text,
    strands: Strands,
    space: WordSpace,
    prefix: usize,
}

impl Search<'_> {
    /// What follows the As, in those that occur.
    fn present(self, cpu: Cpu) -> Result<WordBits, Error> {
        let (len, length) = (self.text.len(), self.space.length);
        let rest = self.space.shortened(length - self.prefix);
        // Each part has its own table, of at most a bit for every two of its positions.
        let least = LEAST_SHARED.max(usize::try_from(2 * rest.size).unwrap_or(usize::MAX));
        let size = len.div_ceil(rayon::current_num_threads()).max(least);
        let read = |part: usize| {
            let mut table = WordBits::new(rest)?;
            let starts = part * size..len.min((part + 1) * size);
            cpu.run(
                #[inline(always)]
                |_| self.mark(starts, &mut table),
            );
            Ok(table)
        };
        let join = |mut table: WordBits, other: WordBits| {
            table.insert_all(&other);
            Ok(table)
        };
        let tables = (0..len.div_ceil(size)).into_par_iter().map(read);
        let table = tables.try_reduce_with(join);
        table.unwrap_or_else(|| WordBits::new(rest))
    }

    #[inline(always)]
    fn mark(self, starts: Range<usize>, table: &mut WordBits) {
        let Self { text, space, .. } = self;
        let packed = text.packed_letters();
        for run in text.runs(starts.start..starts.end + space.length - 1) {
            let end = (run.end + 1).saturating_sub(space.length);
            for row in (run.start..end).step_by(ROW) {
                let wanted = EVEN & bits::mask(2 * ROW.min(end - row) as u32);
                let mut hits = self.prefixes(bits::read(packed, 2 * row)) & wanted;
                while hits != 0 {
                    table.insert(space.code_at(text, row + hits.trailing_zeros() as usize / 2));
                    hits &= hits - 1;
                }
                if self.strands == Strands::Both {
                    // A word that ends in Ts starts with As on the other strand.
                    let ends = bits::read(packed, 2 * (row + space.length - self.prefix));
                    let mut hits = self.prefixes(!ends) & wanted;
                    while hits != 0 {
                        let start = row + hits.trailing_zeros() as usize / 2;
                        table.insert(space.mirror(space.code_at(text, start)));
                        hits &= hits - 1;
                    }
                }
            }
        }
    }

    /// Bit 2i says whether the prefix starts at the i-th of `letters`. The odd bits mean nothing.
    #[inline(always)]
    fn prefixes(self, letters: u64) -> u64 {
        debug_assert!(matches!(self.prefix, 1 | 2 | 4));
        // Each step doubles the letters that a bit speaks for, or shifts by nothing.
        let one = letters | letters >> 1;
        let two = one | one >> (2 * usize::from(self.prefix >= 2));
        !(two | two >> (4 * usize::from(self.prefix >= 4)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use fastrand::Rng;

    use super::*;
    use crate::oracle::{BREAK, Sample, for_seeds, on_threads};

    fn naive(sample: &Sample, length: usize) -> Option<u64> {
        let words = sample.text.windows(length).filter(|w| !w.contains(&BREAK));
        let mut present: HashSet<Vec<u32>> = words.clone().map(Vec::from).collect();
        if sample.strands == Strands::Both {
            present.extend(words.map(|word| word.iter().rev().map(|l| 3 - l).collect()));
        }
        let spell = |rank: u32| Vec::from_iter((0..length).rev().map(|i| rank >> (2 * i) & 3));
        let word = (0..1 << (2 * length))
            .map(spell)
            .find(|w| !present.contains(w))?;
        Some(word.iter().rfold(0, |code, &l| 4 * code + u64::from(l)))
    }

    #[test]
    fn the_first_absent_word_is_found_whatever_it_starts_with() {
        for_seeds(200, |seed| {
            let mut rng = Rng::with_seed(seed);
            // Around the length at which the last words appear.
            let length = rng.usize(1..7);
            let len = rng.usize(..12 << (2 * length));
            let sample = Sample::random(&mut rng, 4, len + 1).on_any_strands(&mut rng);
            let (text, expected) = (sample.to_text(), naive(&sample, length));
            for cpu in Cpu::available() {
                assert_eq!(
                    first_absent(cpu, &text, sample.strands, length).unwrap(),
                    expected
                );
            }
        });
    }

    #[test]
    fn a_word_that_lies_across_two_parts_is_seen() {
        for start in LEAST_SHARED - 6..=LEAST_SHARED {
            let mut sample = Sample::new(4, vec![1; 2 * LEAST_SHARED]);
            sample.text[start..start + 6].fill(0);
            let text = sample.to_text();
            let first = on_threads(2, || first_absent(Cpu::best(), &text, Strands::One, 6));
            // AAAAAA and AAAAAC occur, which leaves AAAAAG.
            assert_eq!(first.unwrap(), Some(2 << 10));
        }
    }
}
