//! Which words enough of some genomes have.

use std::ops::Range;

use isaw::{Alphabet, Text, WordSearch, WordSet, WordTable};
use storage::fallible;

use super::comparing::Terms;
use super::starts::Starts;
use crate::agreement::check_length;
use crate::circular::Wanted;
use crate::error::Result;
use crate::inputs::Inputs;
use crate::references::{Gatherer, gather};

impl Terms<'_> {
    /// The starts of those `words` of `text` that `at_least` of the `genomes` have. Each input is a
    /// genome, and only the counts of the one that is being read are kept.
    pub(super) fn shared_starts(
        self,
        text: &Text,
        words: &[Range<usize>],
        genomes: Inputs<'_>,
        at_least: usize,
    ) -> Result<Starts> {
        let watcher = self.settings.watcher();
        let table = WordTable::new_until(text, words.iter().cloned(), self.strands, &watcher)?;
        let mut counting = Counting {
            terms: self,
            text,
            words,
            search: WordSearch::new(&table),
            occurrences: fallible::zeros(words.len())?,
        };
        let mut holders: Vec<u32> = fallible::zeros(words.len())?;
        for genome in genomes.into_each() {
            let min_count = genome.min_count.max(1);
            gather(genome, self.settings, &mut counting)?;
            for (holders, occurrences) in holders.iter_mut().zip(&mut counting.occurrences) {
                *holders += u32::from(std::mem::take(occurrences) >= min_count);
            }
        }
        (table.repeats()).for_each(|(word, first)| holders[word] = holders[first]);
        let mut shared = Starts::none(text)?;
        for (word, holders) in words.iter().zip(holders) {
            if holders as usize >= at_least {
                shared.insert(word.start);
            }
        }
        Ok(shared)
    }
}

struct Counting<'a> {
    terms: Terms<'a>,
    text: &'a Text,
    words: &'a [Range<usize>],
    search: WordSearch<'a>,
    /// Of each word, in one genome.
    occurrences: Vec<u32>,
}

impl Gatherer for Counting<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn push(&mut self, piece: &Text) -> Result {
        self.search.push(piece)?;
        self.search.for_each_before(piece.len(), |word| {
            self.occurrences[word] = self.occurrences[word].saturating_add(1);
        });
        Ok(())
    }

    fn push_break(&mut self) -> Result {
        self.search.push_break();
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        Ok(Wanted::UpTo(
            self.words.iter().map(Range::len).max().unwrap_or(0),
        ))
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        let mut symbols = Vec::new();
        for (word, occurrences) in self.words.iter().zip(&mut self.occurrences) {
            check_length(set.length(), word.len())?;
            symbols.clear();
            symbols.extend(self.text.symbols(word.clone()));
            *occurrences = set.contains(&symbols)?.into();
        }
        Ok(())
    }
}
