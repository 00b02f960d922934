//! Key sets that stress sketches, the queries to ask of them, and the naive answers.

use fastrand::Rng;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub(crate) const PATTERNS: u8 = 7;

/// One key of a pattern.
pub(crate) fn draw(pattern: u8, rng: &mut Rng) -> u64 {
    match pattern % PATTERNS {
        0 => rng.u64(..),
        1 => rng.u64(..3000),
        2 => u64::MAX - rng.u64(..3000),
        // Tries that are long paths, leaning either way.
        3 => rng.u64(..) >> rng.u32(..64),
        4 => !(rng.u64(..) >> rng.u32(..64)),
        // Few bits, far apart, so that many branches share a position.
        5 => rng.u64(..) & 0x8101_0410_4081_0209,
        _ => (rng.u64(..4) << 62 | rng.u64(..500)).wrapping_sub(250),
    }
}

/// Exactly `len` increasing keys, of the pattern as far as it has so many.
pub(crate) fn keys(pattern: u8, len: usize, rng: &mut Rng) -> Vec<u64> {
    let mut keys = std::collections::BTreeSet::new();
    for attempt in 0.. {
        if keys.len() == len {
            break;
        }
        keys.insert(draw(if attempt < 4 * len { pattern } else { 0 }, rng));
    }
    keys.into_iter().collect()
}

/// The ends of the universe, each key, its neighbours, and values that part from it at some bit.
pub(crate) fn queries(keys: &[u64]) -> Vec<u64> {
    let mut rng = Rng::with_seed(keys.len() as u64);
    let mut queries = vec![0, 1, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX];
    for &key in keys {
        queries.extend([key, key.wrapping_sub(1), key.wrapping_add(1)]);
        queries.push(key ^ 1 << rng.u32(..64));
        queries.push(key ^ rng.u64(..) >> rng.u32(..64));
    }
    queries
}

/// Every small size, and one key more or less than fills each number of levels.
pub(crate) fn edge_sets() -> impl Iterator<Item = Vec<u64>> {
    let full = [272, 729, 4624, 6561];
    let lens = (0..100).chain(full.into_iter().flat_map(|len| len - 1..=len + 1));
    let mut rng = Rng::with_seed(1);
    let cases = lens.flat_map(|len| (0..PATTERNS).map(move |pattern| (pattern, len)));
    let ends = [vec![0], vec![u64::MAX], vec![0, u64::MAX]];
    cases
        .map(move |(pattern, len)| keys(pattern, len, &mut rng))
        .chain(ends)
}

pub(crate) fn rank(keys: &[u64], x: u64) -> usize {
    keys.partition_point(|&key| key < x)
}

pub(crate) fn predecessor(keys: &[u64], x: u64) -> Option<u64> {
    keys[..keys.partition_point(|&key| key <= x)]
        .last()
        .copied()
}

pub(crate) fn successor(keys: &[u64], x: u64) -> Option<u64> {
    keys.get(rank(keys, x)).copied()
}

/// Up to 255 increasing keys of any pattern.
#[derive(Clone, Debug)]
pub(crate) struct Keys(pub(crate) Vec<u64>);

impl Arbitrary for Keys {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut rng = Rng::with_seed(u64::arbitrary(g));
        let len = rng.usize(..256) >> rng.u32(..5);
        Self(keys(u8::arbitrary(g), len, &mut rng))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let smaller = self.0.shrink();
        Box::new(
            smaller
                .filter(|keys| keys.is_sorted_by(|a, b| a < b))
                .map(Self),
        )
    }
}

pub(crate) fn quickcheck(property: impl Testable) {
    let seeded = Gen::from_size_and_seed(40, 7);
    QuickCheck::new()
        .rng(seeded)
        .tests(300)
        .quickcheck(property);
}
