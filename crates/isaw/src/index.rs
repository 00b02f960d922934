//! A text with an engine: built, saved, opened and asked.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use storage::Archivable;

use crate::answer::Answer;
use crate::error::within;
use crate::packed::Packed;
use crate::paper::{FragmentSearch, FusionSearch, LinearSearch, Paper, RmqSearch, SuccinctSearch};
use crate::text::SavedText;
use crate::{Engine, Error, Options, Strands, Text, Witness, Word, limits};

/// Answers "a shortest word absent from this range" for one text.
///
/// No query allocates. Clones share their memory. The [crate] page shows how to save and open one.
///
/// ```
/// use isaw::{Alphabet, Index, Options, Text, Word};
///
/// let index = Index::build(Text::new(Alphabet::dna(), b"ACGTAAC")?, &Options::default())?;
/// let mut words = [Word::default(); 2];
/// index.shortest_absent_word_batch(&[0..3, 0..7], &mut words)?;
/// assert_eq!(words.map(Word::len), [1, 2]);
/// assert_eq!(index.text().alphabet().spell_string(words[0]), "T");
/// # Ok::<(), isaw::Error>(())
/// ```
#[derive(Clone)]
pub struct Index {
    text: Text,
    strands: Strands,
    engine: Engine,
    built: Built,
}

#[derive(Clone)]
enum Built {
    Saved(SavedEngine),
    InMemory(Arc<dyn Answer>),
}

impl Built {
    fn in_memory(engine: impl Answer + 'static) -> Self {
        Self::InMemory(Arc::new(engine))
    }
}

/// A variant's place in this list is its tag in the file.
#[derive(Clone, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
enum SavedEngine {
    Packed(Packed),
    Linear(Paper<LinearSearch>),
}

/// The root of an index file.
#[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct SavedIndex {
    #[rkyv(with = SavedText)]
    text: Text,
    strands: Strands,
    engine: SavedEngine,
}

impl Archivable for SavedIndex {
    const KIND: &'static str = "index";

    fn check(&self) -> Result<(), &'static str> {
        self.text.check()?;
        if self.text.check_strands(self.strands).is_err() {
            return Err("it has two strands, and is not DNA");
        }
        match &self.engine {
            SavedEngine::Linear(linear) => linear.check(&self.text),
            SavedEngine::Packed(packed) => packed.check(),
        }
    }
}

/// Whether a file that starts with these bytes, at least 8 of them, was saved by isaw.
pub fn is_index(start: &[u8]) -> bool {
    storage::is_archive(start)
}

impl Index {
    /// Builds an index on the current rayon thread pool. The result does not depend on the number
    /// of threads, or on the CPU.
    ///
    /// # Errors
    /// - [`Error::NoStrands`] if both strands are asked of a text that is not DNA.
    /// - [`Error::TextTooLong`] or [`Error::TooLittleMemory`], before any work, if one of the
    ///   paper's engines would not fit the text.
    /// - [`Error::PastLimit`] if `packed` would keep 2³² fragments, or the text holds every word of
    ///   a length that has 2³² words or more.
    /// - [`Error::OutOfMemory`], or [`Error::Stopped`] by [`Options::stop_when`].
    pub fn build(text: Text, options: &Options) -> Result<Self, Error> {
        text.check_strands(options.strands)?;
        let built = match options.engine {
            Engine::Packed => Built::Saved(SavedEngine::Packed(Packed::build(&text, options)?)),
            Engine::Linear => Built::Saved(SavedEngine::Linear(Paper::build(&text, options)?)),
            Engine::Rmq => Built::in_memory(Paper::<RmqSearch>::build(&text, options)?),
            Engine::Fusion => Built::in_memory(Paper::<FusionSearch>::build(&text, options)?),
            Engine::Fragments => Built::in_memory(Paper::<FragmentSearch>::build(&text, options)?),
            Engine::Succinct => Built::in_memory(Paper::<SuccinctSearch>::build(&text, options)?),
        };
        Ok(Self {
            text,
            strands: options.strands,
            engine: options.engine,
            built,
        })
    }

    #[inline]
    fn answer(&self) -> &dyn Answer {
        match &self.built {
            Built::Saved(SavedEngine::Packed(packed)) => packed,
            Built::Saved(SavedEngine::Linear(linear)) => linear,
            Built::InMemory(engine) => &**engine,
        }
    }

    /// A shortest word that does not occur in `range`. For an empty range it is one letter.
    ///
    /// # Errors
    /// [`Error::BadRange`] if `range` is not inside the text.
    #[inline]
    pub fn shortest_absent_word(&self, range: Range<usize>) -> Result<Word, Error> {
        self.text.check_range(&range)?;
        Ok(self.answer().shortest(&self.text, range))
    }

    /// The same words as [`shortest_absent_word`](Self::shortest_absent_word) gives one by one, but
    /// sooner: the `packed` engine overlaps the memory reads of hundreds of ranges.
    ///
    /// # Errors
    /// If the slices differ in length, or a range is not inside the text. Then some answers may
    /// have been written.
    pub fn shortest_absent_word_batch(
        &self,
        ranges: &[Range<usize>],
        answers: &mut [Word],
    ) -> Result<(), Error> {
        if ranges.len() != answers.len() {
            let (expected, found) = (ranges.len(), answers.len());
            return Err(Error::LengthMismatch { expected, found });
        }
        // In pieces, so that the engine finds the ranges still in the cache.
        const PIECE: usize = 1024;
        for (ranges, answers) in ranges.chunks(PIECE).zip(answers.chunks_mut(PIECE)) {
            ranges.iter().try_for_each(|r| self.text.check_range(r))?;
            self.answer().shortest_batch(&self.text, ranges, answers);
        }
        Ok(())
    }

    /// A word of exactly `length` letters that does not occur in `range`, if there is one.
    ///
    /// # Errors
    /// If `range` is not inside the text, or `length` is past [`limits::WORD_LEN`].
    pub fn absent_word(&self, range: Range<usize>, length: usize) -> Result<Option<Word>, Error> {
        within(limits::WORD_LEN as u64, "letters in a word", length)?;
        let shortest = self.shortest_absent_word(range)?;
        // Whatever starts with an absent word is absent.
        Ok((shortest.len() <= length).then(|| Word::new(length, shortest.code())))
    }

    /// A shortest absent word in the paper's form. It is `None` for the `packed` engine, and on
    /// both strands.
    ///
    /// # Errors
    /// [`Error::BadRange`] if `range` is not inside the text.
    pub fn witness(&self, range: Range<usize>) -> Result<Option<Witness>, Error> {
        self.text.check_range(&range)?;
        let witness = self.answer().witness(&self.text, range);
        Ok(witness.filter(|_| self.strands == Strands::One))
    }

    /// The indexed text, with its alphabet and records.
    #[inline]
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The engine that it was built with.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The strands that it was built for.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// The size of its tables, the text's included.
    pub fn size_in_bytes(&self) -> usize {
        self.text.size_in_bytes() + self.answer().size_in_bytes()
    }

    /// Writes a temporary file beside `path`, syncs it and renames it, so that a kill or a full
    /// disk leaves any old index whole. A symbolic link is followed, even to a file that does not
    /// exist yet. A replaced file keeps its mode, and its group and owner where that is allowed.
    ///
    /// # Errors
    /// If the engine is not [a saved one](Engine::is_saved), if `path` is neither saved by isaw
    /// nor empty, or if writing fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.to_saved()?.save(path)?)
    }

    /// Checks, before a long build, that [`save`](Self::save) will accept `path`.
    ///
    /// # Errors
    /// If `path` is neither saved by isaw nor empty, or its folder is missing or cannot
    /// be written.
    pub fn check_save_path(path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(storage::check_replaceable(path)?)
    }

    /// Maps a saved index, in a time that does not depend on its size.
    ///
    /// It reads no table, so a damaged index may give wrong words, though never a crash;
    /// [`verify`](Self::verify) finds the damage.
    ///
    /// No program may write into the file or cut it while this, or anything that shares its memory,
    /// is alive: that is undefined behaviour. Removing it, or replacing it as `save` does, is safe
    /// on the same machine. Done from another NFS client, either can end this process with a bus
    /// error. [`from_bytes`](Self::from_bytes) takes a copy, and has no such conditions.
    ///
    /// # Errors
    /// If the file cannot be read, is no index, is cut short, is of a newer format, or has an
    /// invalid layout.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::from_saved(SavedIndex::open(path)?))
    }

    /// Reads every byte of a saved index against its checksum.
    ///
    /// # Errors
    /// If they differ, or as [`open`](Self::open).
    pub fn verify(path: impl AsRef<Path>) -> Result<(), Error> {
        storage::verify(&path)?;
        Self::open(path).map(drop)
    }

    /// The bytes that [`save`](Self::save) writes.
    ///
    /// # Errors
    /// If the engine is not [a saved one](Engine::is_saved), or there is no memory for them.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        Ok(self.to_saved()?.to_bytes()?)
    }

    /// Opens a copy of a saved index's bytes.
    ///
    /// # Errors
    /// As [`open`](Self::open), or if there is no memory for the copy.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::from_saved(SavedIndex::from_bytes(bytes)?))
    }

    fn to_saved(&self) -> Result<SavedIndex, Error> {
        let Built::Saved(engine) = &self.built else {
            return Err(Error::NotSaved(self.engine));
        };
        Ok(SavedIndex {
            text: self.text.clone(),
            strands: self.strands,
            engine: engine.clone(),
        })
    }

    fn from_saved(saved: SavedIndex) -> Self {
        // The first look at the CPU may allocate, which a query must not.
        cpu::Cpu::best();
        Self {
            text: saved.text,
            strands: saved.strands,
            engine: match saved.engine {
                SavedEngine::Packed(_) => Engine::Packed,
                SavedEngine::Linear(_) => Engine::Linear,
            },
            built: Built::Saved(saved.engine),
        }
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index")
            .field("engine", &self.engine)
            .field("strands", &self.strands)
            .field("text", &self.text)
            .finish_non_exhaustive()
    }
}
