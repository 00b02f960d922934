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
    /// A reference is over another alphabet than the target that it is compared with.
    #[error("the target is {target}, and this reference is {reference}")]
    #[non_exhaustive]
    UnlikeReference {
        /// The target's alphabet, such as "protein".
        target: String,
        /// The reference's.
        reference: String,
    },
    /// A range has letters outside those that a [`Comparison`](crate::Comparison) was built for.
    #[error("{0:?} is not within the ranges that were compared")]
    NotCompared(Range<usize>),
    /// A word set of both strands was given to a comparison on one.
    #[error(
        "this word set holds both strands, and cannot tell them apart; \
         compare on both strands, or make a set of one"
    )]
    SetHasBothStrands,
    /// A comparison was asked for longer words than one of its word sets holds.
    #[error(
        "a word set among the references stops at {known} letters; \
         ask for no more, or make a set of {length}"
    )]
    #[non_exhaustive]
    PastLongestKnown {
        /// The length that was asked.
        length: usize,
        /// The greatest that every reference answers for.
        known: usize,
    },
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
