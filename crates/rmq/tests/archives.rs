//! Saved structures: whole, damaged, and committed in format 1.

use std::ops::Range;

use fastrand::Rng;
use rmq::{Archivable, ArchiveError, Rmq};

const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/archives/rmq.isaw");
const LEN: usize = 40_000;

/// The committed archive's values: a climb with ties, and then noise that pops all of it.
fn values() -> impl Iterator<Item = u32> {
    (0..LEN as u32).map(|i| match i {
        ..12_000 => 1000 + i / 2,
        _ => (i * i).wrapping_mul(2_654_435_761) >> 20,
    })
}

fn committed_answers() -> Vec<(Range<usize>, usize)> {
    let rows = include_str!("archives/rmq.tsv").lines().skip(1);
    rows.map(|row| {
        let fields: Vec<usize> = row.split('\t').map(|f| f.parse().unwrap()).collect();
        (fields[0]..fields[1], fields[2])
    })
    .collect()
}

fn assert_answers(rmq: &Rmq) {
    let answers = committed_answers();
    assert_eq!((rmq.len(), answers.len()), (LEN, 200));
    for (range, argmin) in answers {
        assert_eq!(rmq.argmin(range.clone()), Some(argmin), "{range:?}");
    }
}

#[test]
fn the_committed_archive_gives_its_answers() {
    assert_answers(&Rmq::open(COMMITTED).unwrap());
}

#[test]
fn a_build_still_gives_the_committed_bytes() {
    let bytes = Rmq::new(values()).to_bytes().unwrap();
    assert!(bytes == std::fs::read(COMMITTED).unwrap());
}

#[test]
fn a_saved_structure_opens_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    for len in [0, 1, 256, 8193, LEN] {
        let path = folder.path().join(len.to_string());
        let built = Rmq::new(values().take(len));
        built.save(&path).unwrap();
        assert_eq!(Rmq::open(&path).unwrap(), built);
    }
}

#[test]
fn it_is_archived_by_rkyv_as_a_field() {
    use rkyv::rancor::Error;
    let bytes = rkyv::to_bytes::<Error>(&(7_u8, Rmq::new(values()))).unwrap();
    let (_, rmq) = rkyv::from_bytes::<(u8, Rmq), Error>(&bytes).unwrap();
    assert_answers(&rmq);
}

#[test]
fn every_cut_is_refused() {
    let bytes = Rmq::new(values().take(1000)).to_bytes().unwrap();
    for len in 0..bytes.len() {
        assert!(Rmq::from_bytes(&bytes[..len]).is_err(), "cut at {len}");
    }
}

#[test]
fn a_length_that_the_tables_contradict_is_refused() {
    // The root comes last: the length, and then seven tables of 16 bytes each.
    let mut bytes = Rmq::new(values()).to_bytes().unwrap();
    let at = bytes.len() - 7 * 16 - 8;
    assert_eq!(bytes[at..at + 8], (LEN as u64).to_le_bytes());
    for len in [0, 2 * LEN as u64, u64::MAX] {
        bytes[at..at + 8].copy_from_slice(&len.to_le_bytes());
        let opened = Rmq::from_bytes(&bytes);
        assert!(matches!(opened, Err(ArchiveError::Damaged(_))), "{len}");
    }
}

#[test]
fn damage_never_gives_an_index_outside_the_range() {
    let whole = Rmq::new(values()).to_bytes().unwrap();
    let answers = committed_answers();
    let mut rng = Rng::with_seed(1);
    let mut wrong = 0;
    for round in 0..6000 {
        let mut bytes = whole.clone();
        // The directories are the last 2 KB or so; aim at them most.
        let at = bytes.len() - 1 - rng.usize(..if round % 4 == 0 { whole.len() } else { 2000 });
        let end = bytes.len().min(at + rng.usize(1..200));
        match round % 3 {
            0 => bytes[at] ^= 1 << rng.u32(..8),
            1 => bytes[at..end].fill(if rng.bool() { 0 } else { 0xff }),
            _ => rng.fill(&mut bytes[at..end]),
        }
        let Ok(rmq) = Rmq::from_bytes(&bytes) else {
            continue;
        };
        for (range, argmin) in &answers {
            let found = rmq.argmin(range.clone());
            assert!(found.is_none_or(|index| range.contains(&index)));
            wrong += usize::from(found != Some(*argmin));
        }
    }
    assert!(wrong > 1000, "the damage hardly reached the queries");
}
