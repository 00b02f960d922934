use std::ops::Range;

/// Why a text or an index could not be built, saved, opened or asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The alphabet has this many letters, 0 or 1.
    #[error("an alphabet needs at least two letters, and this one has {0}")]
    TooFewLetters(usize),
    /// Something is past one of the [`limits`](crate::limits), or one that the call names.
    #[error("too many {what}: the limit is {limit}")]
    #[non_exhaustive]
    PastLimit {
        /// What was counted, such as "letters in the alphabet".
        what: &'static str,
        /// The most that is accepted.
        limit: u64,
    },
    /// Both strands were asked of an alphabet other than DNA.
    #[error("only DNA has two strands")]
    NoStrands,
    /// A range ends before it starts, or after the text.
    #[error("{range:?} is not a range of a text of {len} positions")]
    #[non_exhaustive]
    BadRange {
        /// The range that was asked.
        range: Range<usize>,
        /// The text's length.
        len: usize,
    },
    /// The text is past [`limits::PAPER_TEXT_LEN`](crate::limits::PAPER_TEXT_LEN).
    #[error(
        "the {engine} engine takes at most {limit} positions, and this text has {len}; \
         use the packed engine"
    )]
    #[non_exhaustive]
    TextTooLong {
        /// The engine that was asked for.
        engine: crate::Engine,
        /// The text's length.
        len: usize,
        /// The most that it takes, on the strands that were asked for.
        limit: usize,
    },
    /// One of the paper's engines may need more memory than this process can get.
    #[error(
        "the {engine} engine may need {} MB of memory for this text, and {} MB are available; \
         use the packed engine",
        needed.div_ceil(1_000_000),
        available / 1_000_000
    )]
    #[non_exhaustive]
    TooLittleMemory {
        /// The engine that was asked for.
        engine: crate::Engine,
        /// An upper bound in bytes, from the lengths of the text and the alphabet.
        needed: u64,
        /// What the machine, the process's limits and its control groups leave, in bytes.
        available: u64,
    },
    /// The system refused the memory that a text, a build or a [`Scan`](crate::Scan) needs.
    #[error("not enough memory")]
    OutOfMemory,
    /// The two slices of a batch differ in length.
    #[error("a batch has {expected} ranges, and room for {found} answers")]
    #[non_exhaustive]
    LengthMismatch {
        /// The number of ranges.
        expected: usize,
        /// The number of answers.
        found: usize,
    },
    /// No record has this name.
    #[error("no record is named {0:?}")]
    UnknownRecord(String),
    /// Several records have this name.
    #[error("{0:?} is a duplicate name: several records have it")]
    DuplicateRecord(String),
    /// This engine lives only in memory.
    #[error("the {0} engine cannot be saved; use packed or linear")]
    NotSaved(crate::Engine),
    /// A file could not be saved, opened or verified.
    #[error(transparent)]
    Archive(#[from] storage::Error),
    /// No engine has this name.
    #[error("no engine is named {0:?}; the engines are {names}", names = engine_names())]
    UnknownEngine(String),
    /// A range ends before it starts, or after its record.
    #[error("{range:?} is not a range of record {name:?}, which has {len} positions")]
    #[non_exhaustive]
    OutsideRecord {
        /// The record's name.
        name: String,
        /// The range that was asked, in the record's own coordinates.
        range: Range<usize>,
        /// The record's length.
        len: usize,
    },
    /// A text or a word set has other letters than the word set or the target that it meets.
    #[error("the alphabets differ: expected {expected}, and found {found}")]
    #[non_exhaustive]
    AlphabetsDiffer {
        /// The alphabet that was needed, in words, such as "DNA".
        expected: String,
        /// The one that was given.
        found: String,
    },
    /// A word set was made for other strands than those needed.
    #[error(
        "the strands differ: expected {}, and found a word set of {}",
        strand_names(*expected),
        strand_names(*found)
    )]
    #[non_exhaustive]
    StrandsDiffer {
        /// The strands that were needed.
        expected: crate::Strands,
        /// The set's.
        found: crate::Strands,
    },
    /// A word set was made with another number of mismatches than the one it is joined to.
    #[error("the mismatches differ: expected {expected}, and found a word set with {found}")]
    #[non_exhaustive]
    MismatchesDiffer {
        /// The number that was needed.
        expected: usize,
        /// The set's.
        found: usize,
    },
    /// A word set was asked about words longer than those it was made for.
    #[error("the word set stops at length {length}, and length {needed} is needed")]
    #[non_exhaustive]
    SetTooShort {
        /// The set's greatest length.
        length: usize,
        /// The length that was asked.
        needed: usize,
    },
    /// A range has positions outside those that a [`Comparison`](crate::Comparison) was built for.
    #[error("{0:?} is not within the ranges that were compared")]
    NotCompared(Range<usize>),
    /// The function given to [`Options::stop_when`](crate::Options::stop_when) ended a build.
    #[error("the work was stopped")]
    Stopped,
    /// A [`Scoring`](crate::Scoring) asks for what cannot be, for this cause.
    #[error("{0}")]
    BadScoring(String),
}

fn strand_names(strands: crate::Strands) -> &'static str {
    match strands {
        crate::Strands::One => "one strand",
        crate::Strands::Both => "both strands",
    }
}

/// The inverse of [`Engine::name`](crate::Engine::name).
///
/// ```
/// assert_eq!("linear".parse::<isaw::Engine>()?, isaw::Engine::Linear);
/// # Ok::<(), isaw::Error>(())
/// ```
impl std::str::FromStr for crate::Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|engine| engine.name() == name);
        found
            .copied()
            .ok_or_else(|| Error::UnknownEngine(name.to_owned()))
    }
}

fn engine_names() -> String {
    let names: Vec<_> = crate::Engine::ALL.iter().map(|e| e.name()).collect();
    names.join(", ")
}

/// Fails if `count` of `what` is past `limit`.
#[inline]
pub(crate) fn within(limit: u64, what: &'static str, count: usize) -> Result<(), Error> {
    if count as u64 > limit {
        return Err(Error::PastLimit { what, limit });
    }
    Ok(())
}

#[doc(hidden)]
impl From<storage::fallible::Refused> for Error {
    fn from(_: storage::fallible::Refused) -> Self {
        Self::OutOfMemory
    }
}
