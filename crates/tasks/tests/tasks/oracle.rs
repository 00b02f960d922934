//! Answers about DNA by brute force, on strings.

use fastrand::Rng;

pub(crate) fn dna(rng: &mut Rng, len: usize) -> String {
    let letters: &[u8] = [&b"ACGT"[..], b"AACCGGTTACGTN", b"AAAT"][rng.usize(..3)];
    let letter = |_| char::from(letters[rng.usize(..letters.len())]);
    (0..len).map(letter).collect()
}

/// With each letter as likely as the others, and no break.
pub(crate) fn even_dna(rng: &mut Rng, len: usize) -> String {
    (0..len)
        .map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)])
        .collect()
}

/// Every word of this length, in the order of the `letters`.
pub(crate) fn words_over(letters: &str, length: usize) -> Vec<String> {
    (0..length).fold(vec![String::new()], |words, _| {
        let longer = words
            .iter()
            .flat_map(|w| letters.chars().map(move |l| format!("{w}{l}")));
        longer.collect()
    })
}

pub(crate) fn reverse_complement(word: &str) -> String {
    let partner = |letter| b"TGCAN"["ACGTN".find(letter).unwrap()] as char;
    word.chars().rev().map(partner).collect()
}

/// Pieces of DNA that no word spans.
pub(crate) struct Pool(String);

impl Pool {
    pub(crate) fn new(pieces: &[&str], both_strands: bool) -> Self {
        let joined = pieces.join("N");
        Self(match both_strands {
            true => format!("{joined}N{}", reverse_complement(&joined)),
            false => joined,
        })
    }

    pub(crate) fn has(&self, word: &str) -> bool {
        self.0.contains(word)
    }

    pub(crate) fn absent(&self, length: usize) -> Vec<String> {
        let mut words = words_over("ACGT", length);
        words.retain(|word| !self.has(word));
        words
    }

    pub(crate) fn shortest(&self) -> Vec<String> {
        let mut lists = (1..).map(|length| self.absent(length));
        lists.find(|words| !words.is_empty()).unwrap()
    }

    pub(crate) fn is_minimal(&self, word: &str) -> bool {
        !self.has(word) && self.has(&word[1..]) && self.has(&word[..word.len() - 1])
    }

    pub(crate) fn minimal(&self, length: usize) -> Vec<String> {
        let mut words = self.absent(length);
        words.retain(|word| self.is_minimal(word));
        words
    }
}
