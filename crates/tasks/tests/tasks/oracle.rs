//! Answers about DNA by brute force, on strings.

use fastrand::Rng;
use tasks::{Input, Inputs};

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

/// `letters`, of which about one in `spacing` is drawn afresh, and may become a break.
pub(crate) fn mutated(rng: &mut Rng, letters: &str, spacing: usize) -> String {
    let draw = |own| "ACGTN".chars().nth(rng.usize(..5 * spacing)).unwrap_or(own);
    letters.chars().map(draw).collect()
}

/// The positions of `records` at which `word` starts, or on both strands its reverse complement, but
/// for up to `mismatches` substitutions.
pub(crate) fn occurrences(
    records: &[String],
    word: &str,
    has_both: bool,
    mismatches: usize,
) -> usize {
    let other = if has_both {
        reverse_complement(word)
    } else {
        word.to_owned()
    };
    let is_near = |window: &[u8], word: &str| {
        let mut differing = window.iter().zip(word.bytes()).filter(|(a, b)| **a != *b);
        differing.nth(mismatches).is_none() && !window.contains(&b'N')
    };
    let windows = records
        .iter()
        .flat_map(|record| record.as_bytes().windows(word.len()));
    windows
        .filter(|window| is_near(window, word) || is_near(window, &other))
        .count()
}

/// A FASTA file for each list of records.
pub(crate) fn fasta_inputs(files: &[Vec<String>]) -> Inputs<'static> {
    let fasta =
        |records: &Vec<String>| String::from_iter(records.iter().map(|r| format!(">r\n{r}\n")));
    let files = files
        .iter()
        .map(|records| Input::new("in.fa", std::io::Cursor::new(fasta(records))));
    files.fold(Inputs::default(), Inputs::input)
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
