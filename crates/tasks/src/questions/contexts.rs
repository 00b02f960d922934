//! The letters around alleles, from which a variant's new words are read.
//!
//! A word of K letters that a changed record has, and the record lacks, must overlap the change. So
//! it lies in the allele's *context*: ALT, with K − 1 letters of the record on each side.
//!
//! ```text
//! record   … C A T [G G] A C T …      REF GG, ALT C, K = 3
//! context      A T [ C ] A C          words ATC, TCA, CAC
//! ```

use std::ops::Range;

use isaw::{AlphabetKind, Text, TextBuilder};
use storage::fallible;

use crate::error::Result;
use crate::selection::Place;

/// Up to this many words are compared with one another, and more are sorted.
const FEW: usize = 40;

/// The contexts of some alleles as one text, with a break after each. An allele may have one for
/// each copy of its record.
pub(super) struct Contexts {
    pub(super) text: Text,
    /// Where each allele's contexts start, and where one more's would.
    starts: Vec<usize>,
}

/// An allele: the range of REF in the source, and the ALT that takes its place.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Edit<'a> {
    pub(super) range: Range<usize>,
    alternate: &'a str,
}

impl<'a> Edit<'a> {
    /// `allele` is a row of a VCF file, with ALT as its last cell.
    pub(super) fn of(allele: &Place<'a>) -> Self {
        Self {
            range: allele.in_text(),
            alternate: allele.extra.clone().last().unwrap_or(""),
        }
    }

    /// The positions of ALT.
    pub(super) fn len(&self) -> usize {
        self.alternate.chars().count()
    }
}

pub(super) struct ContextsBuilder<'t> {
    source: &'t Text,
    flank: usize,
    builder: TextBuilder,
    len: usize,
    starts: Vec<usize>,
    symbols: Vec<u32>,
}

impl<'t> ContextsBuilder<'t> {
    pub(super) fn new(source: &'t Text, length: usize) -> Self {
        Self {
            source,
            flank: length - 1,
            builder: TextBuilder::new(source.alphabet().clone()),
            len: 0,
            starts: vec![0],
            symbols: Vec::new(),
        }
    }

    /// Adds an allele that is applied alone.
    pub(super) fn push(&mut self, allele: &Place<'_>) -> Result {
        self.push_copy(&[Edit::of(allele)], 0)?;
        self.end_allele()
    }

    /// Adds a context to the next allele, which is the one at `own` among these `edits` of a copy.
    /// They are in order, do not overlap, and each reaches into the context.
    pub(super) fn push_copy(&mut self, edits: &[Edit<'_>], own: usize) -> Result {
        // Each side's letters from the far end of its outermost edit to ALT. Beyond that edit the
        // source fills the flank, or else the flank ends inside it.
        let gap = |at: usize| edits[at].range.end..edits[at + 1].range.start;
        let left: usize = (0..own).map(|at| edits[at].len() + gap(at).len()).sum();
        let right: usize = (own + 1..edits.len())
            .map(|at| gap(at - 1).len() + edits[at].len())
            .sum();
        let (start, end) = (edits[0].range.start, edits[edits.len() - 1].range.end);

        // A flank may reach into the next record, but a break lies between, and no word spans that.
        self.copy(start.saturating_sub(self.flank.saturating_sub(left))..start)?;
        for (at, edit) in edits.iter().enumerate() {
            let is_last = at + 1 == edits.len();
            let skipped = if at == 0 {
                left.saturating_sub(self.flank)
            } else {
                0
            };
            let cut = if is_last {
                right.saturating_sub(self.flank)
            } else {
                0
            };
            self.spell(edit);
            let kept = &self.symbols[skipped..self.symbols.len() - cut];
            self.builder.push_symbols(kept)?;
            self.len += kept.len();
            if !is_last {
                self.copy(gap(at))?;
            }
        }
        self.copy(
            end..self
                .source
                .len()
                .min(end + self.flank.saturating_sub(right)),
        )?;
        self.len += 1;
        Ok(self.builder.push_breaks(1)?)
    }

    pub(super) fn end_allele(&mut self) -> Result {
        Ok(fallible::push(&mut self.starts, self.len)?)
    }

    fn copy(&mut self, range: Range<usize>) -> Result {
        self.len += range.len();
        Ok(self.builder.push_text(self.source, range)?)
    }

    /// Puts the symbols of ALT in `symbols`.
    fn spell(&mut self, edit: &Edit<'_>) {
        let alternate = edit.alternate.chars();
        self.symbols.clear();
        match self.source.alphabet() {
            alphabet if alphabet.kind() == AlphabetKind::Text => {
                // These letters have a case of their own, and VCF has none.
                let known = |c: char| {
                    let mut cases = [c, c.to_ascii_uppercase(), c.to_ascii_lowercase()].into_iter();
                    cases
                        .find(|&case| alphabet.letter(case.into()).is_some())
                        .unwrap_or(c)
                };
                self.symbols.extend(alternate.map(known).map(u32::from));
            }
            _ => self.symbols.extend(alternate.map(u32::from)),
        }
    }

    pub(super) fn build(self) -> Contexts {
        Contexts {
            text: self.builder.build(),
            starts: self.starts,
        }
    }
}

impl Contexts {
    /// The positions of the contexts of the alleles with these numbers.
    pub(super) fn span(&self, numbers: Range<usize>) -> Range<usize> {
        self.starts[numbers.start]..self.starts[numbers.end]
    }
}

/// Finds the distinct words of one allele. Its buffers serve many.
#[derive(Default)]
pub(super) struct Distinct {
    symbols: Vec<u32>,
    kept: Vec<usize>,
}

impl Distinct {
    /// Of the words of `length` letters at these ascending `starts` of `text`, the starts of those
    /// that have not come before.
    pub(super) fn starts<'a>(
        &'a mut self,
        text: &Text,
        starts: &'a [usize],
        length: usize,
    ) -> &'a [usize] {
        let &[first, .., last] = starts else {
            return starts;
        };
        // Most alleles have a few short words, all different, which is quickly seen.
        if starts.len() <= FEW {
            let mut words = [None; FEW];
            let is_new = |(i, &start): (usize, &usize)| {
                words[i] = text.word(start..start + length);
                words[i].is_some() && !words[..i].contains(&words[i])
            };
            if starts.iter().enumerate().all(is_new) {
                return starts;
            }
        }
        self.symbols.clear();
        self.symbols.extend(text.symbols(first..last + length));
        let word = |&start: &usize| &self.symbols[start - first..][..length];
        starts.clone_into(&mut self.kept);
        // The sort is stable, so the leftmost of equal words stays.
        self.kept.sort_by_key(word);
        self.kept.dedup_by_key(|start| word(start));
        self.kept.sort_unstable();
        &self.kept
    }
}
