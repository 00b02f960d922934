//! Plain texts, a naive oracle over them, and texts that are hard for an index.

#![allow(dead_code)]

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;
use isaw::{Alphabet, Strands, Text, TextBuilder, Word};

/// Stands for a break among letters.
pub(crate) const BREAK: u32 = u32::MAX;

/// A text as letters `0..letters`. With four letters it is DNA.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) letters: u32,
    pub(crate) strands: Strands,
    pub(crate) text: Vec<u32>,
}

impl Sample {
    pub(crate) fn new(letters: u32, text: Vec<u32>) -> Self {
        let strands = Strands::One;
        Self {
            letters,
            strands,
            text,
        }
    }

    pub(crate) fn on_both_strands(self) -> Self {
        let strands = Strands::Both;
        Self { strands, ..self }
    }

    /// On both strands for half of all DNA.
    pub(crate) fn on_any_strands(self, rng: &mut Rng) -> Self {
        if self.letters == 4 && rng.bool() {
            return self.on_both_strands();
        }
        self
    }

    /// Stretches of uneven length, each even, skewed or periodic, some with breaks.
    pub(crate) fn random(rng: &mut Rng, letters: u32, len: usize) -> Self {
        let mut text = Vec::new();
        let breaks = rng.bool();
        while text.len() < len {
            let stretch = rng.usize(1..=len);
            let period = rng.usize(1..9).min(text.len());
            let (kind, gap) = (rng.u32(..10), 1 << rng.u32(2..10));
            for _ in 0..if kind < 2 { stretch / 8 } else { stretch } + 1 {
                text.push(match kind {
                    0 if breaks => BREAK,
                    1 if period > 0 => text[text.len() - period],
                    2..6 if breaks && rng.u32(..gap) == 0 => BREAK,
                    4..7 => rng.u32(..letters).min(rng.u32(..letters)),
                    _ => rng.u32(..letters),
                });
            }
        }
        text.truncate(len);
        Self::new(letters, text)
    }

    pub(crate) fn uniform(rng: &mut Rng, letters: u32, len: usize) -> Self {
        Self::new(letters, (0..len).map(|_| rng.u32(..letters)).collect())
    }

    /// Every word of `order` letters once: always append the greatest letter that makes a new one.
    pub(crate) fn de_bruijn(letters: u32, order: usize) -> Self {
        let mut text = vec![0; order];
        let mut seen = HashSet::from([text.clone()]);
        loop {
            let stem = &text[text.len() + 1 - order..];
            let mut choices = (0..letters).rev();
            match choices.find(|&letter| seen.insert([stem, &[letter]].concat())) {
                Some(letter) => text.push(letter),
                None => return Self::new(letters, text),
            }
        }
    }

    /// A de Bruijn cycle, `turns` times round: a fragment of each order starts at every position.
    pub(crate) fn de_bruijn_cycle(letters: u32, order: usize, turns: usize) -> Self {
        let once = Self::de_bruijn(letters, order).text;
        Self::new(letters, once[order - 1..].repeat(turns))
    }

    pub(crate) fn fibonacci(len: usize) -> Self {
        let (mut older, mut text) = (vec![0], vec![0, 1]);
        while text.len() < len {
            (older, text) = (text.clone(), [text, older].concat());
        }
        Self::new(2, text[..len].to_vec())
    }

    pub(crate) fn to_text(&self) -> Text {
        let alphabet = match self.letters {
            4 => Alphabet::dna(),
            20 => Alphabet::protein(),
            letters => {
                Alphabet::from_symbols(&Vec::from_iter((0..letters).map(|l| 3 * l))).unwrap()
            }
        };
        let symbol = |&letter: &u32| *alphabet.symbols().get(letter as usize).unwrap_or(&1);
        let symbols: Vec<u32> = self.text.iter().map(symbol).collect();
        let mut builder = TextBuilder::new(alphabet);
        builder.push_symbols(&symbols).unwrap();
        builder.build()
    }

    /// Random ranges of every scale, and some of each length around the `packed` engine's cut-off.
    pub(crate) fn ranges(&self, rng: &mut Rng, count: usize) -> Vec<Range<usize>> {
        let total = self.text.len();
        let mut ranges = vec![0..total, 0..0, total..total];
        for i in 0..count {
            let len = match i % 4 {
                0 => rng.usize(120..134).min(total),
                _ => (total as f64).powf(rng.f64()) as usize % (total + 1),
            };
            let start = match i % 7 {
                0 => 0,
                1 => total - len,
                _ => rng.usize(..=total - len),
            };
            ranges.push(start..start + len);
        }
        ranges
    }

    pub(crate) fn every_range(&self) -> Vec<Range<usize>> {
        let to = |end| (0..=end).map(move |start| start..end);
        (0..=self.text.len()).flat_map(to).collect()
    }

    /// The words of `len` letters that are present in `range`, as numbers in base σ.
    fn present(&self, range: &Range<usize>, len: usize) -> Vec<u128> {
        let mut words = Vec::new();
        for word in self.text[range.clone()].windows(len) {
            if !word.contains(&BREAK) {
                words.push(self.number(word.iter().copied()));
                if self.strands == Strands::Both {
                    words.push(self.number(word.iter().rev().map(|letter| 3 - letter)));
                }
            }
        }
        words.sort_unstable();
        words.dedup();
        words
    }

    fn number(&self, word: impl Iterator<Item = u32>) -> u128 {
        word.fold(0, |number, letter| {
            number * u128::from(self.letters) + u128::from(letter)
        })
    }

    /// Asserts that `word` is absent from `range`.
    pub(crate) fn assert_absent(&self, text: &Text, range: &Range<usize>, word: Word) {
        let alphabet = text.alphabet();
        let number = self.number(alphabet.spell(word).map(|s| alphabet.letter(s).unwrap()));
        let present = self.present(range, word.len()).contains(&number);
        assert!(!present, "{word:?} occurs in {range:?}");
    }

    /// Asserts that `word` is absent from `range`, and that every word one letter shorter is there.
    pub(crate) fn assert_shortest(&self, text: &Text, range: &Range<usize>, word: Word) {
        self.assert_absent(text, range, word);
        if let shorter @ 1.. = word.len() - 1 {
            let all = u128::from(self.letters).pow(shorter as u32);
            let found = self.present(range, shorter).len() as u128;
            assert_eq!(found, all, "{word:?} is not shortest in {range:?}");
        }
    }
}

/// Runs `work` on a pool of its own.
pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}

/// Runs a property of a seed through quickcheck, itself seeded.
pub(crate) fn for_seeds(tests: u64, property: fn(u64)) {
    let source = quickcheck::Gen::from_size_and_seed(100, 2106);
    quickcheck::QuickCheck::new()
        .rng(source)
        .tests(tests)
        .quickcheck(property);
}
