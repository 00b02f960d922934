//! Streaming readers for the files that people have: sequences, plain text, ranges and variants.
//!
//! Everything is told by content, never by a file's name. Compression, encoding and line ends are
//! undone in layers that all readers share. What could be read in two ways is an [`Error`] that
//! has [`Advice`], and what was read in a way that might surprise comes with a [`Notice`].
//!
//! | to read | use |
//! |---|---|
//! | FASTA, FASTQ, GenBank, EMBL, 2bit or text, into an [`isaw::Text`] | [`SequenceReader`] |
//! | a region such as `chr1:1,000-2,000` | [`Names::region`] |
//! | a BED, GFF or GTF file, or a table that stands for BED | [`BedReader`] |
//! | a VCF file | [`BedReader::vcf`] |

mod advice;
mod bed;
mod error;
mod foreign;
mod input;
pub mod limits;
mod names;
mod number;
mod region;
mod sequence;
mod stream;
#[doc(hidden)] // For the other isaw crates, and no stable interface.
pub mod titles;
mod words;

pub use advice::Advice;
pub use bed::{BedBlock, BedReader, BedRow, BedRows};
pub use error::{Error, ErrorKind, Notice};
pub use input::Input;
pub use names::Names;
pub use region::{ExtraCells, Region};
pub use sequence::{AlphabetChoice, SequenceReader};
// For the other isaw crates, and no stable interface.
#[doc(hidden)]
pub use {
    advice::write_advised,
    bed::{Genotype, is_reverse},
    error::quote,
    sequence::{Transcript, check_can_mask, is_dna},
    stream::Compressor,
    words::{WordColumns, WordReader, WordRow},
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
