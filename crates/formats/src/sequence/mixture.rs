//! Holds a guessed alphabet to all the input, since the guess comes from its start alone.

use cpu::Cpu;

use super::batch::Batch;
use super::composition::{Composition, Molecule, is_stray_in_dna};
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};

/// Nucleotides in a row that would be a very odd protein.
const ODD_PROTEIN_LEN: usize = 100;
/// Nucleotides in a row that are longer than any protein.
const NO_PROTEIN_LEN: usize = 100_000;

pub(super) struct MixtureCheck {
    pub(super) guess: Molecule,
    /// The name and line of the last header, whose record may go on in the next batch.
    open: (String, u64),
    has_noticed: bool,
}

impl MixtureCheck {
    pub(super) fn new(guess: Molecule) -> Self {
        Self {
            guess,
            open: (String::new(), 0),
            has_noticed: false,
        }
    }

    /// Fails on a record of the other kind, and gives one notice of a record that is only odd.
    pub(super) fn check(&mut self, batch: &Batch, notices: &mut Vec<Notice>) -> Result<()> {
        if self.guess == Molecule::Protein || has_strays(batch.letters()) {
            self.check_records(batch, notices)?;
        }
        if let Some((name, line)) = batch.last_header() {
            self.open = (name.to_owned(), line);
        }
        Ok(())
    }

    fn check_records(&mut self, batch: &Batch, notices: &mut Vec<Notice>) -> Result<()> {
        let mut header = (self.open.0.as_str(), self.open.1);
        for piece in batch.pieces() {
            header = piece.header.unwrap_or(header);
            let (name, line) = header;
            let (is_other_kind, oddity, mismatch) = match self.guess {
                Molecule::Dna if has_strays(piece.letters) => (
                    Composition::of(piece.letters).contradicts_dna(),
                    "has characters that are no nucleotide codes; they are read as breaks",
                    "looks like protein or prose, and the input mostly like DNA",
                ),
                Molecule::Protein if is_like_dna(piece.letters) => (
                    piece.letters.len() >= NO_PROTEIN_LEN,
                    "looks like DNA, but is read as protein like the others",
                    "looks like DNA, and the input's start like protein",
                ),
                _ => continue,
            };
            if is_other_kind {
                let cause = format!("record {} {mismatch}", quote(name));
                return Err(Error::new(ErrorKind::Alphabet, cause)
                    .at_line(line)
                    .in_file(&batch.file)
                    .with_advice(Advice::RemoveOrChooseAlphabet));
            }
            if !std::mem::replace(&mut self.has_noticed, true) {
                let message = format!("record {} {oddity}", quote(name));
                notices.push(Notice::at(&batch.file, line, message));
            }
        }

        Ok(())
    }
}

fn has_strays(letters: &[u8]) -> bool {
    Cpu::best().run(
        #[inline(always)]
        |_| {
            let mut any = 0;
            for &byte in letters {
                any |= u8::from(is_stray_in_dna(byte));
            }
            any != 0
        },
    )
}

fn is_like_dna(letters: &[u8]) -> bool {
    let is_nucleotide = |byte: &u8| b"ACGTUN".contains(&byte.to_ascii_uppercase());
    letters.len() >= ODD_PROTEIN_LEN && letters.iter().all(is_nucleotide)
}
