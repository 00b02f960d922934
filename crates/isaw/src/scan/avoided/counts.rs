//! Scores short words, from a table of their occurrences for each length.

use std::collections::HashMap;
use std::iter;
use std::ops::Range;

use rayon::prelude::*;

use super::ranking::{Finding, Gatherer};
use super::scoring::{Scoring, expectation};
use crate::presence::WordSpace;
use crate::{Error, Options, Scan, Strands, memory};

/// The positions that are read between two looks at whether to stop.
const PIECE: usize = 1 << 20;

/// Threads count into copies of the longest table, while those have no more counters than this.
const MOST_COPIED: u64 = 1 << 23;

/// A length has a table if it has no more than this many possible words for each letter scanned.
/// So the cost follows the range, however long the words are.
const WORDS_A_LETTER: u64 = 4;

/// The bytes that a hash map takes for each word, counting its empty slots.
const MAP_BYTES: u64 = 40;

/// The occurrences of every word, by its length and its code.
pub(super) struct Counts {
    /// The number of possible words of each length, from 0 on.
    sizes: Vec<usize>,
    tables: Vec<Vec<u64>>,
    /// For the lengths after those, only the words that occur.
    maps: Vec<HashMap<u64, u64>>,
}

/// The words of the greatest length that has a table. Length 1 always has one.
fn tabled(scan: &Scan<'_>, longest: WordSpace) -> WordSpace {
    let most = scan
        .most_words()
        .saturating_mul(WORDS_A_LETTER)
        .max(longest.letters);
    longest.shortened(longest.length.min(most.ilog(longest.letters) as usize))
}

impl Counts {
    /// The shorter tables together are no larger than the longest.
    pub(super) fn bytes_for(scan: &Scan<'_>, longest: WordSpace) -> u64 {
        let tabled = tabled(scan, longest);
        let maps = (longest.length - tabled.length) as u64 * scan.most_words() * MAP_BYTES;
        8 * (tabled.size + tabled.size / (tabled.letters - 1)) + maps
    }

    pub(super) fn new(
        scan: &Scan<'_>,
        longest: WordSpace,
        watcher: &Options,
    ) -> Result<Self, Error> {
        memory::require(Self::bytes_for(scan, longest))?;
        let tables = Self::tables(scan, tabled(scan, longest), watcher)?;
        let map = |length| count_in_map(scan, longest.shortened(length), watcher);
        let size = |length| longest.shortened(length).size as usize;
        Ok(Self {
            sizes: (0..=longest.length).map(size).collect(),
            maps: (tables.len()..=longest.length)
                .map(map)
                .collect::<Result<_, _>>()?,
            tables,
        })
    }

    /// The text is read once, for the `longest` words.
    fn tables(
        scan: &Scan<'_>,
        longest: WordSpace,
        watcher: &Options,
    ) -> Result<Vec<Vec<u64>>, Error> {
        let mut tables = vec![count_longest(scan, longest, watcher)?];
        for length in (0..longest.length).rev() {
            watcher.check_stop()?;
            let mut table = memory::room_for(longest.shortened(length).size)?;
            let extensions = tables[0].chunks(longest.letters as usize);
            table.extend(extensions.map(|counts| counts.iter().sum::<u64>()));
            // Those sums miss the last word of each run, which no letter follows. A ring has no
            // last word.
            let runs = scan.runs().filter(|run| scan.turn_of(run).is_none());
            for run in runs.filter(|run| (1..=run.len()).contains(&length)) {
                table[longest
                    .shortened(length)
                    .code_at(scan.text, run.end - length) as usize] += 1;
            }
            tables.insert(0, table);
        }
        if scan.strands == Strands::Both {
            for (length, table) in tables.iter_mut().enumerate() {
                for code in 0..table.len() {
                    let mirror = longest.shortened(length).mirror(code as u64) as usize;
                    if code <= mirror {
                        table[code] += table[mirror];
                        table[mirror] = table[code];
                    }
                }
            }
        }
        Ok(tables)
    }

    /// The occurrences of the last `length` letters of the word that has this `code`.
    #[inline(always)]
    fn ending(&self, code: usize, length: usize) -> u64 {
        let code = code % self.sizes[length];
        match self.tables.get(length) {
            Some(table) => table[code],
            None => (self.maps[length - self.tables.len()].get(&(code as u64)))
                .map_or(0, |&count| count),
        }
    }

    /// Gives the words that `scoring` lists to `gatherer`, as far as the tables go.
    pub(super) fn score(
        &self,
        scoring: &Scoring,
        gatherer: &mut Gatherer<'_>,
        watcher: &Options,
    ) -> Result<(), Error> {
        let (letters, longest) = (self.sizes[1], self.sizes.len() - 1);
        let (shortest, fewest) = (*scoring.scored_lengths().start(), scoring.fewest());
        let ending = |code, length| self.ending(code, length);
        // Words whose extensions are still to be scored: length, code and expectation.
        let (mut words, mut steps) = (vec![(0, 0, 0.0)], 0);
        while let Some((prefix_len, prefix, prefix_expected)) = words.pop() {
            steps += 1;
            if steps % PIECE == 0 {
                watcher.check_stop()?;
            }
            let length = prefix_len + 1;
            for code in prefix * letters..(prefix + 1) * letters {
                let occurrences = ending(code, length);
                let mut expected = match scoring.order {
                    None if length >= 3 => {
                        let (suffix, middle) =
                            (ending(code, prefix_len), ending(prefix, length - 2));
                        expectation(ending(prefix, prefix_len), suffix, middle)
                    }
                    Some(order) if length > order + 1 => {
                        let (last, context) = (ending(code, order + 1), ending(prefix, order));
                        prefix_expected * last as f64 / context as f64
                    }
                    _ => occurrences as f64,
                };
                // Adding a letter never raises a word's count, nor its expectation in a chain. So a
                // word below `fewest` is not extended. The last letters of a word that is extended
                // occur, so the divisions above are never by 0.
                let bound = match scoring.order.is_some() && !scoring.is_overabundant() {
                    true => expected,
                    false => occurrences as f64,
                };
                if length < longest && bound >= fewest {
                    words.push((length, code, expected));
                }
                if length < shortest || !scoring.lists(occurrences, expected, 0.999) {
                    continue;
                }
                if let Some(order) = scoring.order {
                    expected = self.chain(length, code, order);
                }
                if scoring.lists(occurrences, expected, 1.0) {
                    gatherer.push(Finding {
                        length,
                        first: (code / self.sizes[prefix_len]) as u32,
                        rank: code as u64,
                        place: code as u64,
                        occurrences,
                        expected,
                    })?;
                }
            }
        }
        Ok(())
    }

    /// A word's expectation in a Markov chain, with its factors in order of size. So words that
    /// have the same factors, as a word and its reverse complement do, tie exactly.
    fn chain(&self, length: usize, code: usize, order: usize) -> f64 {
        let product = |part_len: usize, letters_after: Range<usize>| {
            let count = |after: usize| self.ending(code / self.sizes[after], part_len);
            let mut counts = Vec::from_iter(letters_after.map(count));
            counts.sort_unstable();
            // A product of 30 counts could overflow. So both products start from the same small power
            // of two, which cancels exactly.
            (counts.iter()).fold(2f64.powi(-500), |product, &count| product * count as f64)
        };
        product(order + 1, 0..length - order) / product(order, 1..length - order)
    }
}

/// The occurrences on one strand. Each copy of the table takes its share of the pieces.
fn count_longest(scan: &Scan<'_>, space: WordSpace, watcher: &Options) -> Result<Vec<u64>, Error> {
    let total = scan.most_words() / scan.strands.count() as u64;
    let most = (MOST_COPIED / space.size).min(total / PIECE as u64) as usize;
    let copies = if most > 1 {
        most.min(rayon::current_num_threads())
    } else {
        1
    };
    let count = |copy: usize| {
        let (mut table, mut done) = (memory::zeros::<u64>(space.size)?, 0);
        for run in scan.runs() {
            let starts = scan.turn_of(&run).unwrap_or(run.clone());
            for start in starts.clone().step_by(PIECE) {
                let (end, piece) = (starts.end.min(start + PIECE), done / PIECE);
                done += end - start;
                if piece % copies != copy {
                    continue;
                }
                let letters = start..run.end.min(end + space.length - 1);
                (space.occurrences_in_run(scan.text, letters))
                    .for_each(|word| table[word.code as usize] += 1);
                if done / PIECE > piece {
                    watcher.check_stop()?;
                    watcher.report(done as u64, total);
                }
            }
        }
        Ok(table)
    };
    if copies == 1 {
        return count(0);
    }
    let add = |mut sums: Vec<u64>, other: Vec<u64>| {
        iter::zip(&mut sums, other).for_each(|(sum, count)| *sum += count);
        Ok(sums)
    };
    let sums = (0..copies).into_par_iter().map(count).try_reduce_with(add);
    sums.unwrap_or(Ok(Vec::new()))
}

/// The occurrences on all strands, of the words that have any.
fn count_in_map(
    scan: &Scan<'_>,
    space: WordSpace,
    watcher: &Options,
) -> Result<HashMap<u64, u64>, Error> {
    let mut map = HashMap::new();
    (map.try_reserve(memory::saturated(scan.most_words()))).map_err(|_| Error::OutOfMemory)?;
    for run in scan.runs() {
        let starts = scan.turn_of(&run).unwrap_or(run.clone());
        let words = space.occurrences_in_run(scan.text, starts.start..run.end);
        for word in words.take(starts.len()) {
            if word.start % PIECE == 0 {
                watcher.check_stop()?;
            }
            for &code in &[word.code, word.mirror][..scan.strands.count()] {
                *map.entry(code).or_default() += 1;
            }
        }
    }
    Ok(map)
}
