//! Bit vectors with rank and select, packed integers and Elias-Fano sequences.

mod batch;
mod bit_vector;
mod elias_fano;
mod error;
mod packed_ints;

pub use bit_vector::{BitVector, BitVectorBuilder};
pub use elias_fano::{EliasFano, EliasFanoBuilder};
pub use error::Error;
pub use packed_ints::{PackedInts, PackedIntsBuilder};
pub use storage::{Archivable, Error as ArchiveError};
