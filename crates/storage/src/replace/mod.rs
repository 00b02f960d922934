//! Replacing a file all at once or not at all.

mod destination;
mod temporary;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::{Error, is_archive};
use destination::Destination;
use temporary::Temporary;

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

/// Saves any bytes by a [`Replacement`]. It is for the command's plots, and is no stable interface.
///
/// # Errors
/// [`Error::Io`] or [`Error::OutOfMemory`].
#[doc(hidden)]
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Replacement::new(path)?;
    file.write_all(bytes)?;
    file.settle()?;
    Ok(file.persist()?)
}

/// A file that is saved as safely as an archive, without asking what an old file holds. A pipe or a
/// device is written to as it is. It is for the other isaw crates, and is no stable interface.
#[doc(hidden)]
#[derive(Debug)]
pub struct Replacement(Target);

#[derive(Debug)]
enum Target {
    Temporary(Box<Temporary>),
    Special(File),
}

impl Replacement {
    /// # Errors
    /// [`Error::Io`] or [`Error::OutOfMemory`].
    pub fn new(path: &Path) -> Result<Self, Error> {
        let destination = Destination::of(path)?;
        Ok(Self(match destination.is_special() {
            true => Target::Special(File::create(path)?),
            false => Target::Temporary(Box::new(Temporary::new(destination)?)),
        }))
    }

    /// Ends the writing. Of several files, settle all before any persists.
    ///
    /// # Errors
    /// If the file cannot be synced or named.
    pub fn settle(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Target::Temporary(temporary) => temporary.settle(),
            Target::Special(_) => Ok(()),
        }
    }

    /// Puts a settled file in its place. Without this, the old file stays.
    ///
    /// # Errors
    /// If the file cannot be renamed.
    pub fn persist(self) -> io::Result<()> {
        match self.0 {
            Target::Temporary(temporary) => temporary.persist(),
            Target::Special(_) => Ok(()),
        }
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            Target::Temporary(temporary) => temporary.file.write(bytes),
            Target::Special(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn replace_archive(
    path: &Path,
    write: impl FnOnce(&File) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut temporary = Temporary::new(archive_destination(path)?)?;
    write(&temporary.file)?;
    temporary.settle()?;
    Ok(temporary.persist()?)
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
