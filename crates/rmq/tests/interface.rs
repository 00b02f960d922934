//! What the public calls promise, whatever the values' type.

use std::cell::Cell;
use std::cmp::{Ordering, Reverse};
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use rmq::Rmq;

#[test]
fn bad_ranges_give_none() {
    let rmq = Rmq::new([3, 1, 2]);
    let max = usize::MAX;
    for (start, end) in [(0, 0), (3, 3), (2, 1), (0, 4), (3, 4), (0, max), (max, max)] {
        assert_eq!(rmq.argmin(Range { start, end }), None, "{start}..{end}");
    }
    let empty = Rmq::default();
    assert!(empty.is_empty() && !rmq.is_empty());
    assert_eq!((empty.argmin(0..0), empty.argmin(0..1)), (None, None));
}

#[test]
fn any_order_serves() {
    let words: Rmq = ["b", "ab", "c", "aa"].map(String::from).iter().collect();
    assert_eq!(words.argmin(0..3), Some(1));
    assert_eq!(Rmq::new([1, 9, 9, 4].map(Reverse)).argmin(0..4), Some(1));
    assert_eq!(Rmq::new([(); 1000]).argmin(400..900), Some(400));
    let floats = Rmq::new_by([0.0, f64::NAN, -0.0, f64::INFINITY], f64::total_cmp);
    assert_eq!(
        (floats.argmin(0..4), floats.argmin(0..2)),
        (Some(2), Some(0))
    );
}

#[test]
fn an_inconsistent_order_still_gives_an_index_of_the_range() {
    let mut rng = Rng::with_seed(1);
    let orders = [Ordering::Less, Ordering::Less, Ordering::Greater];
    for choices in [0..3, 1..3, 0..2] {
        let rmq = Rmq::new_by(0..30_000, |_, _| orders[rng.usize(choices.clone())]);
        for _ in 0..2000 {
            let start = rng.usize(..30_000);
            let range = start..rng.usize(start..30_000) + 1;
            assert!(range.contains(&rmq.argmin(range.clone()).unwrap()));
        }
    }
}

#[test]
fn the_build_compares_a_bounded_number_of_times_a_value() {
    const LEN: u32 = 100_000;
    let patterns: [fn(u32) -> u32; 4] = [|i| i, |i| !i, |i| i % 30_000, u32::reverse_bits];
    for pattern in patterns {
        let mut comparisons = 0;
        Rmq::new_by((0..LEN).map(pattern), |a, b| {
            comparisons += 1;
            a.cmp(b)
        });
        assert!(comparisons <= 5 * LEN, "{comparisons}");
    }
}

#[test]
fn the_build_holds_few_random_values_and_keeps_none() {
    let (token, most_held) = (Rc::new(()), Cell::new(0));
    let mut rng = Rng::with_seed(1);
    let rmq = Rmq::new((0..100_000).map(|_| {
        most_held.set(most_held.get().max(Rc::strong_count(&token)));
        (rng.u64(..), Rc::clone(&token))
    }));
    assert_eq!((rmq.len(), Rc::strong_count(&token)), (100_000, 1));
    assert!(most_held.get() < 64);
}

#[test]
fn threads_share_one_structure() {
    let rmq = Rmq::new([3, 1, 2]);
    let answer = std::thread::scope(|scope| scope.spawn(|| rmq.argmin(0..3)).join());
    assert_eq!(answer.unwrap(), Some(1));
}
