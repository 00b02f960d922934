//! The short words of a small alphabet, such as DNA, in one walk.
//!
//! There are only O(n) of them, and few pairs of a length and a first letter. With a bucket for each
//! pair they need neither counting nor sorting, and take four bytes each.

use std::ops::Range;

use storage::fallible::{self, Refused};

use super::sets::Sets;
use super::walk::{Node, Visitor, Walker};

const LETTERS: usize = 8;
const LENGTHS: usize = 256;

/// A length, a first letter a, and a position of Wb for each word aWb, in alphabetical order.
pub(super) type Bucket = (usize, u32, Vec<u32>);

/// Gathers as many of the shortest `lengths` as suit buckets, and removes them from that range.
pub(super) fn gather(
    walker: &Walker<'_>,
    lengths: &mut Range<usize>,
) -> Result<Vec<Bucket>, Refused> {
    let short = lengths.start..lengths.end.min(LENGTHS);
    if walker.letters().len() > LETTERS || short.is_empty() {
        return Ok(Vec::new());
    }
    lengths.start = short.end;
    let mut buckets = Buckets(fallible::filled(Default::default(), short.end)?);
    walker.walk(short, walker.letters(), &mut buckets)?;
    let rows = buckets.0.into_iter().enumerate();
    let all =
        rows.flat_map(|(length, row)| (0..).zip(row).map(move |(first, at)| (length, first, at)));
    fallible::collect(all.filter(|(.., positions)| !positions.is_empty()))
}

struct Buckets(Vec<[Vec<u32>; LETTERS]>);

impl Visitor for Buckets {
    #[inline(always)]
    fn visit<S: Sets>(&mut self, node: &Node<'_, S::Set>, sets: &mut S) -> Result<(), Refused> {
        let (row, mut outcome) = (&mut self.0[node.length], Ok(()));
        for child in node.extensions() {
            let add = |first| {
                outcome = outcome.and(fallible::push(&mut row[first as usize], child.position))
            };
            sets.for_each_missing(node.before, child.before, add);
        }
        outcome
    }
}
