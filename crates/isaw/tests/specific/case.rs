//! Random targets and references that resemble one another.

use std::ops::Range;

use fastrand::Rng;
use isaw::{Alphabet, ComparisonBuilder, Strands, Text, TextBuilder, WordSet, WordSetBuilder};
use quickcheck::{Arbitrary, Gen};

use crate::oracle::{BREAK, reverse_complement};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) alphabet: Alphabet,
    pub(crate) strands: Strands,
    pub(crate) target: Vec<u32>,
    pub(crate) ranges: Vec<Range<usize>>,
    pub(crate) references: Vec<Vec<u32>>,
    /// For the choices that a test makes.
    pub(crate) seed: u64,
}

pub(crate) fn numbers(size: u32) -> Alphabet {
    Alphabet::from_symbols(&Vec::from_iter(1..=size)).unwrap()
}

pub(crate) fn text(alphabet: &Alphabet, symbols: &[u32]) -> Text {
    let mut builder = TextBuilder::new(alphabet.clone());
    builder.push_symbols(symbols).unwrap();
    builder.build()
}

pub(crate) fn uniform(rng: &mut Rng, letters: &[u32], len: usize) -> Vec<u32> {
    let draw = |_| letters[rng.usize(..letters.len())];
    (0..len).map(draw).collect()
}

pub(crate) fn repeat(unit: &[u32], len: usize) -> Vec<u32> {
    unit.iter().copied().cycle().take(len).collect()
}

pub(crate) fn range_within(rng: &mut Rng, range: Range<usize>) -> Range<usize> {
    let [a, b] = [(); 2].map(|()| rng.usize(range.start..=range.end));
    a.min(b)..a.max(b)
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        Self::random(&mut Rng::with_seed(u64::arbitrary(source)), 60)
    }
}

impl Case {
    /// The whole target against one reference.
    pub(crate) fn pair(
        alphabet: &Alphabet,
        strands: Strands,
        target: &[u32],
        reference: &[u32],
    ) -> Self {
        Self {
            alphabet: alphabet.clone(),
            strands,
            target: target.to_vec(),
            ranges: std::iter::once(0..target.len()).collect(),
            references: vec![reference.to_vec()],
            seed: 0,
        }
    }

    /// Texts of up to `len` positions, made of random letters, repeats, breaks and copies.
    pub(crate) fn random(rng: &mut Rng, len: usize) -> Self {
        let (alphabet, strands) = match rng.usize(..16) {
            0..3 => (Alphabet::dna(), Strands::One),
            3..8 => (Alphabet::dna(), Strands::Both),
            8 => (Alphabet::protein(), Strands::One),
            9 => (Alphabet::from_chars("abc".chars()).unwrap(), Strands::One),
            kind => (
                numbers([2, 5, 32, 33, 256, 20_000][kind - 10]),
                Strands::One,
            ),
        };
        let compose = |rng: &mut Rng, model: &[u32]| {
            let all = alphabet.symbols();
            let letters = &all[all.len() - rng.choice([1, 2, all.len(), all.len()]).unwrap()..];
            let (len, mut symbols) = (rng.usize(..=len), Vec::new());
            while symbols.len() < len {
                let part = rng.usize(1..=len - symbols.len());
                let copied = &model[range_within(rng, 0..model.len())];
                let period = rng.usize(1..9);
                symbols.extend(match rng.usize(..9) {
                    0 => vec![BREAK; rng.choice([1, 1, part]).unwrap()],
                    1 => uniform(rng, &[letters, &[BREAK]].concat(), part),
                    2 => repeat(&uniform(rng, letters, period), part),
                    3 => symbols[range_within(rng, 0..symbols.len())].to_vec(),
                    4 if alphabet == Alphabet::dna() => reverse_complement(copied),
                    4..7 => copied.to_vec(),
                    _ => uniform(rng, letters, part),
                });
            }
            symbols.truncate(len);
            symbols
        };
        let target = compose(rng, &[]);
        let count = rng.choice([0, 1, 1, 1, 2, 3]).unwrap();
        let references = (0..count).map(|_| compose(rng, &target)).collect();
        let count = rng.choice([0, 1, 1, 1, 2, 3, 6]).unwrap();
        let range = |_| match rng.usize(..3) {
            0 => 0..target.len(),
            _ => range_within(rng, 0..target.len()),
        };
        Self {
            ranges: (0..count).map(range).collect(),
            seed: rng.u64(..),
            alphabet,
            strands,
            target,
            references,
        }
    }

    /// All that the references hold, on the strands that are compared.
    pub(crate) fn pooled_references(&self) -> Vec<u32> {
        let pooled = self.references.join(&BREAK);
        match self.strands {
            Strands::One => pooled,
            Strands::Both => [reverse_complement(&pooled), pooled].join(&BREAK),
        }
    }

    pub(crate) fn builder(&self) -> ComparisonBuilder {
        let target = text(&self.alphabet, &self.target);
        ComparisonBuilder::new(&target, &self.ranges, self.strands).unwrap()
    }

    pub(crate) fn set(&self, reference: &[u32], length: usize, strands: Strands) -> WordSet {
        let mut builder = WordSetBuilder::new(self.alphabet.clone(), length, strands).unwrap();
        builder.push(&text(&self.alphabet, reference)).unwrap();
        builder.build().unwrap()
    }

    /// Sends a reference in pieces of up to `longest` positions, some of them empty.
    pub(crate) fn stream(
        &self,
        builder: &mut ComparisonBuilder,
        reference: &[u32],
        longest: usize,
    ) {
        let (mut rng, mut rest) = (Rng::with_seed(self.seed), reference);
        while !rest.is_empty() {
            let piece;
            (piece, rest) = rest.split_at(rng.usize(..=longest).min(rest.len()));
            builder.push(&text(&self.alphabet, piece)).unwrap();
        }
        builder.push_break();
    }
}
