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

use isaw::{Text, TextBuilder};

use crate::error::Result;
use crate::selection::Place;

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
        let alphabet = self.source.alphabet();
        let letter = |character: char| {
            // Only named letters have a case of their own, and VCF has none.
            let cases = [
                character,
                character.to_ascii_uppercase(),
                character.to_ascii_lowercase(),
            ];
            let known = cases
                .into_iter()
                .find(|&case| alphabet.letter(case.into()).is_some());
            u32::from(known.unwrap_or(character))
        };
        self.symbols.clear();
        (self.symbols).extend(
            allele
                .extra
                .clone()
                .last()
                .unwrap_or("")
                .chars()
                .map(letter),
        );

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
    /// The symbols from the first word's start to the last one's end.
    symbols: Vec<u32>,
    /// Where the words start among them.
    offsets: Vec<usize>,
}

impl Distinct {
    /// The words of `length` letters at these ascending `starts` of `text`, each where it first
    /// comes.
    pub(super) fn words(
        &mut self,
        text: &Text,
        starts: &[usize],
        length: usize,
    ) -> impl ExactSizeIterator<Item = &[u32]> {
        self.symbols.clear();
        self.offsets.clear();
        if let (Some(first), Some(last)) = (starts.first(), starts.last()) {
            self.symbols.extend(text.symbols(*first..last + length));
            self.offsets
                .extend(starts.iter().map(|start| start - first));
        }
        let symbols = &self.symbols;
        let word = move |&offset: &usize| &symbols[offset..][..length];
        // The sort is stable, so the leftmost of equal words stays.
        self.offsets.sort_by_key(word);
        self.offsets.dedup_by_key(|offset| word(offset));
        self.offsets.sort_unstable();
        self.offsets.iter().map(word)
    }
}
