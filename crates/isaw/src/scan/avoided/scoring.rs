//! Which words are surprising, and by how much.

use std::ops::{RangeBounds, RangeInclusive};

use statrs::distribution::{Discrete, DiscreteCDF, Poisson};

use crate::presence::WordSpace;
use crate::{Alphabet, Error, limits, word_lengths};

/// The least Poisson tail that is taken from statrs, which gives 0 for those not far below it.
const LEAST_TAIL: f64 = 1e-280;

/// Which words [`Scan::avoided_words`](crate::Scan::avoided_words) lists.
///
/// With f the number of occurrences, a word aWb is expected E = f(aW) · f(Wb) / f(W) times
/// (Almirantis and others, 2017), and its score is (f − E) / max(√E, 1). The default is the words of
/// every length from 3 on that score −3 or less.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Scoring {
    lengths: RangeInclusive<usize>,
    threshold: f64,
    kind: Kind,
    pub(super) order: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Avoided,
    Absent,
    Overabundant,
}

impl Default for Scoring {
    fn default() -> Self {
        Self {
            lengths: 1..=usize::MAX,
            threshold: 3.0,
            kind: Kind::Avoided,
            order: None,
        }
    }
}

impl Scoring {
    /// Keeps to these lengths. Words that are too short to have an expectation are never listed.
    pub fn lengths(self, lengths: impl RangeBounds<usize>) -> Self {
        let lengths = word_lengths(lengths);
        Self { lengths, ..self }
    }

    /// How far from 0 a score must be. It must be positive.
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// Keeps only the avoided words that never occur. It undoes [`overabundant`](Self::overabundant).
    pub fn absent(self) -> Self {
        let kind = Kind::Absent;
        Self { kind, ..self }
    }

    /// Lists the words that score the threshold or more. It undoes [`absent`](Self::absent).
    pub fn overabundant(self) -> Self {
        let kind = Kind::Overabundant;
        Self { kind, ..self }
    }

    /// Takes E from a Markov chain of this `order`: the product of f over a word's parts of
    /// `order + 1` letters, divided by that over its inner parts of `order` letters. The empty word
    /// occurs once for each letter.
    ///
    /// Words then have at least `order + 2` letters. The greatest length must be named, and have no
    /// more than [`limits::COUNTED_WORDS`] possible words.
    pub fn order(self, order: usize) -> Self {
        let order = Some(order);
        Self { order, ..self }
    }

    /// The lengths that are asked for and have an expectation.
    pub(super) fn scored_lengths(&self) -> RangeInclusive<usize> {
        let least = self.order.map_or(3, |order| order.saturating_add(2));
        least.max(*self.lengths.start())..=*self.lengths.end()
    }

    /// Fails if it asks for what cannot be. It gives the least length that is scored, if a lesser
    /// one was named.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn check(&self, alphabet: &Alphabet) -> Result<Option<usize>, Error> {
        let (least, greatest) = self.scored_lengths().into_inner();
        let is_named = (2..least).contains(self.lengths.start());
        let is_counted = WordSpace::new(alphabet, greatest)
            .is_some_and(|space| space.size <= limits::COUNTED_WORDS);
        Err(Error::BadScoring(match self.order {
            _ if !(self.threshold > 0.0 && self.threshold.is_finite()) => {
                format!("the threshold must be above 0, and is {}", self.threshold)
            }
            _ if greatest < least && !self.lengths.is_empty() => {
                format!("only words of {least} letters or more have an expected count here")
            }
            Some(_) if !is_counted => {
                let most = limits::COUNTED_WORDS.ilog(alphabet.len() as u64);
                format!(
                    "with an order, the greatest length must be given and be at most {most} letters"
                )
            }
            _ => return Ok(is_named.then_some(least)),
        }))
    }

    pub(super) fn is_overabundant(&self) -> bool {
        self.kind == Kind::Overabundant
    }

    /// A listed word's expectation is at least this, or if it is overabundant its count. Neither is
    /// ever more than the count of a part of the word. It errs a little low, to allow for rounding.
    pub(super) fn fewest(&self) -> f64 {
        let factor = if self.is_overabundant() {
            1.0
        } else {
            self.threshold.max(1.0)
        };
        0.999 * self.threshold * factor
    }

    /// Whether a word is listed, if the threshold is multiplied by `slack`.
    #[inline(always)]
    pub(super) fn lists(&self, occurrences: u64, expected: f64, slack: f64) -> bool {
        let (score, threshold) = (score(occurrences, expected), slack * self.threshold);
        match self.kind {
            Kind::Avoided => score <= -threshold,
            Kind::Absent => score <= -threshold && occurrences == 0,
            Kind::Overabundant => score >= threshold,
        }
    }
}

/// E for aWb, from the occurrences of aW, Wb and W. Equal fractions give equal numbers.
#[inline(always)]
pub(super) fn expectation(prefix: u64, suffix: u64, middle: u64) -> f64 {
    prefix as f64 * suffix as f64 / middle as f64
}

#[inline(always)]
pub(super) fn score(occurrences: u64, expected: f64) -> f64 {
    (occurrences as f64 - expected) / expected.sqrt().max(1.0)
}

/// The logarithm of the Poisson chance of `count` or less, or of `count` or more if that is above
/// the `mean`. A long word's chance may be below every `f64`, and still matter after its correction.
pub(super) fn ln_tail(count: u64, mean: f64) -> f64 {
    let Ok(poisson) = Poisson::new(mean) else {
        return f64::NEG_INFINITY;
    };
    let is_high = count as f64 > mean;
    let tail = if is_high {
        poisson.sf(count - 1)
    } else {
        poisson.cdf(count)
    };
    if tail >= LEAST_TAIL {
        return tail.ln();
    }
    // Further out, each count's chance is a falling share of the one before.
    let ratios = (0..).map(|step| match is_high {
        true => mean / (count + step + 1) as f64,
        false => count.saturating_sub(step) as f64 / mean,
    });
    let terms = ratios.scan(1.0, |term, ratio| {
        *term *= ratio;
        Some(*term).filter(|&term| term > 1e-12)
    });
    poisson.ln_pmf(count) + terms.sum::<f64>().ln_1p()
}
