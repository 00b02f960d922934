//! Where a file is saved, and what it keeps of the one that it replaces.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::path::Path;

use storage::{Archivable, Error, Table};

#[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct Bytes(Table<u8>);

impl Archivable for Bytes {
    const KIND: &'static str = "bytes";
}

fn archive() -> Bytes {
    Bytes(vec![1, 2, 3].into())
}

type Save = fn(&Path) -> Result<(), Error>;

/// Each way to check a path and then to save the bytes of [`archive`] there.
const WAYS: [[Save; 2]; 2] = [
    [
        |path| storage::check_replaceable(path),
        |path| archive().save(path),
    ],
    [
        |path| Ok(storage::check_writable(path)?),
        |path| storage::replace_file(path, &archive().to_bytes()?),
    ],
];

fn entries(folder: impl AsRef<Path>) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_chain_of_links_is_followed_whether_or_not_its_end_exists() {
    for [check, save] in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::create_dir_all(at("deep/er")).unwrap();
        symlink("deep/er", at("door")).unwrap();
        // Each counts from its own folder, and `..` from where that folder really is.
        symlink("door/second", at("first")).unwrap();
        symlink("../third", at("deep/er/second")).unwrap();
        symlink(at("deep/end"), at("deep/third")).unwrap();
        for expected in [2, 3] {
            check(&at("first")).unwrap();
            assert_eq!(entries(at("deep")), expected);
            save(&at("first")).unwrap();
            assert_eq!(*Bytes::open(at("deep/end")).unwrap().0, [1, 2, 3]);
            let links = ["first", "deep/er/second", "deep/third"];
            assert!(links.iter().all(|&link| at(link).is_symlink()));
        }
    }
}

#[test]
fn a_path_that_leads_to_no_file_s_name_is_refused_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    symlink("loop", at("loop")).unwrap();
    symlink("missing/file", at("astray")).unwrap();
    symlink("new/", at("slash")).unwrap();
    let paths = [
        ("loop", at("loop").metadata().unwrap_err().kind()),
        ("astray", ErrorKind::NotFound),
        ("missing/file", ErrorKind::NotFound),
        ("slash", ErrorKind::IsADirectory),
        ("new/", ErrorKind::IsADirectory),
        ("new/.", ErrorKind::IsADirectory),
    ];
    for (name, kind) in paths {
        for step in WAYS.as_flattened() {
            let error = step(&at(name)).unwrap_err();
            assert!(
                matches!(&error, Error::Io(e) if e.kind() == kind),
                "{name}: {error}"
            );
        }
    }
    assert!(
        ["loop", "astray", "slash"]
            .map(at)
            .iter()
            .all(|link| link.is_symlink())
    );
    assert_eq!(entries(&folder), 3);
}

#[test]
fn a_replaced_file_keeps_its_mode_group_and_owner() {
    for [_, save] in WAYS {
        for mode in [0o600, 0o664, 0o444, 0o2750] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("file");
            fs::write(&path, "").unwrap();
            // Only root may. For anyone else the file stays their own, which must be kept too.
            let _ = chown(&path, Some(1234), Some(5678));
            fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
            let old = path.metadata().unwrap();
            save(&path).unwrap();
            let new = path.metadata().unwrap();
            assert_ne!(new.ino(), old.ino());
            let [old, new] = [old, new].map(|file| (file.mode(), file.gid(), file.uid()));
            assert_eq!(new, old);
        }
    }
}

#[test]
fn a_new_file_has_the_mode_of_any_other() {
    for [_, save] in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["plain", "saved"].map(|name| folder.path().join(name));
        fs::write(&paths[0], "").unwrap();
        save(&paths[1]).unwrap();
        let [plain, saved] = paths.map(|path| path.metadata().unwrap().mode());
        assert_eq!(saved, plain);
    }
}
