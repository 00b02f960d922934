//! The file that is written beside its destination, and then renamed.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use tempfile::{Builder, TempPath};

use super::destination::Destination;
use crate::{Error, fallible};

/// Far more memory than writing a file takes.
const SPARE_BYTES: usize = 1 << 20;

/// A file that takes the place of its destination once it is whole, and is otherwise lost.
#[derive(Debug)]
pub(super) struct Temporary {
    pub(super) file: File,
    /// `None` while the file has no name.
    name: Option<TempPath>,
    destination: Destination,
}

impl Temporary {
    pub(super) fn new(destination: Destination) -> Result<Self, Error> {
        // A small allocation that fails ends the process, which would leave a named file behind.
        drop(fallible::buffer::<u8>(SPARE_BYTES)?);
        // The old file may be private, so until the new one has its mode, nobody else can open it.
        let (folder, is_private) = (destination.folder(), destination.old.is_some());
        let (file, name) = match unnamed::create(folder, is_private) {
            Some(file) => (file, None),
            None => named(folder, is_private).map(|(file, name)| (file, Some(name)))?,
        };
        Ok(Self {
            file,
            name,
            destination,
        })
    }

    /// Does all that a full disk could refuse: the file gets a name, and is synced.
    pub(super) fn settle(&mut self) -> io::Result<()> {
        self.settle_by(unnamed::link)
    }

    fn settle_by(
        &mut self,
        link: impl FnOnce(&File, &Path) -> io::Result<TempPath>,
    ) -> io::Result<()> {
        let sync = |file: &File| {
            self.destination.hand_down(file);
            file.sync_all()
        };
        sync(&self.file)?;
        if self.name.is_none() {
            let folder = self.destination.folder();
            // Some file systems make a file with no name and cannot link it. Then it is copied.
            self.name = Some(link(&self.file, folder).or_else(|_| {
                let (mut copy, name) = named(folder, self.destination.old.is_some())?;
                (&self.file).rewind()?;
                io::copy(&mut &self.file, &mut copy)?;
                sync(&copy).map(|()| name)
            })?);
        }
        Ok(())
    }

    /// Renames a file that is settled.
    pub(super) fn persist(self) -> io::Result<()> {
        let name = self.name.ok_or(io::ErrorKind::NotFound)?;
        name.persist(&self.destination.path)?;
        // Makes the rename durable. Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(self.destination.folder()).and_then(|folder| folder.sync_all());
        Ok(())
    }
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
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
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

    /// Starts to replace a file of mode 640 where no file can be linked, and has `end` do the rest.
    /// Gives what the file then holds.
    fn replace_without_links(end: impl FnOnce(Temporary)) -> Vec<u8> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let mut new = Temporary::new(Destination::of(&path).unwrap()).unwrap();
        assert_eq!(new.file.metadata().unwrap().permissions().mode() & 0o077, 0);
        new.file.write_all(b"new").unwrap();
        let refuse = |_: &File, _: &Path| Err(io::ErrorKind::PermissionDenied.into());
        new.settle_by(refuse).unwrap();
        end(new);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        fs::read(path).unwrap()
    }

    #[test]
    fn a_file_that_cannot_be_linked_is_copied() {
        assert_eq!(replace_without_links(|new| new.persist().unwrap()), b"new");
    }

    #[test]
    fn a_named_file_that_is_given_up_is_removed() {
        assert_eq!(replace_without_links(drop), b"old");
    }
}
