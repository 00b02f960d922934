//! The arguments of `isaw maw`.

use clap::Args;

use super::{Bed, Circular, Memory, Ranges, Reading, Rows, size};

#[derive(Debug, Args)]
pub(crate) struct Maw {
    #[command(flatten)]
    pub(crate) ranges: Ranges,
    #[command(flatten)]
    pub(crate) bed: Bed,
    /// Only words of at least K letters
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) min: Option<usize>,
    /// Only words of at most K letters; a short one saves much time and memory
    #[arg(long, value_name = "K", value_parser = size::parse)]
    pub(crate) max: Option<usize>,
    /// Give one answer for all the ranges together
    #[arg(long)]
    pub(crate) pooled: bool,
    /// Give the number of words of each length that has any
    #[arg(long)]
    pub(crate) count: bool,
    #[command(flatten)]
    pub(crate) circular: Circular,
    #[command(flatten)]
    pub(crate) memory: Memory,
    #[command(flatten)]
    pub(crate) rows: Rows,
    #[command(flatten)]
    pub(crate) reading: Reading,
}
