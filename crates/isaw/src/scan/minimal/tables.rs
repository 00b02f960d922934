//! Short minimal absent words, from a table of bits for each length.
//!
//! A word is one if its bit is clear, and the bits of its longest prefix and suffix are set. The
//! words that share that prefix are neighbours in their table, as are their suffixes in theirs, so
//! they are judged together.

use std::{iter, mem};

use storage::fallible;

use crate::presence::{self, Marker, WordBits, WordSpace};
use crate::{Error, Options, Scan, Strands, Word};

/// The positions that are read between two looks at whether to stop.
const PIECE: usize = 1 << 24;

/// Tables from one less than `shortest` up to the longest length. The text is read once, for the
/// longest, and the others are derived from it.
pub(crate) fn build(
    scan: &Scan<'_>,
    shortest: usize,
    longest: WordSpace,
    watcher: &Options,
) -> Result<Vec<WordBits>, Error> {
    let mut tables = vec![fill(scan, longest, watcher)?];
    for length in (shortest - 1..longest.length).rev() {
        watcher.check_stop()?;
        let mut table = WordBits::new(longest.shortened(length))?;
        presence::insert_prefixes(&mut table, &tables[0]);
        insert_ends_of_runs(&mut table, scan);
        tables.insert(0, table);
    }
    Ok(tables)
}

/// The memory that [`build`] takes. The shorter tables together are no larger than the longest,
/// and a long scan has bins or copies of it beside them.
pub(super) fn bytes_for(longest: WordSpace) -> u64 {
    let table = longest.size / 8;
    table + table / (longest.letters - 1) + table.saturating_mul(16).min(32 << 20)
}

/// Reads a long scan in pieces, so that it can be followed and stopped.
fn fill(scan: &Scan<'_>, space: WordSpace, watcher: &Options) -> Result<WordBits, Error> {
    let total = scan.most_words() / scan.strands.count() as u64;
    if total <= PIECE as u64 {
        return Ok(presence::fill(scan.text, &scan.ranges, scan.strands, space)?.0);
    }
    let mut marker = Marker::new(space, scan.strands)?;
    let (mut piece, mut len, mut done) = (Vec::new(), 0, 0);
    for range in &scan.ranges {
        for start in range.clone().step_by(PIECE) {
            // Where a range is cut, its parts overlap so that each word lies in one.
            let end = range.end.min(start + PIECE + space.length - 1);
            fallible::push(&mut piece, start..end)?;
            len += end - start;
            if len >= PIECE {
                marker.mark(scan.text, &piece)?;
                piece.clear();
                done += mem::take(&mut len) as u64;
                watcher.report(done, total);
                watcher.check_stop()?;
            }
        }
    }
    marker.mark(scan.text, &piece)?;
    marker.finish()
}

pub(super) fn counts(tables: &[WordBits]) -> Vec<(usize, u64)> {
    let counts = tables.array_windows().map(|[parts, words]| {
        let counts = groups(parts, words).map(|(_, found)| u64::from(found.count_ones()));
        (words.space.length, counts.sum())
    });
    counts.filter(|&(_, count)| count > 0).collect()
}

pub(crate) fn words(tables: &[WordBits]) -> impl Iterator<Item = Word> {
    tables.array_windows().flat_map(move |[parts, words]| {
        let codes = groups(parts, words).flat_map(|(first, found)| {
            let rests = iter::successors(Some(found), |rest| {
                Some(rest & (rest - 1)).filter(|&r| r != 0)
            });
            rests.map(move |rest| first + u64::from(rest.trailing_zeros()))
        });
        codes.map(|code| words.space.word(code))
    })
}

/// The minimal absent words in groups: a code, and a bit for each word from it on.
fn groups(parts: &WordBits, words: &WordBits) -> impl Iterator<Item = (u64, u64)> {
    let in_blocks = parts.space.letters == 4 && parts.space.size >= 64;
    let blocks = in_blocks.then(|| dna_blocks(parts, words));
    let prefixes = (!in_blocks).then(|| by_prefix(parts, words));
    let groups = blocks
        .into_iter()
        .flatten()
        .chain(prefixes.into_iter().flatten());
    groups.filter(|&(_, found)| found != 0)
}

/// A block of DNA words has 16 prefixes, each for four of its bits, and a whole block of suffixes.
fn dna_blocks(parts: &WordBits, words: &WordBits) -> impl Iterator<Item = (u64, u64)> {
    let (parts, words) = (parts.blocks(), words.blocks());
    let prefixes: &[u16] = bytemuck::cast_slice(parts);
    let blocks = words.iter().zip(prefixes).zip(parts.iter().cycle());
    (0..)
        .step_by(64)
        .zip(blocks.map(|((present, &prefixes), suffixes)| {
            // Bit i moves to bit 4 i, in steps that each double the gaps, and then fills its nibble.
            let bits = u64::from(prefixes);
            let bits = (bits | bits << 24) & 0x0000_00ff_0000_00ff;
            let bits = (bits | bits << 12) & 0x000f_000f_000f_000f;
            let bits = (bits | bits << 6) & 0x0303_0303_0303_0303;
            let bits = (bits | bits << 3) & 0x1111_1111_1111_1111;
            (bits * 0xf) & suffixes & !present
        }))
}

fn by_prefix(parts: &WordBits, words: &WordBits) -> impl Iterator<Item = (u64, u64)> {
    let letters = words.space.letters;
    let prefixes = iter::successors(parts.next_present(0), |prefix| {
        parts.next_present(prefix + 1)
    });
    prefixes.flat_map(move |prefix| {
        (0..letters).step_by(64).map(move |letter| {
            let (first, count) = (prefix * letters + letter, (letters - letter).min(64));
            let suffixes = match parts.space.length {
                0 => u64::MAX >> (64 - count),
                _ => parts.slice(first % parts.space.size, count),
            };
            (first, suffixes & !words.slice(first, count))
        })
    })
}

/// Adds the words that no letter follows, and so are nobody's prefix.
fn insert_ends_of_runs(table: &mut WordBits, scan: &Scan<'_>) {
    let space = table.space;
    if space.length == 0 {
        // The empty word occurs even in an empty range.
        table.insert(0);
        return;
    }
    for run in scan.runs().filter(|run| run.len() >= space.length) {
        table.insert(space.code_at(scan.text, run.end - space.length));
        if scan.strands == Strands::Both {
            table.insert(space.mirror(space.code_at(scan.text, run.start)));
        }
    }
}
