#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod absent;
mod array;
mod error;
mod intervals;
mod lcp;
mod letters;
mod substrings;

pub use absent::{AbsentWord, MinimalAbsentWords};
pub use array::SuffixArray;
pub use error::Error;
pub use intervals::{Child, Interval};
pub use storage::{Archivable, Error as ArchiveError};
pub use substrings::{SubstringRanks, SubstringRanksIter};
