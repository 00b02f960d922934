//! The 64 bytes that start every archive. `docs/format.md` defines them.

use bytemuck::{Pod, Zeroable};

use crate::Error;

/// As in PNG, the high bit and the line ends show a file that was copied as text.
const MAGIC: [u8; 8] = *b"\x89isaw\r\n\x1a";
const FORMAT: u32 = 1;
pub(crate) const HEADER_LEN: usize = size_of::<Header>();
pub(crate) const KIND_LEN: usize = 40;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Header {
    magic: [u8; 8],
    format: u32,
    checksum: u32,
    file_len: u64,
    kind: [u8; KIND_LEN],
}

/// Whether a file that starts with these bytes, at least 8 of them, is an archive.
pub fn is_archive(start: &[u8]) -> bool {
    start.starts_with(&MAGIC)
}

/// Whether a file that starts with these bytes, at least 64 of them, is an archive of this
/// [kind](crate::Archivable::KIND).
#[doc(hidden)]
pub fn is_archive_of(kind: &str, start: &[u8]) -> bool {
    let header = start.get(..HEADER_LEN).filter(|start| is_archive(start));
    header.is_some_and(|bytes| bytemuck::pod_read_unaligned::<Header>(bytes).kind() == kind)
}

impl Header {
    /// The header of a file whose other bytes went through `body`.
    pub(crate) fn new(kind: &str, file_len: u64, body: crc32fast::Hasher) -> Self {
        let mut header = Self {
            magic: MAGIC,
            format: FORMAT,
            file_len,
            ..Self::zeroed()
        };
        header.kind[..kind.len()].copy_from_slice(kind.as_bytes());
        header.checksum = header.checksum_after(body);
        header
    }

    /// Reads the header of a whole file, and checks all of it but the kind and the checksum.
    pub(crate) fn read(file: &[u8]) -> Result<Self, Error> {
        let found = file.len() as u64;
        if file.is_empty() || !MAGIC.starts_with(&file[..file.len().min(MAGIC.len())]) {
            return Err(Error::NotAnArchive);
        }
        let Some(bytes) = file.get(..HEADER_LEN) else {
            let expected = HEADER_LEN as u64;
            return Err(Error::Truncated { found, expected });
        };
        let header: Self = bytemuck::pod_read_unaligned(bytes);
        match (header.format, header.file_len) {
            (0, _) => Err(Error::Damaged("its format number is 0".into())),
            (found, _) if found > FORMAT => Err(Error::NewerFormat {
                found,
                known: FORMAT,
            }),
            (_, expected) if found < expected => Err(Error::Truncated { found, expected }),
            (_, expected) if found > expected => Err(Error::Damaged(format!(
                "it has {found} bytes, and its header says {expected}"
            ))),
            _ => Ok(header),
        }
    }

    fn kind(&self) -> String {
        let kind = String::from_utf8_lossy(&self.kind);
        kind.trim_end_matches('\0').to_owned()
    }

    pub(crate) fn expect_kind(&self, expected: &'static str) -> Result<(), Error> {
        match self.kind() {
            found if found == expected => Ok(()),
            found => Err(Error::WrongKind { found, expected }),
        }
    }

    pub(crate) fn matches_checksum(&self, body: &[u8]) -> bool {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(body);
        self.checksum_after(hasher) == self.checksum
    }

    fn checksum_after(mut self, mut body: crc32fast::Hasher) -> u32 {
        self.checksum = 0;
        body.update(bytemuck::bytes_of(&self));
        body.finalize()
    }
}
