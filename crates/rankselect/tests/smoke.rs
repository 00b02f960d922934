//! The three structures agree with plain vectors.
use rankselect::*;

#[test]
fn structures_agree_with_vectors() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (len, odds) in [
        (0, 1),
        (1, 1),
        (3968, 2),
        (200_000, 2),
        (300_000, 1),
        (900_000, 5000),
    ] {
        let bits: Vec<bool> = (0..len).map(|_| rng.u32(..odds) == 0).collect();
        let vector = BitVector::new(bits.iter().copied());
        let vector = BitVector::from_bytes(&vector.to_bytes().unwrap()).unwrap();
        let mut ones = Vec::new();
        for (position, &bit) in bits.iter().enumerate() {
            assert_eq!(vector.rank1(position), Some(ones.len()));
            if bit {
                assert_eq!(vector.select1(ones.len()), Some(position));
                ones.push(position as u64);
            } else {
                assert_eq!(vector.select0(position - ones.len()), Some(position));
            }
        }
        assert!(PackedInts::new(&ones).iter().eq(ones.iter().copied()));
        let sorted = EliasFano::new(&ones).unwrap();
        assert!(sorted.iter().eq(ones.iter().copied()));
        for x in (0..len + 9).step_by(7) {
            assert_eq!(
                sorted.predecessor(x as u64),
                vector.predecessor1(x).map(|p| p as u64)
            );
            assert_eq!(
                sorted.successor(x as u64),
                vector.successor1(x).map(|p| p as u64)
            );
        }
    }
}
