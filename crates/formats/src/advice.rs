//! What to do about an error or a notice.

use std::fmt;

use isaw::AlphabetKind;

/// What the user can do about an [`Error`](crate::Error) or a [`Notice`](crate::Notice).
///
/// Most of it names a setting, which is a flag to one front end and an argument to another. So it
/// is a value, for each to put in its own words. It prints in words that suit any of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Change the input, as this sentence says. No setting helps.
    Mend(String),
    /// Change the input, or else read it over another alphabet.
    #[non_exhaustive]
    MendOrReadAs {
        /// The change, as a sentence without its full stop.
        mend: &'static str,
        /// The alphabet under which the input is sound as it is.
        alphabet: AlphabetKind,
    },
    /// Name the alphabet, or its letters.
    ChooseAlphabet,
    /// Name one alphabet for all the inputs.
    ChooseOneAlphabet,
    /// Remove the odd record, or name DNA or protein as the alphabet.
    RemoveOrChooseAlphabet,
    /// Name protein as the alphabet, which joins the lines.
    ReadAsProtein,
    /// Name text as the alphabet, in which no line is a header.
    ReadAsText,
    /// Name bytes as the alphabet, in which a line end can be a letter.
    ReadAsBytes,
    /// Name the letters, with the digits among them.
    NameDigits,
    /// Name at least two letters.
    NameTwoLetters,
    /// Name either the letters or the alphabet.
    NameLettersOrAlphabet,
    /// Correct the name, or have ranges on unknown records skipped.
    SkipMissing,
    /// Cut a range in two if it crosses the origin of a circular record. If it is on the reverse
    /// strand, put its ends in order, and have the rows' strands read.
    SplitOrStrand,
    /// Cut a feature in two if it crosses the origin of a circular record, or have it skipped.
    SplitOrSkip,
    /// Do not mask lower case.
    KeepLowerCase,
    /// Do not mask lower case, or name DNA or protein as the alphabet.
    UnmaskOrChooseAlphabet,
    /// Name text as the alphabet, if that is meant.
    ConfirmText,
    /// Name DNA or protein as the alphabet.
    ChooseDnaOrProtein,
    /// Give the file as ranges, or else name text as the alphabet.
    GiveAsRanges,
    /// Give the file as a list of paths, or else name text as the alphabet.
    GiveAsList,
    /// Give each line a header, so that the lines are not joined.
    HeadEachLine,
    /// Choose among the rows and the alleles of a VCF file.
    #[non_exhaustive]
    ChooseVariants {
        /// Whether to name one sample.
        by_sample: bool,
        /// Whether to keep only the rows that passed the filters.
        by_filter: bool,
    },
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mend(sentence) => sentence,
            Self::MendOrReadAs { mend, alphabet } => {
                return write!(f, "{mend}, or set the alphabet to {alphabet}.");
            }
            Self::ChooseAlphabet => {
                "Set the alphabet to dna, protein or text, or name its letters."
            }
            Self::ChooseOneAlphabet => "Set one alphabet for all.",
            Self::RemoveOrChooseAlphabet => "Remove it, or set the alphabet to dna or protein.",
            Self::ReadAsProtein => "Set the alphabet to protein to join the lines.",
            Self::ReadAsText => "Set the alphabet to text to read every line as it is.",
            Self::ReadAsBytes => "Set the alphabet to bytes to read it as a letter.",
            Self::KeepLowerCase => "Leave lower case unmasked to read them.",
            Self::UnmaskOrChooseAlphabet => {
                "Leave lower case unmasked, or set the alphabet to dna or protein."
            }
            Self::ConfirmText => "Set the alphabet to text if that is meant.",
            Self::ChooseDnaOrProtein => "Set the alphabet to dna or protein to say which.",
            Self::GiveAsRanges => {
                "Give it as the ranges of a sequence file, or set the alphabet to text."
            }
            Self::GiveAsList => "Give the files that it names, or set the alphabet to text.",
            Self::HeadEachLine => "Put a '>' header above each to keep them apart.",
            Self::ChooseVariants {
                by_sample,
                by_filter,
            } => match (by_sample, by_filter) {
                (true, true) => {
                    "Name a sample, and keep only the rows that pass, if that is meant."
                }
                (true, false) => "Name a sample, for one person's alleles.",
                (false, _) => "Keep only the rows that pass, to leave those out.",
            },
            Self::NameDigits => "If digits are its letters, name them.",
            Self::NameTwoLetters => "Name at least two letters; they need not all occur.",
            Self::NameLettersOrAlphabet => "Name either the letters or the alphabet.",
            Self::SkipMissing => "Check the name, or have ranges on unknown records skipped.",
            Self::SplitOrSkip => {
                "Records are linear: cut a feature that crosses the origin in two, or have it \
                 skipped. If it does not, check that it was made for this version of the sequence."
            }
            Self::SplitOrStrand => {
                "Records are linear: cut a range that crosses the origin in two. For the reverse \
                 strand, put the smaller number first; it is read forward unless its row has the \
                 strand '-' and strands are read."
            }
        })
    }
}

/// Writes a message, and then any advice on a line of its own.
///
/// # Errors
/// Those of the formatter.
pub fn write_advised(
    f: &mut fmt::Formatter<'_>,
    message: &str,
    advice: Option<&impl fmt::Display>,
) -> fmt::Result {
    f.write_str(message)?;
    advice.map_or(Ok(()), |advice| write!(f, "\n{advice}"))
}
