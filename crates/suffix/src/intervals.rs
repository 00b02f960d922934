//! The suffix tree, as LCP intervals.

use std::iter;
use std::ops::Range;

use crate::SuffixArray;

/// An inner node of the suffix tree: all the suffixes that start with one word, where that word is
/// followed by two different letters, or by a break or the text's end and anything else.
///
/// ```
/// let array = suffix::SuffixArray::new(b"banana")?;
/// let nodes: Vec<_> = array.intervals().map(|node| (node.depth(), node.ranks())).collect();
/// // "ana", "a", "na" and the root.
/// assert_eq!(nodes, [(3, 1..3), (1, 0..3), (2, 4..6), (0, 0..6)]);
/// # Ok::<(), suffix::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    depth: u32,
    start: usize,
    end: usize,
}

impl Interval {
    /// The length of the node's word.
    pub fn depth(self) -> usize {
        self.depth as usize
    }

    /// The part of [`SuffixArray::positions`] that lists the word's occurrences.
    pub fn ranks(self) -> Range<usize> {
        self.start..self.end
    }
}

/// What an edge of the suffix tree leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child {
    /// The one suffix of this rank.
    Leaf(usize),
    /// Several suffixes.
    Inner(Interval),
}

impl SuffixArray {
    /// The node of the empty word, which holds every suffix.
    pub fn root(&self) -> Interval {
        Interval {
            depth: 0,
            start: 0,
            end: self.len(),
        }
    }

    /// Every inner node, each after its descendants, and siblings in order. The root comes last.
    pub fn intervals(&self) -> impl Iterator<Item = Interval> {
        // The nodes that hold the suffix before `end`, by rising depth, but for the root.
        let mut open: Vec<Interval> = Vec::new();
        let (mut start, mut end) = (0, 1);
        let below_root = iter::from_fn(move || {
            while end <= self.len() {
                let depth = self.lcp().get(end).copied().unwrap_or(0);
                if let Some(closed) = open.pop_if(|node| node.depth > depth) {
                    start = closed.start;
                    return Some(Interval { end, ..closed });
                }
                if depth > open.last().map_or(0, |node| node.depth) {
                    open.push(Interval { depth, start, end });
                }
                (start, end) = (end, end + 1);
            }
            None
        });
        below_root.chain([self.root()])
    }

    /// The children of `node`, in order, in time proportional to its number of suffixes.
    pub fn children(&self, node: Interval) -> impl Iterator<Item = Child> {
        let lcp = self.lcp().get(node.ranks()).unwrap_or_default();
        let mut end = node.start;
        let groups = lcp.chunk_by(move |_, &shared| shared > node.depth);
        groups.map(move |group| {
            let start = end;
            end += group.len();
            match group[1..].iter().min() {
                Some(&depth) => Child::Inner(Interval { depth, start, end }),
                None => Child::Leaf(start),
            }
        })
    }
}
