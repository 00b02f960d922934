//! Genomes as plain lists, and their words by the definitions.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use isaw::{Alphabet, Rings, Scan, Strands, Text};
use quickcheck::{Gen, QuickCheck};

pub(crate) type Word = Vec<u32>;
pub(crate) type Counts = HashMap<Word, u64>;

/// A symbol of no alphabet here.
const BREAK: u32 = 0;

pub(crate) fn check(tests: u64, property: fn(u64)) {
    let checker = QuickCheck::new().rng(Gen::from_size_and_seed(100, 22));
    checker.tests(tests).quickcheck(property);
}

#[derive(Clone, Debug)]
pub(crate) struct Genome {
    pub(crate) alphabet: Alphabet,
    pub(crate) strands: Strands,
    pub(crate) is_circular: bool,
    pub(crate) records: Vec<Word>,
}

impl Genome {
    /// One with no record yet.
    pub(crate) fn of_any_kind(rng: &mut Rng) -> Self {
        let numbers = |size| Alphabet::from_symbols(&Vec::from_iter(1..=size)).unwrap();
        let (alphabet, strands) = match rng.usize(..9) {
            0..2 => (Alphabet::dna(), Strands::One),
            2..4 => (Alphabet::dna(), Strands::Both),
            4 => (Alphabet::protein(), Strands::One),
            kind => (numbers([2, 3, 4, 300][kind - 5]), Strands::One),
        };
        let (is_circular, records) = (rng.bool(), Vec::new());
        Self {
            alphabet,
            strands,
            is_circular,
            records,
        }
    }

    /// A genome of this kind, whose records have up to `most` positions. They are new, periodic or
    /// made from this one's, and may have a change or a break.
    pub(crate) fn relative(&self, rng: &mut Rng, most: usize) -> Self {
        let letters =
            &self.alphabet.symbols()[..[2, 4, 9][rng.usize(..3)].min(self.alphabet.len())];
        let mut models = self.records.clone();
        for _ in 0..rng.usize(1..4) {
            let len = [rng.usize(..=most.min(5)), rng.usize(..=most)][rng.usize(..2)];
            let mut record = Vec::from_iter((0..len).map(|_| *rng.choice(letters).unwrap()));
            if let Some(model) = rng.choice(&models).filter(|_| rng.usize(..3) > 0) {
                let len = [model.len(), rng.usize(..=most)][rng.usize(..2)];
                let turned = model.iter().cycle().skip(rng.usize(..=model.len()));
                record = turned.take(len).copied().collect();
            }
            if !record.is_empty() && rng.bool() {
                let at = rng.usize(..record.len());
                record[at] = [BREAK, *rng.choice(letters).unwrap(), letters[0]][rng.usize(..3)];
            }
            models.push(record);
        }
        let records = models.split_off(self.records.len());
        Self {
            records,
            ..self.clone()
        }
    }

    /// Its letters, ready to be scanned.
    pub(crate) fn prepared(&self) -> Prepared {
        self.prepared_up_to(usize::MAX)
    }

    pub(crate) fn prepared_up_to(&self, longest: usize) -> Prepared {
        let mut builder = isaw::TextBuilder::new(self.alphabet.clone());
        for record in &self.records {
            builder.start_record("").unwrap();
            builder.push_symbols(record).unwrap();
        }
        let text = builder.build();
        let records = text.records().map(|record| record.range());
        let rings = Rings::new(&text, records, longest).unwrap();
        Prepared(text, self.is_circular.then_some(rings), self.strands)
    }

    /// No word that tells anything is longer than two records together.
    pub(crate) fn telling_len(&self) -> usize {
        2 * self.records.iter().map(Vec::len).max().unwrap_or(0) + 3
    }

    pub(crate) fn mirror(&self, word: &[u32]) -> Word {
        let symbols = self.alphabet.symbols();
        let partner = |symbol| symbols[3 - symbols.binary_search(symbol).unwrap()];
        word.iter().rev().map(partner).collect()
    }

    /// The occurrences of each word of up to `longest` letters. The empty word has one at each letter.
    pub(crate) fn counts(&self, longest: usize) -> Counts {
        let mut counts = Counts::new();
        for record in &self.records {
            for start in (0..record.len()).filter(|&start| record[start] != BREAK) {
                let most = if self.is_circular {
                    longest
                } else {
                    longest.min(record.len() - start)
                };
                let letters = record.iter().copied().cycle().skip(start).take(most);
                let word = Vec::from_iter(letters.take_while(|&symbol| symbol != BREAK));
                for len in 0..=word.len() {
                    *counts.entry(word[..len].to_vec()).or_default() += 1;
                    if self.strands == Strands::Both {
                        *counts.entry(self.mirror(&word[..len])).or_default() += 1;
                    }
                }
            }
        }
        counts
    }

    /// Each word that is a letter longer than one that occurs, and has only letters that occur.
    pub(crate) fn candidates(&self, counts: &Counts, longest: usize) -> Vec<Word> {
        let letters = Vec::from_iter(counts.keys().filter(|word| word.len() == 1));
        let prefixes = counts.keys().filter(|word| word.len() < longest);
        let extended =
            |prefix: &Word| Vec::from_iter(letters.iter().map(|b| [&prefix[..], b].concat()));
        prefixes.flat_map(extended).collect()
    }

    /// The minimal absent words of up to `longest` letters, each after its length.
    pub(crate) fn minimal_absent_words(&self, longest: usize) -> BTreeSet<(usize, Word)> {
        let counts = self.counts(longest);
        let mut words = self.candidates(&counts, longest);
        words.retain(|word| counts.contains_key(&word[1..]));
        words.extend(self.alphabet.symbols().iter().map(|&letter| vec![letter]));
        words.retain(|word| !counts.contains_key(word));
        words.into_iter().map(|word| (word.len(), word)).collect()
    }
}

pub(crate) struct Prepared(Text, Option<Rings>, Strands);

impl Prepared {
    pub(crate) fn scan(&self) -> Scan<'_> {
        match self {
            Self(_, Some(rings), strands) => rings.scan(*strands).unwrap(),
            Self(text, None, strands) => Scan::new(text, 0..text.len(), *strands).unwrap(),
        }
    }
}

/// Random DNA on both strands, in which long stretches come twice.
pub(crate) fn large_dna(rng: &mut Rng, len: usize) -> Genome {
    let mut letters = Vec::from_iter((0..len).map(|_| u32::from(b"AACGT"[rng.usize(..5)])));
    letters.copy_within(..len / 10, len / 2);
    Genome {
        alphabet: Alphabet::dna(),
        strands: Strands::Both,
        is_circular: false,
        records: vec![letters.split_off(len / 3), letters],
    }
}

pub(crate) fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}
