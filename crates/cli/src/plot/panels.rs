//! Which ranges get a panel.

use std::cmp::Reverse;

use crate::progress;

/// Enough for the chromosomes of most genomes. Of more ranges, the longest are drawn.
const MAX_PANELS: usize = 40;

/// The ranges that get a panel, in their own order, and the number of all. An empty one counts for
/// nothing.
pub(super) fn longest<T>(
    ranges: impl Iterator<Item = T>,
    len: impl Fn(&T) -> usize,
) -> (Vec<T>, usize) {
    let (mut kept, mut total) = (Vec::new(), 0);
    let trim = |kept: &mut Vec<(usize, T)>| {
        kept.sort_by_key(|(order, range)| (Reverse(len(range)), *order));
        kept.truncate(MAX_PANELS);
    };
    for range in ranges.filter(|range| len(range) > 0) {
        kept.push((total, range));
        total += 1;
        if kept.len() == 2 * MAX_PANELS {
            trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept.sort_by_key(|&(order, _)| order);
    if total > MAX_PANELS {
        progress::notice(format!(
            "the plot shows the {MAX_PANELS} longest of {total} ranges"
        ));
    }
    (kept.into_iter().map(|(_, range)| range).collect(), total)
}
