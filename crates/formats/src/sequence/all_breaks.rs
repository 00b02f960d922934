//! Tells of each input that has positions and no letter, since every word is absent from it.

use isaw::Alphabet;

use crate::advice::Advice;
use crate::error::Notice;

/// The best that an input has shown so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Seen {
    #[default]
    Nothing,
    Break,
    /// A break that would be a letter in upper case.
    LowerCase,
    Letter,
}

#[derive(Default)]
pub(super) struct BreakCheck {
    file: String,
    seen: Seen,
    is_masked: bool,
}

impl BreakCheck {
    /// Goes on to `file`, unless it is there already. Returns any notice of the input before.
    pub(super) fn turn_to(&mut self, file: &str, is_masked: bool) -> Option<Notice> {
        if self.file == file {
            return None;
        }
        let next = Self {
            file: file.to_owned(),
            seen: Seen::Nothing,
            is_masked,
        };
        std::mem::replace(self, next).finish()
    }

    /// Looks at positions of one byte each. After the first letter this costs nothing.
    pub(super) fn see_bytes(&mut self, alphabet: &Alphabet, bytes: &[u8]) {
        if self.seen == Seen::Letter || bytes.is_empty() {
            return;
        }
        // A chromosome may open with millions of N, which one comparison passes over.
        let is_one_run = bytes[1..] == bytes[..bytes.len() - 1];
        let mut occurs = [false; 256];
        for &byte in if is_one_run { &bytes[..1] } else { bytes } {
            occurs[usize::from(byte)] = true;
        }
        let distinct = (0..=u8::MAX).filter(|&byte| occurs[usize::from(byte)]);
        self.see_chars(alphabet, distinct.map(char::from));
    }

    pub(super) fn see_chars(&mut self, alphabet: &Alphabet, mut chars: impl Iterator<Item = char>) {
        let is_letter = |character: char| alphabet.letter(character.into()).is_some();
        while self.seen < Seen::Letter
            && let Some(character) = chars.next()
        {
            let is_masked = self.is_masked && character.is_ascii_lowercase();
            self.seen = self.seen.max(match character {
                _ if is_letter(character) && !is_masked => Seen::Letter,
                _ if is_letter(character.to_ascii_uppercase()) => Seen::LowerCase,
                _ => Seen::Break,
            });
        }
    }

    pub(super) fn finish(self) -> Option<Notice> {
        let notice = |cause| {
            let file = &self.file;
            Notice::new(format!("{file}: every position is a break, since {cause}"))
        };
        match self.seen {
            Seen::Nothing | Seen::Letter => None,
            Seen::Break => Some(notice("it has no letter of the alphabet")),
            Seen::LowerCase if self.is_masked => Some(
                notice("all its letters are in lower case, which is masked")
                    .with_advice(Advice::KeepLowerCase),
            ),
            Seen::LowerCase => Some(notice(
                "its letters are in lower case, and those of the alphabet in upper case",
            )),
        }
    }
}
