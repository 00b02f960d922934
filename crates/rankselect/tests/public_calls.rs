//! Builders, errors and limits, as a user meets them.

use quickcheck::{Gen, QuickCheck};
use rankselect::{
    Archivable, BitVector, BitVectorBuilder, EliasFano, EliasFanoBuilder, Error, PackedInts,
    PackedIntsBuilder,
};

fn bits_of(word: u64, width: usize) -> impl Iterator<Item = bool> {
    (0..width).map(move |bit| word >> bit & 1 == 1)
}

#[test]
fn any_mix_of_builder_calls_gives_the_same_vector_as_single_bits() {
    fn property(calls: Vec<(u8, u64, u16)>) -> bool {
        let (mut builder, mut bits) = (BitVectorBuilder::new(), Vec::new());
        for (call, word, size) in calls {
            let (bit, size) = (word % 2 == 1, usize::from(size));
            match call % 4 {
                0 => {
                    builder.push(bit);
                    bits.push(bit);
                }
                1 => {
                    builder.push_run(bit, size % 2000).unwrap();
                    bits.resize(bits.len() + size % 2000, bit);
                }
                2 => {
                    builder.push_word(word, size as u32 % 65).unwrap();
                    bits.extend(bits_of(word, size % 65));
                }
                _ => {
                    let changed = bits.get_mut(size).map(|old| *old = bit);
                    assert_eq!(builder.set(size, bit).ok(), changed);
                }
            }
        }
        builder.build() == BitVector::new(bits)
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(200, 1))
        .quickcheck(property as fn(_) -> _);
}

#[test]
fn set_bits_past_the_length_are_ignored() {
    let mut rng = fastrand::Rng::with_seed(2);
    for words in [vec![u64::MAX; 17], (0..17).map(|_| rng.u64(..)).collect()] {
        for len in 0..=17 * 64 {
            let bits = words.iter().flat_map(|&word| bits_of(word, 64)).take(len);
            assert_eq!(BitVector::from_words(&words, len), Ok(bits.collect()));
        }
    }
}

#[test]
fn batches_of_any_length_agree_with_single_calls() {
    type Single = fn(&BitVector, usize) -> Option<usize>;
    type Batch = fn(&BitVector, &[usize], &mut [Option<usize>]) -> Result<(), Error>;
    let calls: [(Single, Batch); 4] = [
        (BitVector::rank1, BitVector::rank1_batch),
        (BitVector::rank0, BitVector::rank0_batch),
        (BitVector::select1, BitVector::select1_batch),
        (BitVector::select0, BitVector::select0_batch),
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    let vector: BitVector = (0..200_000).map(|_| rng.u8(..3) == 0).collect();
    for (single, batch) in calls {
        for len in 0..300 {
            let queries: Vec<usize> = (0..len).map(|_| rng.usize(..210_000)).collect();
            let mut answers = vec![Some(usize::MAX); len];
            batch(&vector, &queries, &mut answers).unwrap();
            assert!(queries.iter().map(|&q| single(&vector, q)).eq(answers));
        }
        let refused = batch(&vector, &[1, 2], &mut [None]).unwrap_err();
        assert_eq!(refused.to_string(), "expected 2 items, but got 1");
    }
}

#[test]
fn packed_integers_of_every_width_agree_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(4);
    for width in 0..=64 {
        let max = u64::MAX.unbounded_shr(64 - width);
        for len in [0, 1, 63, 64, 65, 200] {
            let mut values: Vec<u64> = (0..len).map(|_| rng.u64(..=max)).collect();
            let mut builder = PackedIntsBuilder::new(width).unwrap();
            values
                .iter()
                .for_each(|&value| builder.push(value).unwrap());
            for index in (0..len).rev().step_by(3) {
                values[index] = if index % 2 == 0 { max } else { 0 };
                builder.set(index, values[index]).unwrap();
            }
            let ints = PackedInts::from_bytes(&builder.build().to_bytes().unwrap()).unwrap();
            assert_eq!((ints.len(), ints.width()), (len, width));
            assert!(ints.iter().eq(values.iter().copied()));
            assert!(ints.size_in_bytes() <= len * width as usize / 8 + 16);
            assert!(PackedInts::new(&values).iter().eq(ints.iter()));

            let indexes: Vec<usize> = (0..=len).chain([usize::MAX]).collect();
            let mut answers = vec![Some(1); indexes.len()];
            ints.get_batch(&indexes, &mut answers).unwrap();
            assert!(indexes.iter().map(|&i| values.get(i).copied()).eq(answers));
        }
    }
}

#[test]
fn collected_structures_iterate_and_search_as_a_list_does() {
    fn check(values: Vec<u64>) {
        let bits: Vec<bool> = values.iter().map(|value| value % 2 == 1).collect();
        let vector: BitVector = bits.iter().copied().collect();
        check_both_ends((&vector).into_iter(), &bits);
        let ints: PackedInts = values.iter().copied().collect();
        assert_eq!(ints, PackedInts::new(&values));
        check_both_ends((&ints).into_iter(), &values);

        let sequence: EliasFano = values.iter().copied().collect();
        let mut sorted = values;
        sorted.sort_unstable();
        assert_eq!(Vec::from_iter(&sequence), sorted);
        assert_eq!(sequence.iter().len(), sorted.len());
        let around = |&value: &u64| [value.wrapping_sub(1), value, value.wrapping_add(1)];
        for query in sorted.iter().chain(&[0]).flat_map(around) {
            assert_eq!(sequence.contains(query), sorted.contains(&query));
            let last = sorted.iter().rposition(|&value| value <= query);
            let expected = last.map(|index| (index, sorted[index]));
            assert_eq!(sequence.indexed_predecessor(query), expected);
        }
    }
    fn check_both_ends<T: Copy + PartialEq + std::fmt::Debug>(
        mut found: impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone,
        items: &[T],
    ) {
        let mut expected = items.iter().copied();
        assert!(found.clone().eq(expected.clone()));
        for skipped in (0..items.len() + 2).map(|turn| turn % 3) {
            assert_eq!(found.len(), expected.len());
            assert_eq!(found.nth(skipped), expected.nth(skipped));
            assert_eq!(found.next_back(), expected.next_back());
        }
    }
    fn property(values: Vec<u64>, shift: u8) {
        check(values.iter().map(|value| value >> (shift % 64)).collect());
    }
    for edge in [vec![], vec![0], vec![u64::MAX, 0, u64::MAX], vec![7; 600]] {
        check(edge);
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(200, 6))
        .quickcheck(property as fn(_, _));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    #[track_caller]
    fn refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    refused(
        BitVector::from_words(&[0], 65),
        "expected 2 items, but got 1",
    );
    refused(BitVector::from_ones([5], 5), "position 5 is out of bounds");
    refused(BitVector::from_ones([], usize::MAX), "too long");
    refused(
        BitVectorBuilder::new().push_run(true, usize::MAX),
        "too long",
    );
    refused(BitVectorBuilder::new().push_word(0, 65), "65 bits");
    refused(PackedIntsBuilder::new(65), "65 bits");
    refused(PackedIntsBuilder::zeroed(64, usize::MAX / 8), "too long");
    refused(
        PackedIntsBuilder::new(0).unwrap().push(1),
        "above the maximum, 0",
    );
    refused(
        PackedIntsBuilder::new(3).unwrap().set(0, 1),
        "out of bounds",
    );
    refused(EliasFano::new(&[1, 9, 4]), "index 2 is less");
    refused(EliasFanoBuilder::new(usize::MAX, u64::MAX), "too long");

    let mut builder = EliasFanoBuilder::new(1, 10).unwrap();
    refused(builder.push(11), "above the maximum, 10");
    refused(builder.clone().build(), "expected 1 items, but got 0");
    builder.push(10).unwrap();
    refused(builder.push(10), "expected 1 items, but got 2");
    assert!(builder.build().unwrap().iter().eq([10]));
}

#[test]
fn sizes_stay_within_their_stated_bounds() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (len, odds) in [
        (0, 1),
        (3968, 1),
        (4_000_000, 1),
        (4_000_000, 2),
        (4_000_000, 3),
    ] {
        let vector: BitVector = (0..len).map(|_| rng.u8(..odds) == 0).collect();
        assert!(vector.size_in_bytes() <= (len + len / 25) / 8 + 1024);
    }
    for step in [1_u64, 127, 128, 215] {
        let values: Vec<u64> = (1..=200_000).map(|i| i * step).collect();
        let bits = 8 * (EliasFano::new(&values).unwrap().size_in_bytes() - 1024);
        assert!(bits as f64 / 200_000.0 <= (step as f64).log2() + 2.4);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn positions_and_ranks_pass_two_to_the_32() {
    let len = (1 << 32) + 200_000;
    let marks = [1 << 31, 1 << 32].map(|power| [power - 1, power, power + 1, power + 70_000]);
    let marks = marks.as_flattened();
    let mut builder = BitVectorBuilder::with_capacity(len).unwrap();
    builder.push_run(true, len).unwrap();
    marks
        .iter()
        .for_each(|&mark| builder.set(mark, false).unwrap());
    let vector = builder.build();

    assert_eq!(vector.rank1(len), Some(len - marks.len()));
    for (index, &mark) in marks.iter().enumerate() {
        assert_eq!(vector.select0(index), Some(mark));
        for position in mark - 600..mark + 600 {
            let zeros = marks.partition_point(|&mark| mark < position);
            assert_eq!(vector.rank0(position), Some(zeros));
            assert_eq!(vector.successor0(position), marks.get(zeros).copied());
            if !marks.contains(&position) {
                assert_eq!(vector.select1(position - zeros), Some(position));
                assert_eq!(
                    vector.predecessor0(position),
                    marks[..zeros].last().copied()
                );
            }
        }
    }
}

#[test]
fn the_structures_can_be_shared_between_threads() {
    let shared = (
        BitVector::new([true]),
        PackedInts::new(&[4]),
        EliasFano::new(&[9]).unwrap(),
    );
    let ask = || {
        (
            shared.0.select1(0),
            shared.1.get(0),
            shared.2.predecessor(12),
        )
    };
    let answers = std::thread::scope(|scope| scope.spawn(ask).join().unwrap());
    assert_eq!(answers, (Some(0), Some(4), Some(9)));
}
