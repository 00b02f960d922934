//! Batches of numbers that wait to be read once: in memory while there is room, and then in a file.

use std::env;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use storage::fallible;

use crate::{ArchiveError, Error, memory};

/// The bytes for the words of `len` suffixes, if so many are `left` and no more are of use than
/// `most`. There are always some, or the batches would be so many that their list took more. If the
/// system has less than was allowed, the file takes more of the words.
pub(super) fn room(left: u64, len: u64, most: u64) -> u64 {
    let mut room = left.max(len / 64).min(most).max(1 << 20);
    while memory::require(2 * room).is_err() {
        room /= 2;
    }
    room
}

pub(super) struct Shelf {
    batches: Vec<Batch>,
    /// The bytes that batches may still take in memory.
    room: u64,
    /// It has no name, so the system removes it however the process ends.
    file: Option<File>,
    /// The numbers in the file.
    filed: u64,
}

struct Batch {
    /// Its rank, and then how many were put before it.
    order: (usize, usize),
    /// `None` if they are in the file.
    numbers: Option<Vec<u64>>,
    /// The places of the numbers that are not read yet, there or in the file.
    unread: Range<u64>,
}

impl Shelf {
    pub(super) fn new(room: u64) -> Self {
        Self {
            batches: Vec::new(),
            room,
            file: None,
            filed: 0,
        }
    }

    /// Batches will be numbered by their `rank`, and those of one rank in the order that they came.
    pub(super) fn put(&mut self, rank: usize, numbers: Vec<u64>) -> Result<(), Error> {
        let (order, len) = ((rank, self.batches.len()), numbers.len() as u64);
        let bytes = 8 * numbers.capacity() as u64;
        let (numbers, unread) = if bytes <= self.room {
            self.room -= bytes;
            (Some(numbers), 0..len)
        } else {
            let file = match &mut self.file {
                Some(file) => file,
                none => none.insert(tempfile::tempfile().map_err(failed)?),
            };
            (file.write_all(bytemuck::cast_slice(&numbers))).map_err(failed)?;
            self.filed += len;
            (None, self.filed - len..self.filed)
        };
        let batch = Batch {
            order,
            numbers,
            unread,
        };
        Ok(fallible::push(&mut self.batches, batch)?)
    }

    /// Numbers the batches, once all are put, and returns how many there are.
    pub(super) fn put_in_order(&mut self) -> usize {
        self.batches.sort_unstable_by_key(|batch| batch.order);
        self.batches.len()
    }

    /// How many numbers of a batch are still to be read.
    pub(super) fn unread(&self, batch: usize) -> u64 {
        let unread = &self.batches[batch].unread;
        unread.end.saturating_sub(unread.start)
    }

    /// Fills `into` with the next numbers of a batch, and returns whether it had so many.
    pub(super) fn read(&mut self, batch: usize, into: &mut [u64]) -> Result<bool, Error> {
        let Batch {
            numbers, unread, ..
        } = &mut self.batches[batch];
        let start = unread.start;
        unread.start += into.len() as u64;
        if unread.start > unread.end {
            return Ok(false);
        } else if let Some(numbers) = numbers {
            into.copy_from_slice(&numbers[start as usize..unread.start as usize]);
        } else if let Some(file) = &mut self.file {
            file.seek(SeekFrom::Start(8 * start)).map_err(failed)?;
            (file.read_exact(bytemuck::cast_slice_mut(into))).map_err(failed)?;
        }
        Ok(true)
    }
}

fn failed(error: io::Error) -> Error {
    let folder = env::temp_dir();
    let cause = format!(
        "cannot keep the words in a temporary file in {}: {error}",
        folder.display()
    );
    ArchiveError::Io(io::Error::new(error.kind(), cause)).into()
}
