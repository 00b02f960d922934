//! Tables with a bit for each word of a length, and the scan that fills them.

mod bins;
mod bits;
mod blocks;
mod codes;
mod fill;
mod marker;
mod mirror;
mod mismatches;
mod reader;
mod shorter;
mod stretch;
mod supply;

pub(crate) use bits::WordBits;
pub(crate) use codes::{Occurrence, WordSpace, mirror};
pub(crate) use fill::fill;
pub(crate) use marker::Marker;
pub(crate) use mirror::insert_mirrors;
pub(crate) use mismatches::insert_neighbours;
pub(crate) use reader::for_each_code_in_run;
pub(crate) use shorter::{insert_prefixes, insert_suffixes};
