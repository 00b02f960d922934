//! The program of the new project that `cargo xtask package rmq` makes. It prints answers from
//! every archive in a folder, which must not depend on rkyv's pointer width.

use std::{env, error::Error, fs};

use rmq::{Archivable, ArchiveError, Rmq};

#[cfg(feature = "wide")]
const _: () = assert!(size_of::<rkyv::primitive::ArchivedUsize>() == 8);

fn main() -> Result<(), Box<dyn Error>> {
    assert_eq!(Rmq::new([5, 2, 7, 2, 9, 1]).argmin(0..5), Some(1));

    let folder = env::args_os().nth(1).ok_or("name a folder of archives")?;
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let rmq = match Rmq::open(&path) {
            Err(ArchiveError::NotAnArchive) => continue,
            opened => opened?,
        };
        assert!(rmq.to_bytes()? == fs::read(&path)?, "saving changes it");
        for start in 0..rmq.len() {
            let end = rmq.len().min(2 * start + 1);
            let least = rmq.argmin(start..end).ok_or("a range has no minimum")?;
            println!("{} {start} {end} {least}", path.display());
        }
    }
    Ok(())
}
