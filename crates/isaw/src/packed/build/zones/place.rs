//! From the zones at which gaps end to their exact positions.
//!
//! A gap starts just after its word's last start in one zone, and ends at its first start in
//! another. A zone is read once from each side, for all the words that are wanted there.

use std::ops::Range;

use rayon::prelude::*;

use super::Level;
use super::ages::Gap;
use super::find::{Pattern, ROW, Side};
use crate::packed::build::fragments::Fragment;

/// The positions that are searched for one word after another, while they are in the cache.
const STRIPE: usize = 64 * ROW;

/// The ranges of `gaps`. `None` if a word is not in its zone, which only a damaged text could cause.
pub(super) fn place(level: Level<'_>, gaps: &[Gap], few_words: usize) -> Option<Vec<Fragment>> {
    let ends = |side, zone_of: fn(&Gap) -> Option<usize>| -> Vec<Option<usize>> {
        let by_zone = gaps.par_chunk_by(|a, b| zone_of(a) == zone_of(b));
        let find = |gaps: &[Gap]| match zone_of(&gaps[0]) {
            None => vec![None; gaps.len()],
            Some(zone) => {
                let starts = zone * level.zone..level.text.len().min((zone + 1) * level.zone);
                if gaps.len() <= few_words {
                    find_each(level, gaps, starts, side)
                } else {
                    find_together(level, gaps, starts, side)
                }
            }
        };
        by_zone.flat_map_iter(find).collect()
    };
    let lasts = ends(Side::Last, |gap| gap.from);
    let firsts = ends(Side::First, |gap| gap.to);
    let fragment = |((gap, last), first): ((&Gap, Option<usize>), Option<usize>)| {
        let start = if gap.from.is_some() { last? + 1 } else { 0 };
        // A fragment takes in all but the last letter of the word that ends it.
        let end = match gap.to {
            Some(_) => first? + level.length - 1,
            None => level.text.len(),
        };
        debug_assert!(start <= end);
        let word = gap.word;
        Some(Fragment { start, end, word })
    };
    gaps.iter().zip(lasts).zip(firsts).map(fragment).collect()
}

/// The first or last of `starts` for the word of each gap, by a vector search for each.
fn find_each(
    level: Level<'_>,
    gaps: &[Gap],
    starts: Range<usize>,
    side: Side,
) -> Vec<Option<usize>> {
    let mut found = vec![None; gaps.len()];
    for stripe in side.pieces(starts, STRIPE) {
        for (gap, found) in gaps.iter().zip(&mut found) {
            if found.is_none() {
                *found = Pattern::new(level, gap.word).find(stripe.clone(), side);
            }
        }
        if found.iter().all(Option::is_some) {
            break;
        }
    }
    found
}

/// The same by looking each position up in a table, which costs no more for many words than for one.
fn find_together(
    level: Level<'_>,
    gaps: &[Gap],
    starts: Range<usize>,
    side: Side,
) -> Vec<Option<usize>> {
    let mut wanted = vec![0u64; level.words() / 64];
    for gap in gaps {
        wanted[gap.word as usize / 64] |= 1 << (gap.word % 64);
    }
    // A word has one gap at most on each side of a zone.
    let mut by_word: Vec<_> = gaps.iter().map(|gap| gap.word).zip(0..).collect();
    by_word.sort_unstable();
    let (mut found, mut left) = (vec![None; gaps.len()], gaps.len());
    for start in side.pieces(starts, 1).map(|piece| piece.start) {
        let word = level.word_at(start);
        let (bits, bit) = (&mut wanted[word as usize / 64], 1 << (word % 64));
        if *bits & bit != 0 && level.is_whole(start) {
            *bits ^= bit;
            let (_, gap): (_, usize) = by_word[by_word.partition_point(|&(other, _)| other < word)];
            found[gap] = Some(start);
            left -= 1;
            if left == 0 {
                break;
            }
        }
    }
    found
}
