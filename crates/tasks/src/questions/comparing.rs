//! What the questions that have references share.

use std::ops::Range;

use isaw::{Alphabet, AlphabetKind, Comparison, ComparisonBuilder, Strands, Text, WordSet};

use crate::advice::Advice;
use crate::agreement::{check_alphabet, check_length, check_set};
use crate::error::Result;
use crate::inputs::Inputs;
use crate::notice::Notice;
use crate::progress::Stage;
use crate::references::{Gatherer, gather};
use crate::settings::Settings;
use crate::source::Source;

/// The terms on which a source is compared, and which each word set among its references must meet.
#[derive(Clone, Copy)]
pub(super) struct Terms<'s> {
    pub(super) settings: &'s Settings,
    pub(super) alphabet: &'s Alphabet,
    pub(super) strands: Strands,
    /// The greatest length that the question names.
    needed: usize,
}

impl<'s> Terms<'s> {
    /// The strands are those asked for, or else a word set's own, or else the source's. It fails on
    /// a set that will not do, before any long work.
    pub(super) fn settle(
        source: &'s Source,
        references: &mut Inputs<'_>,
        needed: usize,
    ) -> Result<Self> {
        let mut named = source.settings.strands;
        let mut terms = Self {
            settings: &source.settings,
            alphabet: source.alphabet(),
            strands: source.strands(),
            needed,
        };
        references.preview_sets(|set| {
            terms.strands = *named.get_or_insert(set.strands());
            terms.admit(set)
        })?;
        if named.is_none()
            && terms.strands == Strands::One
            && terms.alphabet.kind() == AlphabetKind::Dna
        {
            let notice = Notice::new("DNA is compared on one strand only");
            terms
                .settings
                .tell([notice.with_advice(Advice::ChooseStrands)]);
        }
        Ok(terms)
    }

    pub(super) fn admit(self, set: &WordSet) -> Result {
        check_alphabet(self.alphabet, set, || Some(self.alphabet.clone()))?;
        check_set(set, self.settings, self.strands)?;
        check_length(set.length(), self.needed)
    }

    /// Finds which words of these `ranges` of `target` the references lack.
    pub(super) fn compare(
        self,
        target: &Text,
        ranges: &[Range<usize>],
        references: Inputs<'_>,
    ) -> Result<Comparison> {
        let mut gatherer = Comparing {
            terms: self,
            builder: ComparisonBuilder::new(target, ranges, self.strands)?,
        };
        gather(references, self.settings, &mut gatherer)?;
        let _stage = self.settings.start(Stage::Comparing, None);
        Ok(gatherer.builder.build()?)
    }
}

struct Comparing<'s> {
    terms: Terms<'s>,
    builder: ComparisonBuilder,
}

impl Gatherer for Comparing<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn push(&mut self, piece: &Text) -> Result {
        Ok(self.builder.push(piece)?)
    }

    fn push_break(&mut self) {
        self.builder.push_break();
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        Ok(self.builder.push_set(set)?)
    }
}
