//! Whether a set of DNA words is spelled with T or with U.

use crate::{Alphabet, AlphabetKind, Text, bits};

/// How a set's inputs wrote the last letter of DNA. That of several inputs is the greatest.
///
/// The set's own words cannot tell: the second strand and mismatches add letters that no input has.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    rkyv::Archive,
    rkyv::Serialize,
    rkyv::Deserialize,
)]
pub(super) enum Spelling {
    /// They have neither T nor U, or are not DNA.
    Unknown,
    OnlyU,
    SomeT,
}

impl Spelling {
    /// The spelling of these inputs and `text`.
    pub(super) fn with(self, text: &Text) -> Self {
        let found = match (text.alphabet().kind(), text.alphabet().symbols().last()) {
            (AlphabetKind::Dna, Some(&last)) if last == u32::from(b'U') => Self::OnlyU,
            (AlphabetKind::Dna, _) => Self::SomeT,
            _ => Self::Unknown,
        };
        // The last letter is the only one with both bits set, and a break has neither.
        let has_last = |letters: &u64| letters & letters >> 1 & bits::EVEN != 0;
        if found > self && text.packed_letters().iter().any(has_last) {
            found
        } else {
            self
        }
    }

    pub(super) fn applied_to(self, alphabet: Alphabet) -> Alphabet {
        match (alphabet.kind(), self) {
            (AlphabetKind::Dna, Self::OnlyU) => Alphabet::rna(),
            (AlphabetKind::Dna, _) => Alphabet::dna(),
            _ => alphabet,
        }
    }
}
