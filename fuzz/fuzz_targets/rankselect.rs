//! `rankselect` against plain lists, and then its archives damaged, opened and queried.

#![no_main]

use std::hint::black_box;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use rankselect::{Archivable, BitVector, BitVectorBuilder, EliasFano, PackedInts};

#[derive(Arbitrary, Debug)]
struct Input {
    /// Where to damage the archive, counted from its end, where the scalars are, and with what.
    damage: [(u16, u8); 3],
    queries: [u64; 4],
    structure: Structure,
}

#[derive(Arbitrary, Debug)]
enum Structure {
    Bits(Vec<Piece>),
    Packed {
        shift: u8,
        values: Vec<u64>,
    },
    /// Gaps between values, each shifted right and then repeated.
    Sorted(Vec<(u64, u8, u8)>),
}

#[derive(Arbitrary, Debug)]
enum Piece {
    Word(u64, u8),
    /// A length that is shifted left, so that a few bytes reach gaps of hundreds of superblocks.
    Run(bool, u8, u8),
}

const MOST_BITS: usize = 40_000_000;

/// The bits as runs: where each one ends, and its bit.
struct Runs(Vec<(usize, bool)>);

impl Runs {
    fn len(&self) -> usize {
        self.0.last().map_or(0, |&(end, _)| end)
    }

    fn push(&mut self, bit: bool, count: usize) {
        self.0.push((self.len() + count, bit));
    }

    fn of(&self, bit: bool) -> impl Iterator<Item = std::ops::Range<usize>> {
        let starts = [0].into_iter().chain(self.0.iter().map(|&(end, _)| end));
        let runs = starts.zip(&self.0).filter(move |(_, run)| run.1 == bit);
        runs.map(|(start, &(end, _))| start..end)
    }

    fn before(&self, bit: bool, position: usize) -> usize {
        let part = |run: std::ops::Range<usize>| (run.start..run.end.min(position)).len();
        self.of(bit).map(part).sum()
    }

    fn select(&self, bit: bool, rank: usize) -> Option<usize> {
        self.of(bit).flatten().nth(rank)
    }
}

/// Rank, select, predecessor and successor.
fn ask_bits(vector: &BitVector, bit: bool, query: usize) -> [Option<usize>; 4] {
    let ones = [
        BitVector::rank1,
        BitVector::select1,
        BitVector::predecessor1,
        BitVector::successor1,
    ];
    let zeros = [
        BitVector::rank0,
        BitVector::select0,
        BitVector::predecessor0,
        BitVector::successor0,
    ];
    (if bit { ones } else { zeros }).map(|call| call(vector, query))
}

/// Rank and select.
fn ask_bits_batch(vector: &BitVector, bit: bool, queries: &[usize]) -> [Vec<Option<usize>>; 2] {
    let ones = [BitVector::rank1_batch, BitVector::select1_batch];
    let zeros = [BitVector::rank0_batch, BitVector::select0_batch];
    (if bit { ones } else { zeros }).map(|call| {
        let mut answers = vec![None; queries.len()];
        call(vector, queries, &mut answers).unwrap();
        answers
    })
}

fn bits(input: &Input, pieces: &[Piece]) {
    let (mut builder, mut runs) = (BitVectorBuilder::new(), Runs(Vec::new()));
    let mut queries = Vec::new();
    for piece in pieces.iter().take(24) {
        match *piece {
            Piece::Word(word, width) => {
                builder.push_word(word, u32::from(width % 65)).unwrap();
                (0..width % 65).for_each(|bit| runs.push(word >> bit & 1 == 1, 1));
            }
            Piece::Run(bit, count, shift) => {
                let count =
                    (usize::from(count) << (shift % 18)).min(MOST_BITS.saturating_sub(runs.len()));
                builder.push_run(bit, count).unwrap();
                runs.push(bit, count);
            }
        }
        let ends = [
            runs.len(),
            runs.before(true, usize::MAX),
            runs.before(false, usize::MAX),
        ];
        queries.extend(ends.iter().flat_map(|&end| [end.wrapping_sub(1), end]));
    }
    let (vector, len) = (builder.build(), runs.len());
    queries.extend(
        input
            .queries
            .iter()
            .flat_map(|&q| [q as usize, q as usize % (len + 1)]),
    );

    for bit in [false, true] {
        let [ranks, selects] = ask_bits_batch(&vector, bit, &queries);
        for (index, &query) in queries.iter().enumerate() {
            let (before, through) = (
                runs.before(bit, query),
                runs.before(bit, query.saturating_add(1)),
            );
            let expected = [
                (query <= len).then_some(before),
                runs.select(bit, query),
                through
                    .checked_sub(1)
                    .and_then(|rank| runs.select(bit, rank)),
                runs.select(bit, before),
            ];
            assert_eq!(ask_bits(&vector, bit, query), expected);
            assert_eq!([ranks[index], selects[index]], expected[..2]);
        }
    }
    if len < 20_000 {
        assert!(vector.ones().eq(runs.of(true).flatten()));
        assert!(vector.zeros().eq(runs.of(false).flatten()));
    }

    let Some(damaged) = damaged(&vector, input) else {
        return;
    };
    for bit in [false, true] {
        black_box(ask_bits_batch(&damaged, bit, &queries));
        for &query in &queries {
            black_box((ask_bits(&damaged, bit, query), damaged.get(query)));
        }
    }
    black_box((
        damaged.ones().nth(99),
        damaged.zeros().nth(99),
        damaged.iter().next_back(),
    ));
}

fn packed(input: &Input, values: Vec<u64>) {
    let ints = PackedInts::new(&values);
    assert!(ints.iter().eq(values.iter().copied()));
    let indexes = input.queries.map(|query| query as usize);
    let mut answers = [None; 4];
    ints.get_batch(&indexes, &mut answers).unwrap();
    assert_eq!(answers, indexes.map(|index| values.get(index).copied()));

    if let Some(damaged) = damaged(&ints, input) {
        damaged.get_batch(&indexes, &mut answers).unwrap();
        black_box((
            answers,
            damaged.iter().take(999).max(),
            damaged.iter().next_back(),
        ));
    }
}

/// Rank, predecessor and successor.
type Found = (usize, Option<u64>, Option<u64>);

/// The answers to each query, one by one and then as a batch.
fn ask_sorted(sequence: &EliasFano, queries: &[u64]) -> [Vec<Found>; 2] {
    let single = |&q: &u64| {
        (
            sequence.rank(q),
            sequence.predecessor(q),
            sequence.successor(q),
        )
    };
    let len = queries.len();
    let (mut ranks, mut before, mut after) = (vec![0; len], vec![None; len], vec![None; len]);
    sequence.rank_batch(queries, &mut ranks).unwrap();
    sequence.predecessor_batch(queries, &mut before).unwrap();
    sequence.successor_batch(queries, &mut after).unwrap();
    let batched = (0..len).map(|i| (ranks[i], before[i], after[i]));
    [queries.iter().map(single).collect(), batched.collect()]
}

fn sorted(input: &Input, gaps: &[(u64, u8, u8)]) {
    let (mut values, mut queries, mut last) = (Vec::new(), input.queries.to_vec(), 0_u64);
    for &(gap, shift, repeats) in gaps.iter().take(40) {
        let first = values.len();
        for _ in 0..=repeats {
            last = last.saturating_add(gap >> (shift % 64));
            values.push(last);
        }
        // One from within the run, which may be any leaf of a crowded bucket's tree.
        queries.push(values[first + input.queries[0] as usize % (values.len() - first)]);
        queries.extend([last.wrapping_sub(1), last, last.wrapping_add(1)]);
    }
    let sequence = EliasFano::new(&values).unwrap();
    assert!(sequence.iter().eq(values.iter().copied()));
    let oracle = |&query: &u64| {
        let rank = values.partition_point(|&value| value < query);
        let through = values.partition_point(|&value| value <= query);
        (
            rank,
            values[..through].last().copied(),
            values.get(rank).copied(),
        )
    };
    for answers in ask_sorted(&sequence, &queries) {
        assert!(queries.iter().map(oracle).eq(answers));
    }
    for &query in &queries {
        let through = &values[..values.partition_point(|&value| value <= query)];
        let last = through.iter().copied().enumerate().next_back();
        assert_eq!(sequence.indexed_predecessor(query), last);
        assert_eq!(sequence.contains(query), through.last() == Some(&query));
    }
    let indexes = input
        .queries
        .map(|query| query as usize % (values.len() + 1));
    let mut answers = [None; 4];
    sequence.get_batch(&indexes, &mut answers).unwrap();
    assert_eq!(answers, indexes.map(|index| values.get(index).copied()));
    assert_eq!(answers, indexes.map(|index| sequence.get(index)));

    if let Some(damaged) = damaged(&sequence, input) {
        damaged.get_batch(&indexes, &mut answers).unwrap();
        for &query in &queries {
            let found = damaged.indexed_predecessor(query);
            assert!(found.is_none_or(|(index, _)| index < damaged.len()));
        }
        black_box((
            answers,
            ask_sorted(&damaged, &queries),
            damaged.iter().max(),
        ));
    }
}

/// The archive of `value` with a few bytes changed, if it still opens.
fn damaged<T: Archivable + PartialEq>(value: &T, input: &Input) -> Option<T> {
    let mut bytes = value.to_bytes().unwrap();
    if bytes.len() < 1 << 16 {
        assert!(T::from_bytes(&bytes).unwrap() == *value);
    }
    for (distance, flips) in input.damage {
        let place = bytes.len() - 1 - usize::from(distance) % bytes.len();
        bytes[place] ^= flips;
    }
    T::from_bytes(&bytes).ok()
}

fuzz_target!(|input: Input| match &input.structure {
    Structure::Bits(pieces) => bits(&input, pieces),
    Structure::Packed { shift, values } => {
        packed(
            &input,
            values.iter().map(|value| value >> (shift % 64)).collect(),
        );
    }
    Structure::Sorted(gaps) => sorted(&input, gaps),
});
