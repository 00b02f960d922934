//! Scores short words, from a table of their occurrences for each length.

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

/// The occurrences of every word, by its length from 0 on and then by its code.
pub(super) struct Counts {
    longest: WordSpace,
    tables: Vec<Vec<u64>>,
}

impl Counts {
    /// The shorter tables together are no larger than the longest.
    pub(super) fn bytes_for(longest: WordSpace) -> u64 {
        (longest.size / (longest.letters - 1)).saturating_mul(8 * longest.letters)
    }

    /// The text is read once, for the `longest` words.
    pub(super) fn new(
        scan: &Scan<'_>,
        longest: WordSpace,
        watcher: &Options,
    ) -> Result<Self, Error> {
        memory::require(Self::bytes_for(longest))?;
        let mut tables = vec![count_longest(scan, longest, watcher)?];
        for length in (0..longest.length).rev() {
            watcher.check_stop()?;
            let mut table = memory::room_for(longest.shortened(length).size)?;
            let extensions = tables[0].chunks(longest.letters as usize);
            table.extend(extensions.map(|counts| counts.iter().sum::<u64>()));
            // A word that ends a run starts no longer one. No word ends a ring.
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
        Ok(Self { longest, tables })
    }

    /// Gives the words that `scoring` lists to `gatherer`, as far as the tables go.
    pub(super) fn score(
        &self,
        scoring: &Scoring,
        gatherer: &mut Gatherer<'_>,
        watcher: &Options,
    ) -> Result<(), Error> {
        let Self { longest, tables } = self;
        let (shortest, fewest) = (*scoring.scored_lengths().start(), scoring.fewest());
        // The count of the last `length` letters of a word.
        let ending = |code: usize, length: usize| tables[length][code % tables[length].len()];
        // Words whose extensions are still to be scored: length, code and expectation.
        let (mut words, mut steps) = (vec![(0, 0, 0.0)], 0);
        while let Some((prefix_len, prefix, prefix_expected)) = words.pop() {
            steps += 1;
            if steps % PIECE == 0 {
                watcher.check_stop()?;
            }
            let (length, letters) = (prefix_len + 1, longest.letters as usize);
            for code in prefix * letters..(prefix + 1) * letters {
                let occurrences = tables[length][code];
                let mut expected = match scoring.order {
                    None if length >= 3 => {
                        let (suffix, middle) =
                            (ending(code, prefix_len), ending(prefix, length - 2));
                        expectation(tables[prefix_len][prefix], suffix, middle)
                    }
                    Some(order) if length > order + 1 => {
                        let (last, context) = (ending(code, order + 1), ending(prefix, order));
                        prefix_expected * last as f64 / context as f64
                    }
                    _ => occurrences as f64,
                };
                // Neither number grows as the word does. A prefix that passed has no part that is
                // absent, so nothing above is divided by 0.
                let bound = match scoring.order.is_some() && !scoring.is_overabundant() {
                    true => expected,
                    false => occurrences as f64,
                };
                if length < longest.length && bound >= fewest {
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
                        first: (code / tables[prefix_len].len()) as u32,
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
            let table = &self.tables[part_len];
            let count = |after: usize| table[code / self.tables[after].len() % table.len()];
            let mut counts = Vec::from_iter(letters_after.map(count));
            counts.sort_unstable();
            // Starting from a small power of two keeps 30 counts in range, and changes no digit.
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
