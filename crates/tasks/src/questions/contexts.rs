//! The letters around alleles, from which a variant's new words are read.
//!
//! A word of K letters that a changed record has, and the record lacks, must overlap the change. So
//! it lies in the allele's *context*: ALT, with K − 1 letters of the record on each side.
//!
//! ```text
//! record   … C A T [G G] A C T …      REF GG, ALT C, K = 3
//! context      A T [ C ] A C          words ATC, TCA, CAC
//! ```
//!
//! The letters that REF and ALT share at either end are no change, so they are the record's own. The
//! file may have an N for one of them, or a letter where the record is masked.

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
    reference: &'a str,
    alternate: &'a str,
}

impl<'a> Edit<'a> {
    /// `allele` is a row of a VCF file, whose cells are ID, REF and ALT.
    pub(super) fn of(allele: &Place<'a>) -> Self {
        let mut cells = allele.extra.clone().skip(1);
        Self {
            range: allele.in_text(),
            reference: cells.next().unwrap_or(""),
            alternate: cells.next().unwrap_or(""),
        }
    }

    /// The positions of ALT.
    pub(super) fn len(&self) -> usize {
        self.alternate.chars().count()
    }

    /// How many characters REF and ALT share at their start, and how many of the rest at their end.
    fn shared(&self, ignores_case: bool) -> (usize, usize) {
        let is_same = |(a, b): &(char, char)| a == b || ignores_case && a.eq_ignore_ascii_case(b);
        let (reference, alternate) = (self.reference.chars(), self.alternate.chars());
        let from_start = reference.clone().zip(alternate.clone());
        let first = from_start.take_while(is_same).count();
        let rest = self.range.len().min(self.len()) - first;
        let from_end = reference.rev().zip(alternate.rev());
        (first, from_end.take(rest).take_while(is_same).count())
    }
}

pub(super) struct ContextsBuilder<'t> {
    source: &'t Text,
    flank: usize,
    builder: TextBuilder,
    len: usize,
    starts: Vec<usize>,
    symbols: Vec<u32>,
    /// A symbol that is no letter.
    gap: u32,
}

impl<'t> ContextsBuilder<'t> {
    pub(super) fn new(source: &'t Text, length: usize) -> Self {
        let is_gap = |&symbol: &u32| source.alphabet().letter(symbol).is_none();
        Self {
            gap: (0..=u32::MAX).rfind(is_gap).unwrap_or_default(),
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
        let kind = self.source.alphabet().kind();
        let (first, last) = edit.shared(matches!(kind, AlphabetKind::Dna | AlphabetKind::Protein));
        let own = |position| self.source.get(position).unwrap_or(self.gap);
        for (symbol, position) in self.symbols.iter_mut().zip(edit.range.clone()).take(first) {
            *symbol = own(position);
        }
        let from_end = self.symbols.iter_mut().rev().zip(edit.range.clone().rev());
        for (symbol, position) in from_end.take(last) {
            *symbol = own(position);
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
