//! Predecessor search over 64-bit keys: `isaw-fusion` beside the sets and searches that people use.

mod dynamic;
mod fixed;
mod patterns;
mod succinct;

use harness::{Suite, TimedCase, assert_agree, random};

/// Enough that a large tree's leaves are not still in the cache from the run before.
const QUERIES: usize = 1_000_000;
/// How many of them each peer's answers are checked on.
const CHECKED: usize = 50_000;

fn main() {
    let suite = Suite::from_args("fusion");
    let queries = random::words(2, QUERIES);
    fixed::cases(&suite, &queries);
    dynamic::cases(&suite, &queries);
    succinct::cases(&suite, &queries);
    patterns::cases(&suite);
}

/// Uniform keys in the order drawn. The seed happens to give no repeat and no 0.
fn random_keys(count: usize) -> Vec<u64> {
    random::words(1, count)
}

fn sorted(mut keys: Vec<u64>) -> Vec<u64> {
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// The plain answer, which ours and every peer's are held to.
#[inline]
fn binary_search(keys: &[u64], x: u64) -> Option<u64> {
    let end = keys.partition_point(|&key| key <= x);
    keys.get(end.wrapping_sub(1)).copied()
}

fn total(answers: impl Iterator<Item = Option<u64>>) -> u64 {
    answers.fold(0, |sum, answer| sum.wrapping_add(answer.unwrap_or(0)))
}

/// Sorted keys and queries, for checking a predecessor search and then timing it.
struct Race<'a> {
    case: &'a TimedCase<'a>,
    keys: &'a [u64],
    queries: &'a [u64],
}

impl<'a> Race<'a> {
    fn new(case: &'a TimedCase<'a>, keys: &'a [u64], queries: &'a [u64]) -> Self {
        Self {
            case,
            keys,
            queries,
        }
    }

    fn check(&self, name: &str, answers: impl Iterator<Item = Option<u64>>) {
        let expected = self.queries.iter().map(|&x| binary_search(self.keys, x));
        assert_agree(name, expected.take(CHECKED), answers.take(CHECKED));
    }

    fn ours(&self, search: impl Fn(u64) -> Option<u64>) {
        let answers = || self.queries.iter().map(|&x| search(x));
        self.check("isaw-fusion", answers());
        self.case.ours(self.queries.len(), || total(answers()));
    }

    fn peer(&self, name: &str, search: impl Fn(u64) -> Option<u64>) {
        let answers = || self.queries.iter().map(|&x| search(x));
        self.check(name, answers());
        self.case
            .peer(name, self.queries.len(), || total(answers()));
    }
}
