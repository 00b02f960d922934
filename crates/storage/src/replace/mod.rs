//! Replacing a file all at once or not at all.

mod destination;
mod temporary;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::{Error, is_archive};
use destination::Destination;

/// Checks that saving to `path` would lose nothing and can start, so that a long build can ask
/// beforehand.
///
/// # Errors
/// [`Error::WouldOverwrite`] if `path` exists and is neither an archive nor an empty file, or
/// [`Error::Io`] if it ends as a folder's name does, or its folder is missing or cannot be written.
pub fn check_replaceable(path: impl AsRef<Path>) -> Result<(), Error> {
    Ok(temporary::try_out(&archive_destination(path.as_ref())?)?)
}

/// Checks that [`replace_file`] can start.
///
/// # Errors
/// If `path` names a folder, or its own folder is missing or cannot be written.
#[doc(hidden)]
pub fn check_writable(path: &Path) -> io::Result<()> {
    let destination = Destination::of(path)?;
    match &destination.old {
        Some(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        _ if destination.is_special() => Ok(()),
        _ => temporary::try_out(&destination),
    }
}

/// Saves any bytes as safely as an archive, without asking what an old file holds. A pipe or a
/// device is written to as it is. It is for the command's plots, and is no stable interface.
///
/// # Errors
/// [`Error::Io`] or [`Error::OutOfMemory`].
#[doc(hidden)]
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let destination = Destination::of(path)?;
    if destination.is_special() {
        return Ok(fs::write(path, bytes)?);
    }
    temporary::replace(&destination, |mut file| Ok(file.write_all(bytes)?))
}

/// `write` may be called twice, each time with an empty file.
pub(crate) fn replace_archive(
    path: &Path,
    write: impl Fn(&File) -> Result<(), Error>,
) -> Result<(), Error> {
    temporary::replace(&archive_destination(path)?, write)
}

fn archive_destination(path: &Path) -> Result<Destination, Error> {
    let destination = Destination::of(path)?;
    if destination.is_special() {
        return Err(Error::WouldOverwrite);
    }
    if destination.old.is_some() {
        let mut start = Vec::new();
        File::open(path)?.take(8).read_to_end(&mut start)?;
        if !start.is_empty() && !is_archive(&start) {
            return Err(Error::WouldOverwrite);
        }
    }
    Ok(destination)
}
