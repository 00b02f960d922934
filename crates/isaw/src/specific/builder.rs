//! Takes a target and then its references.

use std::ops::Range;

use storage::{Buffer, fallible};

use super::comparison::{Comparison, Matches};
use super::selection::Selection;
use super::stream::Stream;
use super::{matches, sets};
use crate::{Error, Options, Strands, Text, WordSet, memory};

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
/// A target of up to 67 million letters, counting both strands, also gets tables of its short
/// words: at most 96 MiB, and about 2 MiB for a virus. The finished comparison keeps 4 bytes a
/// letter. If all the references are word sets there is no index, and one byte a letter is all.
/// Each range, and each run of letters in it, adds a few dozen bytes.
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
    /// Once there has been a word set: the least length of any, and the matches with them all.
    sets: Option<(usize, Buffer<u8>)>,
}

impl ComparisonBuilder {
    /// Starts to compare these ranges of `target`. They may overlap, and come in any order.
    ///
    /// # Errors
    /// [`Error::BadRange`], [`Error::NoStrands`] or [`Error::OutOfMemory`].
    pub fn new(target: &Text, ranges: &[Range<usize>], strands: Strands) -> Result<Self, Error> {
        let ranges = fallible::collect(ranges.iter().cloned())?;
        let selection = Selection::new(target, ranges, strands)?;
        memory::require(selection.len() as u64)?;
        Ok(Self {
            selection,
            stream: None,
            sets: None,
        })
    }

    /// Appends a piece to the references. It continues the last piece, so a word may span the two.
    ///
    /// Pieces of a million positions or more are quickest.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`] unless it has the target's alphabet. The first piece has the
    /// target indexed, and fails before that work if it has over 2·10⁹ letters, counting both
    /// strands ([`Error::PastLimit`]), or with [`Error::OutOfMemory`].
    pub fn push(&mut self, piece: &Text) -> Result<(), Error> {
        self.push_until(piece, &Options::default())
    }

    /// [`push`](Self::push), with the [`stop_when`](Options::stop_when) of `watcher`. That is asked
    /// between the steps that index the target, of which the longest is a sort of its suffixes.
    ///
    /// # Errors
    /// As that, or [`Error::Stopped`].
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn push_until(&mut self, piece: &Text, watcher: &Options) -> Result<(), Error> {
        self.selection
            .target()
            .alphabet()
            .check_same(piece.alphabet())?;
        if piece.is_empty() || self.selection.len() == 0 {
            return Ok(());
        }
        let stream = match &mut self.stream {
            Some(stream) => stream,
            none => none.insert(Stream::new(&self.selection, watcher)?),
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

    /// Adds a word set to the references, and leaves the stream of pieces where it was.
    ///
    /// The comparison's answers then stop at the set's length, if no other set's is less. A set of
    /// one strand also serves a comparison on both.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`], [`Error::OutOfMemory`], or [`Error::StrandsDiffer`] for a set of
    /// both strands in a comparison on one.
    pub fn push_set(&mut self, set: &WordSet) -> Result<(), Error> {
        self.selection
            .target()
            .alphabet()
            .check_same(set.alphabet())?;
        let (expected, found) = (self.selection.strands(), set.strands());
        if (expected, found) == (Strands::One, Strands::Both) {
            return Err(Error::StrandsDiffer { expected, found });
        }
        let (known, matches) = match &mut self.sets {
            Some(sets) => sets,
            none => none.insert((set.length(), fallible::buffer(self.selection.len())?)),
        };
        *known = set.length().min(*known);
        sets::raise_matches(&self.selection, set, *known, matches);
        Ok(())
    }

    /// The comparison with the references so far. With none, every letter is specific.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn build(self) -> Result<Comparison, Error> {
        self.build_until(&Options::default())
    }

    /// [`build`](Self::build), with the [`stop_when`](Options::stop_when) of `watcher`.
    ///
    /// # Errors
    /// As that, or [`Error::Stopped`].
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn build_until(self, watcher: &Options) -> Result<Comparison, Error> {
        let mut streamed = (self.stream.map(|stream| stream.finish(watcher))).transpose()?;
        watcher.check_stop()?;
        if let (Some(both), Strands::Both) = (&streamed, self.selection.strands()) {
            streamed = Some(matches::join_strands(both)?);
        }
        let longest_known = self.sets.as_ref().map(|&(known, _)| known);
        let matches = match (self.sets, streamed) {
            (None, None) => Matches::Short(fallible::buffer(self.selection.len())?),
            (None, Some(long)) => Matches::Long(long),
            (Some((_, short)), None) => Matches::Short(short),
            (Some((known, mut short)), Some(long)) => {
                for (short, &long) in short.iter_mut().zip(long.iter()) {
                    *short = (long.min(known as u32) as u8).max(*short);
                }
                Matches::Short(short)
            }
        };
        Ok(Comparison::new(self.selection, matches, longest_known))
    }
}
