//! Seeded random inputs: the same seed gives the same data in both builds of a suite.

use std::{iter::repeat_with, ops::Range};

pub use fastrand::Rng;

fn draw<T>(seed: u64, count: usize, mut one: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(seed);
    repeat_with(|| one(&mut rng)).take(count).collect()
}

/// Uniform 64-bit words.
pub fn words(seed: u64, count: usize) -> Vec<u64> {
    draw(seed, count, |rng| rng.u64(..))
}

/// Uniform positions below `bound`.
pub fn positions(seed: u64, count: usize, bound: usize) -> Vec<usize> {
    draw(seed, count, |rng| rng.usize(..bound))
}

/// Letters drawn evenly from `alphabet`; repeat a letter there to make it more frequent.
pub fn text(seed: u64, len: usize, alphabet: &[u8]) -> Vec<u8> {
    draw(seed, len, |rng| alphabet[rng.usize(..alphabet.len())])
}

/// Ranges of `len` positions within `0..bound`, or all of `0..bound` if that is shorter.
pub fn ranges(seed: u64, count: usize, bound: usize, len: usize) -> Vec<Range<usize>> {
    draw(seed, count, |rng| place(rng, bound, len))
}

/// Non-empty ranges between two uniform positions below `bound`.
pub fn uniform_ranges(seed: u64, count: usize, bound: usize) -> Vec<Range<usize>> {
    draw(seed, count, |rng| {
        let (a, b) = (rng.usize(..bound), rng.usize(..bound));
        a.min(b)..a.max(b) + 1
    })
}

/// Non-empty ranges within `0..bound` whose lengths have a uniform logarithm.
pub fn log_uniform_ranges(seed: u64, count: usize, bound: usize) -> Vec<Range<usize>> {
    draw(seed, count, |rng| {
        let len = (bound as f64).powf(rng.f64());
        place(rng, bound, len as usize)
    })
}

fn place(rng: &mut Rng, bound: usize, len: usize) -> Range<usize> {
    let len = len.min(bound);
    let start = rng.usize(..=bound - len);
    start..start + len
}
