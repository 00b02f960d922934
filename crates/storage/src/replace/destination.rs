//! Where a path leads, and what stands there now.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};

/// More than any system follows. It ends the walk if links become a loop meanwhile.
const MOST_LINKS: usize = 256;

#[derive(Debug)]
pub(super) struct Destination {
    /// No symbolic link, so that renaming onto it leaves the links that lead here.
    pub(super) path: PathBuf,
    pub(super) old: Option<Metadata>,
}

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        // The system follows the links first, so a loop, or a link that it distrusts, is its error.
        let old = match fs::metadata(path) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // `canonicalize` would fail on a link to nothing yet.
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let Ok(target) = fs::read_link(&path) else {
                break;
            };
            path = folder_of(&path).join(target);
        }
        if old.is_none() && names_a_folder(&path) {
            let cause = "names a folder, and a file's name is needed";
            return Err(io::Error::new(ErrorKind::IsADirectory, cause));
        }
        Ok(Self { path, old })
    }

    pub(super) fn folder(&self) -> &Path {
        folder_of(&self.path)
    }

    /// Whether something is there that a rename must not or cannot replace: a folder, a pipe, a
    /// device, or an open file that has lost its name, as `/dev/fd/3` may be.
    pub(super) fn is_special(&self) -> bool {
        (self.old.as_ref()).is_some_and(|old| !old.is_file() || !self.path.exists())
    }

    /// In a folder such as `/tmp`, only root and the owners of the file and the folder may replace
    /// a file. `trial` shows who we are to this file system.
    #[cfg(unix)]
    pub(super) fn check_sticky(&self, trial: &Metadata) -> io::Result<()> {
        use std::os::unix::fs::MetadataExt;

        const STICKY: u32 = 0o1000;
        let Some(old) = &self.old else { return Ok(()) };
        let folder = fs::metadata(self.folder())?;
        if folder.mode() & STICKY == 0 || [0, old.uid(), folder.uid()].contains(&trial.uid()) {
            return Ok(());
        }
        let cause = "belongs to another user, and its folder lets only them replace it";
        Err(io::Error::new(ErrorKind::PermissionDenied, cause))
    }

    #[cfg(not(unix))]
    pub(super) fn check_sticky(&self, _: &Metadata) -> io::Result<()> {
        Ok(())
    }

    /// Gives `file` the old one's group, owner and mode, each as far as the system allows.
    pub(super) fn hand_down(&self, file: &File) {
        let Some(old) = &self.old else { return };
        // These come first, since they clear the mode's set-ID bits.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(file, None, Some(old.gid()));
            let _ = fchown(file, Some(old.uid()), None);
        }
        let _ = file.set_permissions(old.permissions());
    }
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|p| !p.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// `Path`'s own methods read `new/` and `new/.` as `new`.
fn names_a_folder(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let last = text.rsplit(path::is_separator).next();
    matches!(last, Some("" | "." | ".."))
}
