//! Whether given words are in a set.

use std::iter;
use std::ops::Range;

use super::words::WordSet;
use crate::presence::WordBits;
use crate::{Error, Text};

/// The words whose bits are fetched side by side.
const BATCH: usize = 64;

/// Where a set keeps the bit of one word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe<'s> {
    table: &'s WordBits,
    code: u64,
}

impl Probe<'_> {
    /// For the reverse complement of a DNA word that is not empty.
    #[inline(always)]
    pub(crate) fn mirrored(self) -> Self {
        let code = self.table.space.mirror(self.code);
        Self { code, ..self }
    }

    #[inline(always)]
    pub(crate) fn prefetch(self) {
        self.table.prefetch(self.code);
    }

    #[inline(always)]
    pub(crate) fn is_present(self) -> bool {
        self.table.contains(self.code)
    }
}

impl WordSet {
    /// Whether the word of these symbols is in the set. One that holds a break never is.
    ///
    /// # Errors
    /// [`Error::SetTooShort`] if the word is longer than the set's length.
    pub fn contains(&self, word: &[u32]) -> Result<bool, Error> {
        let table = self.table(word.len())?;
        let code = word.iter().try_fold(0, |code, &symbol| {
            Some(code * table.space.letters + u64::from(self.alphabet.letter(symbol)?))
        });
        Ok(code.is_some_and(|code| table.contains(code)))
    }

    /// From left to right, the starts of the words of `length` letters that lie in `range` of
    /// `text`, span no break, and are not in the set. There are none for a `length` of 0.
    ///
    /// It allocates nothing, and overlaps the memory reads of 64 words, also across breaks. So many
    /// short ranges are answered soonest as the records of one text.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`], [`Error::BadRange`] or [`Error::SetTooShort`].
    pub fn absent_in<'a>(
        &'a self,
        text: &'a Text,
        range: Range<usize>,
        length: usize,
    ) -> Result<impl Iterator<Item = usize> + use<'a>, Error> {
        self.alphabet.check_same(text.alphabet())?;
        text.check_range(&range)?;
        self.table(length)?;
        let mut runs = text.runs(range).filter(move |_| length > 0).fuse();
        let (mut starts, mut batch) = (0..0, [(0, None); BATCH]);
        // A bit for each word of the batch that is absent, and has not been given yet.
        let mut absent = 0u64;
        Ok(iter::from_fn(move || {
            while absent == 0 {
                let mut len = 0;
                while len < BATCH {
                    if let Some(start) = starts.next() {
                        let probe = self.probe(text, start..start + length);
                        probe.prefetch();
                        batch[len] = (start, Some(probe));
                        len += 1;
                    } else if let Some(run) = runs.next() {
                        starts = run.start..(run.end + 1).saturating_sub(length);
                    } else if len == 0 {
                        return None;
                    } else {
                        break;
                    }
                }
                for (i, (_, probe)) in batch[..len].iter().enumerate() {
                    absent |= u64::from(!probe.is_some_and(Probe::is_present)) << i;
                }
            }
            let (start, _) = batch[absent.trailing_zeros() as usize];
            absent &= absent - 1;
            Some(start)
        }))
    }

    /// Finds the bit of the word at `range` of `text`, and does not read it. The caller has checked
    /// that the text has the set's alphabet, and that the word spans no break and is not too long.
    #[inline(always)]
    pub(crate) fn probe(&self, text: &Text, range: Range<usize>) -> Probe<'_> {
        debug_assert_eq!(text.alphabet().len(), self.alphabet.len());
        let table = &self.tables[range.len()];
        let code = table.space.code_at(text, range.start);
        Probe { table, code }
    }
}
