//! Cuts the work to fit the memory and the threads.

use super::gather::LONGEST_PREFIX;
use super::keys::{MOST_LETTERS, WIDEST_KEY};
use super::row::Row;
use crate::error::within;
use crate::{Error, memory};

/// The fewest suffixes that are worth a thread, a pass or a share of their own.
const FEWEST: usize = 1 << 15;

/// Buckets average from this size to four times as much, which still fits the cache.
const BUCKET: usize = 1 << 13;

/// With more threads than this reading the row, their parts of a bucket would be too short.
const MOST_READERS: usize = 32;

/// The working memory for `len` letters on all strands, if no bound is given.
pub(crate) fn default_memory(len: usize) -> u64 {
    250_000_000 + len as u64 / 4 * 3
}

/// How the work is cut up. No answer depends on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The suffixes, which are the letters on all strands.
    pub(crate) len: usize,
    /// The letters that name a bucket.
    pub(crate) prefix: usize,
    pub(crate) threads: usize,
    pub(super) key_width: u32,
    /// The parts that the row is read in.
    pub(super) parts: usize,
    /// The most suffixes in a pass, unless one bucket has more.
    pub(super) pass: usize,
    /// The suffixes that a thread takes at once, unless one bucket has more.
    pub(super) share: usize,
    /// The most suffixes that a thread sorts by radix.
    pub(super) spare: usize,
    /// The memory that all this takes.
    pub(crate) bytes: u64,
}

impl Plan {
    /// For `len` suffixes in that many `runs`, in `memory` bytes if that is possible.
    pub(crate) fn new(len: usize, runs: usize, memory: u64) -> Result<Self, Error> {
        within(MOST_LETTERS, "letters to sort the suffixes of", len)?;
        let prefix = ((len / BUCKET).max(4).ilog(4) as usize).min(LONGEST_PREFIX);
        let threads = match len / FEWEST {
            0 | 1 => 1,
            most => most.min(rayon::current_num_threads()),
        };
        let parts = threads.min(MOST_READERS).max(len.div_ceil(1 << 31));
        // Each part has a count for each bucket, and in a pass its place in some of them.
        let fixed =
            Row::bytes_for(len as u64, runs as u64) + ((8 * (parts as u64 + 2)) << (2 * prefix));
        let room = memory::saturated(memory.saturating_sub(fixed) / 8);
        // Up to eight passes cost no more time than the fresh pages that they save. Over 256 would
        // take far longer than the sorting, to save little beside the row.
        let most = (len / 8).max(64 * FEWEST).min(len);
        let pass = (room / 16 * 15).max(len / 256).max(FEWEST).min(most);
        // The threads share the sixteenth of the room that the pass leaves.
        let spare = (pass / 15 / threads)
            .max(FEWEST / threads)
            .min(1 << 20)
            .min(len);
        Ok(Self {
            len,
            prefix,
            threads,
            key_width: WIDEST_KEY,
            parts,
            pass,
            share: (pass / 32 / threads).clamp(FEWEST / 2, 32 * FEWEST),
            spare,
            bytes: fixed + 8 * (pass + threads * spare) as u64,
        })
    }
}
