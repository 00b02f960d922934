//! Saving, opening and verifying whole archives.

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Seek, Write};
use std::path::Path;

use memmap2::Mmap;
use rkyv::bytecheck::CheckBytes;
use rkyv::rancor::{BoxedError, Source, Strategy};
use rkyv::ser::{Positional, Writer};
use rkyv::validation::archive::ArchiveValidator;
use rkyv::{Archive, Deserialize, Serialize};

use crate::header::{HEADER_LEN, Header, KIND_LEN};
use crate::{Error, Table, fallible, replace};

/// A structure that can be saved to a file and mapped from it. The [crate] page has an example.
pub trait Archivable: Codec {
    /// Names the structure in the file's header, in at most 40 bytes. It must never change.
    const KIND: &'static str;

    /// Checks an opened structure's scalars and table lengths against each other, in constant time.
    ///
    /// [`open`](Self::open) and [`from_bytes`](Self::from_bytes) call it, and rkyv's own functions do
    /// not. A structure calls it on each of its fields that has it.
    ///
    /// # Errors
    /// What is wrong, which opening reports as [`Error::Damaged`].
    fn check(&self) -> Result<(), &'static str> {
        Ok(())
    }

    /// Writes a temporary file beside `path`, syncs it and renames it, so that a kill or a full
    /// disk leaves any old file whole. The tables are streamed, not copied.
    ///
    /// A symbolic link is followed, even to a file that does not exist yet. A file that is replaced
    /// keeps its mode, and its group and owner where the system allows that.
    ///
    /// # Errors
    /// [`Error::WouldOverwrite`] if `path` is neither an archive nor empty, [`Error::Io`] or
    /// [`Error::OutOfMemory`].
    fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        replace::replace_archive(path.as_ref(), |file| write(self, BufWriter::new(file)))
    }

    /// Maps a file, in a time that does not depend on its size.
    ///
    /// No program may write into the file or cut it while the structure, or a clone, is alive: that
    /// is undefined behaviour. Removing it, or replacing it as [`save`](Self::save) does, is safe on
    /// the same machine. Done from another NFS client, either can end this process with a bus
    /// error. [`from_bytes`](Self::from_bytes) takes a copy, and has no such conditions.
    ///
    /// # Errors
    /// If the file cannot be read, is no archive, is cut short, is of a newer format or another
    /// kind, or has a table out of bounds.
    fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(map(path.as_ref())?)
    }

    /// The bytes that [`save`](Self::save) writes.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or if a field's own `Serialize` fails, which none in the isaw crates
    /// does.
    fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        // A first pass only measures, so that the memory is asked for once, and may be refused.
        let mut nowhere = io::sink();
        let mut measure = Sink::new(&mut nowhere);
        self.encode(&mut measure).map_err(io::Error::other)?;
        let mut bytes = fallible::with_capacity(measure.position)?;
        write(self, Cursor::new(&mut bytes))?;
        Ok(bytes)
    }

    /// Opens a copy of `bytes`, which need no alignment.
    ///
    /// # Errors
    /// As [`open`](Self::open), or [`Error::OutOfMemory`].
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut copy = fallible::buffer(bytes.len())?;
        copy.copy_from_slice(bytes);
        read(copy.into())
    }
}

/// Reads every byte of an archive of any kind against its checksum. It maps the file, on the
/// conditions of [`Archivable::open`].
///
/// # Errors
/// [`Error::Damaged`] if they differ, or an error from the header as in [`Archivable::open`].
pub fn verify(path: impl AsRef<Path>) -> Result<(), Error> {
    verify_bytes(&map(path.as_ref())?)
}

/// Like [`verify`], for the bytes of an archive.
///
/// # Errors
/// As that.
pub fn verify_bytes(file: &[u8]) -> Result<(), Error> {
    if Header::read(file)?.matches_checksum(&file[HEADER_LEN..]) {
        Ok(())
    } else {
        Err(Error::Damaged("its checksum does not match".into()))
    }
}

fn map(path: &Path) -> Result<Table<u8>, Error> {
    // Opening a named pipe would wait for a writer.
    if !path.metadata()?.is_file() {
        let cause = "not a regular file, so it cannot be mapped";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause).into());
    }
    // SAFETY: the mapping is read-only, and this crate never writes to an existing file. That no
    // other program does is the stated condition of `open`; no library can enforce it.
    let map = unsafe { Mmap::map(&File::open(path)?)? };
    Ok(Table::mapped(map))
}

fn read<T: Archivable>(file: Table<u8>) -> Result<T, Error> {
    Header::read(&file)?.expect_kind(T::KIND)?;
    // rkyv's messages list addresses and type names, which tell a user nothing.
    let value = T::decode(file).map_err(|_| Error::Damaged("its layout is invalid".into()))?;
    value.check().map_err(|why| Error::Damaged(why.into()))?;
    Ok(value)
}

fn write<T: Archivable>(value: &T, mut out: impl Write + Seek) -> Result<(), Error> {
    const { assert!(T::KIND.len() <= KIND_LEN) };
    out.write_all(&[0; HEADER_LEN])?;
    let mut sink = Sink::new(&mut out);
    if let Err(error) = value.encode(&mut sink) {
        let cause = sink.failure.unwrap_or_else(|| io::Error::other(error));
        return Err(cause.into());
    }
    let header = Header::new(T::KIND, sink.position as u64, sink.checksum);
    out.rewind()?;
    out.write_all(bytemuck::bytes_of(&header))?;
    Ok(out.flush()?)
}

/// Streams an archive and sums it. It keeps the I/O error that rkyv would flatten into text.
#[allow(unreachable_pub, missing_debug_implementations)]
pub struct Sink<'a> {
    out: &'a mut dyn Write,
    position: usize,
    checksum: crc32fast::Hasher,
    failure: Option<io::Error>,
}

impl<'a> Sink<'a> {
    /// `out` stands just after the header.
    fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            position: HEADER_LEN,
            checksum: crc32fast::Hasher::new(),
            failure: None,
        }
    }
}

impl Positional for Sink<'_> {
    fn pos(&self) -> usize {
        self.position
    }
}

impl Writer<BoxedError> for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BoxedError> {
        // Pieces that are still in the cache when they are copied out.
        for piece in bytes.chunks(1 << 19) {
            self.checksum.update(piece);
            if let Err(error) = self.out.write_all(piece) {
                let kind = self.failure.insert(error).kind();
                return Err(BoxedError::new(io::Error::from(kind)));
            }
        }
        self.position += bytes.len();
        Ok(())
    }
}

/// Whatever derives rkyv's `Archive`, `Serialize` and `Deserialize` from the allowed fields.
#[allow(unreachable_pub, clippy::missing_errors_doc)]
pub trait Codec: Sized {
    #[doc(hidden)]
    fn encode(&self, sink: &mut Sink<'_>) -> Result<(), BoxedError>;
    #[doc(hidden)]
    fn decode(file: Table<u8>) -> Result<Self, BoxedError>;
}

impl<T> Codec for T
where
    T: Archive + for<'a> Serialize<Strategy<Sink<'a>, BoxedError>>,
    T::Archived: for<'a> CheckBytes<Strategy<ArchiveValidator<'a>, BoxedError>>
        + Deserialize<T, Strategy<Table<u8>, BoxedError>>,
{
    fn encode(&self, sink: &mut Sink<'_>) -> Result<(), BoxedError> {
        rkyv::api::serialize_using(self, sink).map(drop)
    }

    fn decode(file: Table<u8>) -> Result<Self, BoxedError> {
        let body = &file[HEADER_LEN..];
        let mut validator = ArchiveValidator::new(body);
        let root: &T::Archived = rkyv::api::access_with_context(body, &mut validator)?;
        rkyv::api::deserialize_using(root, &mut file.clone())
    }
}
