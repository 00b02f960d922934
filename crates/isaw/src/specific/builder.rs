//! Takes a target and then its references.

use std::ops::Range;

use super::comparison::{Comparison, Matches};
use super::selection::Selection;
use super::stream::Stream;
use super::{matches, tables};
use crate::{Alphabet, AlphabetKind, Error, Strands, Text};

/// Builds a [`Comparison`] from references that are read once, in pieces, and not kept.
///
/// # Memory
///
/// It follows the chosen letters of the target, and never the references. The first sequence has
/// them indexed, which takes at most about:
///
/// | alphabet | bytes a letter |
/// |---|--:|
/// | DNA on one strand | 11 |
/// | DNA on both strands | 22 |
/// | protein | 17 |
/// | any other | 22 |
///
/// A target of up to 67 million letters, counting both strands, also gets tables of its short words:
/// at most 96 MiB, and 1.5 MB for a virus. The finished comparison keeps 4 bytes a letter. If all
/// the references are word sets there is no index, and one byte a letter is all.
///
/// # Time
///
/// It is linear in the target and the references, however they repeat. Alphabets of over 32
/// letters add a binary search to each step. Work is shared on the current rayon pool.
///
/// ```
/// use isaw::{Alphabet, ComparisonBuilder, Strands, Text};
///
/// let dna = |letters: &[u8]| Text::new(Alphabet::dna(), letters);
/// let target = dna(b"ATTAGAT")?;
/// let mut builder = ComparisonBuilder::new(&target, &[0..7], Strands::One)?;
/// builder.push(&dna(b"GAT")?)?;
/// builder.push(&dna(b"TAC")?)?;
/// assert!(builder.build()?.specific_words(0..7)?.eq([3..5]));
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct ComparisonBuilder {
    selection: Selection,
    /// Made for the first piece that is not empty.
    stream: Option<Stream>,
}

impl ComparisonBuilder {
    /// Starts to compare these ranges of `target`. They may overlap, and come in any order.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::NoStrands`] or [`Error::OutOfMemory`].
    pub fn new(target: &Text, ranges: &[Range<usize>], strands: Strands) -> Result<Self, Error> {
        let selection = Selection::new(target, ranges.to_vec(), strands)?;
        tables::check_room(selection.len() as u64)?;
        Ok(Self {
            selection,
            stream: None,
        })
    }

    /// Appends a piece to the references. It continues the last piece, so a word may span the two.
    ///
    /// Pieces of a million positions or more are quickest.
    ///
    /// # Errors
    /// [`Error::UnlikeReference`] unless it has the target's alphabet. The first piece has the
    /// target indexed, and fails before that work if it has over 2·10⁹ letters, counting both
    /// strands ([`Error::PastLimit`]), or with [`Error::OutOfMemory`].
    pub fn push(&mut self, piece: &Text) -> Result<(), Error> {
        self.check_alphabet(piece.alphabet())?;
        if piece.is_empty() || self.selection.len() == 0 {
            return Ok(());
        }
        let stream = match &mut self.stream {
            Some(stream) => stream,
            none => none.insert(Stream::new(&self.selection)?),
        };
        stream.push(piece);
        Ok(())
    }

    /// Ends a reference, so that no word spans the last piece and the next.
    pub fn push_break(&mut self) {
        if let Some(stream) = &mut self.stream {
            stream.push_break();
        }
    }

    /// The comparison with the references so far. With none, every letter is specific.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn build(self) -> Result<Comparison, Error> {
        let streamed = self.stream.map(Stream::finish).transpose()?;
        let matches = match (streamed, self.selection.strands()) {
            (None, _) => Matches::Short(tables::zeroed(self.selection.len())?),
            (Some(one), Strands::One) => Matches::Long(one),
            (Some(both), Strands::Both) => Matches::Long(matches::join_strands(&both)?),
        };
        Ok(Comparison::new(self.selection, matches, None))
    }

    fn check_alphabet(&self, reference: &Alphabet) -> Result<(), Error> {
        let target = self.selection.target().alphabet();
        // DNA's last letter may be spelled T or U.
        let are_dna = [target, reference].map(Alphabet::kind) == [AlphabetKind::Dna; 2];
        if are_dna || target == reference {
            return Ok(());
        }
        let other = if target.kind() == reference.kind() {
            "other "
        } else {
            ""
        };
        Err(Error::UnlikeReference {
            target: describe(target, ""),
            reference: describe(reference, other),
        })
    }
}

fn describe(alphabet: &Alphabet, other: &str) -> String {
    let len = alphabet.len();
    match alphabet.kind() {
        AlphabetKind::Dna => "DNA".to_owned(),
        AlphabetKind::Protein => "protein".to_owned(),
        AlphabetKind::Text => format!("text over {len} {other}characters"),
        AlphabetKind::Bytes => format!("a text over {len} {other}bytes"),
        AlphabetKind::Symbols => format!("a text over {len} {other}symbols"),
    }
}
