//! Bit vectors with rank and select, packed integers and Elias-Fano sequences.
//!
//! | to | use |
//! |---|---|
//! | count the ones before a position, or find the k-th one or zero | [`BitVector`] |
//! | keep integers in as many bits as the largest needs | [`PackedInts`] |
//! | keep sorted integers, or the ones of a very sparse vector, and search them | [`EliasFano`] |
//! | save any of them, and map it without reading it | [`Archivable`] |
//!
//! ```
//! use rankselect::BitVector;
//!
//! let vowels: BitVector = "succinct".chars().map(|c| "aeiou".contains(c)).collect();
//! assert_eq!(vowels.rank1(5), Some(2)); // the vowels of "succi"
//! assert_eq!(vowels.select0(1), Some(2)); // the second consonant
//! ```
//!
//! Positions and ranks count from 0. A query without an answer gives `None`. On structures larger
//! than the cache, the `_batch` calls are several times as fast as a loop of single ones.

mod batch;
mod bit_vector;
mod elias_fano;
mod error;
mod packed_ints;

pub use bit_vector::{BitVector, BitVectorBuilder, BitVectorIter};
pub use elias_fano::{EliasFano, EliasFanoBuilder, EliasFanoIter};
pub use error::Error;
pub use packed_ints::{PackedInts, PackedIntsBuilder, PackedIntsIter};
pub use storage::{Archivable, Error as ArchiveError};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
