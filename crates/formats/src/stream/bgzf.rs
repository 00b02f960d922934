//! BGZF: gzip members of at most 64 KiB that state their length, and so inflate in parallel.
//!
//! ```text
//! block      1f 8b 08 04 | 6 bytes | subfields' length (u16) | subfields | deflate | CRC-32 | size
//! subfield   2 letters | length (u16) | data          `BC` has the block's length - 1 (u16)
//! ```

use flate2::{Decompress, FlushDecompress, Status};
use rayon::prelude::*;

use super::Lookahead;
use crate::error::{Error, Result};

/// The header, up to its subfields.
const FIXED_LEN: usize = 12;
const FOOTER_LEN: usize = 8;
const MAX_INFLATED_LEN: usize = 1 << 16;
const BLOCKS_PER_THREAD: usize = 16;
/// Keeps both buffers within 16 MiB on a machine with many cores.
const MOST_BLOCKS: usize = 256;

pub(super) struct Header {
    len: usize,
    block_len: usize,
}

impl Header {
    /// That of the block which starts `start` bytes ahead, if one does. The bytes before it must
    /// have been peeked at.
    pub(super) fn at(bytes: &mut Lookahead<'_>, start: usize) -> Result<Option<Self>> {
        let number = |low, high| usize::from(u16::from_le_bytes([low, high]));
        let fixed = bytes.peek(start + FIXED_LEN)?[start..].first_chunk::<FIXED_LEN>();
        let Some(&[0x1f, 0x8b, 8, 4, .., low, high]) = fixed else {
            return Ok(None);
        };
        let len = FIXED_LEN + number(low, high);
        let mut subfields = bytes.peek(start + len)?.get(start + FIXED_LEN..start + len);
        loop {
            match subfields {
                Some(&[b'B', b'C', 2, 0, low, high, ..]) => {
                    let block_len = number(low, high) + 1;
                    return Ok(Some(Self { len, block_len }));
                }
                Some([_, _, low, high, rest @ ..]) => subfields = rest.get(number(*low, *high)..),
                _ => return Ok(None),
            }
        }
    }
}

/// Reads a row of blocks, of which the last must be empty: that is the end marker.
pub(super) struct BgzfDecoder<'a> {
    bytes: Lookahead<'a>,
    inflated: Vec<u8>,
    /// The part of `inflated` that is yet to be read.
    unread: std::ops::Range<usize>,
    is_at_marker: bool,
}

struct Block {
    deflated: std::ops::Range<usize>,
    checksum: u32,
    inflated_len: usize,
}

impl<'a> BgzfDecoder<'a> {
    pub(super) fn new(bytes: Lookahead<'a>) -> Self {
        Self {
            bytes,
            inflated: Vec::new(),
            unread: 0..0,
            is_at_marker: false,
        }
    }

    pub(super) fn into_rest(self) -> Lookahead<'a> {
        self.bytes
    }

    pub(super) fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        while self.unread.is_empty() {
            let blocks = self.next_blocks()?;
            match blocks.last() {
                Some(last) => self.is_at_marker = last.inflated_len == 0,
                None if self.is_at_marker => return Ok(0),
                None => {
                    return Err(Error::damage(
                        "its BGZF data is truncated: it has no end marker",
                    ));
                }
            }
            self.inflate(&blocks)?;
        }
        let len = self.unread.len().min(out.len());
        out[..len].copy_from_slice(&self.inflated[self.unread.start..][..len]);
        self.unread.start += len;
        Ok(len)
    }

    /// Brings enough blocks for every thread into the buffer, and consumes none.
    fn next_blocks(&mut self) -> Result<Vec<Block>> {
        let mut blocks = Vec::new();
        let mut start = 0;
        while blocks.len() < MOST_BLOCKS.min(BLOCKS_PER_THREAD * rayon::current_num_threads()) {
            let Some(header) = Header::at(&mut self.bytes, start)? else {
                break;
            };
            let end = start + header.block_len;
            let Some(block) = self.bytes.peek(end)?.get(start..end) else {
                return Err(Error::damage("its BGZF data is truncated"));
            };
            let body = block.get(header.len..);
            let footer = body.and_then(<[u8]>::last_chunk::<FOOTER_LEN>);
            let footer = footer.map(|&footer| u64::from_le_bytes(footer));
            let Some(footer) = footer.filter(|footer| footer >> 32 <= MAX_INFLATED_LEN as u64)
            else {
                return Err(Error::damage(
                    "its BGZF data is damaged (impossible block size)",
                ));
            };
            blocks.push(Block {
                deflated: start + header.len..end - FOOTER_LEN,
                checksum: footer as u32,
                inflated_len: (footer >> 32) as usize,
            });
            start = end;
        }
        Ok(blocks)
    }

    fn inflate(&mut self, blocks: &[Block]) -> Result<()> {
        let total = blocks.iter().map(|block| block.inflated_len).sum();
        self.inflated.resize(self.inflated.len().max(total), 0);
        let mut room = self.inflated.as_mut_slice();
        let mut jobs = Vec::with_capacity(blocks.len());
        for block in blocks {
            let out;
            (out, room) = room.split_at_mut(block.inflated_len);
            jobs.push((block, out));
        }
        let bytes = self.bytes.peek(0)?;
        let verdicts = jobs.into_par_iter().map_init(
            || Decompress::new(false),
            |inflater, (block, out)| {
                let deflated = &bytes[block.deflated.clone()];
                inflater.reset(false);
                let status = inflater.decompress(deflated, out, FlushDecompress::Finish);
                matches!(status, Ok(Status::StreamEnd))
                    && inflater.total_in() == deflated.len() as u64
                    && inflater.total_out() == out.len() as u64
                    && crc32fast::hash(out) == block.checksum
            },
        );
        if !verdicts.all(|is_sound| is_sound) {
            return Err(Error::damage(
                "its BGZF data is damaged (a block fails its check)",
            ));
        }
        let end = blocks.last().map(|last| last.deflated.end + FOOTER_LEN);
        self.bytes.advance(end.unwrap_or(0));
        self.unread = 0..total;
        Ok(())
    }
}
