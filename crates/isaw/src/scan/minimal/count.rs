//! Counts the minimal absent words in the buckets.

use std::ops::Range;

use storage::fallible;

use crate::scan::buckets::{Buckets, Node, Suffix, Tree, Visitor};
use crate::{Error, Options};

/// Lengths below this have a counter each. A few words may be as long as a chromosome.
const SHORT: usize = 256;

/// Each length that has words aWb with a W of one of these `depths`, in order, with their number.
pub(super) fn by_length(
    buckets: &Buckets,
    depths: Range<usize>,
    watcher: &Options,
) -> Result<Vec<(usize, u64)>, Error> {
    let report = |done| watcher.report(done, buckets.plan.len as u64);
    let start = || {
        let (short, long) = ([0; SHORT], Vec::new());
        Ok(Tree::new(Counter { short, long }, depths.clone()))
    };
    let mut all = Vec::new();
    for tree in buckets.walk(depths.end, watcher, report, start)? {
        let counter = tree.visitor;
        fallible::reserve(&mut all, SHORT + counter.long.len())?;
        all.extend((0..).zip(counter.short).filter(|&(_, count)| count > 0));
        all.extend(counter.long);
    }
    add_up(&mut all);
    Ok(all)
}

/// Sorts `counts`, and leaves one for each length.
fn add_up(counts: &mut Vec<(usize, u64)>) {
    counts.sort_unstable();
    counts.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += u64::from(is_same) * next.1;
        is_same
    });
}

struct Counter {
    short: [u64; SHORT],
    /// Lengths with a number of words. One may come many times.
    long: Vec<(usize, u64)>,
}

impl Counter {
    #[cold]
    fn add_long(&mut self, length: usize, count: u64) -> Result<(), Error> {
        if self.long.len() == self.long.capacity() {
            add_up(&mut self.long);
            // At least half is left free, so that the sorting is paid for.
            let more = self.long.len().max(SHORT);
            fallible::reserve(&mut self.long, more)?;
        }
        self.long.push((length, count));
        Ok(())
    }
}

impl Visitor for Counter {
    /// A bit for each letter that stands before any of the suffixes.
    type Tally = u32;
    /// A byte for each: its tally, below a 1.
    type Extensions = u32;

    #[inline(always)]
    fn tally(&mut self, suffix: Suffix) -> u32 {
        suffix.letter_before()
    }

    #[inline(always)]
    fn join(&mut self, earlier: u32, later: u32) -> u32 {
        earlier | later
    }

    #[inline(always)]
    fn extend(&mut self, earlier: u32, next: u32) -> u32 {
        earlier << 8 | 0x10 | next
    }

    #[inline(always)]
    fn visit(&mut self, node: Node<u32, u32>) -> Result<(), Error> {
        // Each a before W and each b after it make a word, which is absent unless a is before Wb.
        let possible = (node.extensions >> 4 & 0x0101_0101) * node.whole;
        let count = u64::from((possible & !node.extensions).count_ones());
        match self.short.get_mut(node.depth + 2) {
            Some(total) => *total += count,
            None if count > 0 => self.add_long(node.depth + 2, count)?,
            None => {}
        }
        Ok(())
    }
}
