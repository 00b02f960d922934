//! What to do about an error or a notice.

use std::fmt;

use isaw::{AlphabetKind, Engine, Strands};

/// What the user can do about an [`Error`](crate::Error) or a [`Notice`](crate::Notice).
///
/// Most of it names a setting, which is a flag to one front end and an argument to another. So it
/// is a value, for each to put in its own words. It prints in words that suit any of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// The advice of the reader of a file or a region.
    Reading(formats::Advice),
    /// Build the index again from its sequence file.
    #[non_exhaustive]
    Rebuild {
        /// What the index was built with.
        found: Setting,
        /// What was asked for.
        asked: Setting,
    },
    /// Ask for one strand, or name DNA as the alphabet.
    #[non_exhaustive]
    OneStrandOrDna {
        /// The alphabet that the input was read over.
        found: AlphabetKind,
    },
    /// Use this engine on the sequence file itself, with no saved index.
    UseUnsaved(Engine),
    /// Give the file as BED, or as one more sequence file, and not as a region.
    GiveAsFile,
    /// Ask for one word, or list and count only words up to this length.
    ListUpTo(usize),
    /// Ask for a shorter range, or for minimal absent words up to a short length.
    ShortenRangeOrWords,
    /// Count the words of the alleles, or take the long ones out of the file.
    CountOrDropAllele,
    /// Name the strands: both for double-stranded DNA, or one if that is meant.
    ChooseStrands,
    /// Make the word set again, with this setting.
    RemakeSet(Setting),
    /// Make the word set again, with a greater length than this, its own.
    LengthenSet(usize),
    /// Ask for words of up to this length, or make the word set again with a greater one.
    StayWithinSet(usize),
    /// Make a word set of no greater length than this.
    ShortenSet(usize),
    /// Ask the sequence file or its index, and not a word set.
    UseSequence,
    /// Mask lower case when the saved file is made, and not when it is used.
    MaskBeforeSaving,
}

/// A value of one of the settings that a saved file remembers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The kind of alphabet.
    Alphabet(AlphabetKind),
    /// The alphabet, spelled out.
    Letters(String),
    /// The strands.
    Strands(Strands),
    /// The engine.
    Engine(Engine),
    /// The substitutions within which a word set counts a word as present.
    Mismatches(usize),
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading(advice) => advice.fmt(f),
            Self::Rebuild { asked, .. } => {
                write!(f, "Rebuild it from the sequence file, with {asked}.")
            }
            Self::OneStrandOrDna { .. } => {
                f.write_str("Ask for one strand, or set the alphabet to dna if it is DNA.")
            }
            Self::UseUnsaved(_) => f.write_str("To use it, open the sequence file itself."),
            Self::GiveAsFile => {
                f.write_str("Give a file of ranges as BED, and open sequence files together.")
            }
            Self::ListUpTo(length) => {
                write!(f, "Ask for one word, or for a length up to {length}.")
            }
            Self::ShortenRangeOrWords => {
                f.write_str("Ask for a shorter range, or a short greatest length such as 12.")
            }
            Self::CountOrDropAllele => {
                f.write_str("Count the words instead, or take long alleles out of the file.")
            }
            Self::ChooseStrands => {
                f.write_str("Ask for both strands, or for one if that is meant.")
            }
            Self::RemakeSet(asked) => write!(f, "Make the set again, with {asked}."),
            Self::LengthenSet(length) => {
                write!(f, "Make the set again, with a length above {length}.")
            }
            Self::StayWithinSet(length) => {
                write!(f, "Ask for up to {length} letters, or make a longer set.")
            }
            Self::ShortenSet(length) => write!(f, "Ask for a length up to {length}."),
            Self::UseSequence => f.write_str("Ask the sequence file, or its index."),
            Self::MaskBeforeSaving => {
                f.write_str("Mask when it is made from the sequence file, and not when it is used.")
            }
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alphabet(kind) => write!(f, "the {kind} alphabet"),
            Self::Letters(letters) => write!(f, "the letters {letters:?}"),
            Self::Strands(Strands::One) => f.write_str("one strand"),
            Self::Strands(Strands::Both) => f.write_str("both strands"),
            Self::Engine(engine) => write!(f, "the {engine} engine"),
            Self::Mismatches(1) => f.write_str("1 mismatch"),
            Self::Mismatches(count) => write!(f, "{count} mismatches"),
        }
    }
}
