//! Whether given words are in a set.

use std::ops::Range;

use cpu::Cpu;

use super::words::WordSet;
use crate::presence::{WordBits, for_each_code_in_run};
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
        Ok(AbsentStarts {
            table: self.table(length)?,
            text,
            runs: text.runs(range).filter(move |_| length > 0).fuse(),
            starts: 0..0,
            batch: [0; BATCH],
            absent: 0,
        })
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

struct AbsentStarts<'a, R> {
    table: &'a WordBits,
    text: &'a Text,
    runs: R,
    /// The words of the current run that no batch has taken.
    starts: Range<usize>,
    /// The start of each word of the batch.
    batch: [usize; BATCH],
    /// A bit for each of those that is absent, and has not been given yet.
    absent: u64,
}

impl<R: Iterator<Item = Range<usize>>> AbsentStarts<'_, R> {
    /// Asks for the bits of a batch of words, and then reads them. Returns how many there were.
    #[inline(always)]
    fn look_up_batch(&mut self) -> usize {
        let (space, blocks) = (self.table.space, self.table.blocks());
        let (mut codes, mut len) = ([0; BATCH], 0);
        while len < BATCH {
            if self.starts.is_empty() {
                let Some(run) = self.runs.next() else { break };
                self.starts = run.start..(run.end + 1).saturating_sub(space.length);
                continue;
            }
            let mut start = self.starts.start;
            self.starts.start += self.starts.len().min(BATCH - len);
            let letters = start..self.starts.start + space.length - 1;
            for_each_code_in_run(self.text, letters, space, &mut |code| {
                cpu::prefetch(blocks, (code / 64) as usize);
                (self.batch[len], codes[len]) = (start, code);
                (start, len) = (start + 1, len + 1);
            });
        }
        let is_absent = |code: u64| !blocks[(code / 64) as usize] >> (code % 64) & 1;
        let last_first = codes[..len].iter().rev();
        self.absent = last_first.fold(0, |bits, &code| bits << 1 | is_absent(code));
        len
    }
}

impl<R: Iterator<Item = Range<usize>>> Iterator for AbsentStarts<'_, R> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.absent == 0 {
            let words = Cpu::best().run(
                #[inline(always)]
                |_| self.look_up_batch(),
            );
            if words == 0 {
                return None;
            }
        }
        let start = self.batch[self.absent.trailing_zeros() as usize];
        self.absent &= self.absent - 1;
        Some(start)
    }
}
