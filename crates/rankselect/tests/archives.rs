//! Archives of format 1 keep opening with the same answers, and damaged ones do no harm.

use std::hint::black_box;
use std::path::{Path, PathBuf};

use rankselect::{Archivable, ArchiveError, BitVector, BitVectorBuilder, EliasFano, PackedInts};

fn committed(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/archives")
        .join(name)
}

/// What the archives were built from: the squares up to 260², which as bits span two superblocks.
fn squares() -> Vec<u64> {
    (0..=260).map(|root| root * root).collect()
}

/// One bucket with a tree of two levels and a guide, one that is only listed, and a huge value.
fn crowded() -> Vec<u64> {
    let listed = (0..50).map(|step| (1 << 40) + step * 3);
    let even = (0..1100).map(|step| step * 61 + step * step % 59);
    even.chain(listed).chain([1 << 45]).collect()
}

fn square_bits() -> BitVector {
    BitVector::from_ones(squares().iter().map(|&square| square as usize), 68_000).unwrap()
}

/// The columns of `answers.tsv`.
fn answers(
    bits: &BitVector,
    ints: &PackedInts,
    sorted: &EliasFano,
    query: usize,
) -> [Option<u64>; 10] {
    let wide = |answer: Option<usize>| answer.map(|answer| answer as u64);
    [
        wide(bits.rank1(query)),
        wide(bits.select1(query)),
        wide(bits.select0(query)),
        wide(bits.predecessor1(query)),
        wide(bits.successor0(query)),
        ints.get(query),
        sorted.get(query),
        Some(sorted.rank(query as u64) as u64),
        sorted.predecessor(query as u64),
        sorted.successor(query as u64),
    ]
}

#[test]
fn committed_archives_give_their_answers() {
    let bits = BitVector::open(committed("bit-vector.isaw")).unwrap();
    let ints = PackedInts::open(committed("packed-ints.isaw")).unwrap();
    let sorted = EliasFano::open(committed("elias-fano.isaw")).unwrap();
    let table = std::fs::read_to_string(committed("answers.tsv")).unwrap();
    assert!(table.lines().count() > 20);
    for row in table.lines().skip(1) {
        let cells: Vec<Option<u64>> = row.split('\t').map(|cell| cell.parse().ok()).collect();
        let query = cells[0].unwrap() as usize;
        assert_eq!(answers(&bits, &ints, &sorted, query), cells[1..], "{query}");
    }
}

#[test]
fn the_committed_crowded_archive_gives_its_values() {
    let sorted = EliasFano::open(committed("elias-fano-crowded.isaw")).unwrap();
    for (index, pair) in crowded().windows(2).enumerate() {
        assert_eq!(sorted.rank(pair[1]), index + 1);
        assert_eq!(sorted.predecessor(pair[1] - 1), Some(pair[0]));
        assert_eq!(sorted.successor(pair[0] + 1), Some(pair[1]));
    }
}

#[test]
fn the_same_input_is_saved_as_the_same_bytes() {
    fn check(value: impl Archivable, name: &str) {
        let folder = tempfile::tempdir().unwrap();
        value.save(folder.path().join(name)).unwrap();
        let [new, old] = [folder.path().join(name), committed(name)].map(std::fs::read);
        assert!(new.unwrap() == old.unwrap(), "{name}");
    }
    check(square_bits(), "bit-vector.isaw");
    check(PackedInts::new(&squares()), "packed-ints.isaw");
    check(EliasFano::new(&squares()).unwrap(), "elias-fano.isaw");
    check(
        EliasFano::new(&crowded()).unwrap(),
        "elias-fano-crowded.isaw",
    );
}

/// An archive with refined samples takes megabytes, so a hash of its end stands in for it.
#[test]
fn refined_samples_are_saved_as_the_same_bytes() {
    let mut builder = BitVectorBuilder::new();
    for (bit, count) in [(true, 300_001), (false, 17_000_000), (true, 1)] {
        builder.push_run(bit, count).unwrap();
    }
    let bytes = builder.build().to_bytes().unwrap();
    let mix = |hash: u64, &byte| hash.wrapping_mul(257).wrapping_add(u64::from(byte));
    assert_eq!(
        (bytes.len(), bytes.iter().rev().take(20_000).fold(0, mix)),
        (2_247_312, 15_982_279_080_851_169_452)
    );
}

#[test]
fn an_archive_of_another_type_is_refused() {
    let refused = EliasFano::open(committed("bit-vector.isaw"));
    assert!(matches!(refused, Err(ArchiveError::WrongKind { .. })));
}

/// Every cut is refused. Every byte is changed in turn, and whatever still opens is queried.
fn damage<T: Archivable>(value: T, query: impl Fn(&T, &[usize])) {
    let queries = [
        0,
        1,
        130,
        260,
        261,
        4000,
        63_488,
        67_600,
        67_738,
        68_000,
        usize::MAX,
    ];
    let (mut bytes, mut opened) = (value.to_bytes().unwrap(), 0);
    for place in 0..bytes.len() {
        assert!(T::from_bytes(&bytes[..place]).is_err());
        for flips in [0x01, 0x0f, 0x80, 0xff] {
            bytes[place] ^= flips;
            if let Ok(damaged) = T::from_bytes(&bytes) {
                query(&damaged, &queries);
                opened += 1;
            }
            bytes[place] ^= flips;
        }
    }
    assert!(
        opened > bytes.len(),
        "damage to the tables goes unseen, and must be queried"
    );
}

#[test]
fn a_damaged_bit_vector_never_panics() {
    damage(square_bits(), |bits, queries| {
        for &q in queries {
            black_box([
                bits.rank0(q),
                bits.select0(q),
                bits.predecessor0(q),
                bits.successor0(q),
            ]);
            black_box([
                bits.rank1(q),
                bits.select1(q),
                bits.predecessor1(q),
                bits.successor1(q),
            ]);
            black_box(bits.get(q));
        }
        let answers = &mut vec![None; queries.len()];
        bits.rank1_batch(queries, answers).unwrap();
        bits.select0_batch(queries, answers).unwrap();
        black_box((bits.ones().nth(20), bits.zeros().nth(20)));
    });
}

#[test]
fn damaged_packed_integers_never_panic() {
    damage(PackedInts::new(&squares()), |ints, queries| {
        ints.get_batch(queries, &mut vec![None; queries.len()])
            .unwrap();
        black_box(ints.iter().max());
    });
}

#[test]
fn a_damaged_elias_fano_sequence_never_panics() {
    let repeated = [vec![5; 900], squares().split_off(3)].concat();
    for values in [squares(), repeated, crowded()] {
        damage(EliasFano::new(&values).unwrap(), |sorted, queries| {
            let mut values: Vec<u64> = queries.iter().map(|&query| query as u64).collect();
            values[3..5].copy_from_slice(&[30_000, (1 << 40) + 70]);
            let answers = &mut vec![None; queries.len()];
            sorted.get_batch(queries, answers).unwrap();
            sorted.predecessor_batch(&values, answers).unwrap();
            sorted.successor_batch(&values, answers).unwrap();
            for found in values
                .iter()
                .filter_map(|&value| sorted.indexed_predecessor(value))
            {
                assert!(found.0 < sorted.len());
            }
            black_box(sorted.iter().max());
        });
    }
}
