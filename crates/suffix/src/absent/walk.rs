//! One bottom-up walk of the suffix tree, which meets every minimal absent word.
//!
//! A word aWb of two letters or more is minimal absent when aW and Wb occur and it does not. Then W is
//! a node, Wb leads to one of its children, and a stands before some occurrence of W but before none
//! of Wb. So the walk keeps, for each subtree, the set of letters that stand before its suffixes.

use std::ops::Range;

use bytemuck::Pod;
use cpu::Cpu;
use storage::Table;
use storage::fallible::{self, Refused};

use super::sets::{Lists, Masks, Sets};
use crate::SuffixArray;
use crate::lcp::AHEAD;

#[derive(Clone, Copy)]
pub(super) struct Subtree<Set> {
    /// Where one of its suffixes starts.
    pub(super) position: u32,
    /// The prefix that it shares with the subtree before it.
    shared: u32,
    /// The letters that stand before its suffixes.
    pub(super) before: Set,
    /// Whether its edge starts with a letter b, and not with a break or the text's end.
    extends: bool,
}

/// A node W that has words of a wanted length.
pub(super) struct Node<'a, Set> {
    /// The length of its words aWb.
    pub(super) length: usize,
    /// The letters that stand before W.
    pub(super) before: Set,
    children: &'a [Subtree<Set>],
}

impl<Set> Node<'_, Set> {
    /// The child Wb for each letter b after W.
    #[inline(always)]
    pub(super) fn extensions(&self) -> impl Iterator<Item = &Subtree<Set>> {
        self.children.iter().filter(|child| child.extends)
    }
}

pub(super) trait Visitor {
    /// Nodes of one depth come in alphabetical order.
    fn visit<S: Sets>(&mut self, node: &Node<'_, S::Set>, sets: &mut S) -> Result<(), Refused>;
}

/// For each rank, twice the letter before that suffix, plus one if its leaf `extends`. With these a
/// walk reads nothing at random.
#[derive(Clone, Debug)]
enum Leaves {
    FewLetters(Table<u8>),
    ManyLetters(Table<u32>),
}

#[derive(Clone, Debug)]
pub(super) struct Walker<'a> {
    pub(super) array: &'a SuffixArray,
    leaves: Leaves,
}

impl<'a> Walker<'a> {
    pub(super) fn new(array: &'a SuffixArray) -> Result<Self, Refused> {
        let leaves = match array.alphabet().len() {
            ..=Masks::LETTERS => Leaves::FewLetters(leaves(array, |leaf| leaf as u8)?),
            _ => Leaves::ManyLetters(leaves(array, |leaf| leaf)?),
        };
        Ok(Self { array, leaves })
    }

    pub(super) fn letters(&self) -> Range<u32> {
        0..self.array.alphabet().len() as u32
    }

    /// Visits the nodes of the words of these `lengths`, as if only `first` letters stood before any.
    pub(super) fn walk(
        &self,
        lengths: Range<usize>,
        first: Range<u32>,
        visitor: &mut impl Visitor,
    ) -> Result<(), Refused> {
        let depth = |length: usize| length.saturating_sub(2) as u32;
        let depths = depth(lengths.start)..depth(lengths.end);
        match &self.leaves {
            _ if depths.is_empty() => Ok(()),
            Leaves::FewLetters(leaves) => Cpu::best().run(
                #[inline(always)]
                |_| walk(self.array, leaves, Masks, depths, first, visitor),
            ),
            Leaves::ManyLetters(leaves) => {
                let sets = Lists::new(self.letters().len())?;
                walk(self.array, leaves, sets, depths, first, visitor)
            }
        }
    }
}

fn leaves<L: Pod>(array: &SuffixArray, narrow: impl Fn(u32) -> L) -> Result<Table<L>, Refused> {
    let (positions, lcp) = (array.positions(), array.lcp());
    let no_letter = array.alphabet().len() as u32;
    let edge = |rank: usize| {
        let parent_depth = lcp[rank].max(lcp.get(rank + 1).copied().unwrap_or(0));
        positions[rank] as usize + parent_depth as usize
    };
    let mut leaves = fallible::buffer(array.len())?;
    for (rank, (leaf, &position)) in leaves.iter_mut().zip(positions).enumerate() {
        if let Some(&later) = positions.get(rank + AHEAD) {
            array.prefetch_letter((later as usize).wrapping_sub(1));
            array.prefetch_letter(edge(rank + AHEAD));
        }
        let before = array.letter((position as usize).wrapping_sub(1));
        let extends = array.letter(edge(rank)).is_some();
        *leaf = narrow(before.unwrap_or(no_letter) << 1 | u32::from(extends));
    }
    Ok(leaves.into())
}

#[inline(always)]
fn walk<S: Sets>(
    array: &SuffixArray,
    leaves: &[impl Copy + Into<u32>],
    mut sets: S,
    depths: Range<u32>,
    first_letters: Range<u32>,
    visitor: &mut impl Visitor,
) -> Result<(), Refused> {
    let wanted = |letter: u32| first_letters.contains(&letter).then_some(letter);
    // The finished children of every open node. The empty suffix gives the root the last letter.
    let mut stack = vec![Subtree {
        position: array.len() as u32,
        shared: 0,
        before: sets.single(array.letter(array.len().wrapping_sub(1)).and_then(wanted)),
        extends: false,
    }];
    let (mut shared, root_is_wanted) = (0, depths.start == 0);
    for (rank, (&position, &leaf)) in array.positions().iter().zip(leaves).enumerate() {
        let mut depth = shared;
        // Nodes above the wanted depths join the root, and those below become one for each subtree.
        let next = array.lcp().get(rank + 1).copied().unwrap_or(0);
        shared = if next < depths.start {
            0
        } else {
            next.min(depths.end)
        };
        if depth == 0 && shared == 0 && !root_is_wanted {
            continue;
        }
        sets.make_room()?;
        let subtree = Subtree {
            position,
            shared: depth,
            before: sets.single(wanted(leaf.into() >> 1)),
            extends: leaf.into() & 1 == 1,
        };
        fallible::push(&mut stack, subtree)?;
        while depth > shared {
            let first = stack.iter().rposition(|child| child.shared < depth);
            let first = first.unwrap_or(0);
            stack[first].before = close(depth, &stack[first..], &mut sets, &depths, visitor)?;
            stack[first].extends = true;
            depth = stack[first].shared;
            stack.truncate(first + 1);
        }
        // The children of a root that is not wanted would only pile up.
        if shared == 0 && !root_is_wanted {
            let empty = sets.single(None);
            stack[0].before = sets.replace(stack[0].before, empty);
            stack.truncate(1);
        }
    }
    close(0, &stack, &mut sets, &depths, visitor).map(drop)
}

/// Visits the node with these children, and merges their sets into its own.
#[inline(always)]
fn close<S: Sets>(
    depth: u32,
    children: &[Subtree<S::Set>],
    sets: &mut S,
    depths: &Range<u32>,
    visitor: &mut impl Visitor,
) -> Result<S::Set, Refused> {
    sets.make_room()?;
    let before = sets.union(children.iter().map(|child| child.before));
    if depths.contains(&depth) {
        let length = depth as usize + 2;
        let node = Node {
            length,
            before,
            children,
        };
        visitor.visit(&node, sets)?;
    }
    Ok(sets.replace(children[0].before, before))
}
