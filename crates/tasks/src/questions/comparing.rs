//! What the questions that have references share.

use std::ops::Range;

use isaw::{
    Alphabet, AlphabetKind, Comparison, ComparisonBuilder, Periods, Strands, Text, WordSet,
};

use crate::advice::{Advice, Setting};
use crate::agreement::{check_alphabet, check_length, check_set, remake};
use crate::circular::Wanted;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::Inputs;
use crate::notice::Notice;
use crate::paths::stdin_twice;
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
    /// The substitutions within which a reference has a word, if the question names them.
    pub(super) mismatches: Option<usize>,
    /// The greatest length that the question names.
    needed: usize,
}

impl<'s> Terms<'s> {
    /// The strands are those asked for, or else a word set's own, or else the source's. It fails on
    /// a set that will not do, before any long work. The `genomes` are those that must have the words.
    pub(super) fn settle(
        source: &'s Source,
        references: &mut Inputs<'_>,
        genomes: Option<&mut Inputs<'_>>,
        needed: usize,
        mismatches: Option<usize>,
    ) -> Result<Self> {
        if references.min_count > 1 && references.len() == 0 {
            let cause = "a least count needs references to count the words in, and there are none";
            return Err(Error::new(ErrorKind::Call, cause));
        }
        let mut named = source.settings.strands;
        let mut terms = Self {
            settings: &source.settings,
            alphabet: source.alphabet(),
            strands: source.strands(),
            mismatches,
            needed,
        };
        references.preview_sets(|set| {
            terms.strands = *named.get_or_insert(set.strands());
            terms.admit(set)
        })?;
        if let Some(genomes) = genomes {
            if genomes.has_stdin() && references.has_stdin() {
                return Err(stdin_twice());
            }
            genomes.preview_sets(|set| {
                terms.strands = *named.get_or_insert(set.strands());
                terms.exact().admit(set)
            })?;
        }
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
        if let Some(asked) = self.mismatches.filter(|&asked| asked != set.mismatches()) {
            let [found, asked] = [set.mismatches(), asked].map(Setting::Mismatches);
            return Err(remake(&found, asked));
        }
        check_length(set.length(), self.needed)
    }

    /// The same terms, for genomes that must have the very words.
    pub(super) fn exact(mut self) -> Self {
        self.mismatches = Some(0);
        self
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
            target,
            ranges,
            builder: ComparisonBuilder::new(target, ranges, self.strands)?,
        };
        gather(references, self.settings, &mut gatherer)?;
        let _stage = self.settings.start(Stage::Comparing, None);
        Ok(gatherer.builder.build_until(&self.settings.watcher())?)
    }
}

/// Explains a limit or a lack of memory that is met while the tables of a target are made. The first
/// reference sets that work off, but is not its cause.
pub(super) fn too_large(error: Error) -> Error {
    if !matches!(error.kind(), ErrorKind::Limit | ErrorKind::OutOfMemory) {
        return error;
    }
    (error.at("the target is too large"))
        .mend("Ask about a part of it at a time, or compare with word sets alone.")
}

struct Comparing<'s> {
    terms: Terms<'s>,
    target: &'s Text,
    ranges: &'s [Range<usize>],
    builder: ComparisonBuilder,
}

impl Gatherer for Comparing<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn push(&mut self, piece: &Text) -> Result {
        let pushed = self
            .builder
            .push_until(piece, &self.terms.settings.watcher());
        pushed.map_err(|error| too_large(error.into()))
    }

    fn push_break(&mut self) -> Result {
        self.builder.push_break();
        Ok(())
    }

    fn wanted(&self) -> Result<Wanted> {
        Ok(Wanted::Of(Periods::new(self.target, self.ranges)?.into()))
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        Ok(self.builder.push_set(set)?)
    }
}
