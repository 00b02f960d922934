//! Ranges of positions and of lengths. It is for the other isaw crates, and is no stable interface.

use std::ops::{Bound, Range, RangeBounds, RangeInclusive};

/// Sorts `ranges`, and makes one of those that overlap or touch.
pub fn merge_ranges(ranges: &mut Vec<Range<usize>>) {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

/// The least of `lengths` that a word can have, and the greatest, which is `usize::MAX` if none is
/// named.
pub fn word_lengths(lengths: impl RangeBounds<usize>) -> RangeInclusive<usize> {
    let least = match lengths.start_bound() {
        Bound::Included(&length) => length.max(1),
        Bound::Excluded(&length) => length.saturating_add(1),
        Bound::Unbounded => 1,
    };
    let greatest = match lengths.end_bound() {
        Bound::Included(&length) => length,
        Bound::Excluded(&length) => length.saturating_sub(1),
        Bound::Unbounded => usize::MAX,
    };
    least..=greatest
}
