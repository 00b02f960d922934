//! Range minima against a scan, and then the same queries on a damaged archive.

#![no_main]

use std::iter::once;
use std::ops::Range;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use rmq::{Archivable, Rmq};

/// Enough for a dozen groups of lines, and for runs of pops that leave the locator's fast path.
const MOST_VALUES: usize = 100_000;

/// A stretch of values on a slope, so that a few bytes make a deep stack or a long fall.
#[derive(Arbitrary, Debug)]
struct Run {
    first: i16,
    slope: i8,
    noise: u8,
    len: u16,
    shrink: u8,
}

#[derive(Arbitrary, Debug)]
struct Query {
    start: u32,
    len: u32,
    shrink: u8,
}

/// Bytes to overwrite, counted from the archive's end, where its directories are.
#[derive(Arbitrary, Debug)]
struct Damage {
    from_end: u16,
    len: u8,
    byte: u8,
}

#[derive(Arbitrary, Debug)]
struct Input {
    runs: Vec<Run>,
    queries: Vec<Query>,
    damage: Vec<Damage>,
}

impl Run {
    fn values(&self) -> impl Iterator<Item = i32> {
        (0..=i32::from(self.len >> (self.shrink % 16))).map(|i| {
            let hash = i.wrapping_mul(i).wrapping_mul(0x2545_f491) >> 16;
            i32::from(self.first) + i * i32::from(self.slope) + (hash & i32::from(self.noise))
        })
    }
}

impl Query {
    /// Mostly a valid range, but it may be empty or end one past the last value.
    fn range(&self, values: usize) -> Range<usize> {
        let start = self.start as usize % (values + 1);
        start..start + (self.len >> (self.shrink % 32)) as usize % (values + 2 - start)
    }
}

fuzz_target!(|input: Input| {
    let values = input.runs.iter().flat_map(Run::values);
    let values: Vec<i32> = values.take(MOST_VALUES).collect();
    let queries = input.queries.iter().take(32);
    let ranges: Vec<_> = queries.map(|query| query.range(values.len())).collect();

    let built = Rmq::new(values.iter().copied());
    let mut bytes = built.to_bytes().unwrap();
    assert_eq!(Rmq::from_bytes(&bytes).unwrap(), built);
    assert_eq!(built.len(), values.len());
    for range in &ranges {
        let in_bounds = range.end <= values.len();
        let expected = in_bounds.then(|| range.clone().min_by_key(|&i| values[i]));
        assert_eq!(built.argmin(range.clone()), expected.flatten(), "{range:?}");
    }

    for damage in &input.damage {
        let end = bytes.len() - usize::from(damage.from_end) % bytes.len();
        bytes[end.saturating_sub(damage.len.into())..end].fill(damage.byte);
    }
    if let Ok(damaged) = Rmq::from_bytes(&bytes) {
        let over_its_len = input.queries.iter().map(|query| query.range(damaged.len()));
        for range in over_its_len.chain(once(0..damaged.len())) {
            let found = damaged.argmin(range.clone());
            assert!(found.is_none_or(|index| range.contains(&index)));
        }
    }
});
