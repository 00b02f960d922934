//! What people do without an index: read the range again for each word length.

use isaw::{Alphabet, Strands, Word};

/// Stands for a break among letters.
const BREAK: u8 = u8::MAX;

/// A byte for each position, with a break between records, as in an `isaw::Text`.
pub(crate) fn letters_of(alphabet: &Alphabet, records: &[Vec<u8>]) -> Vec<u8> {
    let letter = |byte: u32| alphabet.letter(byte).map_or(BREAK, |letter| letter as u8);
    let table: Vec<u8> = (0..256).map(letter).collect();
    let joined = records.join(&b'\n');
    joined
        .iter()
        .map(|&byte| table[usize::from(byte)])
        .collect()
}

/// Keeps its table from one range to the next.
pub(crate) struct Rescan {
    base: usize,
    strands: Strands,
    seen: Vec<bool>,
}

impl Rescan {
    pub(crate) fn new(alphabet: &Alphabet, strands: Strands) -> Self {
        Self {
            base: alphabet.len(),
            strands,
            seen: Vec::new(),
        }
    }

    /// The length and the alphabetical rank of a shortest absent word.
    pub(crate) fn shortest(&mut self, letters: &[u8]) -> (usize, usize) {
        let len = (1..)
            .find(|&len| !self.has_all(letters, len))
            .expect("some length fails");
        (
            len,
            self.seen
                .iter()
                .position(|seen| !seen)
                .expect("a word is absent"),
        )
    }

    /// Panics unless `word` is absent, and every word one letter shorter is there.
    pub(crate) fn check(&mut self, alphabet: &Alphabet, letters: &[u8], word: Word) {
        let rank = alphabet
            .spell(word)
            .filter_map(|symbol| alphabet.letter(symbol));
        let rank = rank.fold(0, |rank, letter| rank * self.base + letter as usize);
        assert!(
            !self.has_all(letters, word.len()) && !self.seen[rank],
            "{word:?} occurs"
        );
        let shortest = word.len() == 1 || self.has_all(letters, word.len() - 1);
        assert!(shortest, "{word:?} is not a shortest absent word");
    }

    fn has_all(&mut self, letters: &[u8], len: usize) -> bool {
        match (self.base, self.strands) {
            (4, Strands::One) => self.pass::<true, false>(letters, len),
            (4, Strands::Both) => self.pass::<true, true>(letters, len),
            _ => self.pass::<false, false>(letters, len),
        }
    }

    /// One pass, which stops as soon as it has seen every word.
    fn pass<const DNA: bool, const BOTH: bool>(&mut self, letters: &[u8], len: usize) -> bool {
        let words = self.base.pow(len as u32);
        self.seen.clear();
        self.seen.resize(words, false);
        let (mut code, mut reverse, mut run, mut missing) = (0, 0, 0, words);
        let (base, seen) = (self.base, &mut self.seen[..words]);
        for (at, &letter) in letters.iter().enumerate() {
            if letter == BREAK {
                (code, run) = (0, 0);
                continue;
            }
            run += 1;
            if DNA {
                code = (code << 2 | usize::from(letter)) & (words - 1);
            } else {
                let leaving = if run > len { letters[at - len] } else { 0 };
                code = code * base + usize::from(letter) - usize::from(leaving) * words;
            }
            if BOTH {
                reverse = reverse >> 2 | usize::from(3 - letter) << (2 * len - 2);
            }
            if run >= len {
                missing -= usize::from(!std::mem::replace(&mut seen[code], true));
                if BOTH {
                    missing -= usize::from(!std::mem::replace(&mut seen[reverse], true));
                }
                if missing == 0 {
                    return true;
                }
            }
        }
        false
    }
}
