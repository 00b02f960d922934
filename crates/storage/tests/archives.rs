//! Saving, opening and refusing archives.

use std::fs;

use storage::{Archivable, Buffer, Error, Le, List, Table};

#[derive(Debug, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct Part {
    #[rkyv(with = Le)]
    width: u32,
    values: Table<u16>,
}

#[derive(Debug, PartialEq, rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
struct Whole {
    #[rkyv(with = Le)]
    len: usize,
    #[rkyv(with = List)]
    parts: Vec<Part>,
    words: Table<u64>,
}

impl Archivable for Part {
    const KIND: &'static str = "part";
}

impl Archivable for Whole {
    const KIND: &'static str = "whole";
}

fn sample() -> Whole {
    let part = |width: u32| Part {
        width,
        values: (0..width as u16).collect::<Vec<_>>().into(),
    };
    Whole {
        len: usize::MAX - 1,
        parts: vec![part(0), part(3), part(0), part(70)],
        words: vec![1, u64::MAX].into(),
    }
}

#[test]
fn a_saved_structure_opens_equal_with_tables_on_cache_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    sample().save(&path).unwrap();
    let mapped = Whole::open(&path).unwrap();
    assert_eq!(mapped, sample());
    assert_eq!(mapped.words.as_ptr().addr() % 64, 0);
    // Both tables lie in the one mapping, a table of 140 bytes and a list of 96 apart.
    let gap = mapped.words.as_ptr().addr() - mapped.parts[3].values.as_ptr().addr();
    assert_eq!(gap, 256);
    assert_eq!(mapped.to_bytes().unwrap(), fs::read(&path).unwrap());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn plain_rkyv_works_too() {
    let bytes = rkyv::to_bytes::<rkyv::rancor::Error>(&sample()).unwrap();
    let copy = rkyv::from_bytes::<Whole, rkyv::rancor::Error>(&bytes).unwrap();
    assert_eq!(copy, sample());
}

#[test]
fn every_cut_is_refused_and_every_flip_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    let bytes = sample().to_bytes().unwrap();
    for len in 1..bytes.len() {
        let cut = Whole::from_bytes(&bytes[..len]);
        assert!(matches!(cut, Err(Error::Truncated { .. })));
    }
    for bit in 0..8 * bytes.len() {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        if let Ok(opened) = Whole::from_bytes(&flipped) {
            assert!(opened.words.size_in_bytes() < bytes.len());
        }
        fs::write(&path, flipped).unwrap();
        assert!(storage::verify(&path).is_err(), "bit {bit}");
    }
    fs::write(&path, bytes).unwrap();
    storage::verify(&path).unwrap();
}

#[test]
fn another_kind_or_a_newer_format_says_so() {
    let mut bytes = sample().to_bytes().unwrap();
    let message = Part::from_bytes(&bytes).unwrap_err().to_string();
    assert_eq!(message, r#"holds "whole", not "part""#);
    bytes[8] = 2;
    let newer = Whole::from_bytes(&bytes);
    assert!(matches!(newer, Err(Error::NewerFormat { found: 2, .. })));
    let other = Whole::from_bytes(b">chr1");
    assert!(matches!(other, Err(Error::NotAnArchive)));
}

#[test]
fn saving_replaces_only_archives_and_empty_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    fs::write(&path, ">chr1\nACGT\n").unwrap();
    assert!(matches!(sample().save(&path), Err(Error::WouldOverwrite)));
    assert_eq!(fs::read(&path).unwrap(), b">chr1\nACGT\n");
    let onto_folder = sample().save(folder.path());
    assert!(matches!(onto_folder, Err(Error::WouldOverwrite)));

    fs::write(&path, "").unwrap();
    sample().save(&path).unwrap();
    // Windows refuses to replace a file that is mapped.
    let old = cfg!(unix).then(|| Whole::open(&path).unwrap());
    sample().parts[1].save(&path).unwrap();
    assert_eq!(Part::open(&path).unwrap().width, 3);
    let is_whole = old.is_none_or(|old| old == sample());
    assert!(is_whole, "a mapping outlives its file");
}

#[test]
fn buffers_of_every_size_are_zeroed_and_aligned() {
    for len in [0, 1, 9, 1 << 17, (1 << 18) + 1] {
        let mut buffer = Buffer::<u64>::zeroed(len);
        assert!(buffer.iter().all(|&item| item == 0));
        assert_eq!(buffer.as_ptr().addr() % 64, 0);
        buffer.fill(7);
        buffer.resize(len / 2);
        buffer.resize(len / 2 + 1);
        assert_eq!(*Table::from(buffer), [vec![7; len / 2], vec![0]].concat());
    }
}

#[test]
fn a_buffer_past_all_memory_is_an_error_that_changes_nothing() {
    let mut buffer = Buffer::from(&[7u64][..]);
    for len in [usize::MAX / 16, usize::MAX / 8 + 1, usize::MAX] {
        assert!(matches!(buffer.try_resize(len), Err(Error::OutOfMemory)));
    }
    assert_eq!(*buffer, [7]);
}
