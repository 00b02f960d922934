//! A source from sequences that the caller holds.

use formats::AlphabetChoice;
use isaw::{Alphabet, AlphabetKind, TextBuilder};

use super::Source;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::notice::Notice;
use crate::settings::Settings;

/// The bytes that tell DNA from text.
const EVIDENCE_LEN: usize = 1 << 18;
/// Characters that are widened to symbols at a time.
const PIECE_LEN: usize = 1 << 16;
/// Capitals that are too many to be a word or a title.
const PROTEIN_LEN: usize = 40;

/// The letters of one record, for [`Source::from_sequences`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sequence<'a> {
    /// A position for each character; but over the `bytes` alphabet, for each byte of its UTF-8.
    Chars(&'a str),
    /// A position for each byte; but over the `text` alphabet it is read as UTF-8.
    Bytes(&'a [u8]),
}

impl<'a> Sequence<'a> {
    fn bytes(self) -> &'a [u8] {
        match self {
            Self::Chars(chars) => chars.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    fn chars(self, name: &str) -> Result<&'a str> {
        str::from_utf8(self.bytes()).map_err(|error| {
            Error::new(
                ErrorKind::Input,
                format!("record {name:?} is no text: {error}"),
            )
        })
    }
}

impl Source {
    /// Named sequences in memory. Nothing in them is a header or is dropped, so a position is an
    /// index into the sequence as it is given.
    ///
    /// Unless the `settings` say otherwise, they are DNA if they are nearly all nucleotides; or else
    /// text, in which a line end is a break, if all are characters; or else bytes.
    ///
    /// ```
    /// use tasks::{Sequence, Settings, Source};
    ///
    /// let source = Source::from_sequences(&[("a", Sequence::Chars("ACGNNA"))], &Settings::default())?;
    /// assert_eq!(source.info()?.breaks, 2);
    /// # Ok::<(), tasks::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no record, if the alphabet has fewer than two letters, or if the settings do not
    /// suit it.
    pub fn from_sequences(records: &[(&str, Sequence<'_>)], settings: &Settings) -> Result<Self> {
        settings.sequence_reader()?;
        if records.is_empty() {
            return Err(Error::new(ErrorKind::Input, "there is no sequence"));
        }
        let alphabet = alphabet_of(records, settings)?;
        let kind = alphabet.kind();
        if settings.masks_lower {
            formats::check_can_mask(kind, settings.letters.is_some().then_some(&alphabet))?;
        }
        // Among named capitals, lower case is a break already.
        let masks = settings.masks_lower && settings.letters.is_none();
        let mut text = TextBuilder::new(alphabet);
        for &(name, sequence) in records {
            settings.check_stop()?;
            text.start_record(name)?;
            let has_wide_chars = match (sequence, kind) {
                (_, AlphabetKind::Text) | (Sequence::Chars(_), _) => !sequence.bytes().is_ascii(),
                _ => false,
            };
            if !masks && (kind == AlphabetKind::Bytes || !has_wide_chars) {
                text.push_bytes(sequence.bytes())?;
                continue;
            }
            match has_wide_chars {
                true => push(&mut text, sequence.chars(name)?.chars(), masks)?,
                false => push(&mut text, sequence.bytes().iter().map(|&b| b.into()), masks)?,
            }
        }
        Self::from_text(text.build(), settings)
    }
}

/// If it `masks`, lower case becomes a character that neither DNA nor protein has.
fn push(text: &mut TextBuilder, chars: impl Iterator<Item = char>, masks: bool) -> Result {
    let masked = chars.map(|char| {
        if masks && char.is_ascii_lowercase() {
            '-'
        } else {
            char
        }
    });
    let mut symbols = masked.map(u32::from).peekable();
    while symbols.peek().is_some() {
        text.push_symbols(&Vec::from_iter(symbols.by_ref().take(PIECE_LEN)))?;
    }
    Ok(())
}

fn alphabet_of(records: &[(&str, Sequence<'_>)], settings: &Settings) -> Result<Alphabet> {
    let all_bytes = || records.iter().flat_map(|(_, sequence)| sequence.bytes());
    let alphabet = match (settings.alphabet, &settings.letters) {
        (AlphabetChoice::Dna, _) => Ok(Alphabet::dna()),
        (AlphabetChoice::Protein, _) => Ok(Alphabet::protein()),
        (AlphabetChoice::Bytes, Some(letters)) => Alphabet::from_bytes(letters.as_bytes()),
        (_, Some(letters)) => Alphabet::from_chars(letters.chars()),
        (choice, None) => match choice.kind().unwrap_or_else(|| guess(records, settings)) {
            AlphabetKind::Dna => Ok(Alphabet::dna()),
            AlphabetKind::Bytes => {
                let mut seen = [false; 256];
                all_bytes().for_each(|&byte| seen[usize::from(byte)] = true);
                let seen = (0..=u8::MAX).filter(|&byte| seen[usize::from(byte)]);
                Alphabet::from_bytes(&Vec::from_iter(seen))
            }
            _ => {
                let texts = records.iter().map(|(name, sequence)| sequence.chars(name));
                let texts = texts.collect::<Result<Vec<_>>>()?;
                let chars = texts.into_iter().flat_map(str::chars);
                Alphabet::from_chars(chars.filter(|char| !matches!(char, '\n' | '\r')))
            }
        },
    };
    let advice = Advice::Reading(formats::Advice::NameTwoLetters);
    alphabet.map_err(|error| Error::from(error).with_advice(advice))
}

fn guess(records: &[(&str, Sequence<'_>)], settings: &Settings) -> AlphabetKind {
    // A chromosome may open with millions of N, which would hide what follows.
    let starts = records.iter().flat_map(|(_, sequence)| {
        let bytes = sequence.bytes();
        let gap = bytes.iter().take_while(|byte| b"Nn".contains(byte)).count();
        &bytes[gap.saturating_sub(1)..]
    });
    let evidence: Vec<u8> = starts.copied().take(EVIDENCE_LEN).collect();
    if formats::is_dna(&evidence) {
        return AlphabetKind::Dna;
    }
    let is_residue = |byte: &u8| byte.is_ascii_uppercase() || b"*-".contains(byte);
    if evidence.len() >= PROTEIN_LEN && evidence.iter().all(is_residue) {
        let notice = Notice::new("the sequence is not DNA, so its letters are those that occur");
        settings.tell([notice.with_advice(Advice::Reading(formats::Advice::ChooseAlphabet))]);
    }
    match (records.iter()).all(|(_, sequence)| matches!(sequence, Sequence::Chars(_))) {
        true => AlphabetKind::Text,
        false => AlphabetKind::Bytes,
    }
}
