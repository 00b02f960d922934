//! Writing a file that is compressed as its name says.
//!
//! Each of the formats allows a row of members, as `cat` leaves them. So the bytes are cut into
//! members of a fixed size, which are compressed on the current rayon pool, and the file does not
//! depend on the number of threads.

use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;

/// What bgzip puts in a block, so that the block fits in 64 KiB even if it does not shrink.
const BGZF_LEN: usize = 0xff00;
const MEMBER_LEN: usize = 2 << 20;
const MOST_MEMBERS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// BGZF is gzip to any reader, and some inflate it in parallel.
    Bgzf,
    Bzip2,
    Xz,
    Zstd,
}

/// Compresses what is written to it. Without [`finish`](Self::finish), the end is lost.
#[derive(Debug)]
pub struct Compressor<W> {
    out: W,
    method: Option<Method>,
    held: Vec<u8>,
    /// How much is held before it is written.
    room: usize,
    has_written: bool,
}

impl<W: Write> Compressor<W> {
    /// Writes to `out` by the extension of `name`: `.gz` or `.bgz`, `.bz2`, `.xz`, `.zst`, or for any
    /// other with no compression.
    ///
    /// # Errors
    /// If the extension is that of a format which it does not write, such as `.zip` or `.bam`.
    pub fn new(name: &Path, out: W) -> io::Result<Self> {
        let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
        let method = match &*extension.to_string_lossy() {
            "gz" | "gzip" | "bgz" | "bgzf" => Some(Method::Bgzf),
            "bz2" => Some(Method::Bzip2),
            "xz" => Some(Method::Xz),
            "zst" | "zstd" => Some(Method::Zstd),
            other @ ("zip" | "7z" | "lz4" | "lzma" | "tgz" | "tar" | "sam" | "bam" | "cram") => {
                let cause = format!(".{other} is not written; .gz, .bz2, .xz and .zst are");
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
            _ => None,
        };
        let threads = rayon::current_num_threads().min(MOST_MEMBERS);
        let room = match method {
            None => 1 << 18,
            Some(Method::Bgzf) => 16 * threads * BGZF_LEN,
            Some(_) => threads * MEMBER_LEN,
        };
        Ok(Self {
            out,
            method,
            held: Vec::new(),
            room,
            has_written: false,
        })
    }

    /// Adds `bytes`.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn push(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some((filling, rest)) = bytes.split_at_checked(self.room - self.held.len()) {
            self.held.extend_from_slice(filling);
            self.write_held()?;
            bytes = rest;
        }
        self.held.extend_from_slice(bytes);
        Ok(())
    }

    /// Writes the rest, and gives the writer back.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.write_held()?;
        // An empty member is the end marker of BGZF, and what an empty file is in any format.
        if let Some(method) = self
            .method
            .filter(|&m| m == Method::Bgzf || !self.has_written)
        {
            self.out.write_all(&method.member(&[])?)?;
        }
        Ok(self.out)
    }

    fn write_held(&mut self) -> io::Result<()> {
        self.has_written |= !self.held.is_empty();
        if let Some(method) = self.method {
            let len = match method {
                Method::Bgzf => BGZF_LEN,
                _ => MEMBER_LEN,
            };
            let members = self.held.par_chunks(len).map(|bytes| method.member(bytes));
            for member in members.collect::<Vec<_>>() {
                self.out.write_all(&member?)?;
            }
        } else {
            self.out.write_all(&self.held)?;
        }
        self.held.clear();
        Ok(())
    }
}

impl Method {
    fn member(self, bytes: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Self::Bgzf => {
                // The subfield `BC` ends the header, and holds the block's length less 1.
                let header = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
                let mut encoder = header.write(Vec::new(), flate2::Compression::default());
                encoder.write_all(bytes)?;
                let mut block = encoder.finish()?;
                let len = u16::try_from(block.len() - 1).map_err(io::Error::other)?;
                block[16..18].copy_from_slice(&len.to_le_bytes());
                Ok(block)
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
                encoder.write_all(bytes)?;
                encoder.finish()
            }
            // This level's window is as long as a member.
            Self::Xz => liblzma::encode_all(bytes, 2),
            Self::Zstd => {
                let mut encoder = zstd::bulk::Compressor::new(zstd::DEFAULT_COMPRESSION_LEVEL)?;
                encoder.include_checksum(true)?;
                encoder.compress(bytes)
            }
        }
    }
}
