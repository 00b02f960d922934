//! The most that the readers take. Past a limit they stop at once, with [`ErrorKind::Limit`].
//!
//! Sequence lines, quality lines and the descriptions in headers stream, and have no limit.
//! Those on names and on the text's length are in [`isaw::limits`].
//!
//! [`ErrorKind::Limit`]: crate::ErrorKind::Limit

/// Bytes in a line of a BED, GFF or VCF file, and in the comments and blank lines that open any file.
pub const LINE_LEN: usize = 1 << 24;

/// Bytes in the rows that one line of a VCF file gives. Each allele's row repeats CHROM, ID and REF.
pub const ALLELE_ROWS_LEN: usize = 1 << 28;

/// Compressions, one inside the other.
pub const COMPRESSION_DEPTH: usize = 4;

/// Bytes of history that an xz or zstd file may ask its reader to keep.
pub const WINDOW_LEN: usize = 1 << 30;
