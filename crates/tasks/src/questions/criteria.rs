//! What a target's words must meet, beyond being absent from the references.

use super::specific::Sought;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::Inputs;
use crate::limits::{COUNTED_WORD_LEN, MISMATCHES, NEAR_WORD_LEN};

/// Further conditions for [`Source::specific_words_with`](crate::Source::specific_words_with), such
/// as those that a marker must meet. The default has none.
///
/// ```
/// use tasks::{Criteria, Input, Inputs, Ranges, Settings, Sought, Source};
///
/// let file = |fasta: &'static str| Input::new("-", fasta.as_bytes());
/// let strain = Source::read(file(">s\nGATTACAGG\n"), &Settings::default())?;
/// let others = Inputs::default().input(file(">o\nGATT\n"));
/// let kin = Inputs::default().input(file(">k\nGATTACAT\n"));
/// let criteria = Criteria::default().in_all(kin).merge(0);
/// let found = strain.specific_words_with(Ranges::default(), others, Sought::Absent(4), criteria)?;
/// assert_eq!(found.occurrences().collect()?[0].answer.to_string(), "ATTACA");
/// # Ok::<(), tasks::Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Criteria<'a> {
    pub(super) in_all: Option<Inputs<'a>>,
    pub(super) at_least: Option<usize>,
    pub(super) mismatches: Option<usize>,
    pub(super) min_span: Option<usize>,
}

impl<'a> Criteria<'a> {
    /// Keeps only the words that each of these `genomes` has. An input is one genome, however many
    /// records it has. They are streamed, as references are.
    pub fn in_all(mut self, genomes: Inputs<'a>) -> Self {
        self.in_all = Some(genomes);
        self
    }

    /// Lets this many of the genomes of [`in_all`](Self::in_all) be enough.
    pub fn at_least(mut self, genomes: usize) -> Self {
        self.at_least = Some(genomes);
        self
    }

    /// For [`Sought::Absent`]: keeps a word only if the references have none within this many
    /// substitutions of it. A word set among them must have been made with as many.
    pub fn mismatches(mut self, mismatches: usize) -> Self {
        self.mismatches = Some(mismatches);
        self
    }

    /// For [`Sought::Absent`]: words that start at consecutive positions of a range become one, which
    /// is their whole stretch. Only the stretches of `min_span` letters or more are kept.
    pub fn merge(mut self, min_span: usize) -> Self {
        self.min_span = Some(min_span);
        self
    }

    pub(super) fn check(&self, sought: &Sought, references: &Inputs<'_>) -> Result {
        let refuse = |cause: String| Err(Error::new(ErrorKind::Call, cause));
        let genomes = self.in_all.as_ref().map_or(0, Inputs::len);
        if self.in_all.is_some() && genomes == 0 {
            return refuse("no genome is given that must have the words".into());
        }
        if let Some(count) = self.at_least.filter(|count| !(1..=genomes).contains(count)) {
            return refuse(format!(
                "at least {count} genomes must have the words, and {genomes} are given"
            ));
        }
        let (mismatches, is_counted) = (self.mismatches.unwrap_or(0), references.min_count > 1);
        let length = match *sought {
            Sought::Absent(length @ 1..) => length,
            _ if self.mismatches.is_some() || is_counted || self.min_span.is_some() => {
                return refuse("mismatches, a least count and merging need one length".into());
            }
            _ => return Ok(()),
        };
        if mismatches > MISMATCHES || mismatches > 0 && length > NEAR_WORD_LEN {
            return refuse(format!(
                "the limit is {MISMATCHES} mismatches, in words of up to {NEAR_WORD_LEN} letters"
            ));
        }
        if mismatches > 0 && is_counted {
            return refuse("a least count cannot go with mismatches".into());
        }
        if (is_counted || genomes > 0) && length > COUNTED_WORD_LEN {
            return refuse(format!(
                "words that are counted in genomes or reads have a limit of {COUNTED_WORD_LEN} letters"
            ));
        }
        Ok(())
    }
}
