//! Gathering a word set from a stream.
//!
//! The stream is scanned once, for the longest words. A shorter word starts or ends a word that is
//! one letter longer, unless it is a whole run. So only the runs that are shorter than the longest
//! words are noted on the way, and each table is completed at the end from the one above it.

use std::slice;

use super::counts::Counts;
use super::spelling::Spelling;
use super::words::WordSet;
use crate::presence::{self, Marker, WordBits, WordSpace};
use crate::{Alphabet, Error, Options, Strands, Text, limits, memory};

/// Builds a [`WordSet`] from a stream of texts, and from other sets.
///
/// It works on the current rayon thread pool, and holds the set and at most 64 MB more, however long
/// the stream is. With mismatches, [`build`](Self::build) may take the room of the shorter words
/// again, which for DNA is a quarter of the set; and a builder that both reads texts and joins sets
/// holds the set twice.
///
/// ```
/// use isaw::{Alphabet, Strands, Text, WordSetBuilder};
///
/// let dna = |letters| Text::new(Alphabet::dna(), letters);
/// let mut builder = WordSetBuilder::new(Alphabet::dna(), 4, Strands::One)?;
/// builder.push(&dna(b"GAT")?)?;
/// builder.push(&dna(b"TACA")?)?;
/// builder.push_break();
/// builder.push(&dna(b"GG")?)?;
/// let set = builder.build()?;
///
/// assert!(set.contains(&b"ATTA".map(u32::from))?);
/// assert!(set.contains(&b"GG".map(u32::from))?);
/// assert!(!set.contains(&b"AG".map(u32::from))?);
/// assert_eq!(set.positions(), 9);
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Debug)]
pub struct WordSetBuilder {
    alphabet: Alphabet,
    strands: Strands,
    spelling: Spelling,
    mismatches: usize,
    positions: u64,
    space: WordSpace,
    longest: Marker,
    /// In place of `longest`, if a word must occur more than once.
    counts: Option<Counts>,
    /// A table for each lesser length, from 0 on.
    shorter: Vec<WordBits>,
    /// Whether any of those, or `longest`, may hold a word.
    has_words: bool,
    tail: Tail,
    /// The mismatches of the sets that were joined, if any was.
    joined_mismatches: Option<usize>,
    /// Their words, if they have mismatches: apart, so that those are not applied again.
    joined: Vec<WordBits>,
}

// Callers may rely on these. The compiler cannot infer them for the buffer that `counts` has.
impl std::panic::UnwindSafe for WordSetBuilder {}
impl std::panic::RefUnwindSafe for WordSetBuilder {}

/// The letters that end the stream so far, back to a break and no more than the longest words have.
#[derive(Clone, Copy, Debug, Default)]
struct Tail {
    code: u64,
    length: usize,
}

impl WordSetBuilder {
    /// An empty set of the words of up to `length` letters.
    ///
    /// # Errors
    /// - [`Error::NoStrands`] if both strands are asked of an alphabet that is not DNA.
    /// - [`Error::PastLimit`] if there are more than [`limits::POSSIBLE_WORDS`] of that length.
    /// - [`Error::OutOfMemory`] if the whole set would not fit.
    pub fn new(alphabet: Alphabet, length: usize, strands: Strands) -> Result<Self, Error> {
        alphabet.check_strands(strands)?;
        let (what, limit) = ("possible words for a word set", limits::POSSIBLE_WORDS);
        let space = WordSpace::new(&alphabet, length).filter(|space| space.size <= limit);
        let space = space.ok_or(Error::PastLimit { what, limit })?;
        memory::require(bytes_of_set(space))?;
        Ok(Self {
            alphabet,
            strands,
            spelling: Spelling::Unknown,
            mismatches: 0,
            positions: 0,
            space,
            longest: Marker::new(space, strands)?,
            counts: None,
            shorter: empty_tables(space, length)?,
            has_words: false,
            tail: Tail::default(),
            joined_mismatches: None,
            joined: Vec::new(),
        })
    }

    /// Also puts a word in the set if it is within `mismatches` substitutions of one of its length
    /// that occurs. The default is 0.
    #[must_use]
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// From here on, takes only the longest words that the stream has `count` times, and the shorter
    /// words inside those. On both strands a word's reverse complement counts for it, and a
    /// palindrome counts once. A set that is joined still gives all its words.
    ///
    /// A counter for each possible word takes 2 bits for a count of up to 3, 4 bits up to 15, and so on.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn min_count(mut self, count: u32) -> Result<Self, Error> {
        let counts = (count > 1).then(|| Counts::new(self.space, count.into()));
        self.counts = counts.transpose()?;
        Ok(self)
    }

    /// Reads the next piece of the stream, of any length. It continues the last piece, so words
    /// span the two, unless [`push_break`](Self::push_break) came between.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`], and then nothing has changed; or [`Error::OutOfMemory`].
    pub fn push(&mut self, piece: &Text) -> Result<(), Error> {
        self.alphabet.check_same(piece.alphabet())?;
        let (whole, length) = (0..piece.len(), self.space.length);
        self.has_words |= length > 0;
        if let (Some(counts), 1..) = (&mut self.counts, length) {
            counts.count(piece);
            self.read_seam(piece);
        } else if length > 0 {
            self.longest.mark(piece, slice::from_ref(&whole))?;
            self.read_seam(piece);
            for run in piece.runs(whole).filter(|run| run.len() < length) {
                let code = self.shorter[run.len()].space.code_at(piece, run.start);
                self.insert(run.len(), code);
            }
        }
        self.spelling = self.spelling.with(piece);
        let in_records = (piece.len() + 1).saturating_sub(piece.records().len());
        self.positions = self.positions.saturating_add(in_records as u64);
        Ok(())
    }

    /// Ends the stream, so that no word spans the last piece and the next. It adds no position.
    pub fn push_break(&mut self) {
        self.tail = Tail::default();
    }

    /// Takes back `positions` that were pushed only to close a circular sequence.
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn discount(&mut self, positions: u64) {
        self.positions = self.positions.saturating_sub(positions);
    }

    /// Adds the words of `set`, as far as this one's length, and its positions. The stream goes on
    /// where it was.
    ///
    /// # Errors
    /// [`Error::AlphabetsDiffer`], [`Error::StrandsDiffer`], [`Error::MismatchesDiffer`],
    /// [`Error::SetTooShort`] or [`Error::OutOfMemory`], and then nothing has changed.
    pub fn join(&mut self, set: &WordSet) -> Result<(), Error> {
        self.alphabet.check_same(&set.alphabet)?;
        if set.strands != self.strands {
            let (expected, found) = (self.strands, set.strands);
            return Err(Error::StrandsDiffer { expected, found });
        }
        self.check_mismatches(Some(set.mismatches))?;
        self.check_mismatches(self.joined_mismatches)?;
        set.table(self.space.length)?;

        if self.mismatches == 0 {
            self.has_words = true;
            let tables = self.shorter.iter_mut().chain([self.longest.table_mut()]);
            insert_each(tables, &set.tables);
        } else {
            if self.joined.is_empty() {
                let copies = 1 + u64::from(self.has_words);
                memory::require(copies * bytes_of_set(self.space))?;
                self.joined = empty_tables(self.space, self.space.length + 1)?;
            }
            insert_each(&mut self.joined, &set.tables);
        }
        self.joined_mismatches = Some(set.mismatches);
        self.spelling = self.spelling.max(set.spelling);
        self.positions = self.positions.saturating_add(set.positions);
        Ok(())
    }

    /// The set of all that was pushed and joined.
    ///
    /// # Errors
    /// [`Error::MismatchesDiffer`] if the mismatches were changed after a join, or
    /// [`Error::OutOfMemory`].
    pub fn build(self) -> Result<WordSet, Error> {
        self.build_until(&Options::default())
    }

    /// [`build`](Self::build), with the [`stop_when`](Options::stop_when) of `watcher`.
    ///
    /// # Errors
    /// As that, or [`Error::Stopped`].
    #[doc(hidden)] // For `isaw-tasks`; no stable interface.
    pub fn build_until(self, watcher: &Options) -> Result<WordSet, Error> {
        self.check_mismatches(self.joined_mismatches)?;
        let mut tables = self.joined;
        if self.has_words || tables.is_empty() {
            let joined = std::mem::replace(&mut tables, self.shorter);
            let mut longest = self.longest.finish()?;
            watcher.check_stop()?;
            if let Some(counts) = self.counts {
                counts.insert_frequent(&mut longest, self.strands);
            }
            tables.push(longest);
            complete(&mut tables, self.mismatches, watcher)?;
            insert_each(&mut tables, &joined);
        }
        // The empty word occurs even in an empty stream.
        tables[0].insert(0);
        let share = |table: WordBits| WordBits::shared(table.space, table.into_table());
        Ok(WordSet {
            alphabet: self.spelling.applied_to(self.alphabet),
            strands: self.strands,
            spelling: self.spelling,
            mismatches: self.mismatches,
            positions: self.positions,
            tables: tables.into_iter().map(share).collect(),
        })
    }

    fn check_mismatches(&self, of_set: Option<usize>) -> Result<(), Error> {
        match (self.mismatches, of_set) {
            (expected, Some(found)) if found != expected => {
                Err(Error::MismatchesDiffer { expected, found })
            }
            _ => Ok(()),
        }
    }

    /// Adds the words that start before `piece` and end in it, and moves the tail to its end.
    fn read_seam(&mut self, piece: &Text) {
        // No such word reaches further in, and the new tail starts no further from the end.
        let reach = piece.len().min(self.space.length);
        for position in 0..piece.breaks().next_break(0, reach) {
            self.extend_tail(piece.letter(position));
            let Tail { code, length } = self.tail;
            match &mut self.counts {
                // The word that ends at the last of these positions may lie wholly in the piece.
                Some(counts) if length == self.space.length && position + 1 < length => {
                    counts.raise(code)
                }
                Some(_) => {}
                // While the run is short this is all of it. If it grows, the word still occurs.
                None => self.insert(length, code),
            }
        }
        let last = piece.len() - reach..piece.len();
        let last_break = last.clone().rfind(|&at| piece.breaks().contains(at));
        if last_break.is_some() || last.start > 0 {
            self.tail = Tail::default();
            for letter in piece.letters(last_break.map_or(last.start, |at| at + 1)..last.end) {
                self.extend_tail(letter);
            }
        }
    }

    fn extend_tail(&mut self, letter: u32) {
        let Tail { code, length } = self.tail;
        self.tail = Tail {
            code: (code * self.space.letters + u64::from(letter)) % self.space.size,
            length: self.space.length.min(length + 1),
        };
    }

    fn insert(&mut self, length: usize, code: u64) {
        match self.shorter.get_mut(length) {
            Some(table) => {
                table.insert(code);
                if self.strands == Strands::Both {
                    table.insert(table.space.mirror(code));
                }
            }
            None => self.longest.table_mut().insert(code),
        }
    }
}

/// Applies the mismatches to each table's own words, and adds those that the longer ones imply.
///
/// Those have their mismatches already. If w is near u, and u is followed by the letter x, then wx
/// is as near ux; and if wx is near a word, then w is at least as near that word's prefix.
fn complete(tables: &mut [WordBits], mismatches: usize, watcher: &Options) -> Result<(), Error> {
    for length in (1..tables.len()).rev() {
        let (table, longer) = tables.split_at_mut(length + 1);
        let table = &mut table[length];
        watcher.check_stop()?;
        presence::insert_neighbours(table, mismatches, watcher)?;
        if let Some(longer) = longer.first() {
            presence::insert_prefixes(table, longer);
            presence::insert_suffixes(table, longer);
        }
    }
    Ok(())
}

fn insert_each<'a>(tables: impl IntoIterator<Item = &'a mut WordBits>, others: &[WordBits]) {
    for (table, other) in tables.into_iter().zip(others) {
        table.insert_all(other);
    }
}

/// The tables of the first `count` lengths, from 0 on.
fn empty_tables(longest: WordSpace, count: usize) -> Result<Vec<WordBits>, Error> {
    let spaces = (0..count).map(|length| longest.shortened(length));
    spaces.map(WordBits::new).collect()
}

fn bytes_of_set(longest: WordSpace) -> u64 {
    let lengths = 0..=longest.length;
    lengths.map(|j| longest.shortened(j).size / 8).sum()
}
