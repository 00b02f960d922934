use std::io;

/// Why an archive could not be saved, opened or verified, or a buffer made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file does not start with the magic number.
    #[error("not a file saved by isaw")]
    NotAnArchive,
    /// The file comes from a later release.
    #[error("saved in format {found}, which is newer than format {known}; upgrade isaw to read it")]
    #[non_exhaustive]
    NewerFormat {
        /// The file's format.
        found: u32,
        /// The newest format that this release reads.
        known: u32,
    },
    /// The file holds another structure.
    #[error("holds {found:?}, not {expected:?}")]
    #[non_exhaustive]
    WrongKind {
        /// The kind in the file's header.
        found: String,
        /// The kind that was asked for.
        expected: &'static str,
    },
    /// The file is shorter than its header says.
    #[error("truncated: it has {found} bytes, and should have at least {expected}")]
    #[non_exhaustive]
    Truncated {
        /// The file's length.
        found: u64,
        /// The length in its header, or the header's own if that is cut too.
        expected: u64,
    },
    /// The file's contents contradict each other or its checksum.
    #[error("damaged: {0}")]
    Damaged(String),
    /// Saving would destroy something else.
    #[error("exists, and is neither saved by isaw nor empty; remove it or choose another name")]
    WouldOverwrite,
    /// The system refused the memory for a table, or for an archive's bytes.
    #[error("not enough memory")]
    OutOfMemory,
}
