//! Theorem 1: O(n) words, and O(1) time.
//!
//! Only every ⌊log log n⌋th column of FTR, and the last, keeps its whole fusion tree. The others keep
//! one over their first ⌈log n / log log n⌉ levels. If none of those lacks a word, the range is
//! widened to the next whole tree. So few letters cannot lengthen the answer by much, and the true one
//! is found by walking down from there, with Lemma 2.

use std::ops::Range;

use fusion::{SuccinctForest, SuccinctForestBuilder};
use storage::{Archivable, Le};

use super::Search;
use super::fragments::{FragmentSearch, MinimalFragments};
use super::levels::Levels;
use super::succinct::{ImplicitRow, ImplicitTable};
use super::unary::for_each_column;
use crate::Error;

/// Lemma 6 with τ = 16 and σ = 2: how much longer the widened range's answer can be.
const LONGEST_WALK: usize = 18;

/// Which columns are cut short, and where.
#[derive(Clone, Copy, PartialEq, Eq, Debug, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(super) struct Truncation {
    #[rkyv(with = Le)]
    pub(super) text_len: usize,
    /// From one whole tree to the next.
    #[rkyv(with = Le)]
    pub(super) step: usize,
    /// The levels of a truncated tree.
    #[rkyv(with = Le)]
    pub(super) kept_levels: usize,
}

impl Truncation {
    pub(super) fn new(text_len: usize) -> Self {
        // Below four letters, log log n is under 1 or undefined.
        let log = (text_len.max(4) as f64).log2();
        Self {
            text_len,
            step: log.log2() as usize,
            kept_levels: (log / log.log2()).ceil() as usize,
        }
    }

    /// The paper's b′: the first column from `end` on that has a whole tree.
    fn next_whole(self, end: usize) -> usize {
        end.next_multiple_of(self.step).min(self.text_len)
    }

    /// How many of the columns before `end` are multiples of the step.
    fn whole_before(self, end: usize) -> usize {
        end.div_ceil(self.step)
    }
}

#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
pub(crate) struct LinearSearch {
    truncation: Truncation,
    table: ImplicitTable,
    fragments: FragmentSearch,
    whole: SuccinctForest,
    truncated: SuccinctForest,
}

impl LinearSearch {
    fn plant(table: &ImplicitTable, cut: Truncation) -> Result<[SuccinctForest; 2], fusion::Error> {
        let (levels, whole_trees) = (table.rows.len(), cut.whole_before(cut.text_len) + 1);
        let mut whole = SuccinctForestBuilder::with_capacity(levels, whole_trees)?;
        let mut truncated = SuccinctForestBuilder::with_capacity(
            levels.min(cut.kept_levels),
            cut.text_len + 1 - whole_trees,
        )?;
        for_each_column(table.unary_rows(), cut.text_len, |end, keys| {
            if cut.next_whole(end) == end {
                whole.push(keys)
            } else {
                truncated.push(&keys[keys.len().saturating_sub(cut.kept_levels)..])
            }
        })?;
        Ok([whole.build(), truncated.build()])
    }

    /// The answer's length for `range` widened to the next whole tree: the paper's m.
    fn widened_length(&self, range: &Range<usize>) -> Option<usize> {
        let end = self.truncation.next_whole(range.end);
        let tree = (&self.whole, self.truncation.whole_before(end));
        self.table.lowest_lacking(tree, &(range.start..end))
    }

    fn walk_down(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let longest = self.widened_length(range)?;
        let shortest = longest
            .saturating_sub(LONGEST_WALK)
            .max(self.truncation.kept_levels + 1);
        let lengths = (shortest..longest).rev();
        let words = lengths.map_while(|length| self.fragments.absent_word(length, range));
        words
            .last()
            .or_else(|| self.fragments.absent_word(longest, range))
    }

    pub(super) fn check(&self, text_len: usize, levels: usize) -> Result<(), &'static str> {
        let cut = self.truncation;
        let fits = cut.text_len == text_len
            && (1..=64).contains(&cut.step)
            && (1..=64).contains(&cut.kept_levels)
            && [self.table.rows.len(), self.fragments.levels.len()] == [levels; 2]
            && self.whole.len() == cut.whole_before(text_len) + 1
            && self.truncated.len() == text_len + 1 - self.whole.len();
        if !fits {
            return Err("its levels or its fusion trees do not match its text");
        }
        self.table.check()?;
        self.fragments.check()?;
        self.whole.check()?;
        self.truncated.check()
    }
}

impl Search for LinearSearch {
    fn bits_a_position(levels: usize) -> usize {
        // Once a text is long enough to matter, a quarter of the trees are whole, and the others
        // have at most seven levels. A tree takes at most a byte a level.
        (5 + 3 + 2) * levels + 6 * levels.min(7) + 8
    }

    fn build(levels: Levels<'_>) -> Result<Self, Error> {
        let truncation = Truncation::new(levels.text_len());
        let (rows, levels) = levels.map(|level| {
            let (row, starts) = ImplicitRow::new(&level)?;
            Ok((row, MinimalFragments::new(&starts)?))
        })?;
        let table = ImplicitTable { rows };
        // The keys are few and increase, which leaves one cause.
        let [whole, truncated] = Self::plant(&table, truncation).map_err(|_| Error::OutOfMemory)?;
        Ok(Self {
            truncation,
            table,
            fragments: FragmentSearch { levels },
            whole,
            truncated,
        })
    }

    fn find(&self, range: Range<usize>) -> Option<Range<usize>> {
        let (cut, end) = (self.truncation, range.end);
        if cut.next_whole(end) == end {
            return self.table.witness(self.widened_length(&range)?, end);
        }
        let tree = (&self.truncated, end - cut.whole_before(end));
        match self.table.lowest_lacking(tree, &range)? {
            length if length <= cut.kept_levels => self.table.witness(length, end),
            _ => self.walk_down(&range),
        }
    }

    fn size_in_bytes(&self) -> usize {
        let trees = self.whole.size_in_bytes() + self.truncated.size_in_bytes();
        self.table.size_in_bytes() + self.fragments.size_in_bytes() + trees
    }
}
