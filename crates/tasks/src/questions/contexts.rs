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

use crate::error::Result;
use crate::selection::Place;

/// Up to this many words are compared with one another, and more are sorted.
const FEW: usize = 16;

/// The contexts of some alleles as one text, with a break after each.
pub(super) struct Contexts {
    pub(super) text: Text,
    /// Where each context starts, and where one more would.
    starts: Vec<usize>,
}

pub(super) struct ContextsBuilder<'t> {
    source: &'t Text,
    flank: usize,
    builder: TextBuilder,
    starts: Vec<usize>,
    symbols: Vec<u32>,
}

impl<'t> ContextsBuilder<'t> {
    pub(super) fn new(source: &'t Text, length: usize) -> Self {
        Self {
            source,
            flank: length - 1,
            builder: TextBuilder::new(source.alphabet().clone()),
            starts: vec![0],
            symbols: Vec::new(),
        }
    }

    /// `allele` is a row of a VCF file: the range of REF, with ALT as its last cell.
    pub(super) fn push(&mut self, allele: &Place<'_>) -> Result {
        let alternate = allele.extra.clone().last().unwrap_or("").chars();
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

        // A flank may reach into the next record, but a break lies between, and no word spans that.
        let Range { start, end } = allele.range;
        let left = start.saturating_sub(self.flank)..start;
        let right = end..self.source.len().min(end + self.flank);
        let len = left.len() + self.symbols.len() + right.len() + 1;
        self.builder.push_text(self.source, left)?;
        self.builder.push_symbols(&self.symbols)?;
        self.builder.push_text(self.source, right)?;
        self.builder.push_breaks(1)?;
        self.starts.push(self.starts[self.starts.len() - 1] + len);
        Ok(())
    }

    pub(super) fn build(self) -> Contexts {
        Contexts {
            text: self.builder.build(),
            starts: self.starts,
        }
    }
}

impl Contexts {
    /// The positions of the contexts with these numbers.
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
