//! Spelling many words at once, into rows of one width.

use crate::{Alphabet, Word};

/// With fewer words, making the table of [`Alphabet::spell_by_fours`] costs more than it saves.
const FEWEST_FOR_A_TABLE: usize = 64;

/// `KEEP[n]` keeps the first `n` of four symbols.
const KEEP: [[u32; 4]; 5] = [
    [0, 0, 0, 0],
    [!0, 0, 0, 0],
    [!0, !0, 0, 0],
    [!0, !0, !0, 0],
    [!0, !0, !0, !0],
];

impl Alphabet {
    /// Spells each word into the next `width` places of `rows`, with zeros after its last symbol.
    /// A longer word is cut. This is how NumPy holds an array of strings.
    ///
    /// ```
    /// use isaw::{Alphabet, Index, Options, Text};
    ///
    /// let index = Index::build(Text::new(Alphabet::dna(), b"ACG")?, &Options::default())?;
    /// let mut rows = [7; 2];
    /// Alphabet::dna().spell_rows(&[index.shortest_absent_word(0..3)?], 2, &mut rows);
    /// assert_eq!(rows, ['T'.into(), 0]);
    /// # Ok::<(), isaw::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `width` is 0, or `rows` has not `width` places for each word.
    // For the Python package, and no stable interface.
    #[doc(hidden)]
    pub fn spell_rows(&self, words: &[Word], width: usize, rows: &mut [u32]) {
        assert!(width > 0 && Some(rows.len()) == words.len().checked_mul(width));
        let done = match width.div_ceil(4) {
            _ if self.len() != 4 || words.len() < FEWEST_FOR_A_TABLE => 0,
            1 => self.spell_by_fours::<1>(words, width, rows),
            2 => self.spell_by_fours::<2>(words, width, rows),
            3 => self.spell_by_fours::<3>(words, width, rows),
            4 => self.spell_by_fours::<4>(words, width, rows),
            _ => 0,
        };
        for (&word, row) in words.iter().zip(rows.chunks_exact_mut(width)).skip(done) {
            row.fill(0);
            (row.iter_mut().zip(self.spell(word))).for_each(|(place, symbol)| *place = symbol);
        }
    }

    /// For four letters, where a byte of a code is four symbols. No branch depends on a word.
    ///
    /// A row is written as `FOURS` whole groups, so it may spill up to three places into the rows
    /// after it, which are written later. The last three words are therefore left to the caller,
    /// and the number of the others is returned.
    fn spell_by_fours<const FOURS: usize>(
        &self,
        words: &[Word],
        width: usize,
        rows: &mut [u32],
    ) -> usize {
        debug_assert_eq!(width.div_ceil(4), FOURS);
        let symbols = &self.symbols()[..4];
        let fours: [[u32; 4]; 256] =
            std::array::from_fn(|byte| [0, 2, 4, 6].map(|shift| symbols[byte >> shift & 3]));
        let keeps: [[[u32; 4]; FOURS]; 17] = std::array::from_fn(|len| {
            std::array::from_fn(|group| KEEP[len.saturating_sub(4 * group).min(4)])
        });
        let words = &words[..words.len() - 3];
        for (number, word) in words.iter().enumerate() {
            let (row, _) = rows[number * width..][..4 * FOURS].as_chunks_mut::<4>();
            let (code, keep) = (word.code().to_le_bytes(), &keeps[word.len().min(16)]);
            for group in 0..FOURS {
                let (four, keep) = (fours[usize::from(code[group])], keep[group]);
                row[group] = std::array::from_fn(|at| four[at] & keep[at]);
            }
        }
        words.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_its_word_and_then_zeros() {
        let mut random = fastrand::Rng::with_seed(1);
        for alphabet in [Alphabet::dna(), Alphabet::protein()] {
            for (width, count) in (1..20).flat_map(|width| [0, 5, 64, 300].map(|n| (width, n))) {
                let word = |_| Word::new(random.usize(..22), random.u64(..));
                let words: Vec<_> = (0..count).map(word).collect();
                let mut rows = vec![9; width * count];
                alphabet.spell_rows(&words, width, &mut rows);
                let padded = |&word| alphabet.spell(word).chain([0; 20]).take(width);
                assert_eq!(rows, Vec::from_iter(words.iter().flat_map(padded)));
            }
        }
    }
}
