//! Sequences that repeat themselves and one another, and the naive way to find a word in them.

use isaw::Strands;

/// A letter of no alphabet here.
pub const BREAK: char = 'N';

/// The byte that ends a sequence.
const END: u8 = 255;
const MAX_SEQUENCES: usize = 4;
const MAX_LEN: usize = 300;

/// From one to four sequences of ASCII `letters`. A byte is a letter, a break, a repeat of the last
/// letters, or a stretch of the first sequence on either strand.
pub fn decode(bytes: &[u8], letters: &[u8]) -> Vec<String> {
    let mut sequences: Vec<String> = Vec::new();
    for part in bytes.split(|&byte| byte == END).take(MAX_SEQUENCES) {
        let (mut sequence, mut part) = (String::new(), part.iter().map(|&byte| usize::from(byte)));
        while let Some(byte) = part.next().filter(|_| sequence.len() < MAX_LEN) {
            let more = match byte {
                254 => BREAK.into(),
                253 => {
                    let choice = part.next().unwrap_or(0);
                    let period = (1 + choice % 16).min(sequence.len());
                    sequence[sequence.len() - period..].repeat(1 + choice / 16)
                }
                251 | 252 => {
                    let model = sequences.first().unwrap_or(&sequence);
                    let rest = &model[part.next().unwrap_or(0) % (model.len() + 1)..];
                    let stretch = &rest[..part.next().unwrap_or(0).min(rest.len())];
                    if byte == 251 {
                        reverse_complement(stretch)
                    } else {
                        stretch.into()
                    }
                }
                _ => char::from(letters[byte % letters.len()]).into(),
            };
            sequence += &more;
        }
        sequences.push(sequence);
    }
    sequences
}

/// Other letters than DNA's are only reversed.
pub fn reverse_complement(word: &str) -> String {
    let opposite = |letter| match letter {
        'A' => 'T',
        'C' => 'G',
        'G' => 'C',
        'T' => 'A',
        other => other,
    };
    word.chars().rev().map(opposite).collect()
}

/// All that some sequences hold, on the strands that are compared.
pub struct Pool(String);

impl Pool {
    pub fn new(sequences: &[String], strands: Strands) -> Self {
        let forward = sequences.join(&BREAK.to_string());
        match strands {
            Strands::One => Self(forward),
            Strands::Both => Self(format!("{forward}{BREAK}{}", reverse_complement(&forward))),
        }
    }

    /// Whether this is a word, with no break in it, that does not occur.
    pub fn lacks(&self, word: &str) -> bool {
        !word.contains(BREAK) && !self.0.contains(word)
    }
}
