//! Sequence files into a [`Text`].
//!
//! `reader` takes each input to its parser: `two_bit`, or the one that `layout` chooses among
//! `records`, `entries` and `plain`. They make batches of cleaned letters, from which `sink` chooses
//! the alphabet and feeds the text's builder.

mod all_breaks;
mod append;
mod batch;
mod composition;
mod entries;
mod entry_facts;
mod layout;
mod masking;
mod mixture;
mod plain;
mod reader;
mod records;
mod scanner;
mod sink;
mod transcript;
mod two_bit;
mod whole;
mod wrapping;

use isaw::AlphabetKind;

pub use masking::check_can_mask;
pub use reader::SequenceReader;
pub use transcript::Transcript;

/// How to read the letters of a sequence file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AlphabetChoice {
    /// DNA, protein or text, whichever the content shows. An error where it cannot tell.
    #[default]
    Auto,
    /// ACGT in either case, with U read as T.
    Dna,
    /// The 20 standard amino acids, in either case.
    Protein,
    /// UTF-8, over the characters that occur. A line end is a break, and there are no headers.
    Text,
    /// Every byte as it is after decompression, over the bytes that occur.
    Bytes,
}

impl AlphabetChoice {
    /// The kind of alphabet that it asks for; `None` for [`Auto`](Self::Auto).
    pub fn kind(self) -> Option<AlphabetKind> {
        match self {
            Self::Auto => None,
            Self::Dna => Some(AlphabetKind::Dna),
            Self::Protein => Some(AlphabetKind::Protein),
            Self::Text => Some(AlphabetKind::Text),
            Self::Bytes => Some(AlphabetKind::Bytes),
        }
    }
}

/// Whether `letters` are nearly all nucleotides, by the rule that tells DNA from text in a file
/// without headers. It is for the other isaw crates, and is no stable interface.
///
/// ```
/// assert!(formats::is_dna(b"ACGTnnacgu") && !formats::is_dna(b"banana"));
/// ```
pub fn is_dna(letters: &[u8]) -> bool {
    composition::Composition::of(letters).is_nucleotides()
}
