//! From the zones at which gaps end to their exact positions.
//!
//! A gap starts just after its word's last start in one zone, and ends at its first start in
//! another. A zone is read once from each side, for all the words that are wanted there.

use std::ops::Range;

use rayon::prelude::*;
use storage::fallible::{self, Refused};

use super::Level;
use super::ages::Gap;
use super::find::{Pattern, ROW, Side};
use crate::packed::build::fragments::Fragment;

/// The positions that are searched for one word after another, while they are in the cache.
const STRIPE: usize = 64 * ROW;

/// The ranges of `gaps`. `None` if a word is not in its zone, which only a damaged text could cause.
pub(super) fn place(
    level: Level<'_>,
    gaps: &[Gap],
    few_words: usize,
) -> Result<Option<Vec<Fragment>>, Refused> {
    let ends = |side, zone_of: fn(&Gap) -> Option<usize>| {
        let mut found = fallible::filled(None, gaps.len())?;
        let mut free = &mut found[..];
        let by_zone = gaps.chunk_by(|a, b| zone_of(a) == zone_of(b));
        let tasks = fallible::collect(by_zone.filter_map(|gaps| {
            let found = free.split_off_mut(..gaps.len())?;
            Some((zone_of(&gaps[0])?, gaps, found))
        }))?;
        tasks.into_par_iter().try_for_each(|(zone, gaps, found)| {
            let starts = zone * level.zone..level.text.len().min((zone + 1) * level.zone);
            if gaps.len() > few_words {
                return find_together(level, gaps, starts, side, found);
            }
            find_each(level, gaps, starts, side, found);
            Ok(())
        })?;
        Ok(found)
    };
    let lasts = ends(Side::Last, |gap| gap.from)?;
    let firsts = ends(Side::First, |gap| gap.to)?;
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
    let mut fragments = fallible::with_capacity(gaps.len())?;
    fragments.extend(gaps.iter().zip(lasts).zip(firsts).map_while(fragment));
    Ok((fragments.len() == gaps.len()).then_some(fragments))
}

/// Fills `found` with the first or last of `starts` for each gap's word, by a vector search for each.
fn find_each(
    level: Level<'_>,
    gaps: &[Gap],
    starts: Range<usize>,
    side: Side,
    found: &mut [Option<usize>],
) {
    for stripe in side.pieces(starts, STRIPE) {
        for (gap, found) in gaps.iter().zip(&mut *found) {
            if found.is_none() {
                *found = Pattern::new(level, gap.word).find(stripe.clone(), side);
            }
        }
        if found.iter().all(Option::is_some) {
            break;
        }
    }
}

/// The same by looking each position up in a table, which costs no more for many words than for one.
fn find_together(
    level: Level<'_>,
    gaps: &[Gap],
    starts: Range<usize>,
    side: Side,
    found: &mut [Option<usize>],
) -> Result<(), Refused> {
    let mut wanted = fallible::zeros::<u64>(level.words() / 64)?;
    for gap in gaps {
        wanted[gap.word as usize / 64] |= 1 << (gap.word % 64);
    }
    // A word has one gap at most on each side of a zone.
    let mut by_word = fallible::collect(gaps.iter().map(|gap| gap.word).zip(0..))?;
    by_word.sort_unstable();
    let mut left = gaps.len();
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
    Ok(())
}
