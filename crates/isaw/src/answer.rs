//! The trait that all engines implement.

use std::ops::Range;

use crate::{Text, Witness, Word};

/// A built engine. `text` is the one it was built on, and every range lies in it.
pub(crate) trait Answer: Send + Sync {
    fn shortest(&self, text: &Text, range: Range<usize>) -> Word;

    /// The slices are equally long.
    fn shortest_batch(&self, text: &Text, ranges: &[Range<usize>], answers: &mut [Word]) {
        for (range, answer) in ranges.iter().zip(answers) {
            *answer = self.shortest(text, range.clone());
        }
    }

    fn witness(&self, _text: &Text, _range: Range<usize>) -> Option<Witness> {
        None
    }

    /// Without the text.
    fn size_in_bytes(&self) -> usize;
}
