//! One bottom-up walk of the suffix tree, which meets every minimal absent word.
//!
//! A word aWb of two letters or more is minimal absent when aW and Wb occur and it does not. Then W is
//! a node, Wb leads to one of its children, and a stands before some occurrence of W but before none
//! of Wb. So the walk keeps, for each subtree, the set of letters that stand before its suffixes.

use std::ops::Range;

use cpu::Cpu;

use super::sets::{Lists, Masks, Sets};
use crate::SuffixArray;
use crate::lcp::AHEAD;

#[derive(Clone, Copy)]
struct Subtree<Set> {
    /// Where one of its suffixes starts.
    position: u32,
    /// The prefix that it shares with the subtree before it.
    shared: u32,
    before: Set,
}

/// A node W that has words of a wanted length.
pub(super) struct Node<'a, S: Sets> {
    /// The length of its words aWb.
    pub(super) length: usize,
    /// The letters that stand before W.
    pub(super) before: S::Set,
    array: &'a SuffixArray,
    children: &'a [Subtree<S::Set>],
}

impl<S: Sets> Node<'_, S> {
    /// For each letter b after W, a position of Wb and the letters that stand before Wb.
    #[inline(always)]
    pub(super) fn extensions(&self) -> impl Iterator<Item = (u32, S::Set)> {
        let last = |position: u32| self.array.letter(position as usize + self.length - 2);
        let children = self.children.iter();
        let extended = children.filter(move |child| last(child.position).is_some());
        extended.map(|child| (child.position, child.before))
    }
}

pub(super) trait Visitor {
    /// Nodes of one depth come in alphabetical order.
    fn visit<S: Sets>(&mut self, node: &Node<'_, S>, sets: &mut S);
}

/// The words that a walk is about.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    pub(super) lengths: Range<usize>,
    pub(super) first_letters: Range<u32>,
}

impl Selection {
    pub(super) fn new(array: &SuffixArray, lengths: Range<usize>) -> Self {
        Self {
            lengths,
            first_letters: 0..array.alphabet().len() as u32,
        }
    }

    pub(super) fn walk(&self, array: &SuffixArray, visitor: &mut impl Visitor) {
        match array.alphabet().len() {
            ..=Masks::LETTERS => Cpu::best().run(
                #[inline(always)]
                |_| self.walk_with(Masks, array, visitor),
            ),
            len => self.walk_with(Lists::new(len), array, visitor),
        }
    }

    #[inline(always)]
    fn walk_with<S: Sets>(&self, mut sets: S, array: &SuffixArray, visitor: &mut impl Visitor) {
        let (positions, lcp) = (array.positions(), array.lcp());
        let leaf = |sets: &mut S, position: u32, shared: u32| {
            let letter = array.letter((position as usize).wrapping_sub(1));
            Subtree {
                position,
                shared,
                before: sets.single(letter.filter(|letter| self.first_letters.contains(letter))),
            }
        };
        // The finished children of every open node. The empty suffix gives the root the last letter.
        let mut stack = vec![leaf(&mut sets, array.len() as u32, 0)];
        let mut shared = 0;
        for (rank, &position) in positions.iter().enumerate() {
            if let Some(&later) = positions.get(rank + AHEAD) {
                array.prefetch_letter((later as usize).wrapping_sub(1));
                array.prefetch_letter(later as usize + 16);
            }
            stack.push(leaf(&mut sets, position, shared));
            let mut depth = shared;
            shared = lcp.get(rank + 1).copied().unwrap_or(0);
            while depth > shared {
                let first = stack.iter().rposition(|child| child.shared < depth);
                let first = first.unwrap_or(0);
                stack[first].before = self.close(depth, &stack[first..], &mut sets, array, visitor);
                depth = stack[first].shared;
                stack.truncate(first + 1);
            }
        }
        self.close(0, &stack, &mut sets, array, visitor);
    }

    /// Visits the node with these children, and merges their sets into its own.
    #[inline(always)]
    fn close<S: Sets>(
        &self,
        depth: u32,
        children: &[Subtree<S::Set>],
        sets: &mut S,
        array: &SuffixArray,
        visitor: &mut impl Visitor,
    ) -> S::Set {
        let before = sets.union(children.iter().map(|child| child.before));
        let length = (depth as usize).saturating_add(2);
        if self.lengths.contains(&length) {
            let node = Node {
                length,
                before,
                array,
                children,
            };
            visitor.visit(&node, sets);
        }
        sets.replace(children[0].before, before)
    }
}
