//! Absent words over only the letters that a range itself has.
//!
//! A range with two letters or more is copied into a text of its own alphabet, and scanned as any
//! text is. An alphabet cannot have fewer, but then the answer is plain. For one word of a
//! small alphabet, [`stretches`](super::stretches) spares the scan.

use isaw::{Alphabet, Strands};

use super::letters::Letters;
use super::scanning::{Count, list};
use crate::error::Result;
use crate::selection::Directed;
use crate::word::{Word, complement, reverse_complement};

/// A shortest absent word over a range's own letters. The default is that of a range with none.
#[derive(Clone, Default)]
pub(crate) struct Shortest {
    /// Empty if the range has only one letter, since the word may then be as long as the range.
    symbols: Vec<u32>,
    len: usize,
    /// The least and the greatest of the range's letters.
    ends: [u32; 2],
}

impl Shortest {
    /// A word of these `symbols`, over the two or more letters of `own`.
    pub(super) fn over(own: &[u32], symbols: Vec<u32>) -> Self {
        Self {
            len: symbols.len(),
            symbols,
            ends: [own[0], own[own.len() - 1]],
        }
    }

    /// The word for a range of one letter.
    pub(super) fn past_run(symbol: u32, longest_run: usize) -> Self {
        Self {
            symbols: Vec::new(),
            len: longest_run + 1,
            ends: [symbol; 2],
        }
    }

    /// One for the range's reverse complement.
    pub(super) fn opposite(mut self, dna: &Alphabet) -> Self {
        reverse_complement(dna, &mut self.symbols);
        reverse_complement(dna, &mut self.ends);
        self
    }

    /// The word, or an absent one of `length` letters. Whatever starts with an absent word is
    /// absent, so that one goes on with the range's least letter.
    pub(crate) fn word(mut self, length: Option<usize>) -> Option<Word<'static>> {
        let length = length.unwrap_or(self.len);
        if !(1..=length).contains(&self.len) {
            return None;
        }
        if self.symbols.is_empty() {
            return Some(Word::repeated(self.ends[0], length));
        }
        self.symbols.resize(length, self.ends[0]);
        Some(Word::of_symbols(self.symbols))
    }
}

/// A range that lacks some letter of the source.
pub(super) enum Local {
    /// The empty word is the only one over no letters, and it is never absent.
    NoLetter,
    /// Each length has one word, which is absent if it is longer than every run.
    OneLetter {
        symbol: u32,
        longest_run: usize,
    },
    Several(Box<Letters<'static>>),
}

impl Local {
    /// `None` if the range has every letter, so that the usual answer is the local one.
    pub(super) fn of(letters: &Letters<'_>) -> Result<Option<Self>> {
        let own = own_symbols(letters)?;
        Ok(Some(match own[..] {
            _ if own.len() == letters.text.alphabet().len() => return Ok(None),
            [] => Self::NoLetter,
            [symbol] => Self::OneLetter {
                symbol,
                longest_run: letters.runs().map(|run| run.len()).max().unwrap_or(0),
            },
            _ => {
                // The copy is not DNA, so a second strand must be spelled out in it.
                let forward = &letters.ranges[..];
                let reverse = match letters.strands {
                    Strands::Both => forward,
                    _ => &[],
                };
                let (alphabet, ranges) =
                    (Alphabet::from_symbols(&own)?, Directed { forward, reverse });
                Self::Several(Box::new(Letters::copied(&letters.text, alphabet, ranges)?))
            }
        }))
    }

    /// The alphabetically first of the shortest absent words.
    pub(super) fn shortest(&self) -> Result<Shortest> {
        Ok(match *self {
            Self::NoLetter => Shortest::default(),
            Self::OneLetter {
                symbol,
                longest_run,
            } => Shortest::past_run(symbol, longest_run),
            Self::Several(ref letters) => {
                let (own, word) = (
                    letters.text.alphabet(),
                    letters.scan()?.shortest_absent_word()?,
                );
                Shortest::over(own.symbols(), own.spell(word).collect())
            }
        })
    }

    /// An absent word of `length` letters, or a shortest one.
    pub(super) fn word(&self, length: Option<usize>) -> Result<Option<Word<'static>>> {
        if let (Self::Several(letters), Some(length)) = (self, length) {
            // This scan stops at `length`, if the shortest word is longer.
            let word = letters.scan()?.absent_word(length)?;
            return Ok(word.map(|word| spelled(letters, word)));
        }
        Ok(self.shortest()?.word(length))
    }

    /// Each absent word of `length` letters, or each shortest one, in alphabetical order.
    pub(super) fn try_for_each(
        &self,
        length: Option<usize>,
        visit: impl FnMut(Word<'static>) -> Result,
    ) -> Result {
        match self {
            Self::Several(letters) => (list(letters, length)?)
                .map(|word| spelled(letters, word))
                .try_for_each(visit),
            _ => self.word(length)?.into_iter().try_for_each(visit),
        }
    }

    /// The number of those words.
    pub(super) fn count(&self, length: Option<usize>) -> Result<Count> {
        if let Self::Several(letters) = self {
            return Ok(Count::of(&list(letters, length)?));
        }
        let word = self.word(length)?;
        Ok(Count {
            length: length.or(word.as_ref().map(Word::len)).unwrap_or(0),
            count: word.is_some().into(),
        })
    }
}

/// The letters that occur, on either strand if there are two, in increasing order.
fn own_symbols(letters: &Letters<'_>) -> Result<Vec<u32>> {
    let (text, alphabet) = (&*letters.text, letters.text.alphabet());
    // Whichever is the shorter is gone through: the range, or the alphabet.
    if letters
        .ranges
        .iter()
        .map(|range| range.len())
        .sum::<usize>()
        < alphabet.len()
    {
        let mut own = Vec::from_iter(letters.runs().flat_map(|run| text.symbols(run)));
        if letters.strands == Strands::Both {
            own.extend(own.clone().iter().map(|&s| complement(alphabet, s)));
        }
        own.sort_unstable();
        own.dedup();
        return Ok(own);
    }
    let absent = letters.scan()?.absent_words(1)?;
    let mut absent = absent.flat_map(|word| alphabet.spell(word)).peekable();
    let symbols = alphabet.symbols().iter().copied();
    Ok(symbols.filter(|s| absent.next_if_eq(s).is_none()).collect())
}

fn spelled(letters: &Letters<'_>, word: isaw::Word) -> Word<'static> {
    Word::of_symbols(letters.text.alphabet().spell(word).collect())
}
