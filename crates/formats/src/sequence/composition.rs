//! Tells DNA from protein by the letters that occur.

use isaw::Alphabet;

/// No protein or prose goes on for this long in nucleotide codes alone, with every base among them.
const LONG_LEN: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Molecule {
    Dna,
    Protein,
}

impl Molecule {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Dna => "DNA",
            Self::Protein => "protein",
        }
    }

    pub(super) fn alphabet(self) -> Alphabet {
        match self {
            Self::Dna => Alphabet::dna(),
            Self::Protein => Alphabet::protein(),
        }
    }
}

#[derive(Clone, Copy)]
enum Class {
    A,
    C,
    G,
    /// T and U.
    T,
    /// An unknown base, or asparagine.
    N,
    /// The codes for two or three bases that are amino acids too.
    Ambiguous,
    /// The one that is not.
    B,
    /// The amino acids that are no nucleotide code.
    AminoOnly,
    /// Gaps, stops and X, which both kinds have.
    Neutral,
    Digit,
    Other,
}

const CLASSES: [Class; 256] = {
    let mut classes = [Class::Other; 256];
    let mut byte = 0;
    while byte < 128 {
        classes[byte] = match (byte as u8).to_ascii_uppercase() {
            b'A' => Class::A,
            b'C' => Class::C,
            b'G' => Class::G,
            b'T' | b'U' => Class::T,
            b'N' => Class::N,
            b'B' => Class::B,
            b'R' | b'Y' | b'S' | b'W' | b'K' | b'M' | b'D' | b'H' | b'V' => Class::Ambiguous,
            b'E' | b'F' | b'I' | b'L' | b'P' | b'Q' | b'Z' => Class::AminoOnly,
            b'X' | b'-' | b'.' | b'*' | b'~' | b'?' => Class::Neutral,
            b'0'..=b'9' => Class::Digit,
            _ => Class::Other,
        };
        byte += 1;
    }
    classes
};

/// How many bytes of each [`Class`] were seen.
#[derive(Clone, Copy, Default)]
pub(super) struct Composition([u64; Class::Other as usize + 1]);

impl Composition {
    pub(super) fn of(bytes: &[u8]) -> Self {
        let mut composition = Self::default();
        composition.add(bytes);
        composition
    }

    pub(super) fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0[CLASSES[usize::from(byte)] as usize] += 1;
        }
    }

    fn count(&self, class: Class) -> u64 {
        self.0[class as usize]
    }

    fn bases(&self) -> u64 {
        self.0[..=Class::T as usize].iter().sum()
    }

    fn bases_or_n(&self) -> u64 {
        self.bases() + self.count(Class::N)
    }

    fn ambiguous(&self) -> u64 {
        self.count(Class::Ambiguous) + self.count(Class::B)
    }

    fn distinct_bases(&self) -> usize {
        let bases = &self.0[..=Class::T as usize];
        bases.iter().filter(|&&count| count > 0).count()
    }

    fn foreign(&self) -> u64 {
        self.count(Class::AminoOnly) + self.count(Class::Other)
    }

    /// The number of bytes that tell something: N, X, gaps and digits do not.
    pub(super) fn len(&self) -> u64 {
        self.bases() + self.ambiguous() + self.foreign()
    }

    pub(super) fn has_every_base(&self) -> bool {
        self.distinct_bases() == 4
    }

    pub(super) fn has_foreign(&self) -> bool {
        self.foreign() > 0
    }

    /// Whether a file with no header is DNA and not text. Its digits may be position numbers.
    pub(super) fn is_nucleotides(&self) -> bool {
        let plain = self.bases_or_n();
        let all = self.len() + self.count(Class::N);
        // A text over `a` and `b` has only nucleotide codes, but it lacks three bases.
        let is_degenerate = self.has_every_base()
            && !self.has_foreign()
            && (plain * 4 >= all || self.len() >= LONG_LEN);
        let is_mostly_gaps = self.count(Class::Neutral) > plain && !self.has_every_base();
        plain > self.count(Class::Digit)
            && (plain * 10 >= all * 9 || is_degenerate)
            && !(is_mostly_gaps && self.count(Class::N) == 0)
    }

    /// Whether this much of one record is enough to doubt that a file is DNA.
    pub(super) fn contradicts_dna(&self) -> bool {
        let amino = self.count(Class::AminoOnly);
        amino >= 4 && amino * 10 >= self.len()
    }

    /// Whether letters that would pass for DNA may be a peptide, or a protein as plain as silk.
    fn may_be_protein(&self, first: Option<u8>) -> bool {
        let (amino, ambiguous) = (self.count(Class::AminoOnly), self.ambiguous());
        // Most proteins start with methionine, and hardly any DNA with the code M.
        let starts_as_protein = matches!(first, Some(b'M' | b'm'))
            && (ambiguous + amino) * 10 >= self.len()
            && (self.len() < LONG_LEN || amino >= 4);
        let is_repeat =
            self.len() >= 12 && self.distinct_bases() < 3 && ambiguous * 5 >= self.bases_or_n();
        self.count(Class::B) == 0 && (starts_as_protein || is_repeat)
    }

    /// Whether these letters, taken for DNA, could as well be short peptides: they have codes that
    /// would be breaks, and none of their `records` is long, or has every base and eight in all.
    pub(super) fn may_be_peptides<'a>(&self, mut records: impl Iterator<Item = &'a [u8]>) -> bool {
        let shows_dna = |letters| {
            let record = Self::of(letters);
            record.len() >= LONG_LEN || record.has_every_base() && record.bases() >= 8
        };
        self.count(Class::Ambiguous) > 0 && self.count(Class::B) == 0 && !records.any(shows_dna)
    }

    /// The kind of these letters, if they show it. `first` is the first of them.
    pub(super) fn molecule(&self, first: Option<u8>) -> Option<Molecule> {
        let (plain, amino) = (self.bases_or_n(), self.count(Class::AminoOnly));
        let ambiguous = self.ambiguous();
        // A third of a real protein is letters that DNA lacks; a stray few in DNA are breaks.
        if amino * 50 <= self.len() && self.foreign() * 20 <= self.len() {
            // A base is about 3 times as likely in degenerate DNA as in a protein, and an ambiguity
            // code 3/4 as likely. So this asks for odds of about 100 to 1.
            let is_likely = self.distinct_bases() >= 3 && 4 * plain >= ambiguous + 16;
            // B is no standard amino acid.
            let is_degenerate =
                self.has_every_base() && (self.len() >= LONG_LEN || self.count(Class::B) > 0);
            let is_dna = plain >= 3 * ambiguous || is_likely || is_degenerate;
            return (is_dna && !self.may_be_protein(first)).then_some(Molecule::Dna);
        }
        // Prose has too many of O, J and punctuation.
        let is_protein = amino * 50 > self.len()
            && self.bases() * 10 < self.len() * 7
            && self.count(Class::Other) <= 1 + self.len() / 25;
        is_protein.then_some(Molecule::Protein)
    }
}

/// Whether a byte is a letter other than X that is no nucleotide code, or is not ASCII.
///
/// Comparisons, where a table would not compile to vector code.
#[inline(always)]
pub(super) fn is_stray_in_dna(byte: u8) -> bool {
    let lower = byte | 0x20;
    (lower.wrapping_sub(b'e') < 2)
        | (lower.wrapping_sub(b'o') < 3)
        | (lower.wrapping_sub(b'i') < 2)
        | (lower == b'z')
        | (lower == b'l')
        | (byte >= 0x80)
}
