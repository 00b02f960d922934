//! Replacing a file all at once or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use tempfile::{Builder, TempPath};

use crate::{Error, is_archive};

/// Checks that saving to `path` would lose nothing, so that a long build can ask before it starts.
///
/// # Errors
/// [`Error::WouldOverwrite`] if `path` exists and is neither an archive nor an empty file, or
/// [`Error::Io`] if its folder is missing.
pub fn check_replaceable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            fs::metadata(folder_of(path))?;
            Ok(())
        }
        Err(error) => Err(error.into()),
        Ok(found) if !found.is_file() => Err(Error::WouldOverwrite),
        Ok(_) => {
            let mut start = Vec::new();
            File::open(path)?.take(8).read_to_end(&mut start)?;
            let replaceable = start.is_empty() || is_archive(&start);
            replaceable.then_some(()).ok_or(Error::WouldOverwrite)
        }
    }
}

/// Replaces the file at `path`, or makes it, so that a kill or a full disk leaves any old one
/// whole. It does not ask what the old one holds. A pipe or a device is written to as it is.
///
/// # Errors
/// [`Error::Io`].
pub fn replace_file(path: impl AsRef<Path>, bytes: &[u8]) -> Result<(), Error> {
    let path = path.as_ref();
    let is_special = match fs::metadata(path) {
        Ok(found) => !found.is_file(),
        // A link to nothing yet is followed.
        Err(_) => path.is_symlink(),
    };
    if is_special {
        return Ok(fs::write(path, bytes)?);
    }
    replace(path, |mut file| Ok(file.write_all(bytes)?))
}

pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&File) -> Result<(), Error>,
) -> Result<(), Error> {
    // Through a symbolic link, replace its target and keep the link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(&path);
    let (file, name) = temporary_file(folder)?;
    write(&file)?;
    if let Ok(old) = fs::metadata(&path) {
        // Some file systems have no permissions to copy.
        let _ = file.set_permissions(old.permissions());
    }
    file.sync_all()?;
    let name = name.map_or_else(|| unnamed::link(&file, folder), Ok)?;
    name.persist(&path).map_err(|failure| failure.error)?;
    // Makes the rename durable. Not every system can sync a folder, and the file is whole either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|p| !p.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".isaw-").suffix(".tmp");
    names
}

/// A new file, and its name if it has one. The name is removed when it is dropped.
fn temporary_file(folder: &Path) -> io::Result<(File, Option<TempPath>)> {
    if let Some(file) = unnamed::create(folder) {
        return Ok((file, None));
    }
    let named = names().make_in(folder, |name| File::create_new(name))?;
    let (file, name) = named.into_parts();
    Ok((file, Some(name)))
}

/// A file that gets a name only when it is whole, so that even a kill leaves no litter.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, TempPath, io, names};

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, folder: &Path) -> io::Result<TempPath> {
        let linked = names().make_in(folder, |name| {
            let flags = AtFlags::SYMLINK_FOLLOW;
            Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, flags)?)
        })?;
        Ok(linked.into_temp_path())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, TempPath, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<TempPath> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
