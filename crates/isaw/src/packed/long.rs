//! The levels alone, for a caller that answers short ranges itself.

use std::ops::Range;

use super::{Packed, SHORT};
use crate::answer::Answer;
use crate::{Error, Options, Text, Word};

/// A `packed` index in memory that answers only ranges of over 125 positions.
///
/// Unlike an [`Index`](crate::Index), it can read both strands of a text of two letters, which are
/// then each other's complement.
#[derive(Debug)]
pub struct LongIndex {
    text: Text,
    packed: Packed,
}

impl LongIndex {
    /// Builds it on the current rayon thread pool. The engine of `options` is ignored.
    ///
    /// # Errors
    /// As [`Index::build`](crate::Index::build).
    pub fn build(text: Text, options: &Options) -> Result<Self, Error> {
        if text.alphabet().len() != 2 {
            text.check_strands(options.strands)?;
        }
        let packed = Packed::build(&text, options)?;
        Ok(Self { text, packed })
    }

    /// A shortest word that does not occur in `range`.
    ///
    /// # Panics
    /// If the range is short, or not inside the text.
    pub fn shortest_absent_word(&self, range: Range<usize>) -> Word {
        assert!(range.len() > SHORT && range.end <= self.text.len());
        self.packed.shortest(&self.text, range)
    }

    /// The indexed text.
    pub fn text(&self) -> &Text {
        &self.text
    }
}
