//! Compression, told by content.
//!
//! A compressed file is a row of members, as `cat` leaves them. Each is told apart on its own, and
//! all are read.

use std::io::{self, Read};

use liblzma::stream::Error as XzError;

use super::Lookahead;
use super::bgzf::{self, BgzfDecoder};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{COMPRESSION_DEPTH, WINDOW_LEN};

/// Takes off every compression, and says whether there was any.
pub(crate) fn decompress(mut bytes: Lookahead<'_>) -> Result<(Lookahead<'_>, bool)> {
    let mut depth = 0;
    while Method::of(&mut bytes)?.is_some() {
        if depth == COMPRESSION_DEPTH {
            let cause = format!("it is compressed more than {depth} times over");
            return Err(Error::new(ErrorKind::Limit, cause).advise("Decompress it first."));
        }
        depth += 1;
        bytes = Lookahead::new(Members(next_member(bytes)?));
    }
    Ok((bytes, depth > 0))
}

#[derive(Clone, Copy)]
enum Method {
    Gzip,
    Bgzf,
    Bzip2,
    Xz,
    Zstd,
}

impl Method {
    fn of(bytes: &mut Lookahead<'_>) -> Result<Option<Self>> {
        if bgzf::Header::at(bytes, 0)?.is_some() {
            return Ok(Some(Self::Bgzf));
        }
        Ok(match bytes.peek(10)? {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // Text can start with "BZh1" too, so the mark of a block, or of the end, must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] => {
                let rest = &rest[..rest.len().min(6)];
                (b"1AY&SY".starts_with(rest) || b"\x17rE8P\x90".starts_with(rest))
                    .then_some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // The second is a skippable frame, which pzstd writes first.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bgzf => "BGZF",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    fn decoder<'a>(self, bytes: Lookahead<'a>) -> io::Result<Decoder<'a>> {
        Ok(match self {
            Self::Gzip => Decoder::Gzip(Box::new(flate2::bufread::GzDecoder::new(bytes))),
            Self::Bgzf => Decoder::Bgzf(BgzfDecoder::new(bytes)),
            Self::Bzip2 => Decoder::Bzip2(bzip2::bufread::BzDecoder::new(bytes)),
            Self::Xz => {
                // liblzma limits all its memory, of which the window is nearly all.
                let memory = WINDOW_LEN as u64 + (1 << 20);
                let stream = liblzma::stream::Stream::new_stream_decoder(memory, 0)?;
                Decoder::Xz(liblzma::bufread::XzDecoder::new_stream(bytes, stream))
            }
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(bytes)?.single_frame();
                decoder.window_log_max(WINDOW_LEN.ilog2())?;
                Decoder::Zstd(decoder)
            }
        })
    }

    /// Puts a decoder's complaint in our words. One from a layer below passes as it is.
    fn explain(self, error: io::Error) -> Error {
        let error = match error.downcast::<Error>() {
            Ok(from_below) => return from_below,
            Err(error) => error,
        };
        let name = self.name();
        let from_xz = error.get_ref().and_then(|inner| inner.downcast_ref());
        if from_xz == Some(&XzError::Mem) || error.kind() == io::ErrorKind::OutOfMemory {
            return Error::out_of_memory();
        }
        // zstd gives this refusal no kind of its own.
        if from_xz == Some(&XzError::MemLimit) || error.to_string().starts_with("Frame requires") {
            let cause = format!("its {name} data needs over {WINDOW_LEN} bytes of memory");
            return Error::new(ErrorKind::Limit, cause)
                .advise("If it is not damaged, decompress it first.");
        }
        let cause = match error.kind() {
            io::ErrorKind::UnexpectedEof => format!("its {name} data is truncated"),
            _ => format!("its {name} data is damaged ({error})"),
        };
        Error::damage(cause)
    }
}

/// Each reads one member, and no byte beyond it.
enum Decoder<'a> {
    Gzip(Box<flate2::bufread::GzDecoder<Lookahead<'a>>>),
    Bgzf(BgzfDecoder<'a>),
    Bzip2(bzip2::bufread::BzDecoder<Lookahead<'a>>),
    Xz(liblzma::bufread::XzDecoder<Lookahead<'a>>),
    Zstd(zstd::Decoder<'static, Lookahead<'a>>),
}

impl<'a> Decoder<'a> {
    fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        let (method, result) = match self {
            Self::Gzip(decoder) => (Method::Gzip, decoder.read(out)),
            Self::Bgzf(decoder) => return decoder.read(out),
            Self::Bzip2(decoder) => (Method::Bzip2, decoder.read(out)),
            Self::Xz(decoder) => (Method::Xz, decoder.read(out)),
            Self::Zstd(decoder) => (Method::Zstd, decoder.read(out)),
        };
        result.map_err(|error| method.explain(error))
    }

    fn into_rest(self) -> Lookahead<'a> {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Bgzf(decoder) => decoder.into_rest(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
        }
    }
}

fn next_member(mut bytes: Lookahead<'_>) -> Result<Option<Decoder<'_>>> {
    if !bytes.skip_padding()? {
        return Ok(None);
    }
    // Before each frame, pzstd writes a skippable one that holds its size, and so promises it.
    if let [0x50, 0x2a, 0x4d, 0x18, 4, 0, 0, 0, rest @ ..] = bytes.peek(12)?
        && rest.first_chunk::<4>().is_some_and(|size| *size != [0; 4])
    {
        bytes.advance(12);
        if Method::of(&mut bytes)?.is_none() {
            return Err(Method::Zstd.explain(io::ErrorKind::UnexpectedEof.into()));
        }
    }
    let Some(method) = Method::of(&mut bytes)? else {
        let cause = "other bytes follow its compressed data: it is damaged, truncated, or joined \
                     to a file that is not compressed";
        return Err(Error::new(ErrorKind::Compression, cause)
            .advise("Copy the file again, or give its parts as separate files."));
    };
    let decoder = method.decoder(bytes);
    decoder.map(Some).map_err(|error| method.explain(error))
}

/// The decoder of the current member, until the last has ended.
struct Members<'a>(Option<Decoder<'a>>);

impl Read for Members<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(mut decoder) = self.0.take() {
            let read = decoder.read(out).map_err(Error::into_io)?;
            if read > 0 {
                self.0 = Some(decoder);
                return Ok(read);
            }
            self.0 = next_member(decoder.into_rest()).map_err(Error::into_io)?;
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_allocation_is_told_from_the_limit() {
        let is_out_of_memory = |error: Error| {
            let kind = error.io_error().map(io::Error::kind);
            let names_limit = error.message().contains(&WINDOW_LEN.to_string());
            assert_ne!(kind.is_some(), names_limit);
            kind == Some(io::ErrorKind::OutOfMemory)
        };
        assert!(is_out_of_memory(Method::Xz.explain(XzError::Mem.into())));
        assert!(is_out_of_memory(
            Method::Zstd.explain(io::ErrorKind::OutOfMemory.into())
        ));
        assert!(!is_out_of_memory(
            Method::Xz.explain(XzError::MemLimit.into())
        ));
    }
}
