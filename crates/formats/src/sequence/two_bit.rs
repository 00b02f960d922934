//! UCSC's 2bit format, read once and in order, so that it may be compressed or come from a pipe.
//!
//! ```text
//! header   signature | version | records | reserved            32 bits each, in either byte order
//! index    bytes in the name (8 bits) | name | offset          64-bit offsets in version 1
//! record   bases | N blocks | mask blocks | reserved | TCAG as 0 to 3, from the top of each byte
//! blocks   count | starts | lengths
//! ```
//!
//! No count is trusted: a table grows only as its items arrive.

use std::ops::Range;

use storage::fallible::push;

use super::batch::Batch;
use super::composition::Molecule;
use super::layout::is_space;
use super::sink::{Sink, Take};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::stream::{Lookahead, push_decoded};

const SIGNATURE: u32 = 0x1a41_2743;
/// Bases that are unpacked at a time. They fill whole bytes, and stay in the L1 cache.
const CHUNK_LEN: usize = 16 << 10;

const UNPACKED: [[u8; 4]; 256] = {
    let mut table = [[0; 4]; 256];
    let mut at = 0;
    while at < 4 * 256 {
        let (byte, place) = (at / 4, at % 4);
        table[byte][place] = b"TCAG"[byte >> (6 - 2 * place) & 3];
        at += 1;
    }
    table
};

/// Reads the records in the order in which the file stores them. `stem` names any that has no name.
pub(super) fn read(
    bytes: &mut Lookahead<'_>,
    file: &str,
    stem: &str,
    sink: &mut Sink,
    mut take: Take<'_>,
) -> Result<()> {
    let mut fields = Fields::new(bytes)?;
    let index = fields.index()?;
    sink.declare(Molecule::Dna)?;
    sink.coming = sink.coming.saturating_mul(4);
    let (mut batch, mut chunk) = (Batch::new(file), vec![[0; 4]; CHUNK_LEN / 4]);
    for (offset, name) in &index {
        let name = if name.is_empty() { stem } else { name };
        fields.go_to(*offset, name)?;
        let len = fields.number()? as usize;
        let (mut unknown, mut masked) = (fields.blocks(len, name)?, fields.blocks(len, name)?);
        let _reserved = fields.number()?;
        sink.make_room(&mut batch, &mut take)?;
        batch.start_record(name, 0);
        for start in (0..len).step_by(CHUNK_LEN) {
            let count = CHUNK_LEN.min(len - start);
            for (letters, &byte) in chunk.iter_mut().zip(fields.bytes(count.div_ceil(4))?) {
                *letters = UNPACKED[usize::from(byte)];
            }
            let letters = &mut chunk.as_flattened_mut()[..count];
            unknown.paint(start, letters, |letters| letters.fill(b'N'));
            masked.paint(start, letters, <[u8]>::make_ascii_lowercase);
            let mut rest = &*letters;
            while !rest.is_empty() {
                sink.make_room(&mut batch, &mut take)?;
                rest = batch.fill_from(rest);
            }
        }
    }
    fields.finish()?;
    sink.push_batch(&mut batch)
}

struct Fields<'s, 'a> {
    stream: &'s mut Lookahead<'a>,
    /// The offset in the file of the next field.
    offset: u64,
    /// The length of the last field, which is still in the stream's buffer.
    lent: usize,
    is_big_endian: bool,
}

impl<'s, 'a> Fields<'s, 'a> {
    fn new(stream: &'s mut Lookahead<'a>) -> Result<Self> {
        let mut fields = Self {
            stream,
            offset: 0,
            lent: 0,
            is_big_endian: false,
        };
        fields.is_big_endian = fields.number()? != SIGNATURE;
        Ok(fields)
    }

    fn bytes(&mut self, len: usize) -> Result<&[u8]> {
        self.stream.advance(std::mem::take(&mut self.lent));
        let bytes = self.stream.peek(len)?.get(..len);
        let bytes = bytes.ok_or_else(|| Error::broken("its 2bit data is truncated"))?;
        (self.lent, self.offset) = (len, self.offset + len as u64);
        Ok(bytes)
    }

    /// An integer of up to 8 bytes.
    fn integer(&mut self, len: usize) -> Result<u64> {
        let is_big_endian = self.is_big_endian;
        let bytes = self.bytes(len)?.iter();
        let append = |value, &byte| value << 8 | u64::from(byte);
        Ok(match is_big_endian {
            true => bytes.fold(0, append),
            false => bytes.rev().fold(0, append),
        })
    }

    fn number(&mut self) -> Result<u32> {
        Ok(self.integer(4)? as u32)
    }

    /// The offset and name of each record, by offset.
    fn index(&mut self) -> Result<Vec<(u64, String)>> {
        let offset_len = match self.number()? {
            0 => 4,
            1 => 8,
            version => {
                let cause = format!("it is 2bit of version {version}, and only 0 and 1 are read");
                return Err(
                    Error::new(ErrorKind::Format, cause).advise("Convert it with `twoBitToFa`.")
                );
            }
        };
        let (count, _reserved) = (self.number()?, self.number()?);
        if count == 0 {
            return Err(Error::empty_file());
        }
        let mut index = Vec::new();
        for _ in 0..count {
            let (len, mut name) = (self.integer(1)? as usize, String::new());
            push_decoded(self.bytes(len)?, &mut name);
            let end = name.find(|character: char| is_space(character) || character.is_control());
            name.truncate(end.unwrap_or(name.len()));
            let offset = self.integer(offset_len)?;
            // This also stops a count that is too great at the first run of zeros.
            if offset < self.offset {
                return Err(damaged(&name, "starts inside the index"));
            }
            push(&mut index, (offset, name)).map_err(|_| Error::out_of_memory())?;
        }
        index.sort_unstable();
        Ok(index)
    }

    fn go_to(&mut self, offset: u64, name: &str) -> Result<()> {
        if offset < self.offset {
            return Err(damaged(name, "overlaps what comes before it"));
        }
        while self.offset < offset {
            self.bytes((offset - self.offset).min(CHUNK_LEN as u64) as usize)?;
        }
        Ok(())
    }

    /// The blocks of a record of `len` bases.
    fn blocks(&mut self, len: usize, name: &str) -> Result<Blocks> {
        let mut blocks = Vec::new();
        for _ in 0..self.number()? {
            let start = self.number()? as usize;
            push(&mut blocks, start..start).map_err(|_| Error::out_of_memory())?;
        }
        for block in &mut blocks {
            block.end = block.start.saturating_add(self.number()? as usize);
            if block.end > len {
                return Err(damaged(name, "has a block past its end"));
            }
        }
        Ok(Blocks::new(blocks))
    }

    fn finish(self) -> Result<()> {
        self.stream.advance(self.lent);
        if !self.stream.skip_padding()? {
            return Ok(());
        }
        let cause = "other bytes follow its 2bit data: it is damaged, or joined to another file";
        Err(Error::new(ErrorKind::Syntax, cause)
            .advise("Copy the file again, or give its parts as separate files."))
    }
}

/// Stretches of a record that do not overlap, with the first on top.
struct Blocks(Vec<Range<usize>>);

impl Blocks {
    /// The format promises neither order nor gaps between them.
    fn new(mut blocks: Vec<Range<usize>>) -> Self {
        isaw::merge_ranges(&mut blocks);
        blocks.reverse();
        Self(blocks)
    }

    /// Applies `change` to those of `letters` that lie in a block. They start at position `start`,
    /// where those of the call before ended.
    fn paint(&mut self, start: usize, letters: &mut [u8], change: impl Fn(&mut [u8])) {
        let end = start + letters.len();
        while let Some(block) = self.0.last().filter(|block| block.start < end) {
            change(&mut letters[block.start.max(start) - start..block.end.min(end) - start]);
            if block.end > end {
                break;
            }
            self.0.pop();
        }
    }
}

fn damaged(name: &str, fault: &str) -> Error {
    Error::broken(format!(
        "its 2bit data is damaged: record {} {fault}",
        quote(name)
    ))
}
