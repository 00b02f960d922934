//! Saving and opening a word set. `docs/format.md` defines the bytes.

use std::path::Path;

use storage::{Archivable, Le, List, Table};

use super::spelling::Spelling;
use super::words::WordSet;
use crate::alphabet::SavedAlphabet;
use crate::presence::{WordBits, WordSpace};
use crate::{Alphabet, Error, Strands, limits};

/// The root of a word set's file.
#[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct SavedSet {
    #[rkyv(with = SavedAlphabet)]
    alphabet: Alphabet,
    strands: Strands,
    spelling: Spelling,
    #[rkyv(with = Le)]
    mismatches: usize,
    #[rkyv(with = Le)]
    positions: u64,
    #[rkyv(with = List)]
    tables: Vec<Table<u64>>,
}

impl SavedSet {
    /// The words of each length from 0 on, as far as a set may go.
    fn spaces(&self) -> impl Iterator<Item = WordSpace> {
        let spaces = (0..).map_while(|length| WordSpace::new(&self.alphabet, length));
        spaces.take_while(|space| space.size <= limits::POSSIBLE_WORDS)
    }
}

impl Archivable for SavedSet {
    const KIND: &'static str = "word set";

    fn check(&self) -> Result<(), &'static str> {
        self.alphabet.check()?;
        if self.alphabet.check_strands(self.strands).is_err() {
            return Err("it has two strands, and is not DNA");
        }
        let expected = self.spaces().map(|space| space.size.div_ceil(64));
        let found = self.tables.iter().map(|table| table.len() as u64);
        if self.tables.is_empty() || !found.eq(expected.take(self.tables.len())) {
            return Err("its tables have wrong lengths");
        }
        Ok(())
    }
}

/// Whether a file that starts with these bytes, at least 64 of them, is a saved [`WordSet`].
///
/// [`is_index`](crate::is_index) holds for any file that isaw saved, so ask this first.
pub fn is_word_set(start: &[u8]) -> bool {
    storage::is_archive_of(SavedSet::KIND, start)
}

impl WordSet {
    /// Saves it whole or not at all, as [`Index::save`](crate::Index::save) does.
    /// [`Index::check_save_path`](crate::Index::check_save_path) checks a path for either.
    ///
    /// # Errors
    /// If `path` is neither a file that isaw saved nor empty, or if writing fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.to_saved().save(path)?)
    }

    /// Maps a saved set, in a time that does not depend on its size.
    ///
    /// It reads no table, so a damaged set may give wrong words, though never a crash;
    /// [`verify`](Self::verify) finds the damage.
    ///
    /// No program may write into the file or cut it while this, or anything that shares its memory,
    /// is alive: that is undefined behaviour. Removing it, or replacing it as `save` does, is safe
    /// on the same machine. Done from another NFS client, either can end this process with a bus
    /// error. [`from_bytes`](Self::from_bytes) takes a copy, and has no such conditions.
    ///
    /// # Errors
    /// If the file cannot be read, is no word set, is cut short, is of a newer format, or has an
    /// invalid layout.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::from_saved(SavedSet::open(path)?))
    }

    /// Reads every byte of a saved set against its checksum.
    ///
    /// # Errors
    /// If they differ, or as [`open`](Self::open).
    pub fn verify(path: impl AsRef<Path>) -> Result<(), Error> {
        storage::verify(&path)?;
        Self::open(path).map(drop)
    }

    /// The bytes that [`save`](Self::save) writes. They depend on neither the CPU, the number of
    /// threads, nor how the stream was cut into pieces.
    ///
    /// # Errors
    /// If there is no memory for them.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        Ok(self.to_saved().to_bytes()?)
    }

    /// Opens a copy of a saved set's bytes.
    ///
    /// # Errors
    /// As [`open`](Self::open), or if there is no memory for the copy.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::from_saved(SavedSet::from_bytes(bytes)?))
    }

    fn to_saved(&self) -> SavedSet {
        let tables = self.tables.iter().cloned().map(WordBits::into_table);
        SavedSet {
            alphabet: self.alphabet.clone(),
            strands: self.strands,
            spelling: self.spelling,
            mismatches: self.mismatches,
            positions: self.positions,
            tables: tables.collect(),
        }
    }

    fn from_saved(saved: SavedSet) -> Self {
        let tables = saved.spaces().zip(&saved.tables);
        let tables = tables.map(|(space, blocks)| WordBits::shared(space, blocks.clone()));
        Self {
            tables: tables.collect(),
            alphabet: saved.alphabet,
            strands: saved.strands,
            spelling: saved.spelling,
            mismatches: saved.mismatches,
            positions: saved.positions,
        }
    }
}
