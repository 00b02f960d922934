//! The file that is written beside its destination, and then renamed.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::{Builder, TempPath};

use super::destination::Destination;
use crate::{Error, fallible};

/// Far more memory than writing a file takes.
const SPARE_BYTES: usize = 1 << 20;

pub(super) fn replace(
    destination: &Destination,
    write: impl Fn(&File) -> Result<(), Error>,
) -> Result<(), Error> {
    replace_by(unnamed::link, destination, write)
}

fn replace_by(
    link: impl FnOnce(&File, &Path) -> io::Result<TempPath>,
    destination: &Destination,
    write: impl Fn(&File) -> Result<(), Error>,
) -> Result<(), Error> {
    // A small allocation that fails ends the process, which would leave a named file behind.
    drop(fallible::buffer::<u8>(SPARE_BYTES)?);
    let folder = destination.folder();
    let fill = |file: &File| -> Result<(), Error> {
        write(file)?;
        destination.hand_down(file);
        Ok(file.sync_all()?)
    };
    // The old file may be private, so until the new one has its mode, nobody else can open it.
    let is_private = destination.old.is_some();
    let mut linked = None;
    if let Some(file) = unnamed::create(folder, is_private) {
        fill(&file)?;
        // Some file systems make such a file and cannot link it. Then it is written again.
        linked = link(&file, folder).ok();
    }
    let name = match linked {
        Some(name) => name,
        None => {
            let (file, name) = named(folder, is_private)?;
            fill(&file)?;
            name
        }
    };
    name.persist(&destination.path).map_err(io::Error::from)?;
    // Makes the rename durable. Not every system can sync a folder, and the file is whole either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Makes a file in the folder and drops it. Modes alone would not tell of access lists, of a
/// read-only mount, or of what a server allows.
pub(super) fn try_out(destination: &Destination) -> io::Result<()> {
    let trial = match unnamed::create(destination.folder(), true) {
        Some(file) => file.metadata()?,
        None => named(destination.folder(), true)?.0.metadata()?,
    };
    destination.check_sticky(&trial)
}

fn names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(".isaw-").suffix(".tmp");
    names
}

/// Before the umask.
#[cfg(unix)]
fn mode(is_private: bool) -> u32 {
    if is_private { 0o600 } else { 0o666 }
}

/// A new file, and its name, which is removed when it is dropped.
#[cfg_attr(not(unix), allow(unused_variables))]
fn named(folder: &Path, is_private: bool) -> io::Result<(File, TempPath)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode(is_private));
    let file = names().make_in(folder, |name| options.open(name))?;
    Ok(file.into_parts())
}

/// A file that gets a name only when it is whole, so that even a kill leaves no litter.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, TempPath, io, mode, names};

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub(super) fn create(folder: &Path, is_private: bool) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from(mode(is_private)));
        let file = File::from(file.ok()?);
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

    pub(super) fn create(_: &Path, _: bool) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<TempPath> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    /// Replaces a file of mode 640 where no file can be linked. Gives what it then holds.
    fn replace_without_links(write: impl Fn(&File) -> Result<(), Error>) -> (bool, Vec<u8>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let refuse = |_: &File, _: &Path| Err(io::ErrorKind::PermissionDenied.into());
        let outcome = replace_by(refuse, &Destination::of(&path).unwrap(), write);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        (outcome.is_ok(), fs::read(path).unwrap())
    }

    #[test]
    fn a_file_that_cannot_be_linked_is_written_again_in_private() {
        let outcome = replace_without_links(|mut file| {
            assert_eq!(file.metadata()?.permissions().mode() & 0o077, 0);
            Ok(file.write_all(b"new")?)
        });
        assert_eq!(outcome, (true, b"new".to_vec()));
    }

    #[test]
    fn a_named_file_that_cannot_be_written_is_removed() {
        let outcome = replace_without_links(|mut file| {
            file.write_all(b"ne")?;
            match std::os::unix::fs::MetadataExt::nlink(&file.metadata()?) {
                0 => Ok(()),
                _ => Err(io::Error::from(io::ErrorKind::StorageFull).into()),
            }
        });
        assert_eq!(outcome, (false, b"old".to_vec()));
    }
}
